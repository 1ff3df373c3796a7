"""Where a query's words stand in some texts. Ranking and snippets both start from this."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from clirsearch.kinds.language import Pattern
from clirsearch.kinds.measures import Floats
from clirsearch.search.scanning import SENTENCE_END, Found, Numbers, Scanner
from clirsearch.tree import Alternative, Boolean, Group

_DISPLACED = 0.8  # of a phrase's weight is left for each position by which its words have moved
_MAX_MATCHES = 500_000  # past this, the commonest words are only sampled, which bounds memory


class Matches(NamedTuple):
    """Columns with a row for each match, in the texts' order."""

    firsts: Numbers
    """The place of its first word: its text's number x 2^32 + a position."""
    lasts: Numbers
    starts: Numbers
    ends: Numbers
    sought: Numbers
    """Its number in `Matcher.sought`."""
    weights: Floats
    groups: Numbers

    @property
    def texts(self) -> Numbers:
        return self.firsts >> 32


class Sought(NamedTuple):
    alternative: Alternative
    group: int
    pattern: Pattern


class Matcher:
    """One query in one language."""

    def __init__(self, query: Boolean, scanner: Scanner) -> None:
        self.groups, self.analyzer, self._scanner = (
            _distinct_groups(query),
            scanner.analyzer,
            scanner,
        )
        self.sought = list(self._distinct_alternatives())
        terms = [hash(term) for each in self.sought for _, term in each.pattern]
        self._keys = np.array([SENTENCE_END, *terms], np.int64)
        self._groups = np.array([each.group for each in self.sought], np.int64)

    def find(self, texts: Sequence[str]) -> tuple[Matches, Numbers]:
        """The matches, and the place after each sentence."""
        found = self._scanner.scan(texts, self._keys)
        order = np.lexsort((found.places, found.keys))
        found = Found(*(column[order] for column in found))
        lows, highs = (found.keys.searchsorted(self._keys, side) for side in ("left", "right"))
        rows_of = dict(
            zip(self._keys.tolist(), map(slice, lows.tolist(), highs.tolist()), strict=True)
        )

        pieces = [(*np.zeros((5, 0), np.int64), np.zeros(0))]
        for number, (alternative, _, pattern) in enumerate(self.sought):
            rows = [rows_of[hash(term)] for _, term in pattern]
            if all(each.start < each.stop for each in rows):
                every = _occurrences(found, rows, pattern, alternative.slop)
                step = len(every[0]) * len(self.sought) // _MAX_MATCHES + 1
                *spans, fit = (column[::step] for column in every)
                pieces.append((*spans, np.full(len(fit), number), fit * alternative.weight))
        columns = [np.concatenate(column) for column in zip(*pieces, strict=True)]
        order = np.lexsort((columns[2], columns[0]))
        columns = [column[order] for column in (*columns, self._groups[columns[4]])]
        return Matches(*columns), found.places[rows_of[SENTENCE_END]]

    def _distinct_alternatives(self) -> Iterator[Sought]:
        for number, group in enumerate(self.groups):
            seen: set[Pattern] = {()}
            for each in sorted(group.alternatives, key=lambda each: -each.weight):
                if (pattern := self.analyzer.pattern(each.text, not each.slop)) not in seen:
                    seen.add(pattern)
                    yield Sought(each, number, pattern)


def _distinct_groups(query: Boolean) -> list[Group]:
    """A repeated word is one group, with the sum of its boosts."""
    repeats = Counter(query.groups())
    return [Group(group.alternatives, group.boost * times) for group, times in repeats.items()]


def _occurrences(
    found: Found, rows: Sequence[slice], pattern: Pattern, slop: int
) -> tuple[Numbers, Numbers, Numbers, Numbers, Floats]:
    """The first and last place, the start and end, and the fit of each occurrence of a pattern."""
    anchors, starts, ends = found.places[rows[0]], found.starts[rows[0]], found.ends[rows[0]]
    firsts, lasts, fit = anchors, anchors, np.ones(len(anchors))
    for (offset, _), own in zip(pattern[1:], rows[1:], strict=True):
        nearest = own.start + _nearest(found.places[own], anchors + offset)
        places = found.places[nearest]
        shifts = abs(places - anchors - offset)
        near = shifts <= slop
        anchors, fit = anchors[near], fit[near] * _DISPLACED ** shifts[near]
        firsts, lasts = np.minimum(firsts, places)[near], np.maximum(lasts, places)[near]
        starts = np.minimum(starts, found.starts[nearest])[near]
        ends = np.maximum(ends, found.ends[nearest])[near]
    return firsts, lasts, starts, ends, fit


def _nearest(places: Numbers, wanted: Numbers) -> Numbers:
    """For each wanted place, the row of the nearest among the sorted `places`."""
    after = np.minimum(places.searchsorted(wanted), len(places) - 1)
    before = np.maximum(after - 1, 0)
    return np.where(wanted - places[before] <= places[after] - wanted, before, after)
