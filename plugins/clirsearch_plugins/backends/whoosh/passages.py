"""Scores a long document by its best passage, which its length would otherwise drown."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from clirsearch.plugin import Alternative, Floats, Group
from clirsearch_plugins.backends.whoosh.postings import Docs

Places = Callable[[Sequence[Alternative], Docs], tuple[Docs, Docs]]
"""Where alternatives stand in some documents: for each time, the alternative's number, and a
document's number x 2^32 + a position."""
_STRIDE = 100  # positions; passages are twice as long, so each word is in two


def best_passages(docs: Docs, weights: Mapping[Group, float], places: Places, k1: float) -> Floats:
    """BM25 for each of `docs`, as if its best passage were a document of average length."""
    alternatives = [each for group in weights for each in group.alternatives]
    groups = np.repeat(np.arange(len(weights)), [len(group.alternatives) for group in weights])
    which, at = places(alternatives, docs)
    owners, halves = docs.searchsorted(at >> 32), (at & 0xFFFFFFFF) // _STRIDE
    sizes = np.zeros(len(docs), np.intp)
    np.maximum.at(sizes, owners, halves)
    sizes += 2  # an empty half keeps two documents apart
    firsts, total = sizes.cumsum() - sizes, int(sizes.sum())
    worth = np.array([each.weight for each in alternatives])[which]
    cells = groups[which] * total + firsts[owners] + halves
    counts = np.bincount(cells, worth, len(weights) * total).reshape(len(weights), total)
    counts = counts[:, 1:] + counts[:, :-1]
    gains = np.array([*weights.values()]) @ ((k1 + 1) * counts / np.maximum(counts + k1, 1e-30))
    best: Floats = np.maximum.reduceat(np.concatenate([[0.0], gains]), firsts)
    return best
