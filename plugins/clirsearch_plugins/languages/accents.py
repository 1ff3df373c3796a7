"""Letters with and without the marks that people leave out when they type."""

import re
import unicodedata

_ACCENT = re.compile("[\u0300-\u036f]")
# Hebrew's and Arabic's vowel points, Arabic's hamza and tatweel, and Devanagari's nukta.
_POINT = re.compile("[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4-\u05c7\u064b-\u0655\u0670\u0640\u093c]")


def without_accents(text: str) -> str:
    """`text` without the accents of the Latin, Greek and Cyrillic scripts."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", text)))


class _Bare(dict[int, str]):
    def __missing__(self, code: int) -> str:
        letter = chr(code)
        if letter.isdecimal():
            self[code] = str(unicodedata.decimal(letter))
        else:
            plain = _POINT.sub("", _ACCENT.sub("", unicodedata.normalize("NFD", letter)))
            self[code] = unicodedata.normalize("NFC", plain)
        return self[code]


# й and ї are letters with keys of their own.
_BARE = _Bare(
    str.maketrans(
        {"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ı": "i", "й": "й", "ї": "ї"}
        | {"ة": "ه", "ى": "ي", "ँ": "ं", "ॉ": "ा", "ऑ": "आ"}
    )
)


def bare(word: str) -> str:
    """A word in lower case as it is typed in a hurry, or on a foreign keyboard."""
    return word if word.isascii() else word.translate(_BARE)
