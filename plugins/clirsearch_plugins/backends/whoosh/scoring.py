"""BM25 over the query tree.

Whoosh's own scorers are not used: `DisjunctionMax` gives one document another's score, and nested
boosted `Or` groups give a top ten that depends on the limit."""

from collections import Counter
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from clirsearch.plugin import Alternative, Boolean, Floats, Group, idf
from clirsearch_plugins.backends.whoosh.passages import Places, best_passages
from clirsearch_plugins.backends.whoosh.postings import NOTHING, Docs, Postings

_LONG = 1_000  # positions
_MOST_LONG = 30  # documents whose passages are scored, which takes reading their positions
Mask = NDArray[np.bool_]


class Scorer:
    def __init__(
        self,
        find: Callable[[Alternative], Postings],
        live: Mask,
        lengths: Floats,
        k1: float,
        b: float,
        places: Places | None = None,
    ) -> None:
        self._find, self._size, self._count, self._k1 = find, len(live), int(live.sum()), k1
        self._places, self._long = places, np.flatnonzero(live & (lengths > _LONG))
        # A few books must not make every other document look short.
        own = lengths[live] if self._count else np.zeros(1)
        average = min(own.mean(), _LONG + np.median(own))
        self._damping = k1 * (1 - min(b, 1) + min(b, 1) * lengths / (average or 1.0))

    def best(
        self, query: Boolean, limit: int, allowed: Mask | None, tiebreak: NDArray[np.uint64]
    ) -> tuple[Docs, Floats, int]:
        """The best documents, their scores as a share of the query's weight, and the total."""
        scores, weight = self._boolean(query)
        scores = scores if allowed is None else scores * allowed
        if len(long := self._long[scores[self._long] > 0]):
            self._raise_to_best_passage(scores, long, query, tiebreak)
        docs = np.flatnonzero(scores)
        total, found = len(docs), scores[docs]
        if total > limit:
            contenders = found >= np.partition(found, -limit)[-limit]
            docs, found = docs[contenders], found[contenders]
        order = np.lexsort((tiebreak[docs], -found))[:limit]
        return docs[order], found[order] / (weight or 1.0), total

    def _raise_to_best_passage(
        self, scores: Floats, long: Docs, query: Boolean, tiebreak: NDArray[np.uint64]
    ) -> None:
        if self._places is None:
            return
        weights, promise = dict[Group, float](), np.zeros(len(long))
        for group, repeats in Counter(query.groups()).items():
            docs, _, frequency = self._pooled(group)
            weights[group] = repeats * group.boost * idf(frequency, self._count)
            promise += weights[group] * np.isin(long, docs)
        long = np.sort(long[np.lexsort((tiebreak[long], -scores[long], -promise))[:_MOST_LONG]])
        scores[long] = np.maximum(
            scores[long], best_passages(long, weights, self._places, self._k1)
        )

    def _boolean(self, query: Boolean) -> tuple[Floats, float]:
        """Every document's score, 0 where it does not match, and the sum of boost x IDF."""
        scores, weight = np.zeros(self._size), 0.0
        required = np.zeros(self._size, np.int16) if query.must else None
        for number, clause in enumerate((*query.must, *query.should)):
            docs, gains, clause_weight = self._clause(clause)
            scores[docs] += gains
            weight += clause_weight
            if required is not None and number < len(query.must):
                required[docs] += 1
        if required is not None:
            scores[required < len(query.must)] = 0
        for clause in query.must_not:
            scores[self._clause(clause)[0]] = 0
        return scores, weight

    def _clause(self, clause: Group | Boolean) -> tuple[Docs, Floats, float]:
        if isinstance(clause, Boolean):
            scores, weight = self._boolean(clause)
            docs = np.flatnonzero(scores)
            return docs, scores[docs], weight
        docs, counts, frequency = self._pooled(clause)
        weight = clause.boost * idf(frequency, self._count)
        return docs, weight * (self._k1 + 1) * counts / (counts + self._damping[docs]), weight

    def _pooled(self, group: Group) -> tuple[Docs, Floats, float]:
        """A group as one term: its counts are the weighted sums, and a document adds the weight
        of its best alternative to the one document frequency."""
        found = [(self._find(each), each.weight) for each in group.alternatives if each.weight]
        found = [(postings, weight) for postings, weight in found if len(postings[0])]
        if len(found) < 2:
            (docs, counts), weight = found[0] if found else (NOTHING, 0.0)
            return docs, counts * weight, len(docs) * weight
        docs = np.concatenate([docs for (docs, _), _ in found])
        weights = np.repeat([weight for _, weight in found], [len(docs) for (docs, _), _ in found])
        counts = np.concatenate([counts for (_, counts), _ in found]) * weights
        order = docs.argsort(kind="stable")
        docs = docs[order]
        starts = np.flatnonzero(np.concatenate(([True], docs[1:] != docs[:-1])))
        frequency = np.maximum.reduceat(weights[order], starts).sum()
        return docs[starts], np.add.reduceat(counts[order], starts), float(frequency)
