"""The best stretches of some hits' texts, within a size, for a language model's prompt."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import regex

from clirsearch.kinds.language import Language
from clirsearch.search.matching import Matcher
from clirsearch.values import Hit

SPARE_HITS = 5  # read beyond `k`, since a hit may have no text or nothing that fits
_LONGEST = 1_500  # characters in one passage
_CORE = {True: 400, False: 170}  # characters in which matches count together, by spacing
_REPEAT_DISCOUNT = 0.25  # an exponent: higher draws a passage to the document's rarer words
_DESERVING = 0.6  # of a text's best passage: lower takes more from one document
_FURTHER = 0.85  # of its score is left for each better passage of the same text
_WRAPPED = regex.compile(r"\n(?= *\p{Ll})|(?<=,)\n")
_SPACES = [code for code in range(0x3001) if chr(code).isspace()]


@dataclass(frozen=True)
class Passage:
    """Whole sentences from a found document, with their source.

    Attributes:
        text: Exactly as in the document.
        id: The document's, as are `title`, `language` and `fields`.
        headings: For a section of a page, the path of headings down to it.
        url: Where a reader opens it; empty if the document has no address.
        score: Its hit's score, or less if the hit has a better passage.
        start: Where it starts in the hit's text, in code points. For a section that is the
            section's text.
        end: Where it ends.

    Example:
        >>> (best,) = engine.passages("河岸 散步", k=1, languages="en")
        >>> best.text == engine.get(best.id).text[best.start : best.end]
        True
    """

    text: str
    id: str
    title: str
    headings: tuple[str, ...]
    url: str
    language: str
    score: float
    start: int
    end: int
    fields: Mapping[str, Any] = field(default_factory=dict, repr=False, hash=False)

    def to_dict(self) -> dict[str, Any]:
        plain = {"headings": list(self.headings), "fields": dict(self.fields)}
        return {**vars(self), **plain, "score": round(self.score, 6)}


def best_passages(
    hits: Sequence[Hit], matchers: Mapping[str, Matcher], k: int, max_characters: int
) -> list[Passage]:
    """The sentences with the best matches are placed first. Their neighbours fill what is left."""
    longest = min(max_characters, _LONGEST)
    texts = (_Text(hit, matchers[hit.language], longest) for hit in hits)
    runs = sorted((run for text in texts for run in text.runs(k)), key=lambda run: -run.score)
    chosen, room = list[_Run](), max_characters
    for run in runs:
        if run.size > room:
            run.first = run.last = run.best
        if run.size <= room and len(chosen) < k:
            chosen.append(run)
            run.text.taken.update(range(run.first, run.last + 1))
            room -= run.size
    while True:
        before = room
        for run in chosen:
            room -= run.grow(min(room, longest - run.size))
        if room == before:
            return [run.passage() for run in chosen]


class _Text:
    """One hit's sentences, and what each has of the query."""

    def __init__(self, hit: Hit, matcher: Matcher, longest: int) -> None:
        self.hit, self.taken = hit, set[int]()
        self._core = min(_CORE[matcher.language.spaced], longest)
        found = matcher.find(matcher.locate([hit.document.text]))
        self.spans = [
            piece
            for start, end in _sentences(hit.document.text, matcher.language)
            for piece in _pieces(hit.document.text, start, end, longest)
        ]
        numbers = np.searchsorted([start for start, _ in self.spans], found.starts, "right") - 1
        groups = found.groups.tolist()
        repeats = Counter(groups)
        self._worth: dict[int, dict[int, float]] = defaultdict(dict)
        for number, group, weight in zip(
            numbers.clip(0).tolist(), groups, found.weights.tolist(), strict=True
        ):
            worth = weight * matcher.groups[group].boost / repeats[group] ** _REPEAT_DISCOUNT
            self._worth[number][group] = max(self._worth[number].get(group, 0.0), worth)

    def size(self, first: int, last: int) -> int:
        return self.spans[last][1] - self.spans[first][0]

    def runs(self, most: int) -> Iterator["_Run"]:
        """Its best runs of sentences, which lie apart. Its opening, if only the title matched."""
        if not self.spans:
            return
        cores = sorted(
            map(self._core_from, self._worth), key=lambda c: (-c[0], c[2] - c[1], c[1])
        ) or [(1.0, 0, 0)]
        top, kept = cores[0][0] or 1.0, list[_Run]()
        for worth, first, last in cores:
            if len(kept) == most or (kept and worth < _DESERVING * top):
                break
            start, end = self.spans[first][0] - self._core, self.spans[last][1] + self._core
            if all(self.spans[r.last][1] <= start or end <= self.spans[r.first][0] for r in kept):
                best = max(range(first, last + 1), key=lambda n: sum(self._worth[n].values()))
                score = self.hit.score * worth / top * _FURTHER ** len(kept)
                kept.append(_Run(self, first, last, best, score))
        yield from kept

    def _core_from(self, first: int) -> tuple[float, int, int]:
        """How much of the query the sentences from `first` cover, and the last that adds to it."""
        covered, last = dict(self._worth[first]), first
        for number in range(first + 1, len(self.spans)):
            if self.size(first, number) > self._core:
                break
            for group, worth in self._worth.get(number, {}).items():
                if worth > covered.get(group, 0.0):
                    covered[group], last = worth, number
        return round(sum(covered.values()), 9), first, last


@dataclass
class _Run:
    """Sentences of a text, by their numbers."""

    text: _Text
    first: int
    last: int
    best: int
    score: float

    @property
    def size(self) -> int:
        return self.text.size(self.first, self.last)

    def grow(self, room: int) -> int:
        """Takes one more sentence if it fits, on the shorter side. Returns the added size."""
        sides = [self.last + 1, self.first - 1]
        for number in sides[::-1] if self.last - self.best > self.best - self.first else sides:
            if 0 <= number < len(self.text.spans) and number not in self.text.taken:
                first, last = min(self.first, number), max(self.last, number)
                if (added := self.text.size(first, last) - self.size) <= room:
                    self.first, self.last = first, last
                    self.text.taken.add(number)
                    return added
        return 0

    def passage(self) -> Passage:
        hit = self.text.hit
        start, end = self.text.spans[self.first][0], self.text.spans[self.last][1]
        about = (hit.id, hit.title, hit.headings, hit.url, hit.language)
        text = hit.document.text[start:end]
        return Passage(text, *about, self.score, start, end, hit.document.fields)


def _sentences(text: str, language: Language) -> list[tuple[int, int]]:
    """The language's sentences come with other spaces, so they are placed by counting the rest."""
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)
    visible = np.flatnonzero(~np.isin(codes, _SPACES))
    lengths = (len("".join(each.split())) for each in language.sentences(_WRAPPED.sub(" ", text)))
    edges = sorted({0, *(n for n in accumulate(lengths) if n < len(visible)), len(visible)})
    return [(int(visible[first]), int(visible[after - 1]) + 1) for first, after in pairwise(edges)]


def _pieces(text: str, start: int, end: int, longest: int) -> Iterator[tuple[int, int]]:
    """A sentence that cannot fit is cut, after a word or a clause where there is one."""
    while end - start > longest:
        stop = start + longest
        after_clause = max(text.rfind(mark, start, stop) for mark in "，、；") + 1
        cut = max(text.rfind(" ", start, stop + 1), after_clause)
        cut = cut if cut > start else stop
        yield start, start + len(text[start:cut].rstrip())
        start = cut
        while text[start].isspace():
            start += 1
    yield start, end
