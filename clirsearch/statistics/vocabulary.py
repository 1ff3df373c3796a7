"""A collection's words as they are written, searchable by how they start."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from clirsearch.caching import method_cache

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
    counts: NDArray[np.uint32]

    @classmethod
    def of(cls, counts: Mapping[Filed, int]) -> "WordTable":
        rows = sorted(
            (f"{key}\t{'' if word == key else word}\n".encode(), count)
            for (key, word), count in counts.items()
        )
        return cls(
            np.frombuffer(b"".join(line for line, _ in rows), np.uint8),
            np.cumsum([0, *(len(line) for line, _ in rows)], dtype=np.uint32),
            np.array([count for _, count in rows], np.uint32),
        )

    @classmethod
    def load(cls, folder: Path) -> "WordTable | None":
        paths = [folder / f"vocabulary_{name}.npy" for name in _ARRAYS]
        if not paths[0].exists():
            return None
        return cls(*(np.asarray(np.load(p, mmap_mode="r", allow_pickle=False)) for p in paths))

    def save(self, folder: Path) -> None:
        for name in _ARRAYS:
            np.save(folder / f"vocabulary_{name}.npy", getattr(self, name), allow_pickle=False)

    def merged(self, other: "WordTable") -> "WordTable":
        total = Counter(dict(self.starting("")))
        total.update(dict(other.starting("")))
        return WordTable.of(total)

    def starting(self, prefix: str) -> Iterator[tuple[Filed, int]]:
        if rows := self.rows(prefix):
            text = self.lines[self.offsets[rows.start] : self.offsets[rows.stop] - 1].tobytes()
            counts = self.counts[rows.start : rows.stop].tolist()
            for line, count in zip(text.decode().split("\n"), counts, strict=True):
                key, _, word = line.partition("\t")
                yield (key, word or key), count

    def rows(self, prefix: str) -> range:
        """Those whose line starts with `prefix`."""
        (lines, offsets), sought = self._views, prefix.encode()

        def line(row: int) -> bytes:
            return lines[offsets[row] : offsets[row + 1]].tobytes()

        every = range(len(self.counts))
        first = bisect_left(every, sought, key=line)
        if first == len(every) or not line(first).startswith(sought):
            return range(0)
        return range(first, bisect_left(every, sought + b"\xff", first, key=line))

    @cached_property
    def _views(self) -> tuple[memoryview, memoryview]:
        """These give single items several times as fast as the arrays do."""
        return self.lines.data, self.offsets.data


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
        return list(dict.fromkeys(key for key, _ in self.starting(prefix)))


class VisibleVocabulary(Vocabulary):
    """Only the words that pass a test. It takes a search each, so only the commonest are tried."""

    def __init__(self, whole: Vocabulary, is_visible: Callable[[str], bool]) -> None:
        self._tables, self._is_visible = whole._tables, is_visible
        self.keys_with_initial = whole.keys_with_initial
        self._whole = whole  # which that cache holds only weakly

    def starting(self, prefix: str) -> dict[Filed, int]:
        commonest = Counter(super().starting(prefix)).most_common(_MOST_TRIED)
        return {filed: count for filed, count in commonest if self._is_visible(filed[1])}
