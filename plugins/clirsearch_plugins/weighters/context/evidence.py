"""What the counts say about candidates, alone and in pairs. Every score is a logarithm."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from clirsearch.plugin import Counts, Floats
from clirsearch_plugins.measures.association import log_ratio_to_chance
from clirsearch_plugins.weighters.context.units import UNSEEN_FREQUENCY, Unit

_NEXT_WORD_CHANCE = 0.02  # a phrase is this much rarer with each further word
_LOG_RATIO_BOUNDS = (-4, 2)  # wider lets the collection overrule the dictionary more
_OVER_ITS_SHARE = 0.5  # counts less than being under it, since a rare word is over by chance
_COMMONNESS = 0.5  # higher favours common words, whether typical of the collection or not

# Added to both the seen and the expected count. Higher needs more text to be convinced.
_COUNT_SMOOTHING = 0.5
_PAIR_SMOOTHING = 1.0
_BIGRAM_SMOOTHING = 0.5


def typicality(units: Sequence[Unit], collection: Counts, background: Counts) -> Floats:
    """A candidate's log frequency here, and how far that is from the language's at large."""
    lengths = np.array([len(unit.terms) for unit in units])
    rarest = np.array([unit.general_frequency for unit in units])
    general = rarest * _NEXT_WORD_CHANCE ** (lengths - 1) + UNSEEN_FREQUENCY
    ratio = np.ones(len(units))
    for counts in (background, collection):
        if counts.tokens:
            # Each corpus corrects the estimate so far, as much as its counts can.
            expected = general * ratio * counts.tokens
            ratio *= (frequency(units, counts) + _COUNT_SMOOTHING) / (expected + _COUNT_SMOOTHING)
    typical = np.clip(np.log(ratio), *_LOG_RATIO_BOUNDS)
    commonness = np.log(general * ratio) * _COMMONNESS
    return np.asarray(np.minimum(typical, typical * _OVER_ITS_SHARE) + commonness)


def frequency(units: Sequence[Unit], counts: Counts) -> Floats:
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


def association(units: Sequence[Unit], counts: Counts) -> Floats:
    """Mutual information over sentences, smoothed toward 0 where little is expected."""
    heads = {head: row for row, head in enumerate(dict.fromkeys(unit.head for unit in units))}
    together = counts.cooccurrence(list(heads))
    expected = np.outer(together.diagonal(), together.diagonal()) / max(counts.sentences, 1)
    information = log_ratio_to_chance(together * 1.0, expected, _PAIR_SMOOTHING)
    np.fill_diagonal(information, 0)
    rows = [heads[unit.head] for unit in units]
    return np.asarray(information[rows][:, rows])


def bigram_fit(
    units: Sequence[Unit], left: NDArray[np.intp], right: NDArray[np.intp], counts: Counts
) -> Floats:
    """How far above chance each `left` unit stands just before its `right` one."""
    last, first = [unit.terms[-1] for unit in units], [unit.terms[0] for unit in units]
    seen = counts.bigram_frequency(
        [last[n] for n in left.tolist()], [first[n] for n in right.tolist()]
    )
    expected = counts.frequency(last)[left] * counts.frequency(first)[right] / max(counts.tokens, 1)
    return log_ratio_to_chance(seen * 1.0, expected, _BIGRAM_SMOOTHING)
