"""Changes to a text that can be traced back, so that offsets still point into the original."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple


class Edit(NamedTuple):
    """`text` takes the place of the code points from `start` to `end`."""

    start: int
    end: int
    text: str


class Edited:
    """A text after some edits, which must not overlap."""

    def __init__(self, original: str, edits: Iterable[Edit]) -> None:
        self.original, self._edits = original, sorted(edits)
        self._starts: list[int] = []  # of each edit's text, in the result
        pieces, position, growth = [], 0, 0
        for start, end, text in self._edits:
            pieces += [original[position:start], text]
            self._starts.append(start + growth)
            position, growth = end, growth + len(text) - (end - start)
        self.text = "".join(pieces) + original[position:]

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Where a span of `text` stood in the original. Part of an edit stands for all of it."""
        first = self._traced(start, bisect_right(self._starts, start) - 1, is_end=False)
        last = self._traced(end, bisect_left(self._starts, end) - 1, is_end=True)
        return first, max(first, last)

    def _traced(self, offset: int, row: int, is_end: bool) -> int:
        if row < 0:
            return offset
        edit, beyond = self._edits[row], offset - self._starts[row] - len(self._edits[row].text)
        if beyond >= 0 or len(edit.text) == edit.end - edit.start:
            return edit.end + beyond
        return edit.end if is_end else edit.start
