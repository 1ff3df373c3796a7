"""Word translations from the nearest neighbours in a sentence model's space."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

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
# The log odds that a neighbour is a translation, from calibrate_model.py on FreeDict's Dutch.
# For a word that the model does not know, the nearest neighbours are rare words and names.
_BIAS, _PER_CSLS, _PER_LOG_RANK, _IF_NAME = 2.4, 6.6, -0.5, -3.2
_IF_NAME_IN_ANOTHER_SCRIPT = -0.8  # there, nothing else finds it
_LEAST_CHANCE = 0.1  # lower translates more rare words, and shows more wrong guesses
_BLOCK = 2_000


class Neighbours(NamedTuple):
    """A row for each word of `sources`, and a column for each of its nearest `targets`."""

    sources: Sequence[str]
    targets: Sequence[str]
    ranks: NDArray[np.intp]
    """Places in `targets`, which has the commonest first."""
    csls: Vectors
    """A similarity that holds back words that are near to everything (Conneau et al. 2018)."""
    is_name: NDArray[np.bool_]

    @property
    def log_ranks(self) -> NDArray[np.float64]:
        logarithms: NDArray[np.float64] = np.log(self.ranks + 100.0)
        return logarithms

    def shares(self, if_name: float = _IF_NAME) -> NDArray[np.float64]:
        logits = _SHARPNESS * self.csls - _COMMONNESS * self.log_ranks + if_name * self.is_name
        shares = softmax(logits, axis=1)
        return np.where(shares >= _LEAST_SHARE, shares, 0.0)


def distilled(near: Language, far: Language, work: Path) -> tuple[list[Row], list[Row]]:
    """Rows in both directions. A word's counts sum to how sure the model is, at most 1."""
    forward, backward = neighbours(near, far, work)
    return list(_rows(near, far, forward)), list(_rows(far, near, backward))


def neighbours(near: Language, far: Language, work: Path) -> list[Neighbours]:
    """From `near` to `far`, and back."""
    languages = near, far
    words = [common_words(each.name) for each in languages]
    vectors = [word_vectors(e.name, own, work) for e, own in zip(languages, words, strict=True)]
    nearest = _nearest(*vectors), _nearest(*vectors[::-1])
    hubness = [cosines[:, :_NEIGHBOURS].mean(axis=1) for _, cosines in nearest]
    found = []
    for source, target in ((0, 1), (1, 0)):
        ranks, cosines = nearest[source]
        csls = 2 * cosines - hubness[source][:, None] - hubness[target][ranks]
        is_name = np.array([languages[target].is_foreign(word) for word in words[target]])
        found.append(Neighbours(words[source], words[target], ranks, csls, is_name[ranks]))
    return found


def _nearest(these: Vectors, those: Vectors) -> tuple[NDArray[np.intp], Vectors]:
    """For each of `these`, the nearest of `those` and their cosines, the best first."""
    import torch  # its top-k is several times as fast as numpy's

    blocks = (these[start : start + _BLOCK] @ those.T for start in range(0, len(these), _BLOCK))
    best = [torch.from_numpy(block).topk(_CANDIDATES) for block in blocks]
    return np.concatenate([each.indices for each in best]), np.concatenate(
        [each.values for each in best]
    )


def _rows(near: Language, far: Language, found: Neighbours) -> Iterator[Row]:
    if_name = _IF_NAME if near.scripts == far.scripts else _IF_NAME_IN_ANOTHER_SCRIPT
    chances = expit(
        _BIAS + _PER_CSLS * found.csls + _PER_LOG_RANK * found.log_ranks + if_name * found.is_name
    )
    counts = np.where(chances >= _LEAST_CHANCE, found.shares(if_name) * chances, 0)
    for word, ranks, own in zip(found.sources, found.ranks, counts.round(2), strict=True):
        for column in np.argsort(-own)[:_KEPT].tolist() if not near.is_stopword(word) else ():
            if own[column] and not far.is_stopword(text := found.targets[ranks[column]]):
                yield Row(table_term(word, near), near.normalize(word), text, float(own[column]))
