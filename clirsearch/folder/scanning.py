"""Texts as arrays of tokens, made without a Python object for each word."""

import re
import struct
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from clirsearch.folder.analyzer import CHUNK, Analyzer, Tokens
from clirsearch.kinds.language import Language
from clirsearch.kinds.places import Located, Numbers, in_sentences, surface

_SENTENCE_END, _FILLER = -1, -2  # in the place of a term's number
_BOUNDARY = re.compile(r"""[.!?;]["'’”»)\]]*\s|[。！？；\n]""")
_REMEMBERED_BYTES = 64_000_000  # for chunks, and as much again for whole texts
_ENTRY_BYTES = 150  # what a remembered value costs beside its key and its rows
_ROW_BYTES = 32
_SIEVE = 2**14
_POSITION, _START = attrgetter("position"), attrgetter("start")
_surface = lru_cache(maxsize=65_536)(surface)


class Scanned(NamedTuple):
    """Every token of some texts, in order. The columns are those of `Located`."""

    terms: Numbers
    """As the scanner numbers them."""
    places: Numbers
    starts: Numbers
    ends: Numbers
    surfaces: Numbers
    sentence_ends: Numbers
    """The place after each sentence, and so at the end of each text."""


def _hashed(term: str) -> int:
    return hash(term) & 0x7FFFFFFFFFFFFFFF


class Scanner:
    """Analyses each stretch of text once, and keeps its tokens packed.

    Args:
        language: Gives the tokens.
        number: Gives a term its number, which is not negative.
    """

    def __init__(self, language: Language, number: Callable[[str], int] = _hashed) -> None:
        self.language, self._number = language, number
        self._chunks = _Remembered(self._packed_chunk)
        self._texts = _Remembered(lambda text: self._rows([text])[0].tobytes())

    def scan(self, texts: Sequence[str]) -> Scanned:
        """All the tokens that an index holds for these texts."""
        rows, owners = self._rows(texts)
        return _scanned(rows, owners)

    def locate(self, texts: Sequence[str], terms: Sequence[str]) -> Located:
        """The tokens of some distinct terms. The texts are remembered for the next query."""
        packed = list(map(self._texts.__getitem__, texts))
        rows = np.frombuffer(b"".join(packed), np.int64).reshape(-1, 4)
        numbers = np.array([_SENTENCE_END, *map(self._number, terms)], np.int64)
        sieve = np.zeros(_SIEVE, bool)
        sieve[numbers & (_SIEVE - 1)] = True
        near = sieve.take(rows[:, 0] & (_SIEVE - 1)).nonzero()[0]
        text_ends = np.cumsum([len(each) // _ROW_BYTES for each in packed])
        found = _scanned(rows[near], text_ends.searchsorted(near, "right"))

        order = numbers.argsort()
        asked = order[np.minimum(numbers[order].searchsorted(found.terms), len(terms))]
        wanted = (numbers[asked] == found.terms).nonzero()[0]
        wanted = wanted[asked[wanted].argsort(kind="stable")]
        places, starts, ends, surfaces = (column[wanted] for column in found[1:5])
        sentences = in_sentences(places, np.concatenate([[-1], found.sentence_ends]))
        return Located(asked[wanted] - 1, places, starts, ends, surfaces, *sentences)

    def _rows(self, texts: Sequence[str]) -> tuple[Numbers, Numbers]:
        """A term, position, start and extent for each token, and the number of its text."""
        cut = CHUNK.findall if isinstance(self.language, Analyzer) else lambda text: [text]
        packed = [b"".join(map(self._chunks.__getitem__, cut(f"{text}\n"))) for text in texts]
        rows = np.frombuffer(bytearray().join(packed), np.int64).reshape(-1, 4)
        sizes = np.array([len(each) // _ROW_BYTES for each in packed], np.int64)
        firsts = sizes.cumsum() - sizes
        for column in (rows[:, 1], rows[:, 2]) if len(rows) else ():
            column[firsts[1:]] -= np.add.reduceat(column, firsts)[:-1]  # each text starts at 0
            column.cumsum(out=column)
        kept = rows[:, 0] != _FILLER
        return rows.compress(kept, axis=0), np.arange(len(texts)).repeat(sizes)[kept]

    def _packed_chunk(self, chunk: str) -> bytes:
        """Positions and starts are steps from the row before, so that chunks can be joined."""
        tokens, width = self._tokens(chunk)
        steps: list[int] = []
        number, last_position, last_start = self._number, 0, 0
        for term, start, end, position in sorted(tokens, key=_POSITION) if tokens[1:] else tokens:
            extent = (end - start) << 8 | _surface(chunk[start:end])
            steps += (number(term), position - last_position, start - last_start, extent)
            last_position, last_start = position, start
        for found in _BOUNDARY.finditer(chunk):
            row = bisect_left(tokens, found.end(), key=_START)
            position = tokens[row].position if row < len(tokens) else width
            steps += (_SENTENCE_END, position - last_position, -last_start, 0)
            last_position, last_start = position, 0
        steps += (_FILLER, width - last_position, len(chunk) - last_start, 0)
        return struct.pack(f"{len(steps)}q", *steps)

    def _tokens(self, chunk: str) -> Tokens:
        if isinstance(self.language, Analyzer):
            return self.language.analyse(chunk)
        tokens = self.language.index_tokens(chunk)
        return Tokens(tuple(tokens), max(map(_POSITION, tokens), default=-1) + 1)


def _scanned(rows: Numbers, owners: Numbers) -> Scanned:
    places, is_token = (owners << 32) + rows[:, 1], rows[:, 0] != _SENTENCE_END
    terms, _, starts, extents = rows.compress(is_token, axis=0).T
    ends = starts + (extents >> 8)
    return Scanned(terms, places[is_token], starts, ends, extents & 0xFF, places[~is_token])


class _Remembered(dict[str, bytes]):
    """A cache that is bounded in bytes, and whose hits cost no Python call."""

    def __init__(self, build: Callable[[str], bytes]) -> None:
        self._build, self._size = build, 0

    def __missing__(self, key: str) -> bytes:
        if self._size > _REMEMBERED_BYTES:
            self.clear()
            self._size = 0
        value = self[key] = self._build(key)
        self._size += len(value) + 2 * len(key) + _ENTRY_BYTES
        return value
