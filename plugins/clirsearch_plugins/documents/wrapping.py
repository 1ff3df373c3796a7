"""Chinese and Japanese lines end at the margin, even inside a word."""

import re
from itertools import pairwise

_LETTER = re.compile(
    "[\u2e80-\u2fd5々〇ぁ-ヺー-ヿ\u3400-\u9fff\uf900-\ufad9ｦ-ﾟ\U00020000-\U000323af]"
)
_PUNCTUATION = re.compile("[，。、！？；,.]")
_BLANK_LINES = re.compile(r"(\n\s*\n)")
_ITEM = 10  # characters. Only shorter lines are taken for a list.
_WIDEST_MARGIN = 120


def unwrapped(text: str) -> str:
    """Without the line breaks that part two such letters. Headings and lists keep theirs."""
    if text.isascii():
        return text
    return "".join(map(_paragraph, _BLANK_LINES.split(text)))


def _paragraph(text: str) -> str:
    lines = text.split("\n")
    if len(lines) > 2 and max(map(len, lines)) < _ITEM and not _PUNCTUATION.search(text):
        return text
    pieces = [lines[0]]
    for above, line in pairwise(lines):
        end, start = above.rstrip(" \t"), line.lstrip(" \t")
        is_full = len(start) / 2 <= len(end) <= _WIDEST_MARGIN
        if is_full and _LETTER.match(end[-1:]) and _LETTER.match(start):
            pieces[-1:] = pieces[-1].rstrip(" \t"), start
        else:
            pieces.append(f"\n{line}")
    return "".join(pieces)
