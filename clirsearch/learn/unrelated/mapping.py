"""Dense word vectors, and a map from two languages' vectors into one space."""

import numpy as np

from clirsearch.kinds.measures import Floats, Sparse
from clirsearch.learn.pairs import Indexes
from clirsearch.learn.vectors import scaled, unit

_NEIGHBOURS = 10  # whose mean cosine says how much of a hub a word is
_COMMON = 15_000  # words whose vectors are good enough to judge the others by
_BATCH = 2_000  # words compared at once: more are faster, and cost memory


def embedded(vectors: Sparse, dimensions: int) -> Floats:
    """By a randomised SVD (Halko et al. 2011), with the square roots of the singular values."""
    rows = scaled(vectors)
    found = rows @ np.random.default_rng(0).standard_normal((rows.shape[1], dimensions), np.float32)
    for _ in range(2):
        basis = rows.T @ found
        found = rows @ (basis @ _whitening(basis))
    dense = unit(found @ _whitening(found, power=0.25))
    return unit(dense - dense.mean(axis=0))


def mapped(source: Floats, target: Floats, pairs: Indexes) -> tuple[Floats, Floats]:
    """Whitening, Procrustes' rotation and re-weighting (Artetxe et al. 2018)."""
    near, far = source @ _whitening(source[pairs[:, 0]]), target @ _whitening(target[pairs[:, 1]])
    left, agreement, right = np.linalg.svd(near[pairs[:, 0]].T @ far[pairs[:, 1]])
    return unit(near @ left * agreement), unit(far @ right.T * agreement)


def hubness(words: Floats, others: Floats) -> Floats:
    """Each word's mean cosine with its nearest of the other language, which CSLS subtracts
    (Conneau et al. 2018)."""
    nearest = min(_NEIGHBOURS, len(others))
    cosines = (words[n : n + _BATCH] @ others[:_COMMON].T for n in range(0, len(words), _BATCH))
    return np.concatenate([np.partition(c, -nearest)[:, -nearest:].mean(axis=1) for c in cosines])


def mutual_pairs(source: Floats, target: Floats) -> Indexes:
    """The common words that are each other's nearest, to learn from as if they were seeds."""
    source, target = source[:_COMMON], target[:_COMMON]
    there, back = _nearest(source, target), _nearest(target, source)
    words = np.flatnonzero(back[there] == np.arange(len(there)))
    return np.column_stack([words, there[words]])


def _nearest(words: Floats, others: Floats) -> Indexes:
    penalty = hubness(others, words) / 2
    cosines = (words[n : n + _BATCH] @ others.T for n in range(0, len(words), _BATCH))
    return np.concatenate([(each - penalty).argmax(axis=1) for each in cosines])


def _whitening(vectors: Floats, power: float = 0.5) -> Floats:
    values, axes = np.linalg.eigh((vectors.T @ vectors).astype(np.float64))
    return np.asarray(axes * np.maximum(values, values[-1] * 1e-6 + 1e-30) ** -power, np.float32)
