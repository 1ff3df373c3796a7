"""The passage of a document that best shows why it was found."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from clirsearch.kinds.measures import Floats
from clirsearch.search.matching import Matcher, Matches
from clirsearch.values import Hit

_WIDTH = {True: 260, False: 110}  # characters, by whether the language has spaces
_MATCHES_FILL = 0.75  # of the width at most; the rest shows what is around them
_WEAK = 0.32  # of the best match's weight: lower marks more translations, and more wrong ones
_MOST_MATCHES = 40  # counted in one span, which bounds the time on a repetitive text
_REPEAT_DISCOUNT = 0.25  # an exponent: higher draws the snippet to the document's rarer words
_SENTENCE_END = re.compile(r"[.!?:]\s+|[。！？\n]\s*")


class _Match(NamedTuple):
    start: int
    end: int
    group: int
    weight: float


def with_snippets(hits: Sequence[Hit], matcher: Matcher) -> list[Hit]:
    """Hits in the matcher's language, with their snippets and highlights."""
    texts = [text for hit in hits for text in (hit.document.text, hit.title, *hit.headings)]
    found, _ = matcher.find(texts)
    worth = found.weights * np.array([group.boost for group in matcher.groups])[found.groups]
    edges = found.texts.searchsorted(np.arange(len(texts) + 1)).tolist()
    strong = (_strong_matches(found, worth, slice(*pair)) for pair in pairwise(edges))
    return [
        _with_snippet(hit, list(islice(strong, 2 + len(hit.headings))), matcher.analyzer.spaced)
        for hit in hits
    ]


def _with_snippet(hit: Hit, matches: Sequence[list[_Match]], spaced: bool) -> Hit:
    in_text, in_title, *in_headings = matches
    start, end = _passage(hit.document.text, in_text, spaced)
    inside = [match for match in in_text if start <= match.start and match.end <= end]
    return replace(
        hit,
        snippet=hit.document.text[start:end],
        highlights=_spans(inside, start),
        title_highlights=_spans(in_title, 0),
        heading_highlights=tuple(_spans(own, 0) for own in in_headings),
    )


def _passage(text: str, matches: list[_Match], spaced: bool) -> tuple[int, int]:
    width = _WIDTH[spaced]
    if len(text) <= width:
        return 0, len(text)
    first, last = _densest(matches, int(width * _MATCHES_FILL))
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


def _strong_matches(found: Matches, worth: Floats, rows: slice) -> list[_Match]:
    """Far-fetched translations are shown only where nothing better matched."""
    strong = rows.start + np.flatnonzero(worth[rows] >= _WEAK * worth[rows].max(initial=0))
    columns = (found.starts, found.ends, found.groups, worth)
    return sorted(map(_Match, *(column[strong].tolist() for column in columns)))


def _densest(matches: list[_Match], width: int) -> tuple[int, int]:
    """The span within `width` that covers most of the query. A word counts once, and for more
    the rarer it is in the document."""
    repeats = Counter(match.group for match in matches)
    best, best_span = 0.0, (0, 0)
    for number, first in enumerate(matches):
        weights: dict[int, float] = {}
        end = first.end
        for match in matches[number : number + _MOST_MATCHES]:
            if match.end - first.start <= width or match is first:
                worth = match.weight / repeats[match.group] ** _REPEAT_DISCOUNT
                weights[match.group] = max(weights.get(match.group, 0.0), worth)
                end = max(end, match.end)
            else:
                break
        if (score := sum(weights.values())) > best:
            best, best_span = score, (first.start, end)
    return best_span


def _spans(matches: list[_Match], origin: int) -> tuple[tuple[int, int], ...]:
    """The matches' offsets from `origin`, with overlapping ones joined."""
    spans: list[tuple[int, int]] = []
    for match in matches:
        start, end = match.start - origin, match.end - origin
        if spans and start < spans[-1][1]:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return tuple(spans)
