"""Letters with and without their marks."""

import re
import unicodedata

_ACCENT = re.compile("[\u0300-\u036f]")


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", text)))


class _Bare(dict[int, str]):
    def __missing__(self, code: int) -> str:
        self[code] = without_accents(chr(code))
        return self[code]


# й and ї are letters with keys of their own.
_BARE = _Bare(
    str.maketrans(
        {"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ı": "i", "й": "й", "ї": "ї"}
    )
)


def bare(word: str) -> str:
    """A word in lower case as it is typed in a hurry, or on a foreign keyboard."""
    return word if word.isascii() else word.translate(_BARE)
