"""A collection's words as they are written, searchable by how they start."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clirsearch.caching import method_cache
from clirsearch.files.arrays import Arrays

Filed = tuple[str, str]
"""A key, and a word that is filed under it. A word may have several keys."""
_ARRAYS = ("lines", "offsets", "counts")
_REMEMBERED_INITIALS = 64
_MOST_TRIED = 60


@dataclass(frozen=True)
class WordTable:
    """One segment's words. Only the rows that a search touches are decoded."""

    lines: NDArray[np.uint8]
    """Sorted lines in UTF-8: a key, a tab, and the word unless it equals the key."""
    offsets: NDArray[np.uint32]
    counts: NDArray[np.unsignedinteger]

    @classmethod
    def of(cls, counts: Mapping[Filed, int]) -> "WordTable":
        lines = [f"{key}\t{'' if word == key else word}".encode() for key, word in counts]
        return cls._summed(lines, np.fromiter(counts.values(), np.int64, len(lines)))[0]

    @classmethod
    def _summed(
        cls, lines: list[bytes], counts: NDArray[Any]
    ) -> tuple["WordTable", NDArray[np.intp]]:
        order = np.array(sorted(range(len(lines)), key=lines.__getitem__), np.intp)
        ordered = np.array(lines, object)[order]
        starts = np.flatnonzero(np.append(True, ordered[1:] != ordered[:-1])[: len(lines)])
        totals = np.add.reduceat(counts[order], starts, dtype=np.int64)
        return cls(*as_lines(ordered[starts].tolist()), narrowed(totals)), order[starts]

    @classmethod
    def from_arrays(cls, arrays: Arrays, name: str) -> "WordTable | None":
        if f"{name}_lines" not in arrays:
            return None
        return cls(*(arrays[f"{name}_{part}"] for part in _ARRAYS))

    def arrays(self, name: str) -> Arrays:
        return {f"{name}_{part}": getattr(self, part) for part in _ARRAYS}

    def merged(self, other: "WordTable") -> "WordTable":
        return self.merged_with_rows(other)[0]

    def merged_with_rows(self, other: "WordTable") -> tuple["WordTable", NDArray[np.intp]]:
        """Also where each row came from, with the other's rows numbered after this one's."""
        lines = (self.lines.tobytes() + other.lines.tobytes()).split(b"\n")[:-1]
        return self._summed(lines, np.concatenate([self.counts, other.counts]))

    def starting(self, prefix: str) -> Iterator[tuple[Filed, int]]:
        return self.at(self.rows(prefix))

    def at(self, rows: range) -> Iterator[tuple[Filed, int]]:
        if rows:
            counts = self.counts[rows.start : rows.stop].tolist()
            for line, count in zip(self._text(rows).split("\n"), counts, strict=True):
                key, _, word = line.partition("\t")
                yield (key, word or key), count

    def keys(self, rows: range | None = None) -> list[str]:
        """The key of each row."""
        rows = range(len(self.counts)) if rows is None else rows
        return self._text(rows).replace("\n", "\t").split("\t")[::2] if rows else []

    def _text(self, rows: range) -> str:
        lines, offsets = self.views
        return str(lines[offsets[rows.start] : offsets[rows.stop] - 1], "utf-8")

    def rows(self, prefix: str) -> range:
        """Those whose line starts with `prefix`."""
        (lines, offsets), sought = self.views, prefix.encode()

        def line(row: int) -> bytes:
            return lines[offsets[row] : offsets[row + 1]].tobytes()

        every = range(len(self.counts))
        first = bisect_left(every, sought, key=line)
        if first == len(every) or not line(first).startswith(sought):
            return range(0)
        return range(first, bisect_left(every, sought + b"\xff", first, key=line))

    @cached_property
    def views(self) -> tuple[memoryview, memoryview]:
        """These give single items several times as fast as the arrays do."""
        return self.lines.data, self.offsets.data


def as_lines(lines: list[bytes]) -> tuple[NDArray[np.uint8], NDArray[np.uint32]]:
    """The text, and where each line starts and the last one ends."""
    text = np.frombuffer(b"\n".join([*lines, b""]), np.uint8)
    return text, np.append(0, np.flatnonzero(text == ord("\n")) + 1).astype(np.uint32)


def narrowed(numbers: NDArray[Any]) -> NDArray[Any]:
    """In the smallest unsigned type that holds them."""
    return numbers.astype(np.min_scalar_type(int(numbers.max(initial=0))), copy=False)


class Vocabulary:
    """The sum of the segments' words. A key is a word's folded spelling, or its reading."""

    def __init__(self, tables: Sequence[tuple[int, WordTable]] = ()) -> None:
        self._tables = tables
        self.keys_with_initial = method_cache(self._keys_from, _REMEMBERED_INITIALS)

    def starting(self, prefix: str) -> dict[Filed, int]:
        """The count of each word with a key that starts with `prefix`."""
        total: dict[Filed, int] = {}
        for sign, table in self._tables:
            for filed, count in table.starting(prefix):
                total[filed] = total.get(filed, 0) + sign * count
        return {filed: count for filed, count in total.items() if count > 0}

    def words(self, key: str) -> dict[str, int]:
        """The count of each word with just this key."""
        return {word: count for (_, word), count in self.starting(f"{key}\t").items()}

    def may_continue(self, prefix: str) -> bool:
        """Whether a key starts with `prefix`, or did in text that is now deleted."""
        return any(table.rows(prefix) for _, table in self._tables)

    def _keys_from(self, prefix: str) -> list[str]:
        """Some may be repeated, or only in text that is now deleted."""
        added = (table.keys(table.rows(prefix)) for sign, table in self._tables if sign > 0)
        return list(chain.from_iterable(added))


class VisibleVocabulary(Vocabulary):
    """Only the words that pass a test. It takes a search each, so only the commonest are tried."""

    def __init__(self, whole: Vocabulary, is_visible: Callable[[str], bool]) -> None:
        self._tables, self._is_visible = whole._tables, is_visible
        self.keys_with_initial = whole.keys_with_initial
        self._whole = whole  # which that cache holds only weakly

    def starting(self, prefix: str) -> dict[Filed, int]:
        commonest = Counter(super().starting(prefix)).most_common(_MOST_TRIED)
        return {filed: count for filed, count in commonest if self._is_visible(filed[1])}
