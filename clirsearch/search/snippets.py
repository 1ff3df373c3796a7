"""The passage of a document that best shows why it was found."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from clirsearch.search.matching import Matcher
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


def with_snippet(hit: Hit, matcher: Matcher) -> Hit:
    text = hit.document.text
    matches = _strong_matches(text, matcher)
    start, end = _passage(text, matches, matcher.analyzer.spaced)
    inside = [match for match in matches if start <= match.start and match.end <= end]
    return replace(
        hit,
        snippet=text[start:end],
        highlights=_spans(inside, start),
        title_highlights=_spans(_strong_matches(hit.title, matcher), 0),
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


def _strong_matches(text: str, matcher: Matcher) -> list[_Match]:
    """Far-fetched translations are shown only where nothing better matched."""
    matches = [
        _Match(each.start, each.end, each.group, each.weight * matcher.groups[each.group].boost)
        for each in matcher.matches(text).found
    ]
    least = _WEAK * max((match.weight for match in matches), default=0.0)
    return [match for match in matches if match.weight >= least]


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
