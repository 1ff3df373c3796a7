from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray

from clirsearch.plugin import Clue, Context, Counts, Floats, Language, Weighter, Word, option
from clirsearch_plugins.measures.association import log_odds_against_chance

_MOST_CANDIDATES = 12
_HOPELESS = 0.004
_ROUNDS = 2
_UNSEEN = 1e-8
_CHANGE_OF_KIND = 1.0  # a function word seldom becomes a content word, or the other way round
_OWN_FORM = 0.5  # a candidate also stands for its other forms, so its share counts by half
_PAIR_SMOOTHING = 1.0
_BIGRAM_SMOOTHING = 0.5


@dataclass(frozen=True)
class _Unit:
    """A candidate as the statistics see it."""

    terms: tuple[str, ...]
    head: str
    """Its rarest content word's term, or "" if it has only function words."""
    general_frequency: float
    form_share: float
    """How much of its term's count is its own: "sailing" is counted with "sail" and "sailed"."""


class ContextWeighter(Weighter):
    """Decides all words together from dictionary order, frequency, co-occurrence and neighbours.

    The evidence is summed in log space. Each word's candidates are scored against the other
    words' current weights, a few times over (mean-field inference), so a query needs no word in
    the target language."""

    name = "context"
    dictionary: float = option(1.0, "weight of the dictionaries' own order", minimum=0)
    frequency: float = option(0.3, "weight of how typical a candidate is of the corpus", minimum=0)
    cooccurrence: float = option(0.7, "weight of sharing sentences with other words", minimum=0)
    neighbours: float = option(0.6, "weight of standing beside the next words", minimum=0)
    brevity: float = option(1.5, "how much a dictionary's phrases are held back", minimum=0)

    def weigh(self, words: Sequence[Word], context: Context) -> list[Word]:
        words = [_shortlisted(word, context) for word in words]
        candidates = [candidate for word in words for candidate in word.candidates]
        units = [_unit(candidate.text, context) for candidate in candidates]
        sizes = [len(word.candidates) for word in words]
        owner, starts = np.repeat(np.arange(len(words)), sizes), np.cumsum([0, *sizes[:-1]])
        statistics = context.statistics[context.target.name]
        counts = statistics.combined

        alone = self.dictionary * np.log([max(c.weight, _UNSEEN) for c in candidates])
        alone += self.frequency * _typicality(units, statistics.collection, statistics.background)
        alone += _OWN_FORM * np.log([unit.form_share for unit in units])
        if context.target.spaced:
            # Several words from a dictionary are often an explanation; from a glossary, the term.
            several = np.array([len(unit.terms) > 1 for unit in units])
            alone -= self.brevity * (several & [not c.preferred for c in candidates])
        content = np.array([context.content_share(word) for word in words])
        alone -= _CHANGE_OF_KIND * abs(content[owner] - [bool(unit.head) for unit in units])
        begin, end = np.array([(word.start, word.end) for word in words]).T
        apart = (end[:, None] <= begin) | (end <= begin[:, None])
        topical = content * [not word.is_part for word in words]
        reach = apart * topical / np.sqrt(max(topical.sum() - 1, 1))
        links = self.cooccurrence * _association(units, counts) * reach[owner][:, owner]
        left, right = np.nonzero(_adjacent(words, context)[owner][:, owner])
        fit = self.neighbours * _bigram_fit(units, left, right, counts)
        links[left, right] += fit
        links[right, left] += fit

        weights = _softmax(alone, starts, owner)
        for _ in range(_ROUNDS):
            weights = (weights + _softmax(alone + links @ weights, starts, owner)) / 2
        weights = _softmax(alone + links @ weights, starts, owner)
        by_word = np.add.reduceat(links * weights, starts, axis=1)
        return _with_weights(words, weights.tolist(), by_word, starts)


def _shortlisted(word: Word, context: Context) -> Word:
    """Without the candidates that no context could save."""
    least = word.candidates[0].weight * _HOPELESS
    most = _MOST_CANDIDATES if context.content_share(word) else _MOST_CANDIDATES // 3
    kept = [c for c in word.candidates[:most] if c.weight >= least or c.preferred]
    return word.keeping(kept, "") if len(kept) < len(word.candidates) else word


def _unit(text: str, context: Context) -> _Unit:
    known: dict[str, _Unit] = context.cached("context units", dict)
    if (unit := known.get(text)) is None:
        language = context.target
        words = [(text[t.start : t.end], t.term) for t in language.words(text)] or [(text, text)]
        rated = [(_family_frequency(word, language), word, term) for word, term in words]
        content = [(share, term) for share, word, term in rated if not language.is_stopword(word)]
        if len(known) > 100_000:
            known.clear()
        family, rarest, _ = min(rated)
        unit = known[text] = _Unit(
            tuple(term for _, term in words),
            min(content)[1] if content else "",
            family,
            (language.frequency(rarest, all_forms=True) + _UNSEEN) / (family + _UNSEEN),
        )
    return unit


def _family_frequency(word: str, language: Language) -> float:
    """The general frequency of the forms that statistics count together with `word`."""
    lemmas = [] if language.is_stopword(word) else language.lemmas(word)[:1]
    alike = [lemma for lemma in lemmas if language.terms_of(lemma) == language.terms_of(word)]
    return max(language.frequency(form, all_forms=True) for form in (word, *alike))


def _typicality(units: Sequence[_Unit], collection: Counts, background: Counts) -> Floats:
    """A candidate's log frequency here, and how far that is from the language's at large."""
    lengths = np.array([len(unit.terms) for unit in units])
    general = np.array([unit.general_frequency for unit in units]) * 0.02 ** (lengths - 1) + _UNSEEN
    ratio = np.ones(len(units))
    for counts in (background, collection):
        if counts.tokens:
            # Each corpus corrects the estimate so far, as much as its counts can.
            expected = general * ratio * counts.tokens
            ratio *= (_frequency(units, counts) + 0.5) / (expected + 0.5)
    # A rare word is easily over its share by chance, so that counts for less than being under it.
    typical = np.clip(np.log(ratio), -4, 2)
    commonness = np.log(general * ratio) / 2
    return np.asarray(np.minimum(typical, typical / 2) + commonness)


def _frequency(units: Sequence[_Unit], counts: Counts) -> Floats:
    """A phrase is as frequent as its rarest pair of words."""
    frequency = counts.frequency([unit.terms[0] for unit in units]).astype(float)
    pairs = [
        (row, *pair)
        for row, unit in enumerate(units)
        if len(unit.terms) > 1
        for pair in pairwise(unit.terms)
    ]
    if pairs:
        rows, left, right = zip(*pairs, strict=True)
        np.minimum.at(frequency, list(rows), counts.bigram_frequency(left, right))
    return frequency


def _association(units: Sequence[_Unit], counts: Counts) -> Floats:
    """Mutual information over sentences, smoothed toward 0 where little is expected."""
    heads = {head: row for row, head in enumerate(dict.fromkeys(unit.head for unit in units))}
    together = counts.cooccurrence(list(heads))
    expected = np.outer(together.diagonal(), together.diagonal()) / max(counts.sentences, 1)
    information = log_odds_against_chance(together * 1.0, expected, _PAIR_SMOOTHING)
    np.fill_diagonal(information, 0)
    rows = [heads[unit.head] for unit in units]
    return np.asarray(information[rows][:, rows])


def _adjacent(words: Sequence[Word], context: Context) -> NDArray[np.bool_]:
    """Which word stands just before which."""
    adjacent = np.zeros((len(words), len(words)), bool)
    whole = [number for number, word in enumerate(words) if not word.is_part]
    for left, right in pairwise(whole):
        adjacent[left, right] = words[left].operand == words[right].operand
    return adjacent


def _bigram_fit(
    units: Sequence[_Unit], left: NDArray[np.intp], right: NDArray[np.intp], counts: Counts
) -> Floats:
    last, first = [unit.terms[-1] for unit in units], [unit.terms[0] for unit in units]
    seen = counts.bigram_frequency(
        [last[n] for n in left.tolist()], [first[n] for n in right.tolist()]
    )
    expected = counts.frequency(last)[left] * counts.frequency(first)[right] / max(counts.tokens, 1)
    return log_odds_against_chance(seen * 1.0, expected, _BIGRAM_SMOOTHING)


def _softmax(scores: Floats, starts: NDArray[np.intp], owner: NDArray[np.intp]) -> Floats:
    raised = np.exp(scores - np.maximum.reduceat(scores, starts)[owner])
    return np.asarray(raised / np.add.reduceat(raised, starts)[owner])


def _with_weights(
    words: Sequence[Word], weights: list[float], by_word: Floats, starts: NDArray[np.intp]
) -> list[Word]:
    weighed, scores = [], by_word.tolist()
    telling = np.logical_or.reduceat(by_word != 0, starts).tolist()
    for number, (word, first, mask) in enumerate(zip(words, starts.tolist(), telling, strict=True)):
        if len(word.candidates) > 1:
            word = word.replace(
                candidates=tuple(
                    c.weighted(weights[row], tuple(compress(scores[row], mask)))
                    for row, c in enumerate(word.candidates, first)
                ),
                clues=tuple(
                    Clue(w.source, n - number) for n, w in compress(enumerate(words), mask)
                ),
            )
        weighed.append(word)
    return weighed
