"""Finds the likeliest words in a string of letters that no lexicon has whole.

Every split is tried. A part is a word of the lexicon, or sounds like a word of the collection. The
collection chooses among the splits: it has "table runner", and no "cover monday"."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import nlargest
from itertools import pairwise
from math import prod
from typing import NamedTuple

import numpy as np
import regex

from clirsearch.plugin import Candidate, Context, Floats, Language, weights
from clirsearch_plugins.generators.dictionary import candidates
from clirsearch_plugins.generators.letters import spoken_letters
from clirsearch_plugins.generators.transliteration import Transliterator

BY_SOUND = "sound"
_CLUSTER = regex.compile(r"\p{Logical_Order_Exception}?.[\p{M}ะาำァィゥェォャュョッー]*")
_SHORTEST_PART = 3  # spoken letters
_LONGEST_PART = 24  # characters
_KEPT_SPLITS = 6  # at each place; the last ones are rescored by the collection
_LEAST_READING = 0.02  # of a part's probability, for a reading's candidates to be kept
_JUDGED_SENSES, _KEPT_SENSES = 4, 10  # of each part

# Probabilities. They compete with each other, so only their ratios matter.
_UNLISTED = 2e-7  # the frequency of a word that the lexicon has, and the frequency list lacks
_UNKNOWN = 0.1  # that a word is none of the lexicon's, the collection's, or made of them
_UNKNOWN_PART = 0.01  # the same for a part of it
_LOAN = 0.2  # that a word is one of the collection's, written by its sound
_FLATTENING, _TYPICAL, _COMMONEST = 0.6, 0.012, 3e-4  # turn a share of the text into one of queries
_ANOTHER_PART = {True: 0.1, False: 0.003}  # in a language that does, or does not, write compounds
_SHORT_PART = {3: 0.02, 4: 0.3}  # by spoken letters: short strings are often words by chance
_ABSENT = 0.05  # for a translation that no document has
_SIDE_BY_SIDE = 30.0  # for two translations that the collection writes next to each other
_IN_COMPANY = 200.0  # the same for one sense against the others, times its neighbour's weight
_ALPHABET_POWER = 0.68  # a script of n letters offers about n ** this at each place in a word


class Part(NamedTuple):
    start: int
    end: int
    candidates: tuple[Candidate, ...]
    probability: float


class Split(NamedTuple):
    parts: tuple[Part, ...]
    share: float
    """Of the probability of all splits."""
    odds: float
    """Of all splits, against the word being one that nothing knows."""

    def chance(self, confidence: float) -> float:
        """That it is right, for a word whose own translations have that confidence."""
        rival = 1 + weights.LISTED_OVER_GUESSED * confidence
        return (1 - confidence) * self.share * self.odds / (self.odds + rival)


def best_split(text: str, language: Language, context: Context) -> Split | None:
    """The likeliest parts of `text`. There is only one if the whole sounds like a word."""
    key = "split", language.name, text
    return context.remembered(key, lambda: _Lattice(text, language, context).best())


class _Lattice:
    def __init__(self, text: str, language: Language, context: Context) -> None:
        self._text, self._language, self._context = text, language, context
        statistics = context.statistics[context.target.name]
        self._counts = (
            statistics.collection if statistics.collection.tokens else statistics.background
        )
        self._sounds = Transliterator.of(language.name, context) if self._counts.tokens else None
        self._branching = (len(self._sounds.letters) if self._sounds else 30) ** _ALPHABET_POWER
        self._cuts = [0, *(found.end() for found in _CLUSTER.finditer(text))]
        self._links: Sequence[str] = getattr(language, "links", ("",))

    def best(self) -> Split | None:
        language, size = self._language, len(self._text)
        another = _ANOTHER_PART[hasattr(language, "links")] if language.spaced else 1.0
        paths: dict[int, list[tuple[float, tuple[Part, ...]]]] = defaultdict(list)
        paths[0].append((1 / another, ()))
        for start in self._cuts[:-1]:
            before = nlargest(_KEPT_SPLITS, paths[start], key=lambda path: path[0])
            for part in self._parts(start) if before else ():
                longer = [(p * another * part.probability, (*own, part)) for p, own in before]
                for link in self._links:
                    if self._text.startswith(link, part.end):
                        paths[part.end + len(link)] += longer
        last = nlargest(2 * _KEPT_SPLITS, paths[size], key=lambda path: path[0])
        useful = (path for path in last if any(part.candidates for part in path[1]))
        if not (rated := [(p * self._fit(parts), parts) for p, parts in useful]):
            return None
        probability, parts = max(rated, key=lambda path: path[0])
        alike = sum(p for p, other in rated if _agrees(other, parts))
        total = sum(p for p, _ in rated)
        odds = total / (_UNKNOWN * self._by_chance(self._text))
        return Split(self._in_company(parts), max(alike, probability) / total, odds)

    def _parts(self, start: int) -> Iterator[Part]:
        """The parts that start here. Those with one end are one part, with all their candidates."""
        text, language = self._text, self._language
        ends = [end for end in self._cuts if start < end <= start + _LONGEST_PART]
        sizes = {len(spoken_letters(text[start:end])): end for end in ends}
        found: dict[int, list[Part]] = defaultdict(list)
        for size, end in sizes.items():
            if not language.spaced:
                found[end] += self._listed(start, end, 1.0)
            elif size >= _SHORTEST_PART and (start, end) != (0, len(text)):
                found[end] += self._listed(start, end, _SHORT_PART.get(size, 1.0))
            # One unknown word must not cost a sentence or a compound its other words.
            if (start, end) != (0, len(text)) and (size > _SHORTEST_PART or not language.spaced):
                found[end].append(
                    Part(start, end, (), _UNKNOWN_PART * self._by_chance(text[start:end]))
                )
        letters = spoken_letters(language.normalize(text[start : ends[-1]]))
        for size, heard in enumerate(self._sounds.matches(letters) if self._sounds else (), 1):
            if heard and size in sizes and size >= _SHORTEST_PART - (not language.spaced):
                found[sizes[size]].append(self._heard(start, sizes[size], heard))
        return (_merged(own) for own in found.values() if any(each.probability for each in own))

    def _listed(self, start: int, end: int, prior: float) -> Iterator[Part]:
        text, language, context = self._text[start:end], self._language, self._context
        is_last = end == len(self._text)
        if language.is_stopword(text.lower()):
            if not language.spaced:
                yield Part(start, end, (), language.frequency(text) + _UNLISTED)
            return
        clipped = () if is_last or len(text) <= _SHORTEST_PART else getattr(language, "clipped", ())
        for form in (text, *(text + last for last in clipped)):
            frequency = language.frequency(form, all_forms=True)
            if language.spaced and not (frequency or (is_last and language.lemmas(form))):
                continue
            senses = context.lexicon.lookup(form, language.name, context.target.name)
            # No part of a compound is a function word: "Seiten-" is "pages", never "since".
            senses = tuple(
                each
                for each in senses
                if not context.target.is_stopword(each.text) and each.evidence[0].route != "stem"
            )
            if found := tuple(candidates(senses)):
                use = sum(
                    c.weight * (1 if self._count(c.text) else _ABSENT)
                    for c in found[:_JUDGED_SENSES]
                )
                yield Part(start, end, found, (frequency + _UNLISTED) * use * prior)

    def _heard(self, start: int, end: int, ratios: dict[str, float]) -> Part:
        rated = {word: r * self._chance(word) for word, r in ratios.items()}
        total = sum(rated.values()) or 1e-30
        best = nlargest(_JUDGED_SENSES, rated, key=rated.__getitem__)
        found = tuple(
            Candidate(self._as_shown(word), rated[word] / total, BY_SOUND)
            for word in best
            if rated[word]
        )
        return Part(start, end, found, _LOAN * total * self._by_chance(self._text[start:end]))

    def _chance(self, word: str) -> float:
        """That a reader asks for this word. Rare words are asked for more than they are written."""
        target = self._context.target
        if target.is_stopword(word):
            return 0.0
        # The count is of all forms, and "beaded" must not pass for "bead".
        family = max(
            target.frequency(each, all_forms=True) for each in (word, *target.lemmas(word))
        )
        own = (
            max(target.frequency(word), family * word.endswith("s") / 2) / family if family else 1.0
        )
        return own * min(
            (self._count(word) / self._counts.tokens) ** _FLATTENING * _TYPICAL, _COMMONEST
        )

    def _as_shown(self, word: str) -> str:
        """Titles give ordinary words a capital."""
        target = self._context.target
        return word if target.capitalises_nouns or target.is_foreign(word) else word.lower()

    def _by_chance(self, text: str) -> float:
        return float(self._branching ** -(len(spoken_letters(text)) + 1))

    def _count(self, text: str) -> float:
        if not self._counts.tokens:
            return 1.0
        terms = self._context.target.terms_of(text)
        return float(self._counts.frequency(terms).min()) if terms else 0.0

    def _fit(self, parts: Sequence[Part]) -> float:
        """How much likelier the split is for what the collection writes side by side."""
        fits = (_weights(a) @ self._adjacent(a, b) @ _weights(b) for a, b in pairwise(parts))
        return prod(1 + _SIDE_BY_SIDE * float(fit) for fit in fits)

    def _in_company(self, parts: Sequence[Part]) -> tuple[Part, ...]:
        """The parts with more weight on the senses that the collection writes side by side."""
        support = [np.zeros(len(_weights(part))) for part in parts]
        for at, (left, right) in enumerate(pairwise(parts)):
            adjacent = self._adjacent(left, right)
            support[at] += adjacent @ _weights(right)
            support[at + 1] += _weights(left) @ adjacent
        changed = []
        for part, own in zip(parts, support, strict=True):
            new = _weights(part) * (1 + _IN_COMPANY * own)
            new *= _weights(part).sum() / (new.sum() or 1.0)
            found = map(Candidate.weighted, part.candidates, new.tolist())
            changed.append(part._replace(candidates=tuple(sorted(found, key=lambda c: -c.weight))))
        return tuple(changed)

    def _adjacent(self, left: Part, right: Part) -> Floats:
        """For each pair of their senses, 1 if the collection has the two next to each other."""
        terms_of = self._context.target.terms_of
        these, those = (
            [terms_of(each.text) or ("",) for each in part.candidates[:_KEPT_SENSES]]
            for part in (left, right)
        )
        if not (these and those and self._counts.tokens):
            return np.zeros((len(these), len(those)))
        is_turned = self._language.head_first != self._context.target.head_first
        pairs = [(b[-1], a[0]) if is_turned else (a[-1], b[0]) for a in these for b in those]
        seen = self._counts.bigram_frequency(*zip(*pairs, strict=True)) > 0
        return seen.reshape(len(these), len(those)).astype(np.float64)


def _weights(part: Part) -> Floats:
    return np.array([each.weight for each in part.candidates[:_KEPT_SENSES]])


def _merged(parts: Sequence[Part]) -> Part:
    """Readings of one span as one part. Each reading's candidates weigh as much as it is likely."""
    total = sum(part.probability for part in parts)
    found = (
        each.weighted(each.weight * part.probability / total)
        for part in parts
        for each in part.candidates
        if part.probability >= _LEAST_READING * total
    )
    return Part(*parts[0][:2], tuple(sorted(found, key=lambda each: -each.weight)), total)


def _agrees(these: Sequence[Part], those: Sequence[Part]) -> bool:
    """Whether two splits come to the same words, as a listed loan word and its sound do."""

    def shown(parts: Sequence[Part]) -> list[str]:
        return [part.candidates[0].text.lower()[:4] for part in parts if part.candidates]

    return shown(these) == shown(those)
