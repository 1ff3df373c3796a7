"""Texts as arrays of tokens, made without a Python object for each word."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clirsearch.folder.analyzer import CHUNK, Analyzer

Numbers = NDArray[np.int64]
SENTENCE_END = 0
"""Stands in the place of a term's hash after each sentence, and so at the end of each text."""
_FILLER = 1
_SENTENCE_END = re.compile(r"""[.!?;]["'’”»)\]]*\s|[。！？；\n]""")
_REMEMBERED_BYTES = 64_000_000  # for chunks, and as much again for whole texts
_ENTRY_BYTES = 150  # what a remembered value costs beside its key and its rows
_SIEVE = 2**14


class Found(NamedTuple):
    """Tokens of several texts. A place is a text's number x 2^32 + a position."""

    keys: Numbers
    places: Numbers
    starts: Numbers
    ends: Numbers


class Scanner:
    """Each chunk of text is analysed once and kept as packed rows: a term's hash, its position
    and its start as steps from the row before, and its length. A text is its chunks' rows."""

    def __init__(self, analyzer: Analyzer) -> None:
        self.analyzer = analyzer
        self._chunks = _Remembered(self._packed_chunk)
        self._texts = _Remembered(self._packed_text)

    def scan(self, texts: Sequence[str], keys: Numbers) -> Found:
        """The tokens whose terms have these hashes, in order. Others may slip through."""
        packed = list(map(self._texts.__getitem__, texts))
        rows = np.frombuffer(b"".join(packed), np.int64).reshape(-1, 4)
        sieve = np.zeros(_SIEVE, bool)
        sieve[keys % _SIEVE] = True
        wanted = np.flatnonzero(sieve.take(rows[:, 0] & (_SIEVE - 1)))
        text_ends = np.cumsum([len(each) // rows.strides[0] for each in packed])
        hashes, positions, starts, lengths = rows[wanted].T
        places = (text_ends.searchsorted(wanted, "right") << 32) + positions
        return Found(hashes, places, starts, starts + lengths)

    def _packed_text(self, text: str) -> bytes:
        steps = b"".join(map(self._chunks.__getitem__, CHUNK.findall(f"{text}\n")))
        rows = np.frombuffer(steps, np.int64).reshape(-1, 4).copy()
        rows[:, 1:3] = rows[:, 1:3].cumsum(axis=0)
        return bytes(rows[rows[:, 0] != _FILLER].tobytes())

    def _packed_chunk(self, chunk: str) -> bytes:
        tokens, width = self.analyzer.chunk(chunk)
        rows = [(hash(term), position, start, end - start) for term, start, end, position in tokens]
        for found in _SENTENCE_END.finditer(chunk):
            row = bisect_left(tokens, found.end(), key=lambda token: token.start)
            rows.append((SENTENCE_END, tokens[row].position if row < len(tokens) else width, 0, 0))
        steps, last_position, last_start = array("q"), 0, 0
        for key, position, start, length in (*rows, (_FILLER, width, len(chunk), 0)):
            steps.extend((key, position - last_position, start - last_start, length))
            last_position, last_start = position, start
        return steps.tobytes()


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
