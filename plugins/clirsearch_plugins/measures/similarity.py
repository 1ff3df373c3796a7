"""Similarity measures. A distance d becomes 1 / (1 + d), which keeps its order."""

import numpy as np

from clirsearch.plugin import Floats, Similarity, Sparse

_TINY = 1e-30  # keeps a division by an empty vector finite


class Cosine(Similarity):
    """The cosine of the angle between the vectors."""

    name = "cosine"

    def between(self, these: Sparse, those: Sparse) -> Floats:
        lengths = np.sqrt(np.outer(_squares(these), _squares(those)))
        return np.minimum(_products(these, those) / np.maximum(lengths, _TINY), 1)


class CityBlock(Similarity):
    """By the sum of absolute differences, which Rapp 1999 found best."""

    name = "city-block"

    def between(self, these: Sparse, those: Sparse) -> Floats:
        # |a - b| = a + b - 2 min(a, b), and the minimum is 0 outside a's own entries.
        by_column, shared = those.tocsc(), np.zeros((these.shape[0], those.shape[0]))
        for row in range(these.shape[0]):
            entries = slice(*these.indptr[row : row + 2])
            met = by_column[:, these.indices[entries]]
            least = np.minimum(met.data, np.repeat(these.data[entries], np.diff(met.indptr)))
            shared[row] = np.bincount(met.indices, least, those.shape[0])
        return _nearness(np.add.outer(these.sum(axis=1), those.sum(axis=1)) - 2 * shared)


class Euclid(Similarity):
    """By the Euclidean distance."""

    name = "euclid"

    def between(self, these: Sparse, those: Sparse) -> Floats:
        squared = np.add.outer(_squares(these), _squares(those)) - 2 * _products(these, those)
        return _nearness(np.sqrt(np.maximum(squared, 0)))


class Jaccard(Similarity):
    """The entries that both vectors have, over those that either has."""

    name = "jaccard"

    def between(self, these: Sparse, those: Sparse) -> Floats:
        these, those = these.sign(), those.sign()
        both = _products(these, those)
        return both / np.maximum(np.add.outer(_squares(these), _squares(those)) - both, _TINY)


class Dice(Similarity):
    """2 a.b / (a.a + b.b)."""

    name = "dice"

    def between(self, these: Sparse, those: Sparse) -> Floats:
        sizes = np.add.outer(_squares(these), _squares(those))
        return np.minimum(2 * _products(these, those) / np.maximum(sizes, _TINY), 1)


def _products(these: Sparse, those: Sparse) -> Floats:
    return np.asarray((those @ these.T).toarray().T, np.float64)


def _squares(vectors: Sparse) -> Floats:
    return np.asarray(vectors.power(2).sum(axis=1), np.float64)


def _nearness(distance: Floats) -> Floats:
    return 1 / (1 + np.maximum(distance, 0))
