"""Where a query's words stand in a text. Ranking and snippets both start from this."""

import re
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clirsearch.folder.analyzer import CHUNK, Analyzer
from clirsearch.kinds.language import Pattern
from clirsearch.tree import Boolean

_SENTENCE_END = re.compile(r"""[.!?;]["'’”»)\]]*\s|[。！？；\n]""")
_BOUNDARY, _FILLER = 0, 1  # in the place of a term's hash
_REMEMBERED_BYTES = 64_000_000
_DISPLACED = 0.8  # of a phrase's weight is left for each position by which its words have moved


class Match(NamedTuple):
    start: int
    end: int
    position: int
    last_position: int
    group: int
    """Its number among the query's groups."""
    weight: float
    """That of the alternative, in its group."""
    text: str
    """The alternative."""


class Matches(NamedTuple):
    found: Sequence[Match]
    """In the text's order."""
    sentence_ends: Sequence[int]
    """The position after each sentence. The last is the text's length."""


class Scanner:
    """Finds terms in texts without making a token for every word.

    Each chunk of text is analysed once and kept as packed rows: a term's hash, its position and
    its start as steps from the row before, and its length. A text is its chunks' rows, joined."""

    def __init__(self, analyzer: Analyzer) -> None:
        self.analyzer = analyzer
        self._rows = _Rows(analyzer)

    def scan(self, text: str, keys: NDArray[np.int64]) -> list[list[int]]:
        """The hash, position, start and length of each token whose hash is in the sorted `keys`."""
        packed = b"".join(map(self._rows.__getitem__, CHUNK.findall(text)))
        rows = np.frombuffer(packed, np.int64).reshape(-1, 4)
        hashes = rows[:, 0]
        wanted = keys.take(keys.searchsorted(hashes), mode="clip") == hashes
        found = rows[wanted]
        found[:, 1:3] = rows[:, 1:3].cumsum(axis=0)[wanted]
        return list(found.tolist())


class _Rows(dict[str, bytes]):
    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer, self._size = analyzer, 0

    def __missing__(self, chunk: str) -> bytes:
        tokens, width = self._analyzer.chunk(chunk)
        rows = [(hash(term), position, start, end - start) for term, start, end, position in tokens]
        for found in _SENTENCE_END.finditer(chunk):
            row = bisect_left(tokens, found.end(), key=lambda token: token.start)
            rows.append((_BOUNDARY, tokens[row].position if row < len(tokens) else width, 0, 0))
        steps, last_position, last_start = array("q"), 0, 0
        for key, position, start, length in (*rows, (_FILLER, width, len(chunk), 0)):
            steps.extend((key, position - last_position, start - last_start, length))
            last_position, last_start = position, start
        if self._size > _REMEMBERED_BYTES:
            self.clear()
            self._size = 0
        packed = self[chunk] = steps.tobytes()
        self._size += len(packed) + 200  # with the key and the table's own share
        return packed


class _Wanted(NamedTuple):
    rest: tuple[tuple[int, int], ...]
    """The offset and hash of each term after the first."""
    slop: int
    group: int
    weight: float
    text: str


class Matcher:
    """One query in one language."""

    def __init__(self, query: Boolean, scanner: Scanner) -> None:
        self.groups, self.analyzer, self._scanner = list(query.groups()), scanner.analyzer, scanner
        self._by_first_term: dict[int, list[_Wanted]] = defaultdict(list)
        keys = {_BOUNDARY}
        for number, group in enumerate(self.groups):
            seen: set[Pattern] = set()
            for text, weight, slop in sorted(group.alternatives, key=lambda each: -each.weight):
                pattern = scanner.analyzer.pattern(text, not slop)
                if pattern and pattern not in seen:
                    seen.add(pattern)
                    (_, first), *rest = hashed = [(at, hash(term)) for at, term in pattern]
                    self._by_first_term[first].append(
                        _Wanted(tuple(rest), slop, number, weight, text)
                    )
                    keys.update(key for _, key in hashed)
        self._keys = np.array(sorted(keys), np.int64)
        self._known: dict[str, Matches] = {}

    def matches(self, text: str) -> Matches:
        if text not in self._known:
            self._known[text] = self._find(text)
        return self._known[text]

    def _find(self, text: str) -> Matches:
        rows = self._scanner.scan(f"{text}\n", self._keys) if text else []
        ends = sorted(position for key, position, _, _ in rows if key == _BOUNDARY)
        return Matches(sorted(self._found(rows)), ends or [0])

    def _found(self, rows: list[list[int]]) -> Iterator[Match]:
        placed = None
        for key, position, start, length in rows:
            for wanted in self._by_first_term.get(key, ()):
                match = Match(start, start + length, position, position, *wanted[2:])
                if not wanted.rest:
                    yield match
                    continue
                placed = placed or {(row[0], row[1]): row for row in rows}
                if phrase := _phrase(match, wanted, placed):
                    yield phrase


def _phrase(
    first: Match, wanted: _Wanted, placed: dict[tuple[int, int], list[int]]
) -> Match | None:
    """The match of a whole phrase whose first term is found, if the others are near enough."""
    start, end, low, high, _, weight, _ = first
    for offset, key in wanted.rest:
        for shift in _shifts(wanted.slop):
            if row := placed.get((key, first.position + offset + shift)):
                break
        else:
            return None
        start, end = min(start, row[2]), max(end, row[2] + row[3])
        low, high, weight = min(low, row[1]), max(high, row[1]), weight * _DISPLACED ** abs(shift)
    return Match(start, end, low, high, wanted.group, weight, wanted.text)


@lru_cache(maxsize=64)
def _shifts(slop: int) -> list[int]:
    return sorted(range(-slop, slop + 1), key=abs)
