"""Scores a long document by its best passage, which its length would otherwise drown."""

from collections.abc import Callable, Mapping

import numpy as np

from clirsearch.plugin import Alternative, Floats, Group
from clirsearch_plugins.backends.whoosh.postings import Docs

Places = Callable[[Alternative, Docs], Docs]
"""Where an alternative stands in some documents: a document's number x 2^32 + a position."""
_STRIDE = 100  # positions; passages are twice as long, so each word is in two


def best_passages(docs: Docs, weights: Mapping[Group, float], places: Places, k1: float) -> Floats:
    """BM25 for each of `docs`, as if its best passage were a document of average length."""
    keys, gains = [np.zeros(0, np.intp)], [np.zeros(0)]
    for group, weight in weights.items():
        found = [places(each, docs) for each in group.alternatives]
        at = np.concatenate(found)
        halves = at - at % 2**32 + at % 2**32 // _STRIDE
        worth = np.repeat([each.weight for each in group.alternatives], list(map(len, found)))
        passages, rows = np.unique(np.concatenate([halves, halves + 1]), return_inverse=True)
        counts = np.bincount(rows, np.tile(worth, 2))
        keys.append(passages)
        gains.append(weight * (k1 + 1) * counts / np.maximum(counts + k1, 1e-30))
    passages, rows = np.unique(np.concatenate(keys), return_inverse=True)
    best = np.zeros(len(docs))
    np.maximum.at(best, docs.searchsorted(passages >> 32), np.bincount(rows, np.concatenate(gains)))
    return best
