"""Which records make one hit, and which hits are from one page."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clirsearch.folder.catalogue.columns import Rows
from clirsearch.folder.catalogue.reading import Catalogue
from clirsearch.folder.records import Part
from clirsearch.kinds.backend import id_key


class Grouping:
    """For each row, a row that stands for its hit and one that stands for its page."""

    def __init__(self, hits: Rows, pages: Rows) -> None:
        self._hits, self._pages = hits, pages

    @classmethod
    def of_documents(cls, catalogue: Catalogue) -> "Grouping":
        """A section is a hit of its own, and a record's languages are one."""
        live, hits = np.flatnonzero(catalogue.live), np.arange(len(catalogue))
        _, firsts, places = np.unique(
            catalogue.array("document")[live], return_index=True, return_inverse=True
        )
        pages = hits.copy()
        pages[live] = live[firsts[places]]
        return cls(np.where(catalogue.array("number") < 0, pages, hits), pages)

    def with_translations(
        self, catalogue: Catalogue, pairs: Iterable[tuple[str, str]]
    ) -> "Grouping":
        """`pairs` are the ids of documents that translate each other."""
        hits, pages, outlines = self._hits.copy(), self._pages.copy(), _Outlines(catalogue)
        for family in _families((Part.document_id(a), Part.document_id(b)) for a, b in pairs):
            versions = [rows for id in family if (rows := outlines.rows(id))]
            if len(versions) < 2:
                continue
            original = max(versions, key=len)
            for rows in versions:
                pages[rows] = self._pages[original[0]]
                for own, other in outlines.aligned(rows, original):
                    hits[own] = self._hits[other]
        return Grouping(hits[self._hits], pages[self._hits])

    def shown(self, ranked: Rows, per_page: int) -> Rows:
        """The places in `ranked` of each hit's best row, for the best hits of each page."""
        places = np.flatnonzero(_times_seen(self._hits[ranked]) == 0)
        return places[_times_seen(self._pages[ranked[places]]) < per_page]

    def preferring(self, rows: Rows, preferred: Rows) -> Rows:
        """Each row, or else the first of `preferred` that is of the same hit."""
        hits, firsts = np.unique(self._hits[preferred], return_index=True)
        of_hit = np.full(len(self._hits), -1, np.intp)
        of_hit[hits] = preferred[firsts]
        others = of_hit[self._hits[rows]]
        return np.where((others < 0) | np.isin(rows, preferred), rows, others)

    def versions(self, row: int) -> list[int]:
        """The rows of the same hit, itself and deleted ones included."""
        order, hits = self._by_hit
        first, last = hits.searchsorted([self._hits[row], self._hits[row] + 1]).tolist()
        rows: list[int] = order[first:last].tolist()
        return rows

    @cached_property
    def _by_hit(self) -> tuple[Rows, Rows]:
        order = self._hits.argsort(kind="stable")
        return order, self._hits[order]


class _Outlines:
    def __init__(self, catalogue: Catalogue) -> None:
        live = np.flatnonzero(catalogue.live)
        documents, numbers = (catalogue.array(name)[live] for name in ("document", "number"))
        order = np.lexsort((numbers, documents))
        self._rows: dict[int, list[int]] = defaultdict(list)
        for document, row in zip(documents[order].tolist(), live[order].tolist(), strict=True):
            self._rows[document].append(row)
        for rows in self._rows.values():
            if len(rows) > 1 and catalogue.array("number")[rows[0]] < 0:
                del rows[1:]  # the first of a record's languages stands for all
        self._anchors, self._depths = (catalogue.array(n).tolist() for n in ("anchor", "depth"))

    def rows(self, id: str) -> list[int]:
        return self._rows.get(id_key(id), [])

    def aligned(self, these: Sequence[int], those: Sequence[int]) -> Iterator[tuple[int, int]]:
        """Sections are the same if the outlines have one shape. Otherwise shared anchors tell,
        and then the shapes of the stretches between them."""
        if self._shape(these) == self._shape(those):
            yield from zip(these, those, strict=True)
            return
        places = {self._anchors[row]: place for place, row in enumerate(those) if place}
        fixed = [(0, 0)]
        for place, row in enumerate(these):
            if place and self._anchors[row] and self._anchors[row] in places:
                fixed.append((place, places[self._anchors[row]]))
        for (start, first), (end, last) in pairwise([*fixed, (len(these), len(those))]):
            yield these[start], those[first]
            ours, theirs = these[start + 1 : end], those[first + 1 : last]
            if self._shape(ours) == self._shape(theirs):
                yield from zip(ours, theirs, strict=True)

    def _shape(self, rows: Sequence[int]) -> list[int]:
        return [self._depths[row] for row in rows]


def _families(pairs: Iterable[tuple[str, str]]) -> Iterable[list[str]]:
    """Two translations of one original are also each other's."""
    family: dict[str, list[str]] = {}
    for near, far in pairs:
        ours, theirs = family.setdefault(near, [near]), family.setdefault(far, [far])
        if ours is not theirs:
            theirs += ours
            family.update(dict.fromkeys(ours, theirs))
    return {id(each): each for each in family.values()}.values()


def _times_seen(values: NDArray[Any]) -> Rows:
    """For each value, how often it stands before its place."""
    order = values.argsort(kind="stable")
    ordered = values[order]
    times = np.empty(len(values), np.intp)
    times[order] = np.arange(len(values)) - ordered.searchsorted(ordered)
    return times
