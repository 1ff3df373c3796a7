"""The passage of a document that best shows why it was found."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from clirsearch.kinds.language import Language, Pattern
from clirsearch.tree import Boolean
from clirsearch.values import Hit

_WIDTH = {True: 260, False: 110}  # characters, by whether the language has spaces
_MATCHES_FILL = 0.75  # of the width at most; the rest shows what is around them
_WEAK = 0.32  # of the best match's weight: lower marks more translations, and more wrong ones
_MOST_MATCHES = 40  # counted in one span, which bounds the time on a repetitive text
_REPEAT_DISCOUNT = 0.25  # an exponent: higher draws the snippet to the document's rarer words
_SENTENCE_END = re.compile(r"[.!?:]\s+|[。！？\n]\s*")


class _Wanted(NamedTuple):
    pattern: Pattern
    slop: int
    group: int
    weight: float


class _Match(NamedTuple):
    start: int
    end: int
    group: int
    weight: float


class Highlighter:
    def __init__(self, query: Boolean, language: Language) -> None:
        self._language = language
        self._by_first_term: dict[str, list[_Wanted]] = defaultdict(list)
        self._terms: set[str] = set()
        heaviest: dict[tuple[Pattern, int], _Wanted] = {}
        for number, group in enumerate(query.groups()):
            for each in group.alternatives:
                if pattern := language.pattern(each.text, not each.slop):
                    wanted = _Wanted(pattern, each.slop, number, group.boost * each.weight)
                    if wanted.weight > heaviest.setdefault(wanted[:2], wanted).weight:
                        heaviest[wanted[:2]] = wanted
        for wanted in heaviest.values():
            self._by_first_term[wanted.pattern[0][1]].append(wanted)
            self._terms.update(term for _, term in wanted.pattern)

    def decorated(self, hit: Hit) -> Hit:
        text = hit.document.text
        matches = _without_weak(self._matches(text))
        start, end = self._passage(text, matches)
        inside = [match for match in matches if start <= match.start and match.end <= end]
        in_title = _without_weak(self._matches(hit.title)) if hit.title else []
        return Hit(
            hit.document, hit.score, text[start:end], _spans(inside, start), _spans(in_title, 0)
        )

    def _matches(self, text: str) -> Iterator[_Match]:
        tokens = self._language.matching_tokens(text, self._terms)
        placed = None
        for first in [token for token in tokens if token.term in self._by_first_term]:
            for pattern, slop, group, weight in self._by_first_term[first.term]:
                found = [first]
                for offset, term in pattern[1:]:
                    placed = placed or {(token.position, token.term): token for token in tokens}
                    shifts = sorted(range(-slop, slop + 1), key=abs)
                    near = (placed.get((first.position + offset + by, term)) for by in shifts)
                    if (token := next(filter(None, near), None)) is None:
                        break
                    found.append(token)
                else:
                    yield _Match(
                        min(t.start for t in found), max(t.end for t in found), group, weight
                    )

    def _passage(self, text: str, matches: list[_Match]) -> tuple[int, int]:
        width = _WIDTH[self._language.spaced]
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
        if end < len(text) and self._language.spaced:
            end = max(text.rfind(" ", last, end + 1), last) or end
        return start, min(end, len(text))


def _without_weak(found: Iterator[_Match]) -> list[_Match]:
    """Far-fetched translations are shown only where nothing better matched."""
    matches = sorted(found)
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
