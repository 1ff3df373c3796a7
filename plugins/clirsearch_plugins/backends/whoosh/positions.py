"""Where each term stands, in a memory-mapped file beside each Whoosh segment.

Whoosh keeps positions as a pickle for each term and document, which takes longer to read than all
the rest of a search. It has no place for a word's offsets or its sentence either."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from clirsearch.plugin import (
    Keys,
    Located,
    Numbers,
    Pattern,
    id_key,
    in_sentences,
    load_arrays,
    ranges,
)
from clirsearch_plugins.backends.whoosh.postings import NOTHING, Docs, Postings, Segments

_NONE = np.zeros(0, np.int64)
_Rows = tuple[int, int]


def positions_path(folder: Path, segment: Any) -> Path:
    """Whoosh removes a file of this name together with its segment."""
    return folder / f"{segment.segment_id()}.positions"


class _Piece:
    """One segment's tokens, by term, text and position.

    A document has two texts, its title first. An owner is a text's number x 256 + a `surface`."""

    def __init__(self, path: Path, base: int) -> None:
        self.arrays, self.base = load_arrays(path), base
        self.owners, self.positions = self.arrays["owners"], self.arrays["positions"]
        self.size = len(self.arrays["keys"])

    def rows(self, term: str) -> _Rows:
        keys, key = self.arrays["terms"], np.uint64(id_key(term))
        place = int(keys.searchsorted(key))
        if place == len(keys) or keys[place] != key:
            return 0, 0
        first, last = self.arrays["term_starts"][place : place + 2].tolist()
        return first, last

    def within(self, terms: Sequence[_Rows], docs: Docs) -> tuple[Numbers, Numbers]:
        """The terms' rows in these documents, and how many there are for each pair of the two."""
        bounds = (np.concatenate([docs, docs + 1]) << 9).astype(np.uint32)
        found = np.array([self.owners[first:last].searchsorted(bounds) for first, last in terms])
        found += np.array(terms)[:, :1]
        starts, ends = found[:, : len(docs)].ravel(), found[:, len(docs) :].ravel()
        return ranges(starts, ends), ends - starts

    def places(self, rows: Numbers | slice) -> Numbers:
        places: Numbers = (self.owners[rows] >> 8).astype(np.int64) << 32
        places += self.positions[rows]
        return places

    def anchors(self, pattern: Pattern, terms: Sequence[_Rows], slop: int, docs: Docs) -> Numbers:
        """The places where the first term has the others in theirs, give or take `slop`."""
        anchors = self.places(self.within(terms[:1], docs)[0])
        for (offset, term), rows in zip(pattern[1:], terms[1:], strict=True):
            places, wanted = self.places(self.within([rows], docs)[0]), anchors + offset
            near = places.searchsorted(wanted + slop, "right") - places.searchsorted(wanted - slop)
            is_own_neighbour = term == pattern[0][1] and offset <= slop
            anchors = anchors[near > is_own_neighbour]
        return anchors

    def holders(self, rows: _Rows) -> Docs:
        return _runs(self.owners[rows[0] : rows[1]].astype(np.intp) >> 9)[0]


class Positions:
    def __init__(self, folder: Path, segments: Segments) -> None:
        self._pieces = [
            _Piece(positions_path(folder, leaf.segment()), base) for leaf, base in segments.leaves
        ]
        self._live = segments.live
        pieces = self._pieces  # a cache that held `self` would keep the files open in a cycle
        self._rows = lru_cache(maxsize=50_000)(lambda term: [p.rows(term) for p in pieces])

    def column(self, name: str, kind: type[np.integer]) -> Any:
        """`keys` or `lengths`, for each document."""
        columns = [each.arrays[name] for each in self._pieces]
        return columns[0] if len(columns) == 1 else np.concatenate([np.zeros(0, kind), *columns])

    def has(self, term: str) -> bool:
        return any(first < last for first, last in self._rows(term))

    def numbers(self, keys: Keys) -> Docs:
        """The live document with each key, or -1."""
        found = np.full(len(keys), -1, np.intp)
        for piece in self._pieces:
            ordered = piece.arrays["ordered_keys"]
            places = np.minimum(ordered.searchsorted(keys), len(ordered) - 1)
            docs = piece.arrays["key_order"][places].astype(np.intp) + piece.base
            found = np.where((ordered[places] == keys) & self._live[docs], docs, found)
        return found

    def phrase(self, pattern: Pattern, slop: int) -> Postings:
        """The documents that hold a pattern of several terms. Their titles count twice."""
        docs, counts = [NOTHING[0]], [NOTHING[1]]
        for piece, terms in self._having(pattern):
            rarest = min(terms, key=lambda rows: rows[1] - rows[0])
            texts = piece.anchors(pattern, terms, slop, piece.holders(rarest)) >> 32
            if len(texts):
                own, firsts = _runs(texts >> 1)
                docs.append(own + piece.base)
                counts.append(np.add.reduceat(2.0 - (texts & 1), firsts))
        every = np.concatenate(docs)
        return every[self._live[every]], np.concatenate(counts)[self._live[every]]

    def places(self, patterns: Sequence[tuple[Pattern, int]], docs: Docs) -> tuple[Docs, Docs]:
        """As `passages.Places`, for patterns with their slops. A title overlies its text, twice."""
        which, found = [_NONE], [_NONE]
        for number, piece in enumerate(self._pieces):
            own = docs[(docs >= piece.base) & (docs < piece.base + piece.size)] - piece.base
            words = {}
            for place, (pattern, slop) in enumerate(patterns if len(own) else ()):
                terms = [self._rows(term)[number] for _, term in pattern]
                if len(terms) == 1:
                    words[place] = terms[0]
                elif terms and all(first < last for first, last in terms):
                    found.append(piece.anchors(pattern, terms, slop, own) + (piece.base << 33))
                    which.append(np.full(len(found[-1]), place))
            if words:
                rows, sizes = piece.within([*words.values()], own)
                found.append(piece.places(rows) + (piece.base << 33))
                which.append(np.repeat([*words], sizes.reshape(len(words), -1).sum(axis=1)))
        places = np.concatenate(found)
        times = 2 - (places >> 32 & 1)
        places = (places >> 33 << 32) + (places & 0xFFFFFFFF)
        return np.concatenate(which).repeat(times), places.repeat(times)

    def locate(self, keys: Keys, terms: Sequence[str]) -> Located:
        docs, rows = self.numbers(keys), list(map(self._rows, terms))
        found = []
        for number, piece in enumerate(self._pieces):
            hits = ((docs >= piece.base) & (docs < piece.base + piece.size)).nonzero()[0]
            if len(hits) and terms:
                found.append(_located(piece, [own[number] for own in rows], hits, docs[hits]))
        if len(found) == 1:
            return found[0]
        columns = [np.concatenate(each) for each in zip(*found, [_NONE] * 8, strict=True)]
        order = np.lexsort((columns[1], columns[0]))
        return Located(*(column[order] for column in columns))

    def _having(self, pattern: Pattern) -> Iterator[tuple[_Piece, Sequence[_Rows]]]:
        rows = zip(*(self._rows(term) for _, term in pattern), strict=True)
        for piece, terms in zip(self._pieces, rows, strict=False):
            if all(first < last for first, last in terms):
                yield piece, terms


def _located(piece: _Piece, terms: Sequence[_Rows], hits: Numbers, docs: Docs) -> Located:
    rows, sizes = piece.within(terms, docs - piece.base)
    term, hit = np.divmod(np.arange(len(sizes)).repeat(sizes), len(hits))
    places, starts = piece.places(rows), piece.arrays["starts"][rows].astype(np.int64)
    return Located(
        term,
        (hits[hit] << 33) + (places & 0x1FFFFFFFF),
        starts,
        starts + piece.arrays["widths"][rows],
        (piece.owners[rows] & 0xFF).astype(np.int64),
        *in_sentences(places, piece.arrays["sentence_ends"]),
    )


def _runs(ordered: Numbers) -> tuple[Numbers, Numbers]:
    """The distinct values, and where each starts."""
    is_new = np.ones(len(ordered), bool)
    is_new[1:] = ordered[1:] != ordered[:-1]
    firsts = is_new.nonzero()[0]
    return ordered[firsts], firsts
