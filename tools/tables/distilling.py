"""Word translations from the nearest neighbours in a sentence model's space."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from clirsearch.lexicon.table import Row, table_term
from clirsearch.plugin import Language
from tables.vectors import common_words, word_vectors

Vectors = NDArray[np.float32]
_NEIGHBOURS = 10  # whose mean similarity says how much of a hub a word is
_KEPT = 6
_SHARPNESS = 25  # of the softmax over a word's neighbours
_LEAST_SHARE = 0.02
_COMMONNESS = 0.3  # an exponent: higher prefers the commoner of two near neighbours
_DOUBTFUL, _SURE = -0.12, 0.1  # the best neighbour's CSLS at which a word is dropped, and trusted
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
    rows, cosines = [], []
    for start in range(0, len(these), _BLOCK):
        similar = these[start : start + _BLOCK] @ those.T
        best = np.argpartition(similar, -3 * _NEIGHBOURS, axis=1)[:, -3 * _NEIGHBOURS :]
        own = np.take_along_axis(similar, best, axis=1)
        order = np.argsort(-own, axis=1)
        rows.append(np.take_along_axis(best, order, axis=1))
        cosines.append(np.take_along_axis(own, order, axis=1))
    return np.concatenate(rows), np.concatenate(cosines)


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
    sureness = np.clip((csls.max(axis=1) - _DOUBTFUL) / (_SURE - _DOUBTFUL), 0, 1)
    shares = np.exp(_SHARPNESS * csls) / (neighbours + 100.0) ** _COMMONNESS
    shares /= shares.sum(axis=1, keepdims=True)
    for word, sure, rows, own in zip(sources, sureness.tolist(), neighbours, shares, strict=True):
        if near.is_stopword(word) or not sure:
            continue
        for column in np.argsort(-own)[:_KEPT].tolist():
            if own[column] >= _LEAST_SHARE and not far.is_stopword(text := targets[rows[column]]):
                count = round(sure * float(own[column]), 2)
                if count:
                    yield Row(table_term(word, near), near.normalize(word), text, count)
