"""Word translations from the nearest neighbours in a sentence model's space."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, softmax

from clirsearch.lexicon.table import Row, table_term
from clirsearch.plugin import Language
from tables.vectors import common_words, word_vectors

Vectors = NDArray[np.float32]
_NEIGHBOURS = 10  # whose mean similarity says how much of a hub a word is
_CANDIDATES = 30  # neighbours by cosine, among which CSLS chooses
_KEPT = 6
_SHARPNESS = 25  # of the softmax over a word's neighbours
_LEAST_SHARE = 0.02
_COMMONNESS = 0.7  # an exponent: higher prefers the commoner of two near neighbours
# The log odds that a neighbour is a translation, by a logistic regression against FreeDict's Dutch.
# For a word that the model does not know, the nearest neighbours are rare words and names.
_BIAS, _PER_CSLS, _PER_LOG_RANK, _IF_NAME = 4.2, 5.5, -0.7, -2.3
_IF_NAME_IN_ANOTHER_SCRIPT = -0.8  # there, nothing else finds it
_LEAST_CHANCE = 0.15
_BLOCK = 2_000


def distilled(near: Language, far: Language, work: Path) -> tuple[list[Row], list[Row]]:
    """Rows in both directions. A word's counts sum to how sure the model is, at most 1."""
    words = [common_words(each.name) for each in (near, far)]
    these, those = (
        word_vectors(each.name, own, work) for each, own in zip((near, far), words, strict=True)
    )
    forward, backward = _nearest(these, those), _nearest(those, these)
    return (
        list(_rows(near, far, words[0], words[1], forward, backward)),
        list(_rows(far, near, words[1], words[0], backward, forward)),
    )


def _nearest(these: Vectors, those: Vectors) -> tuple[NDArray[np.intp], Vectors]:
    """For each of `these`, the nearest of `those` and their cosines, the best first."""
    import torch  # its top-k is several times as fast as numpy's

    blocks = (these[start : start + _BLOCK] @ those.T for start in range(0, len(these), _BLOCK))
    best = [torch.from_numpy(block).topk(_CANDIDATES) for block in blocks]
    return np.concatenate([each.indices for each in best]), np.concatenate(
        [each.values for each in best]
    )


def _rows(
    near: Language,
    far: Language,
    sources: Sequence[str],
    targets: Sequence[str],
    forward: tuple[NDArray[np.intp], Vectors],
    backward: tuple[NDArray[np.intp], Vectors],
) -> Iterator[Row]:
    """Scored by CSLS (Conneau et al. 2018), which holds back words that are near to everything."""
    neighbours, cosines = forward
    hubness = [each[:, :_NEIGHBOURS].mean(axis=1) for each in (cosines, backward[1])]
    csls = 2 * cosines - hubness[0][:, None] - hubness[1][neighbours]
    log_ranks = np.log(neighbours + 100.0)
    if_name = _IF_NAME if near.scripts == far.scripts else _IF_NAME_IN_ANOTHER_SCRIPT
    as_name = if_name * np.array([far.is_foreign(word) for word in targets])[neighbours]
    chances = expit(_BIAS + _PER_CSLS * csls + _PER_LOG_RANK * log_ranks + as_name)
    shares = softmax(_SHARPNESS * csls - _COMMONNESS * log_ranks + as_name, axis=1)
    counts = np.where((shares >= _LEAST_SHARE) & (chances >= _LEAST_CHANCE), shares * chances, 0)
    for word, rows, own in zip(sources, neighbours, counts.round(2), strict=True):
        for column in np.argsort(-own)[:_KEPT].tolist() if not near.is_stopword(word) else ():
            if own[column] and not far.is_stopword(text := targets[rows[column]]):
                yield Row(table_term(word, near), near.normalize(word), text, float(own[column]))
