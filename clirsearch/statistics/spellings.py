"""The words that a foreign word may match by sound or spelling, filed when they are counted.

A search walks the sorted rows a character at a time, so it reads only what it comes to."""

import zlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clirsearch.caching import method_cache
from clirsearch.files.arrays import Arrays
from clirsearch.kinds.language import Language
from clirsearch.statistics.vocabulary import Filed, WordTable, as_lines
from clirsearch.text.sounds import sounds

_LONGEST_NAME = 10  # characters; longer finds few more names, and costs space
_SOUNDS_IN_A_BLOCK = 64  # only each block's start is stored
_FEW_ROWS = 40  # up to here, a loop is faster than numpy
_REMEMBERED_PREFIXES, _REMEMBERED_INITIALS = 100_000, 64
_END = "\t"  # follows a whole key
_Place = tuple[int, WordTable, int, int]
"""A sign, a table, and the start and stop of some of its rows."""


@dataclass(frozen=True)
class SpellingTable:
    """One segment's spellings, each under its normalised form."""

    words: WordTable
    stretches: WordTable | None
    """In a language without spaces, where a name may start anywhere: each ending of each word."""
    hashes: NDArray[np.uint32]
    """Of the key in each row of `searched`, to count the keys that segments share."""
    sounds: NDArray[np.uint8]
    """In a language with spaces, a line for each row of `words`."""
    sound_blocks: NDArray[np.uint32]

    @classmethod
    def of(cls, counts: Mapping[str, int], language: Language) -> "SpellingTable":
        filed = {
            (w.lower() if w.isascii() else language.normalize(w), w): n for w, n in counts.items()
        }
        words, stretches = WordTable.of(filed), None if language.spaced else _stretches(filed)
        keys = (stretches or words).keys()
        hashes = np.fromiter(map(zlib.crc32, map(str.encode, keys)), np.uint32, len(keys))
        heard = [] if stretches else list(map(str.encode, sounds(keys)))
        return cls(words, stretches, hashes, *_in_blocks(heard))

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "SpellingTable | None":
        if not (words := WordTable.from_arrays(arrays, "spellings")):
            return None
        stretches = WordTable.from_arrays(arrays, "stretches")
        return cls(words, stretches, arrays["hashes"], arrays["sounds"], arrays["sound_blocks"])

    def arrays(self) -> Arrays:
        return {
            **self.words.arrays("spellings"),
            **(self.stretches.arrays("stretches") if self.stretches else {}),
            **{"hashes": self.hashes, "sounds": self.sounds, "sound_blocks": self.sound_blocks},
        }

    @property
    def searched(self) -> WordTable:
        return self.stretches or self.words

    def merged(self, other: "SpellingTable") -> "SpellingTable":
        searched, rows = self.searched.merged_with_rows(other.searched)
        hashes = np.concatenate([self.hashes, other.hashes])[rows]
        if self.stretches:
            return SpellingTable(self.words.merged(other.words), searched, hashes, *_in_blocks([]))
        heard = (self.sounds.tobytes() + other.sounds.tobytes()).split(b"\n")
        return SpellingTable(
            searched, None, hashes, *_in_blocks([*map(heard.__getitem__, rows.tolist())])
        )

    def sounds_of(self, rows: range) -> list[str]:
        block, skipped = divmod(rows.start, _SOUNDS_IN_A_BLOCK)
        ends = self.sound_blocks[block], self.sound_blocks[-(-rows.stop // _SOUNDS_IN_A_BLOCK)]
        text = self.sounds[ends[0] : ends[1]].tobytes().decode()
        return text.split("\n")[skipped : skipped + len(rows)]


class Spellings:
    """The sum of the segments' spellings. A key is a normalised word or, in a language without
    spaces, any stretch of characters that may be a foreign name.

    Attributes:
        following: Gives the characters that come after a prefix in some key.
        has_prefix: Tells whether a key starts with a prefix that is not empty.
        commonest: Gives the commonest way to write a normalised word, or else nothing.
    """

    def __init__(self, tables: Sequence[tuple[int, SpellingTable]]) -> None:
        self._tables = tables
        self.following = method_cache(self._following, _REMEMBERED_PREFIXES)
        self.has_prefix = method_cache(self._has_prefix, _REMEMBERED_PREFIXES)
        self.commonest = method_cache(self._commonest, _REMEMBERED_PREFIXES)
        self._branches = method_cache(self._find_branches, _REMEMBERED_PREFIXES)
        self._sounds = method_cache(self._find_sounds, _REMEMBERED_INITIALS)

    def __len__(self) -> int:
        """How many keys there are. Two with one hash, about 1 in 30,000 of 300,000, count once."""
        return self._size

    def __bool__(self) -> bool:
        return bool(self._branches(""))

    @staticmethod
    def sound(key: str) -> str:
        """The word without the differences that Latin-script languages make by rule."""
        return sounds([key.replace("\n", " ")])[0]

    def sounding_like(self, sound: str, initial: str, least: float) -> dict[str, float]:
        """The words with this first letter whose sound is alike, each with a similarity up to 1."""
        from rapidfuzz import process
        from rapidfuzz.distance import Indel

        found, scorer = {}, Indel.normalized_similarity
        for words, first, heard in self._sounds(initial):
            near = process.extract(sound, heard, scorer=scorer, score_cutoff=least, limit=None)
            for _, similarity, row in near:
                found[words.keys(range(first + row, first + row + 1))[0]] = similarity
        if all(sign > 0 for sign, _ in self._tables):
            return found
        return {key: similarity for key, similarity in found.items() if self.commonest(key)}

    def _find_sounds(self, initial: str) -> list[tuple[WordTable, int, list[str]]]:
        tables = (table for sign, table in self._tables if sign > 0 and not table.stretches)
        return [
            (t.words, rows.start, t.sounds_of(rows))
            for t in tables
            if (rows := t.words.rows(initial))
        ]

    def _following(self, prefix: str) -> frozenset[str]:
        return frozenset(self._branches(prefix).keys() - _END)

    def _has_prefix(self, prefix: str) -> bool:
        return prefix[-1:] in self._branches(prefix[:-1])

    def _commonest(self, key: str) -> str:
        if len(key) > 2 * _LONGEST_NAME or (self._tables and self._tables[0][1].stretches):
            found = ((sign, t.words, t.words.rows(key + _END)) for sign, t in self._tables)
        else:
            places = self._branches(key).get(_END, ())
            found = ((sign, words, range(start, stop)) for sign, words, start, stop in places)
        total: dict[str, int] = {}
        for sign, words, rows in found:
            for (_, word), count in words.at(rows):
                total[word] = total.get(word, 0) + sign * count
        return max(((n, word) for word, n in total.items() if n > 0), default=(0, ""))[1]

    def _find_branches(self, prefix: str) -> dict[str, list[_Place]]:
        """Where the keys are, by the character that follows `prefix`."""
        if prefix:
            places = self._branches(prefix[:-1]).get(prefix[-1], ())
        else:
            places = [(sign, t.searched, 0, len(t.hashes)) for sign, t in self._tables]
        branches: dict[str, list[_Place]] = {}
        has_removed = False
        for sign, table, start, stop in places:
            has_removed |= sign < 0
            for character, first in _forks(table, prefix, start, stop):
                branches.setdefault(character, []).append((sign, table, first, stop))
                stop = first
        if not has_removed:
            return branches
        return {character: own for character, own in branches.items() if _is_left(own)}

    @cached_property
    def _size(self) -> int:
        if not self._tables:
            return 0
        if all(sign > 0 for sign, _ in self._tables):
            hashes = np.sort(np.concatenate([table.hashes for _, table in self._tables]))
            return int(np.count_nonzero(hashes[1:] != hashes[:-1])) + bool(len(hashes))
        # A hash above its signed count, since a plain sort is far faster than an indirect one.
        cells: NDArray[Any] = np.concatenate(
            [
                t.hashes.astype(np.uint64) << 32
                | (sign * t.searched.counts.astype(np.int32)).view(np.uint32)
                for sign, t in self._tables
            ]
        )
        cells.sort()
        keys = cells >> 32
        is_last = np.append(keys[1:] != keys[:-1], True)[: len(keys)]
        totals = np.diff(cells.astype(np.int32).cumsum()[is_last], prepend=0)
        return int(np.count_nonzero(totals > 0))


def _forks(table: WordTable, prefix: str, start: int, stop: int) -> Iterator[tuple[str, int]]:
    """Each character after `prefix` in these rows, with its first row, from the last one back."""
    (lines, offsets), size = table.views, len(prefix.encode())
    rows: Sequence[int] = range(start, stop)
    if len(rows) > _FEW_ROWS:
        at = table.offsets[start:stop].astype(np.intp) + size
        lead = table.lines[at]
        differs = lead[1:] != lead[:-1]
        wide = np.flatnonzero(lead[1:] >= 0xC0)
        for step in (1, 2, 3) if len(wide) else ():  # the further bytes of a character
            here, before = (table.lines.take(at[wide + n] + step, mode="clip") for n in (1, 0))
            differs[wide] |= (here != before) & (here >> 6 == 2)
        rows = [start, *(np.flatnonzero(differs) + (start + 1)).tolist()]
    last, first = "", stop
    for row in reversed(rows):
        place = offsets[row] + size
        byte = lines[place]
        character = (
            chr(byte) if byte < 0x80 else str(lines[place : place + 4], "utf-8", "ignore")[0]
        )
        if last and character != last:
            yield last, first
        last, first = character, row
    if last:
        yield last, first


def _is_left(places: Sequence[_Place]) -> bool:
    """Whether more was added than removed."""
    if all(sign > 0 for sign, *_ in places):
        return True
    return sum(sign * int(table.counts[a:b].sum()) for sign, table, a, b in places) > 0


def _stretches(words: Mapping[Filed, int]) -> WordTable:
    counts: Counter[Filed] = Counter()
    for (key, _), count in words.items():
        for start in range(len(key) - 1):
            stretch = key[start : start + _LONGEST_NAME]
            counts[stretch, stretch] += count
    return WordTable.of(counts)


def _in_blocks(lines: list[bytes]) -> tuple[NDArray[np.uint8], NDArray[np.uint32]]:
    text, offsets = as_lines(lines)
    return text, np.concatenate([offsets[::_SOUNDS_IN_A_BLOCK], offsets[-1:]])
