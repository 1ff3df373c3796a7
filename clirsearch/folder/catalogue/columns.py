"""A field's values for every row, and the filters, orders and counts that they answer."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clirsearch.files.arrays import Arrays, Texts
from clirsearch.kinds.measures import Floats
from clirsearch.kinds.selection import Filter, quantities
from clirsearch.text.folding import folded

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]
Values = Sequence[tuple[str, str]]
"""A row's fields, as names and labels."""


def packed_values(rows: Sequence[Values]) -> dict[str, NDArray[Any]]:
    """Labels in order of field and text, each with the rows that have it."""
    holders: dict[tuple[str, str], list[int]] = defaultdict(list)
    for row, values in enumerate(rows):
        for value in dict.fromkeys(values):
            holders[value].append(row)
    ordered = sorted(holders)
    sizes = Counter(name for name, _ in ordered)
    numbers, times = quantities(text for _, text in ordered)
    return {
        **Texts.packed("field", sizes),
        "field_starts": np.cumsum([0, *sizes.values()], dtype=np.int64),
        **Texts.packed("label", (text for _, text in ordered)),
        "label_starts": np.cumsum([0, *(len(holders[each]) for each in ordered)], dtype=np.int64),
        "numbers": numbers,
        "times": times,
        "holders": np.array([row for each in ordered for row in holders[each]], np.uint32),
    }


def unpacked_values(arrays: Arrays, size: int) -> list[Values]:
    rows: list[list[tuple[str, str]]] = [[] for _ in range(size)]
    for name in Texts(arrays, "field"):
        for piece in Piece.of(arrays, name, 0):
            labels = list(map(piece.label, range(len(piece.numbers))))
            for row, code in zip(piece.rows.tolist(), piece.codes.tolist(), strict=True):
                rows[row].append((name, labels[code]))
    return list(rows)


@dataclass(frozen=True)
class Piece:
    """One segment's part of a column. A code is a label's number in it."""

    rows: Rows
    codes: Rows
    """With `rows`, each row and label that belong together."""
    numbers: Floats
    times: Floats
    texts: Texts
    first: int

    @classmethod
    def of(cls, arrays: Arrays, name: str, first_row: int) -> Iterator["Piece"]:
        """None or one."""
        names = Texts(arrays, "field")
        if (place := bisect_left(names, name)) < len(names) and names[place] == name:
            first, last = arrays["field_starts"][place : place + 2].tolist()
            starts = arrays["label_starts"][first : last + 1]
            yield cls(
                arrays["holders"][starts[0] : starts[-1]].astype(np.intp) + first_row,
                np.repeat(np.arange(last - first), np.diff(starts)),
                arrays["numbers"][first:last],
                arrays["times"][first:last],
                Texts(arrays, "label"),
                first,
            )

    def label(self, code: int) -> str:
        return self.texts[self.first + code]

    def equal(self, labels: Sequence[str]) -> Mask:
        found, last = np.zeros(len(self.numbers), bool), self.first + len(self.numbers)
        for text in labels:
            place = bisect_left(self.texts, text, self.first, last)
            if place < last and self.texts[place] == text:
                found[place - self.first] = True
        return found


class Column:
    def __init__(self, pieces: Sequence[Piece], live: Mask) -> None:
        self._pieces, self._live = pieces, live
        self._ranks: dict[bool, Floats] = {}

    @cached_property
    def is_held(self) -> bool:
        return any(self._live[each.rows].any() for each in self._pieces)

    @cached_property
    def has_quantities(self) -> bool:
        return any(not np.isnan(np.fmax(p.numbers, p.times)).all() for p in self._pieces)

    def has(self, label: str) -> bool:
        holders = (p.rows[met[p.codes]] for p in self._pieces if (met := p.equal([label])).any())
        return any(self._live[rows].any() for rows in holders)

    def same_numbers(self, labels: Sequence[str]) -> tuple[str, ...]:
        """The labels that write one of these numbers in another way: 9,50 for 9.5."""
        numbers, _ = quantities(labels)
        codes = ((p, np.flatnonzero(np.isin(p.numbers, numbers)).tolist()) for p in self._pieces)
        return tuple(piece.label(code) for piece, own in codes for code in own)

    def passing(self, condition: Filter) -> Mask:
        having = np.zeros(len(self._live), bool)
        for piece in self._pieces:
            met = piece.equal(() if condition.is_range else condition.values)
            if condition.operator != "=":
                met |= condition.compared(piece.numbers, piece.times)
            having[piece.rows[met[piece.codes]]] = True
        return ~having if condition.operator == "!=" else having

    def counts(self, chosen: Mask, most: int) -> dict[str, int]:
        """The commonest labels among the chosen rows."""
        labels, codes = self._labels
        counts = np.zeros(len(labels), np.intp)
        for piece, own in zip(self._pieces, codes, strict=True):
            counts += np.bincount(own[chosen[piece.rows]], minlength=len(labels))
        held = np.flatnonzero(counts)
        best = held[(-counts[held]).argsort(kind="stable")[:most]]
        return dict(zip(map(labels.__getitem__, best.tolist()), counts[best].tolist(), strict=True))

    def ranks(self, descending: bool) -> Floats:
        """For each row, a number that is lower the earlier it comes."""
        if descending not in self._ranks:
            ranks = np.full(len(self._live), np.inf)
            for piece, values in zip(self._pieces, self._sort_values(), strict=True):
                np.fmin.at(ranks, piece.rows, -values if descending else values)
            self._ranks[descending] = ranks
        return self._ranks[descending]

    def _sort_values(self) -> list[Floats]:
        """As numbers or times if most values are, so that a stray "n/a" only comes last."""
        numbers = [each.numbers[each.codes] for each in self._pieces]
        times = [each.times[each.codes] for each in self._pieces]
        # A year is both, and goes with what most of the others are.
        both = (times, numbers) if self._known(times) > self._known(numbers) else (numbers, times)
        values = [np.where(np.isnan(a), b, a) for a, b in zip(*both, strict=True)]
        if 2 * self._known(values) >= sum(int(self._live[p.rows].sum()) for p in self._pieces):
            return values
        labels, codes = self._labels
        order = sorted(range(len(labels)), key=lambda code: folded(labels[code]))
        places = np.argsort(order).astype(np.float64)
        return [places[own] for own in codes]

    def _known(self, values: Sequence[Floats]) -> int:
        """How many of each piece's values belong to live rows and are not NaN."""
        pairs = zip(self._pieces, values, strict=True)
        return sum(int((self._live[piece.rows] & ~np.isnan(own)).sum()) for piece, own in pairs)

    @cached_property
    def _labels(self) -> tuple[list[str], list[Rows]]:
        """All pieces' labels in order, and each piece's codes as places among them."""
        own = [list(map(each.label, range(len(each.numbers)))) for each in self._pieces]
        labels = sorted({text for texts in own for text in texts})
        place = {text: number for number, text in enumerate(labels)}
        codes = (np.array([place[text] for text in texts], np.intp) for texts in own)
        return labels, [each[p.codes] for each, p in zip(codes, self._pieces, strict=True)]
