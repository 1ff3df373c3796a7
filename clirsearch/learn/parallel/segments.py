"""Ranking by co-occurrence in aligned segments (van der Eijk 1993)."""

from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import blake2b

import numpy as np
from scipy import sparse

from clirsearch.kinds.measures import Association, Floats, Sparse
from clirsearch.learn.pairs import Indexes
from clirsearch.learn.terms import Terms
from clirsearch.learn.text import batches, spread
from clirsearch.progress import track

_BATCH_PAIRS = 3_000_000  # counted at once: more are faster, and cost memory
_HEAD_CHARACTERS = 6  # the paper's footnote 7: the end of a compound is its head


@dataclass(frozen=True)
class Cooccurrence:
    """With no `measure`, a score is the target's local frequency over its global frequency."""

    measure: Association | None
    position: bool
    least_share: float
    """Of the source term's frequency, which the local frequency must reach (section 3)."""

    def scores(self, sources: Terms, targets: Terms) -> Sparse:
        parts = [sparse.csr_array((0, len(targets))), *self._score_batches(sources, targets)]
        return sparse.vstack(parts, format="csr")

    def with_heads(self, scores: Sparse, sources: Terms, targets: Terms, others: Terms) -> Sparse:
        """Section 5.4: terms whose heads go together in all of the text count for more."""
        all_heads, (target_heads, far) = _heads(others)[0], _heads(targets)
        own_heads, near = _heads(sources)
        if not (len(all_heads) and scores.nnz):
            return scores
        by_head = Cooccurrence(self.measure, self.position, 0).scores(all_heads, target_heads)
        rows = np.minimum(all_heads.hashes.searchsorted(own_heads.hashes), len(all_heads) - 1)
        is_known = all_heads.hashes[rows] == own_heads.hashes
        by_head = (
            by_head / np.maximum(by_head.max(axis=1).toarray(), 1e-30).reshape(-1, 1)
        ).tocsr()
        pairs = scores.tocoo()
        support = by_head[rows[near[pairs.row]], far[pairs.col]] * is_known[near[pairs.row]]
        pairs.data *= (1 + support) / 2
        return pairs.tocsr()

    def _score_batches(self, sources: Terms, targets: Terms) -> Iterator[Sparse]:
        in_order = np.argsort(targets.firsts, kind="stable")
        passages = len(targets.text.passages)
        bounds = targets.passages[in_order].searchsorted(np.arange(passages + 1))
        widths = np.diff(bounds)[sources.passages]
        near_place, far_place = _places(sources), _places(targets)
        # The comparisons count segments; the paper's own method counts occurrences.
        near_total, far_total = (
            (each.presence.sum(axis=1) if self.measure else each.counts).astype(float)
            for each in (sources, targets)
        )
        costs = np.bincount(sources.numbers, widths, len(sources)).astype(np.intp)
        for some in track(batches(costs, _BATCH_PAIRS), "Counting"):
            own = slice(sources.offsets[some.start], sources.offsets[some.stop])
            partners, owner = spread(bounds[sources.passages[own]], widths[own])
            partners, rows = in_order[partners], sources.numbers[own][owner] - some.start
            columns = targets.numbers[partners]
            nearness = 1 - self.position * abs(near_place[own][owner] - far_place[partners])
            counted = targets.offsets[columns] if self.measure else partners
            once = _best_of_each((rows, targets.passages[partners], counted), nearness)
            cells, shape = (rows[once], columns[once]), (some.stop - some.start, len(targets))
            local = sparse.csr_array((np.ones(len(once)), cells), shape)
            scored = sparse.csr_array((nearness[once], cells), shape)
            near, far = np.repeat(near_total[some], np.diff(local.indptr)), far_total[local.indices]
            joint = scored.data
            values = self.measure.score(joint, near, far, passages) if self.measure else joint / far
            scored.data = values * (local.data >= self.least_share * near)
            scored.eliminate_zeros()
            yield scored


def without_better_matched(scores: Sparse, rivals: Sparse) -> Sparse:
    """Gaussier's filter: drop a target that says more about some other source term."""
    if rivals.nnz:
        scores.data *= scores.data >= rivals.max(axis=0).toarray().ravel()[scores.indices] - 1e-9
    return scores


def _places(terms: Terms) -> Floats:
    """Each occurrence's place in its segment, from 0 to 1."""
    text = terms.text
    middle = terms.firsts - text.offsets[terms.passages] + terms.sizes / 2
    return np.asarray(middle / text.sizes[terms.passages])


def _best_of_each(keys: tuple[Indexes, ...], values: Floats) -> Indexes:
    """Where the highest value is among those with the same keys."""
    order = np.lexsort((-values, *keys))
    changes = [np.diff(key[order], prepend=-1) != 0 for key in keys]
    return order[np.logical_or.reduce(changes)]


def _heads(terms: Terms) -> tuple[Terms, Indexes]:
    """The same occurrences by their last word's ending, and each term's head."""
    text = terms.text
    endings = (text.language.normalize(word)[-_HEAD_CHARACTERS:] for word in text.vocabulary)
    digests = b"".join(blake2b(each.encode(), digest_size=8).digest() for each in endings)
    hashes = np.frombuffer(digests, np.uint64)[text.words[terms.firsts + terms.sizes - 1]]
    heads = Terms(text, (terms.firsts, terms.sizes, hashes))
    return heads, heads.hashes.searchsorted(hashes[terms.offsets[:-1]])
