"""The passage of a text that best shows why it was found."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from clirsearch.kinds.measures import Floats
from clirsearch.kinds.places import Located, Numbers
from clirsearch.search.matching import Matcher
from clirsearch.values import Spans

_WIDTH = {True: 260, False: 110}  # characters, by whether the language has spaces
_MATCHES_FILL = 0.75  # of the width at most; the rest shows what is around them
_WEAK = 0.32  # of the best match's weight: lower marks more translations, and more wrong ones
_REPEAT_DISCOUNT = 0.25  # an exponent: higher draws the snippet to the document's rarer words
_SENTENCE_END = re.compile(r"[.!?:]\s+|[。！？\n]\s*")


class Marks:
    """The strong matches in some texts. Far-fetched ones show only where nothing better matched."""

    def __init__(self, found: Located, texts: Sequence[str], matcher: Matcher) -> None:
        matches, self._texts = matcher.find(found), texts
        self._spaced, owners = matcher.language.spaced, matches.texts
        worth = matches.weights * np.array([g.boost for g in matcher.groups])[matches.groups]
        worth *= matches.ends <= np.array([len(text) for text in texts], np.int64)[owners]
        best = np.full(len(texts), 1e-30)
        np.maximum.at(best, owners, worth)
        strong = (worth >= _WEAK * best[owners]).nonzero()[0]
        strong = strong[((owners[strong] << 32) + matches.starts[strong]).argsort(kind="stable")]
        owners, self._starts, self._ends = (
            c[strong] for c in (owners, matches.starts, matches.ends)
        )
        self._rows = list(pairwise(owners.searchsorted(np.arange(len(texts) + 1)).tolist()))
        self._own = _Strong(owners, matches.groups[strong], worth[strong])
        self._windows: tuple[Floats, Numbers] | None = None

    def spans(self, number: int, start: int = 0, end: int | None = None) -> Spans:
        """Of the matches in a stretch of a text, from its start, with overlapping ones joined."""
        first, last = self._rows[number]
        if first == last:
            return ()
        if end is not None:
            first, last = (first + self._starts[first:last].searchsorted([start, end])).tolist()
        spans: list[tuple[int, int]] = []
        pairs = zip(self._starts[first:last].tolist(), self._ends[first:last].tolist(), strict=True)
        for left, right in (pair for pair in pairs if end is None or pair[1] <= end):
            if spans and left - start < spans[-1][1]:
                spans[-1] = (spans[-1][0], max(right - start, spans[-1][1]))
            else:
                spans.append((left - start, right - start))
        return tuple(spans)

    def snippet(self, number: int) -> tuple[str, Spans]:
        text = self._texts[number]
        if len(text) <= _WIDTH[self._spaced]:
            return text, self.spans(number)
        start, end = _around(text, *self._densest(number), self._spaced)
        return text[start:end], self.spans(number, start, end)

    def _densest(self, number: int) -> tuple[int, int]:
        first, last = self._rows[number]
        if first == last:
            return 0, 0
        if self._windows is None:
            width = int(_WIDTH[self._spaced] * _MATCHES_FILL)
            self._windows = _windows(self._own, self._starts, self._ends, width)
        scores, stops = self._windows
        row = first + int(scores[first:last].argmax())
        return int(self._starts[row]), max(self._ends[row : stops[row]].tolist())


class _Strong(NamedTuple):
    owners: Numbers
    groups: Numbers
    worth: Floats


def _windows(own: _Strong, starts: Numbers, ends: Numbers, width: int) -> tuple[Floats, Numbers]:
    """For the matches within `width` of each, how much of the query they cover, and the row after
    them. A word counts once, and for more the rarer it is in the text."""
    rows, base = np.arange(len(starts)), own.owners << 32
    stops = np.maximum.accumulate(base + ends).searchsorted(base + starts + width, "right")
    stops = np.maximum(stops, rows + 1)
    words = own.owners * (own.groups.max() + 1) + own.groups
    order = words.argsort(kind="stable")
    is_repeat = words[order[1:]] == words[order[:-1]]
    previous = np.full(len(rows), -1)
    previous[order[1:][is_repeat]] = order[:-1][is_repeat]
    worth = own.worth / np.bincount(words)[words] ** _REPEAT_DISCOUNT
    # A match counts for each window that reaches it and holds no earlier match of its word.
    earliest = np.maximum(stops.searchsorted(rows, "right"), previous + 1)
    steps = np.bincount(earliest, worth, len(rows))
    steps[1:] -= worth[:-1]
    return steps.cumsum().round(9), stops


def _around(text: str, first: int, last: int, spaced: bool) -> tuple[int, int]:
    """A snippet's width around a span, from a sentence's start where one is near."""
    width = _WIDTH[spaced]
    earliest = max(min(last - width, first), 0)
    ends = [found.end() for found in _SENTENCE_END.finditer(text, earliest, first)]
    if ends or not earliest:
        start = ends[-1] if ends else 0
    else:
        middle = (earliest + first) // 2
        start = max(text.find(" ", middle, first) + 1, middle)
    end = max(start + width, last)
    if end < len(text) and spaced:
        end = max(text.rfind(" ", last, end + 1), last) or end
    return start, min(end, len(text))
