"""Synonyms within one language. Each is translated by itself and joins the typed word's term."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from clirsearch.kinds.language import Language
from clirsearch.lexicon.store import Sense
from clirsearch.query.analysis import analyse
from clirsearch.query.collection import Collection
from clirsearch.query.context import Context
from clirsearch.query.pipeline import Pipeline
from clirsearch.query.rules import OVERRIDE, blocked_terms, is_fixed
from clirsearch.query.syntax import Operand
from clirsearch.values import AS_TYPED, Candidate, Word

_WEIGHT = 0.64  # beside the typed word's 1; flattened, it counts 0.8 in the search
_SINGLE_WORDS = 0.3  # the boost of each word of a phrase that has synonyms
_LONGEST = 8  # words
_MOST_TRANSLATED = 10  # synonyms of one word: each costs a run of the strategy
_MOST_TRANSLATIONS = 4  # of one synonym


class Found(NamedTuple):
    """A word or phrase of the query, and its synonyms with the code of their language."""

    word: Word
    synonyms: Sequence[tuple[str, Sense]]


def find(words: Sequence[Word], context: Context) -> list[Found]:
    """From the left, the longest runs of words that have synonyms."""
    codes = [code for code in context.lexicon.with_synonyms if code in context.languages]
    found: list[Found] = []
    for first, word in enumerate(words if codes else ()):
        if found and word.start < found[-1].word.end:
            continue
        run = [each for each in words[first : first + _LONGEST] if each.operand == word.operand]
        longest_first = (_found(run[:size], codes, context) for size in range(len(run), 0, -1))
        if longest := next((each for each in longest_first if each.synonyms), None):
            found.append(longest)
    return found


def _found(run: Sequence[Word], codes: Sequence[str], context: Context) -> Found:
    word = run[0]
    if len(run) > 1:
        text = context.query[word.start : run[-1].end]
        word = word.replace(end=run[-1].end, source=text, lemma="")
    elif not context.content_share(word):
        return Found(word, ())
    possible = {code for each in run for code in each.languages if code in context.languages}
    # Chinese and Japanese share words, and their lists hold Latin ones too.
    able = (c for c in codes if c in possible or not possible or not context.languages[c].spaced)
    return Found(word, [(c, s) for c in able for s in _senses(word, context.languages[c], context)])


def _senses(word: Word, language: Language, context: Context) -> Sequence[Sense]:
    """For the word as typed, else for its lemma, else for its stem."""
    lexicon, code = context.lexicon, language.name
    lemmas = () if " " in word.source else language.lemmas(word.source)
    for form in filter(None, (word.source, word.lemma, *lemmas)):
        if senses := lexicon.lookup(form, code, code):
            return senses
    return lexicon.related(word.source, code, code)


@dataclass(frozen=True)
class Expansion:
    """Adds synonyms after the strategy has pruned, so that they hold under every strategy."""

    context: Context
    pipeline: Pipeline
    collection: Collection
    overrides: Mapping[str, str]

    def applied(
        self, found: Sequence[Found], words: Sequence[Word], operands: Sequence[Operand]
    ) -> list[Word]:
        """`words` are the strategy's. The pieces that it cut from a word may have synonyms too."""
        pieces = [w for w in words if not any(w.overlaps(each.word) for each in found)]
        found = [*found, *(each for w in pieces for each in find([w], self.context))]
        expanded = list(words)
        for each in found:
            is_quoted = operands[each.word.operand].quoted
            if not (is_quoted or is_fixed(each.word, self.context, self.overrides)):
                expanded = self._placed(each, expanded)
        return expanded

    def _placed(self, found: Found, words: list[Word]) -> list[Word]:
        start, end = found.word.start, found.word.end
        inside = [word for word in words if start <= word.start and word.end <= end]
        whole = [word for word in inside if not word.is_part]
        if same := [w for w in (*whole, *inside) if (w.start, w.end) == (start, end)]:
            return [self._joined(word, found) if word is same[0] else word for word in words]
        if any(word.source in self.overrides for word in inside):
            return words
        if len(whole) < 2 or (whole[0].start, whole[-1].end) != (start, end):
            if any(word.start <= start and end <= word.end for word in words):
                return words  # it is part of a longer term, which means something else
            typed = (Candidate(found.word.source, 1.0, AS_TYPED),)
            return [*words, self._joined(found.word.replace(candidates=typed, is_part=True), found)]
        phrase = found.word.replace(candidates=self._combined(whole, found.word.source))
        placed = []
        for word in words:
            placed += [self._joined(phrase, found)] if word is whole[0] else []
            is_inside = start <= word.start and word.end <= end
            lesser = word.replace(is_part=True, boost=word.boost * _SINGLE_WORDS)
            placed.append(lesser if is_inside else word)
        return placed

    def _joined(self, word: Word, found: Found) -> Word:
        """The word with its synonyms' candidates, all of them below its own best."""
        target, best = self.context.target, word.candidates[0]
        if (chosen := self.overrides.get(word.source)) == word.source:
            return word
        merged = {target.terms_of(each.text): each for each in reversed(word.candidates)}
        blocked = blocked_terms(word, self.context)
        for each in self._candidates(found):
            terms, weight = target.terms_of(each.text), each.weight * _WEIGHT * best.weight
            if terms and terms not in blocked and weight > merged.get(terms, _ABSENT).weight:
                merged[terms] = each.weighted(weight)
        others = sorted((c for c in merged.values() if c is not best), key=lambda c: -c.weight)
        if any(each.text == chosen for each in others):
            return word.keeping([Candidate(str(chosen), 1.0, OVERRIDE)], "chosen by the caller")
        total = sum(each.weight for each in (best, *others)) or 1.0
        texts = ", ".join(dict.fromkeys(sense.text for _, sense in found.synonyms))
        return word.replace(
            candidates=tuple(each.weighted(each.weight / total) for each in (best, *others)),
            rejected=tuple(c for c in word.rejected if target.terms_of(c.text) not in merged),
            reason="; ".join(filter(None, [word.reason, f"its synonyms are searched: {texts}"])),
        )

    def _candidates(self, found: Found) -> Iterator[Candidate]:
        """The best of them weighs 1."""
        most = max(sense.weight for _, sense in found.synonyms) or 1.0
        for rank, (code, sense) in enumerate(found.synonyms):
            share = sense.weight / most
            if code == self.context.target.name or rank >= _MOST_TRANSLATED:
                yield Candidate(sense.text, share, sense.origin)
                continue
            translations = self._translated(sense.text, self.context.languages[code])
            for each in translations:
                origin = f"{sense.origin}>{each.origin}".removesuffix(f">{AS_TYPED}")
                yield Candidate(each.text, share * each.weight / translations[0].weight, origin)

    def _translated(self, text: str, language: Language) -> tuple[Candidate, ...]:
        words = [
            word.replace(languages={language.name: 1.0}) if language.writes(word.source) else word
            for word in analyse(text, [Operand(0, len(text))], self.collection)
        ]
        translated = self.pipeline.run(words, replace(self.context, query=text, corrects=False), {})
        return self._combined([word for word in translated if not word.is_part], text)

    def _combined(self, words: Sequence[Word], text: str) -> tuple[Candidate, ...]:
        """The likeliest ways to put `text` word by word."""
        if all(word.candidates[0].is_as_typed for word in words):
            return (Candidate(text, 1.0, AS_TYPED),)
        variants = [Candidate("", 1.0, AS_TYPED)]
        for word in [each for each in words if self.context.content_share(each)] or words:
            best = word.candidates[0].weight
            longer = [
                Candidate(
                    f"{known.text} {each.text}".lstrip(),
                    known.weight * (each.weight / best if best else 1.0),
                    each.origin if known.is_as_typed else known.origin,
                )
                for known in variants
                for each in word.candidates
            ]
            variants = heapq.nlargest(_MOST_TRANSLATIONS, longer, key=lambda each: each.weight)
        return tuple(variants)


_ABSENT = Candidate("", 0.0, "")
