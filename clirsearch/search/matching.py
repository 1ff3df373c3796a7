"""Where a query's words stand in some texts. Ranking and snippets both start from this."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from clirsearch.folder.scanning import Scanner
from clirsearch.kinds.language import Pattern
from clirsearch.kinds.measures import Floats
from clirsearch.kinds.places import Located, Numbers, ranges, surface
from clirsearch.tree import Alternative, Boolean, Group

_DISPLACED = 0.8  # of a phrase's weight is left for each position by which its words have moved
_MAX_MATCHES = 500_000  # past this, the commonest words are only sampled, which bounds memory
_NOT_TYPED = -1  # in the place of a surface


class Matches(NamedTuple):
    """Columns with a row for each match, in the texts' order."""

    firsts: Numbers
    """The place of its first word: its text's number x 2^32 + a position."""
    lasts: Numbers
    starts: Numbers
    ends: Numbers
    tokens: Numbers
    """The row of its first term in the `Located` that it came from."""
    sought: Numbers
    """Its number in `Matcher.sought`."""
    is_as_typed: Numbers
    """1 if it is spelt just as the query has it."""
    weights: Floats
    groups: Numbers

    @property
    def texts(self) -> Numbers:
        return self.firsts >> 32


class Sought(NamedTuple):
    alternative: Alternative
    group: int
    pattern: Pattern
    surfaces: tuple[int, ...]
    """Of the pattern's terms, if the query has the alternative's text."""


class Matcher:
    """One query in one language."""

    def __init__(self, query: Boolean, scanner: Scanner, typed: str = "") -> None:
        self.groups, self.language, self._scanner = _distinct(query), scanner.language, scanner
        self.sought = list(self._distinct_alternatives(typed.casefold()))
        self.terms = list(dict.fromkeys(term for each in self.sought for _, term in each.pattern))
        self._number = {term: number for number, term in enumerate(self.terms)}
        self._weights = np.array([each.alternative.weight for each in self.sought])
        self._facts = np.array(
            [
                (each.group, self._number[each.pattern[0][1]], each.surfaces[0], len(text))
                for each in self.sought
                for text in [each.alternative.text]
            ],
            np.int64,
        ).reshape(-1, 4)
        self._words = np.flatnonzero([len(each.pattern) == 1 for each in self.sought])

    def locate(self, texts: Sequence[str]) -> Located:
        return self._scanner.locate(texts, self.terms)

    def find(self, found: Located) -> Matches:
        """`found` are the tokens of `terms`."""
        edges = found.terms.searchsorted(np.arange(len(self.terms) + 1))
        rows_of = list(map(slice, edges[:-1].tolist(), edges[1:].tolist()))
        pieces = [self._single_words(found, edges)]
        for number, each in enumerate(self.sought):
            rows = [rows_of[self._number[term]] for _, term in each.pattern]
            if len(rows) > 1 and all(own.start < own.stop for own in rows):
                pieces.append(self._phrases(found, rows, number))
        if len(pieces) > 1:
            pieces = [tuple(map(np.concatenate, zip(*pieces, strict=True)))]  # type: ignore[list-item]
        numbers, fits = pieces[0]
        numbers = numbers.reshape(-1, 7)
        order = np.lexsort((numbers[:, 2], numbers[:, 0]))
        firsts, lasts, starts, ends, tokens, sought, is_same = numbers[order].T.copy()
        groups, _, _, lengths = self._facts[sought].T
        is_same &= ends - starts == lengths
        weights = fits[order] * self._weights[sought]
        return Matches(firsts, lasts, starts, ends, tokens, sought, is_same, weights, groups)

    def _single_words(self, found: Located, edges: Numbers) -> tuple[Numbers, Floats]:
        terms = self._facts[self._words, 1]
        lows, highs = edges[terms], edges[terms + 1]
        rows, sought = ranges(lows, highs), self._words.repeat(highs - lows)
        if len(rows) > _MAX_MATCHES:
            kept = rows % (highs - lows)[self._words.searchsorted(sought)] < self._most()
            rows, sought = rows[kept], sought[kept]
        places, is_same = found.places[rows], found.surfaces[rows] == self._facts[sought, 2]
        columns = (places, places, found.starts[rows], found.ends[rows], rows, sought, is_same)
        return np.array(columns).T, np.ones(len(rows))

    def _phrases(
        self, found: Located, rows: Sequence[slice], number: int
    ) -> tuple[Numbers, Floats]:
        (_, _, slop), _, pattern, surfaces = self.sought[number]
        anchors = np.arange(rows[0].start, rows[0].stop)
        chosen, moves = anchors[np.newaxis], np.zeros(len(anchors), np.int64)
        for (offset, _), own in zip(pattern[1:], rows[1:], strict=True):
            wanted = found.places[chosen[0]] + offset
            nearest = own.start + _nearest(found.places[own], wanted)
            shifts = abs(found.places[nearest] - wanted)
            near = (shifts <= slop).nonzero()[0][: self._most()]
            chosen, moves = np.vstack([chosen, nearest])[:, near], (moves + shifts)[near]
        places = found.places[chosen]
        columns = (
            *(places.min(axis=0), places.max(axis=0)),
            *(found.starts[chosen].min(axis=0), found.ends[chosen].max(axis=0)),
            *(chosen[0], np.full(len(moves), number)),
            np.equal(found.surfaces[chosen].T, surfaces).all(axis=1),
        )
        return np.array(columns).T, _DISPLACED**moves

    def _most(self) -> int:
        return _MAX_MATCHES // len(self.sought) + 1

    def _distinct_alternatives(self, typed: str) -> Iterator[Sought]:
        for number, group in enumerate(self.groups):
            seen: set[Pattern] = {()}
            for each in sorted(group.alternatives, key=lambda each: -each.weight):
                if (pattern := self.language.pattern(each.text, not each.slop)) not in seen:
                    seen.add(pattern)
                    is_typed = each.text.casefold() in typed
                    surfaces = self._surfaces(each.text, pattern) if is_typed else ()
                    yield Sought(each, number, pattern, surfaces or (_NOT_TYPED,) * len(pattern))

    def _surfaces(self, text: str, pattern: Pattern) -> tuple[int, ...]:
        tokens = self.language.query_tokens(text)
        written = {token.term: surface(text[token.start : token.end]) for token in tokens}
        return tuple(written.get(term, _NOT_TYPED) for _, term in pattern)


def _distinct(query: Boolean) -> list[Group]:
    """A repeated word is one group, with the sum of its boosts."""
    repeats = Counter(query.groups())
    return [Group(group.alternatives, group.boost * times) for group, times in repeats.items()]


def _nearest(places: Numbers, wanted: Numbers) -> Numbers:
    """For each wanted place, the row of the nearest among the sorted `places`."""
    after = np.minimum(places.searchsorted(wanted), len(places) - 1)
    before = np.maximum(after - 1, 0)
    return np.where(wanted - places[before] <= places[after] - wanted, before, after)
