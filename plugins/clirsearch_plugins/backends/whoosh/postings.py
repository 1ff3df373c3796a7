"""A Whoosh field's postings as numpy arrays."""

import threading
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from whoosh.reading import TermNotFound

from clirsearch.plugin import Pattern, array_cache

Docs = NDArray[np.intp]
Postings = tuple[Docs, NDArray[np.float64]]
"""Document numbers in order, and how often the thing occurs in each."""
NOTHING: Postings = (np.zeros(0, np.intp), np.zeros(0))
CACHED_BYTES = 64_000_000  # of postings, in each cache


class Segments:
    """An open Whoosh reader. Its files are not safe for threads, so reads take `lock`."""

    def __init__(self, reader: Any) -> None:
        self.reader = reader
        self.lock = threading.RLock()
        self.size: int = reader.doc_count_all()
        self.leaves = [(leaf, base) for leaf, base in reader.leaf_readers() if leaf.doc_count_all()]
        self.live = np.ones(self.size, bool)
        for leaf, base in self.leaves:
            self.live[[base + number for number in leaf.segment().deleted_docs()]] = False

    def __del__(self) -> None:
        self.close()

    def close(self) -> None:
        if not getattr(self.reader, "is_closed", False):
            self.reader.close()

    def stored(self, number: int) -> dict[str, Any]:
        with self.lock:
            return dict(self.reader.stored_fields(number))

    def lengths(self, name: str) -> NDArray[np.float64]:
        """Each document's number of terms in a field, as Whoosh rounds it."""
        rows = ((leaf, number) for leaf, _ in self.leaves for number in range(leaf.doc_count_all()))
        return np.array([leaf.doc_field_length(number, name) or 0 for leaf, number in rows], float)

    def column(self, name: str, kind: type[np.integer]) -> NDArray[Any]:
        parts = [leaf.column_reader(name, translate=False).load() for leaf, _ in self.leaves]
        return np.concatenate([np.zeros(0, kind), *(np.array(part, kind) for part in parts)])


class Field:
    """Reads whole blocks, which is many times faster than stepping through Whoosh's matchers.
    That takes their private attributes, and is why Whoosh's version is pinned."""

    def __init__(self, segments: Segments, name: str) -> None:
        self._segments, self._name = segments, name
        self._format = segments.reader.schema[name].format if segments.leaves else None
        self.postings = array_cache(self._postings, CACHED_BYTES)
        self.matches = array_cache(self._matches, CACHED_BYTES)

    def occurrences(self, docs: Sequence[int]) -> Iterator[tuple[str, int, int]]:
        """Every term, document and position in these documents. It reads the whole field."""
        wanted = np.zeros(self._segments.size, bool)
        wanted[list(docs)] = True
        with self._segments.lock:
            terms = [each.decode() for each in self._segments.reader.lexicon(self._name)]
        for term in terms:
            holding = self._postings(term)[0]
            numbers = holding[wanted[holding]].tolist()
            placed = numbers and self._format.supports("positions")  # type: ignore[union-attr]
            places = self._positions(term, numbers) if placed else [[0]] * len(numbers)
            for number, positions in zip(numbers, places, strict=True):
                yield from ((term, number, position) for position in positions)

    def places(self, pattern: Pattern, slop: int, docs: Docs) -> Docs:
        """Where the pattern stands in `docs`: a document's number x 2^32 + a position."""
        wanted = np.intersect1d(docs, self.matches(pattern, slop)[0], assume_unique=True).tolist()
        positions = zip(*(self._positions(t, wanted) for _, t in pattern if wanted), strict=True)
        found = (np.fromiter(_anchors(pattern, each, slop), np.intp) for each in positions)
        return np.concatenate(
            [NOTHING[0], *((n << 32) + at for n, at in zip(wanted, found, strict=True))]
        )

    def _postings(self, term: str) -> Postings:
        numbers, weights = [NOTHING[0]], [NOTHING[1]]
        with self._segments.lock:
            for block, base in self._blocks(term):
                block._read_data()
                gaps, counts, _ = block._data
                numbers.append(_as_array(gaps).cumsum(dtype=np.intp) + base)
                is_even = counts is None or isinstance(counts, float)
                weights.append(np.full(len(gaps), counts or 1.0) if is_even else _as_array(counts))
        if len(numbers) == 1:
            return NOTHING
        docs = np.concatenate(numbers)
        live = self._segments.live[docs]
        return docs[live], np.concatenate(weights)[live]

    def _matches(self, pattern: Pattern, slop: int) -> Postings:
        """The documents that hold the pattern's terms in their places, give or take `slop`."""
        if len(pattern) < 2:
            return self.postings(pattern[0][1]) if pattern else NOTHING
        docs, counts = self.postings(pattern[0][1])
        for _, term in pattern[1:]:
            others, other_counts = self.postings(term) if len(docs) else NOTHING
            if not len(others):
                return NOTHING
            rows = np.minimum(others.searchsorted(docs), len(others) - 1)
            shared = others[rows] == docs
            docs, counts = docs[shared], np.minimum(counts, other_counts[rows])[shared]
        if not len(docs) or not self._format.supports("positions"):  # type: ignore[union-attr]
            return docs, counts
        wanted = docs.tolist()
        places = zip(*(self._positions(term, wanted) for _, term in pattern), strict=True)
        counts = np.array([len(_anchors(pattern, each, slop)) for each in places], float)
        return docs[counts > 0], counts[counts > 0]

    def _positions(self, term: str, docs: list[int]) -> list[list[int]]:
        found: list[list[int]] = []
        decode = self._format.decode_positions  # type: ignore[union-attr]
        with self._segments.lock:
            for block, base in self._blocks(term):
                while len(found) < len(docs) and docs[len(found)] - base <= block.block_max_id():
                    if block._ids is None:
                        block._read_ids()
                        block._read_values()
                    row = bisect_left(block._ids, docs[len(found)] - base)
                    found.append(decode(block._values[row]))
                if len(found) == len(docs):
                    break
        return found

    def _blocks(self, term: str) -> Iterator[tuple[Any, int]]:
        """The term's matcher, once at each of its blocks, and its segment's first number."""
        encoded = term.encode(errors="surrogatepass")
        for leaf, base in self._segments.leaves:
            try:
                matcher = leaf._terms.matcher(self._name, encoded, self._format)
            except TermNotFound:
                continue
            while not matcher._atend:
                yield matcher, base
                matcher._next_block()


def _as_array(numbers: Any) -> NDArray[Any]:
    return np.frombuffer(numbers, np.uint8) if isinstance(numbers, bytes) else np.array(numbers)


def _anchors(pattern: Pattern, positions: Sequence[Sequence[int]], slop: int) -> set[int]:
    """Where the first term has all the others in their places, give or take `slop`."""
    anchors = set(positions[0])
    for (offset, term), places in zip(pattern[1:], positions[1:], strict=True):
        shifts = [offset + shift for shift in range(-slop, slop + 1)]
        if term == pattern[0][1]:
            shifts = [shift for shift in shifts if shift]  # a word is not its own neighbour
        anchors &= {place - shift for place in places for shift in shifts}
    return anchors
