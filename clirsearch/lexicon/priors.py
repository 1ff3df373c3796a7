"""Translation probabilities for a dictionary that gives none.

The pairs form a table of source by target words. It is scaled, rows and columns in turn, toward
the words' frequencies in their own languages (iterative proportional fitting). A common word thus
gets common translations, and a word that many entries list, such as "get", is shared among them."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from clirsearch.kinds.language import Language

_FIT = 0.6  # 1 would fit the frequencies exactly, and force words like "the" onto rare pairs
_FORWARD_FIT = _FIT + 0.1  # higher favours the commoner of a headword's translations
_ORDER = 1.6  # an exponent: higher favours the senses that the dictionary lists first
_ROUNDS = 6  # more come closer to the fit, and compile more slowly
_RARE = 2e-8  # added to each frequency, so that an unlisted word keeps some weight
_PER_EXTRA_WORD = 0.02  # how much rarer a phrase is taken to be with each further word

Side = tuple[NDArray[np.intp], NDArray[np.float64]]
"""Each pair's word number, and each word's frequency."""


def fitted(
    weights: NDArray[np.float64], sides: Sequence[Side]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Forward and backward weights."""
    (sources, source_frequency), (targets, target_frequency) = sides
    source_pull, target_pull = source_frequency**_FIT, target_frequency**_FIT
    for _ in range(_ROUNDS):
        offered = np.bincount(sources, weights * target_pull[targets])
        source_pull = (source_frequency / np.maximum(offered, 1e-30)) ** _FIT
        offered = np.bincount(targets, weights * source_pull[sources])
        target_pull = (target_frequency / np.maximum(offered, 1e-30)) ** _FIT
    # The order of a headword's senses says more about it than about the words that gloss it.
    forward = weights**_ORDER * target_pull[targets] ** _FORWARD_FIT
    return forward, weights * source_pull[sources]


def phrase_frequency(language: Language) -> Callable[[str], float]:
    """A word's frequency, or a guess at a phrase's from its rarest word."""

    of_word = cache(partial(language.frequency, all_forms=True))

    def frequency(text: str) -> float:
        words = text.replace("-", " ").split() or [text]
        if len(words) == 1:
            return language.frequency(words[0], all_forms=True) + _RARE
        rarest = min(map(of_word, words))
        return rarest * _PER_EXTRA_WORD ** (len(words) - 1) + _RARE

    return frequency
