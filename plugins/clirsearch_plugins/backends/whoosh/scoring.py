"""BM25 over the query tree.

Whoosh's own scorers are not used: `DisjunctionMax` gives one document another's score, and nested
boosted `Or` groups give a top ten that depends on the limit."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clirsearch.plugin import Alternative, Boolean, Floats, Group, idf
from clirsearch_plugins.backends.whoosh.passages import Places, best_passages
from clirsearch_plugins.backends.whoosh.postings import NOTHING, Docs, Postings

_LONG_POSITIONS = 1_000  # a longer document may score by its best passage, which is slower
_MOST_RESCORED = 30  # long documents whose passages are scored, which takes reading their positions
Mask = NDArray[np.bool_]


class _Pooled(NamedTuple):
    """A group as one term."""

    docs: Docs
    counts: Floats
    """In each of `docs`, the weighted sum of the alternatives' counts."""
    document_frequency: float
    """Each document adds the weight of the best alternative that it holds."""


_Pools = dict[Group, _Pooled]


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
        self._find, self._places, self._k1 = find, places, k1
        self._size, self._live_count = len(live), int(live.sum())
        self._long = np.flatnonzero(live & (lengths > _LONG_POSITIONS))
        self._damping = _length_damping(lengths, live, k1, min(b, 1))

    def best(
        self, query: Boolean, limit: int, allowed: Mask | None, tiebreak: NDArray[np.uint64]
    ) -> tuple[Docs, Floats, int]:
        """The best documents, their scores as a share of the query's weight, and the total."""
        docs, scores = self.matching(query, allowed, tiebreak)
        best = _top(scores, limit, tiebreak[docs])
        return docs[best], scores[best], len(docs)

    def matching(
        self, query: Boolean, allowed: Mask | None, tiebreak: NDArray[np.uint64]
    ) -> tuple[Docs, Floats]:
        pooled = {group: self._pooled(group) for group in query.groups(negated=True)}
        scores, weight = self._boolean(query, pooled)
        scores = scores if allowed is None else scores * allowed
        if len(long := self._long[scores[self._long] > 0]):
            self._raise_to_best_passage(scores, long, query, pooled, tiebreak)
        docs = (scores > 0).nonzero()[0]
        return docs, scores[docs] / (weight or 1.0)

    def _raise_to_best_passage(
        self,
        scores: Floats,
        long: Docs,
        query: Boolean,
        pooled: _Pools,
        tiebreak: NDArray[np.uint64],
    ) -> None:
        if self._places is None:
            return
        repeats = Counter(group for group in query.groups() if len(pooled[group].docs))
        weights = {g: times * g.boost * self._idf(pooled[g]) for g, times in repeats.items()}
        chosen = long
        if len(long) > _MOST_RESCORED:
            # A document that holds more of the query can have the better passage.
            held = np.zeros(self._size)
            for group, weight in weights.items():
                held[pooled[group].docs] += weight
            by_promise = np.lexsort((tiebreak[long], -scores[long], -held[long]))
            chosen = np.sort(long[by_promise[:_MOST_RESCORED]])
        passage_scores = best_passages(chosen, weights, self._places, self._k1)
        scores[chosen] = np.maximum(scores[chosen], passage_scores)

    def _boolean(self, query: Boolean, pooled: _Pools) -> tuple[Floats, float]:
        """Every document's score, 0 where it does not match, and the sum of boost x IDF."""
        scores, weight = np.zeros(self._size), 0.0
        musts_met = np.zeros(self._size, np.int16) if query.must else None
        for number, clause in enumerate((*query.must, *query.should)):
            docs, gains, clause_weight = self._clause(clause, pooled)
            scores[docs] += gains
            weight += clause_weight
            if musts_met is not None and number < len(query.must):
                musts_met[docs] += 1
        if musts_met is not None:
            scores[musts_met < len(query.must)] = 0
        for clause in query.must_not:
            scores[self._clause(clause, pooled)[0]] = 0
        return scores, weight

    def _clause(self, clause: Group | Boolean, pools: _Pools) -> tuple[Docs, Floats, float]:
        if isinstance(clause, Boolean):
            scores, weight = self._boolean(clause, pools)
            docs = np.flatnonzero(scores)
            return docs, scores[docs], weight
        pooled = pools[clause]
        weight = clause.boost * self._idf(pooled)
        return pooled.docs, self._bm25(pooled, weight), weight

    def _idf(self, pooled: _Pooled) -> float:
        return idf(pooled.document_frequency, self._live_count)

    def _bm25(self, pooled: _Pooled, weight: float) -> Floats:
        docs, counts, _ = pooled
        gains: Floats = weight * (self._k1 + 1) * counts / (counts + self._damping[docs])
        return gains

    def _pooled(self, group: Group) -> _Pooled:
        found = [(self._find(each), each.weight) for each in group.alternatives if each.weight]
        found = [(postings, weight) for postings, weight in found if len(postings[0])]
        if len(found) > 1:
            return _merged(found)
        (docs, counts), weight = found[0] if found else (NOTHING, 0.0)
        return _Pooled(docs, counts * weight, len(docs) * weight)


def _length_damping(lengths: Floats, live: Mask, k1: float, b: float) -> Floats:
    """For each document, the count at which a term earns half of what it can."""
    live_lengths = lengths[live] if live.any() else np.zeros(1)
    # A few books must not make every other document look short.
    average = min(live_lengths.mean(), _LONG_POSITIONS + np.median(live_lengths))
    damping: Floats = k1 * (1 - b + b * lengths / (average or 1.0))
    return damping


def _top(scores: Floats, limit: int, tiebreak: NDArray[np.uint64]) -> Docs:
    """The places of the best `limit` in order, without sorting them all."""
    least = np.partition(scores, -limit)[-limit] if len(scores) > limit else 0.0
    places = np.flatnonzero(scores >= least)
    return places[np.lexsort((tiebreak[places], -scores[places]))[:limit]]


def _merged(found: Sequence[tuple[Postings, float]]) -> _Pooled:
    """Several alternatives' postings, each with its weight, as one term's."""
    docs = np.concatenate([docs for (docs, _), _ in found])
    weights = np.repeat([weight for _, weight in found], [len(docs) for (docs, _), _ in found])
    counts = np.concatenate([counts for (_, counts), _ in found]) * weights
    order = docs.argsort(kind="stable")
    docs, counts, weights = docs[order], counts[order], weights[order]
    first_of_doc = np.flatnonzero(np.concatenate(([True], docs[1:] != docs[:-1])))
    best_weights = np.maximum.reduceat(weights, first_of_doc)
    summed_counts = np.add.reduceat(counts, first_of_doc)
    return _Pooled(docs[first_of_doc], summed_counts, float(best_weights.sum()))
