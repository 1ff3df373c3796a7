"""Weighs each candidate by itself and by the company of the query's other words."""

from collections.abc import Sequence
from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray

from clirsearch.plugin import Candidate, Clue, Context, Floats, Weighter, Word, option, weights
from clirsearch_plugins.weighters.context.evidence import (
    association,
    bigram_fit,
    frequency,
    typicality,
)
from clirsearch_plugins.weighters.context.inference import Layout, mean_field
from clirsearch_plugins.weighters.context.units import Unit, unit_of

_MAX_CANDIDATES = 12  # more let context save a rarer sense; the time grows with the square
_MAX_FUNCTION_WORD_CANDIDATES = 4  # they have many, and the choice matters little
_HOPELESS = 0.004  # of the best candidate's weight
_LEAST_WEIGHT = 1e-8  # keeps the logarithm finite
_CHANGE_OF_KIND = 1.0  # a function word seldom becomes a content word, or the other way round
_LONE_CHARACTER = 0.1  # settles a near tie for the word that says more: 图书馆 before 库
_WIDEST_GAP = 8  # characters between two neighbours, as in " de la "
_LEAST_SPECIFIC = 0.2  # of its head's weight, for a longer translation to take the head's place
_OWN_FORM = 0.5  # a candidate also stands for its other forms, so its share counts by half


class ContextWeighter(Weighter):
    """Decides all words together from dictionary order, frequency, co-occurrence and neighbours.

    The evidence is summed in log space. Each word's candidates are scored against the other
    words' current weights, a few times over (mean-field inference), so a query needs no word in
    the target language."""

    name = "context"
    dictionary: float = option(
        weights.CONTEXT_DICTIONARY, "weight of the dictionaries' own order", minimum=0
    )
    frequency: float = option(
        weights.CONTEXT_FREQUENCY, "weight of how typical a candidate is of the corpus", minimum=0
    )
    cooccurrence: float = option(
        weights.CONTEXT_COOCCURRENCE, "weight of sharing sentences with other words", minimum=0
    )
    neighbours: float = option(
        weights.CONTEXT_NEIGHBOURS, "weight of standing beside the next words", minimum=0
    )
    brevity: float = option(
        weights.CONTEXT_BREVITY, "how much a dictionary's phrases are held back", minimum=0
    )

    def weigh(self, words: Sequence[Word], context: Context) -> list[Word]:
        words = [_shortlisted(word, context) for word in words]
        units = [unit_of(c.text, context) for word in words for c in word.candidates]
        layout = Layout(words)
        content = np.array([context.content_share(word) for word in words])

        alone = self._own_scores(words, units, content[layout.owner], context)
        links = self._links(words, units, content, layout, context)
        probabilities = _with_guesses_behind(mean_field(alone, links, layout), words, layout)
        by_word = np.add.reduceat(links * probabilities, layout.starts, axis=1)
        weighed = _with_weights(words, probabilities.tolist(), by_word, layout.starts)
        return [_specific_first(word, context) for word in weighed]

    def _own_scores(
        self, words: Sequence[Word], units: Sequence[Unit], content: Floats, context: Context
    ) -> Floats:
        """Each candidate's log score, whatever the other words mean."""
        candidates = [candidate for word in words for candidate in word.candidates]
        statistics = context.statistics[context.target.name]
        scores = self.dictionary * np.log([max(c.weight, _LEAST_WEIGHT) for c in candidates])
        # What was learned from the collection has its frequencies in it already.
        untaught = [
            weights.CONTEXT_IF_LEARNED if _is_taught(word) else 1.0
            for word in words
            for _ in word.candidates
        ]
        scores += (
            self.frequency
            * np.array(untaught)
            * typicality(units, statistics.collection, statistics.background)
        )
        scores += _OWN_FORM * np.log([unit.form_share for unit in units])
        if context.target.spaced:
            # Several words are often an explanation, unless a glossary or the documents use them.
            several = np.array([len(unit.terms) > 1 for unit in units])
            several &= frequency(units, statistics.collection) == 0
            scores -= self.brevity * (
                several & [not (c.preferred or _is_name(c)) for c in candidates]
            )
        else:
            scores -= _LONE_CHARACTER * np.array(
                [_is_lone_character(c, word) for word in words for c in word.candidates]
            )
        nouns = context.target.homographs
        is_content = [
            bool(u.head) or c.text in nouns for u, c in zip(units, candidates, strict=True)
        ]
        scores -= _CHANGE_OF_KIND * abs(content - is_content)
        return np.asarray(scores)

    def _links(
        self,
        words: Sequence[Word],
        units: Sequence[Unit],
        content: Floats,
        layout: Layout,
        context: Context,
    ) -> Floats:
        """What the column's candidate, if it is right, adds to the log score of the row's."""
        counts, owner = context.statistics[context.target.name].combined, layout.owner
        influence = _influence(words, content)[owner][:, owner]
        links = self.cooccurrence * association(units, counts) * influence
        left, right = np.nonzero(_adjacent(words, content, context)[owner][:, owner])
        fit = self.neighbours * bigram_fit(units, left, right, counts)
        links[left, right] += fit
        links[right, left] += fit
        return np.asarray(links)


def _is_taught(word: Word) -> bool:
    return any(each.is_learned for each in word.candidates[0].evidence[:1])


def _is_name(candidate: Candidate) -> bool:
    return all(word[0].isupper() for word in candidate.text.split())


def _is_lone_character(candidate: Candidate, word: Word) -> bool:
    """Whether it is one character of another candidate, whose counts it then shares."""
    text = candidate.text
    if len(text) > 1 or candidate.preferred:
        return False
    return any(text in other.text and text != other.text for other in word.candidates)


def _with_guesses_behind(probabilities: Floats, words: Sequence[Word], layout: Layout) -> Floats:
    """A paraphrase or a word cut out of a gloss may be common, but that does not make it the choice
    over a translation that has evidence."""
    is_guess = np.array(
        [
            not (each.evidence or each.is_as_typed) and each.weight < word.candidates[0].weight
            for word in words
            for each in word.candidates
        ]
    )
    best = np.maximum.reduceat(np.where(is_guess, 0, probabilities), layout.starts)[layout.owner]
    return np.asarray(
        np.where(is_guess, np.minimum(probabilities, best * weights.GUESS_AT_MOST), probabilities)
    )


def _specific_first(word: Word, context: Context) -> Word:
    """红茶 is "tea" to most sources. Where the documents write "black tea", that goes first."""
    found, head = list(word.candidates), max(word.candidates, key=lambda each: each.weight)
    for place, each in enumerate(found if not head.preferred else ()):
        if each.text.endswith(f" {head.text}") and each.weight >= _LEAST_SPECIFIC * head.weight:
            counts = context.statistics[context.target.name].collection
            if frequency([unit_of(each.text, context)], counts)[0]:
                found[found.index(head)] = head.weighted(each.weight)
                found[place] = each.weighted(head.weight)
                return word.replace(candidates=tuple(found))
    return word


def _shortlisted(word: Word, context: Context) -> Word:
    """Without the candidates that no context could save."""
    least = word.candidates[0].weight * _HOPELESS
    most = _MAX_CANDIDATES if context.content_share(word) else _MAX_FUNCTION_WORD_CANDIDATES
    kept = [c for c in word.candidates[:most] if c.weight >= least or c.preferred]
    return word.keeping(kept, "") if len(kept) < len(word.candidates) else word


def _influence(words: Sequence[Word], content: Floats) -> Floats:
    """How much the column's word says about the row's: nothing if it is a part or overlaps it."""
    begin, end = np.array([(word.start, word.end) for word in words]).T
    apart = (end[:, None] <= begin) | (end <= begin[:, None])
    topical = content * [not word.is_part for word in words]
    # A long query's words repeat each other's evidence, so each counts for less.
    return np.asarray(apart * topical / np.sqrt(max(topical.sum() - 1, 1)))


def _adjacent(words: Sequence[Word], content: Floats, context: Context) -> NDArray[np.bool_]:
    """Which word's translation may stand just before which's.

    "Toallas de playa" is "beach towels": where one language has the noun first, both orders do."""
    adjacent = np.zeros((len(words), len(words)), bool)
    whole = [number for number, word in enumerate(words) if not word.is_part]
    parts = [n for n, word in enumerate(words) if word.is_part and content[n]]
    telling = [number for number in whole if content[number] > 0.5]
    for left, right in (*pairwise(whole), *pairwise(parts)):
        adjacent[left, right] = _are_neighbours(words[left], words[right])
    for left, right in pairwise(telling):
        source = context.languages.get(words[left].language, context.target)
        if source.head_first != context.target.head_first and _are_neighbours(
            words[left], words[right]
        ):
            adjacent[left, right] = adjacent[right, left] = True
    return adjacent


def _are_neighbours(left: Word, right: Word) -> bool:
    return left.operand == right.operand and 0 <= right.start - left.end <= _WIDEST_GAP


def _with_weights(
    words: Sequence[Word], probabilities: list[float], by_word: Floats, starts: NDArray[np.intp]
) -> list[Word]:
    """The words with their new weights, and as clues the words that had a say in them."""
    weighed, scores = [], by_word.tolist()
    telling = np.logical_or.reduceat(by_word != 0, starts).tolist()
    for number, (word, first, mask) in enumerate(zip(words, starts.tolist(), telling, strict=True)):
        if len(word.candidates) > 1:
            word = word.replace(
                candidates=tuple(
                    c.weighted(probabilities[row], tuple(compress(scores[row], mask)))
                    for row, c in enumerate(word.candidates, first)
                ),
                clues=tuple(
                    Clue(w.source, n - number) for n, w in compress(enumerate(words), mask)
                ),
            )
        weighed.append(word)
    return weighed
