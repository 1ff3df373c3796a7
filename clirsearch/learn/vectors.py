"""Context vectors: rows of weighted co-occurrence counts."""

import numpy as np
from scipy import sparse

from clirsearch.kinds.measures import Association, Floats, Sparse

_BATCH = 1_000_000  # cells scored at once: more are faster, and cost memory


def associated(
    counts: Sparse, measure: Association, rows: Floats, columns: Floats, total: float
) -> Sparse:
    """`counts` with each turned into a score, given its row's and its column's frequency."""
    scores = counts.tocsr().astype(np.float32)
    own = np.repeat(rows.astype(np.float32), np.diff(scores.indptr))
    for start in range(0, scores.nnz, _BATCH):  # a formula's temporary arrays add up
        some = slice(start, start + _BATCH)
        others = columns[scores.indices[some]]
        scores.data[some] = measure.score(scores.data[some], own[some], others, total)
    return scores


def scaled(vectors: Sparse, norm: int = 2) -> Sparse:
    """Each row with a sum of 1 (`norm` 1) or a length of 1."""
    sizes = np.maximum(vectors.power(norm).sum(axis=1) ** (1 / norm), 1e-30).astype(np.float32)
    values = vectors.data / np.repeat(sizes, np.diff(vectors.indptr))
    return sparse.csr_array((values, vectors.indices, vectors.indptr), vectors.shape)


def unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12))
