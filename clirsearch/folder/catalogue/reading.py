"""All languages' segments as one table. A row's number holds for one commit."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clirsearch.files.arrays import Texts
from clirsearch.folder.catalogue.columns import Column, Mask, Piece, Rows
from clirsearch.folder.catalogue.segments import KINDS, Segment
from clirsearch.kinds.backend import Keys
from clirsearch.kinds.selection import Filter


class Catalogue:
    def __init__(self, segments: Mapping[str, Sequence[Segment]]) -> None:
        self._codes = [code for code, own in segments.items() for _ in own]
        self._segments = [each for own in segments.values() for each in own]
        self._starts = [0, *accumulate(len(each.keys) for each in self._segments)]
        self._joined: dict[str, NDArray[Any]] = {}
        self._columns: dict[str, Column] = {}

    def __len__(self) -> int:
        return self._starts[-1]

    def array(self, name: str) -> NDArray[Any]:
        """One of a `Row`'s numbers, for every row."""
        if name not in self._joined:
            parts = [each.arrays[name] for each in self._segments]
            self._joined[name] = np.concatenate([np.zeros(0, KINDS[name]), *parts])
        return self._joined[name]

    @cached_property
    def live(self) -> Mask:
        """The rows that no later segment has deleted."""
        live = np.ones(len(self), bool)
        for place, (code, segment) in enumerate(zip(self._codes, self._segments, strict=True)):
            for earlier in range(self._codes.index(code), place):
                rows, is_there = self._find(earlier, segment.deleted)
                live[rows[is_there]] = False
        return live

    @cached_property
    def is_split(self) -> bool:
        """Whether any document is several records."""
        return bool(((self.array("key") != self.array("document")) & self.live).any())

    @cached_property
    def field_names(self) -> set[str]:
        """Those that a document has now."""
        return {name for name in self._stored_names if self.column(name).is_held}

    def column(self, name: str) -> Column:
        if name not in self._stored_names:
            return Column([], self.live)
        if name not in self._columns:
            places = zip(self._segments, self._starts, strict=False)
            pieces = [p for each, start in places for p in Piece.of(each.arrays, name, start)]
            self._columns[name] = Column(pieces, self.live)
        return self._columns[name]

    def allowed(self, filters: Sequence[Filter]) -> Mask:
        allowed = self.live
        for each in filters:
            allowed = allowed & self.column(each.field).passing(each)
        return allowed

    def rows(self, code: str, keys: Keys) -> Rows:
        """The latest row of each key, or -1."""
        found = np.full(len(keys), -1, np.intp)
        for place in (place for place, own in enumerate(self._codes) if own == code):
            rows, is_there = self._find(place, keys)
            found[is_there] = rows[is_there]
        return found

    def span(self, code: str) -> slice:
        """A language's rows."""
        first = self._codes.index(code) if code in self._codes else 0
        return slice(self._starts[first], self._starts[first + self._codes.count(code)])

    def documents(self, code: str) -> int:
        span = self.span(code)
        return int((self.live[span] & (self.array("number")[span] <= 0)).sum())

    def language(self, row: int) -> str:
        return self._codes[self._place(row)]

    def id(self, row: int) -> str:
        """The record's."""
        place = self._place(row)
        return self._segments[place].ids[row - self._starts[place]]

    def url(self, row: int) -> str:
        place = self._place(row)
        return self._segments[place].urls[row - self._starts[place]]

    @cached_property
    def _stored_names(self) -> set[str]:
        return {name for each in self._segments for name in Texts(each.arrays, "field")}

    def _place(self, row: int) -> int:
        return bisect_right(self._starts, row) - 1

    def _find(self, place: int, keys: Keys) -> tuple[Rows, Mask]:
        own = self._segments[place].keys
        if not len(own):
            return np.zeros(len(keys), np.intp), np.zeros(len(keys), bool)
        rows = np.minimum(own.searchsorted(keys), len(own) - 1)
        return rows + self._starts[place], own[rows] == keys
