"""What counts as a word, and which characters are written without spaces."""

import re
from typing import Any

import regex

HAN = r"\p{Han}"
KANA = r"\p{Hiragana}\p{Katakana}ーｰﾞﾟ"
_UNSPACED = rf"[{HAN}{KANA}]"
UNSPACED_CLASS = "[\u2e80-\u2fd5々〇ぁ-ヺー-ヿ\u3400-\u9fff\uf900-\ufad9ｦ-ﾟ\U00020000-\U000323af]"
"""Nearly the same characters, for the standard library's patterns."""
_LETTER = rf"[[\p{{L}}\p{{N}}]--{_UNSPACED}]"
_REST = rf"[{_LETTER}\p{{M}}\N{{SOFT HYPHEN}}]*+"
# 3.14, Luther's and C++ are one word each.
SPACED_WORD = (
    rf"{_LETTER}{_REST}(?:(?<=\d)[.,．]\d{_REST})*+"
    rf"(?:['’](?i:s|t|d|m|ll|re|ve)(?!{_LETTER})|(?<=\p{{L}})(?:[+＋]{{2}}|[#＃](?!{_LETTER})))?"
)

RUN = regex.compile(rf"(?P<unspaced>{_UNSPACED}[{_UNSPACED}\p{{M}}]*+)|{SPACED_WORD}", regex.V1)
"""A spaced word, or a run of Chinese or Japanese characters (the group `unspaced`)."""
WORD = regex.compile(rf"{SPACED_WORD}|{_UNSPACED}", regex.V1)
"""A spaced word, or one Chinese or Japanese character."""

# For Latin text the same words come from the standard library, which is three times as fast.
_LATIN_WORD = re.compile(
    r"[^\W_]++(?:(?<=\d)[.,]\d[^\W_]*+)*+"
    r"(?:['’](?i:s|t|d|m|ll|re|ve)(?![^\W_])|(?<=[^\W\d_²³¹¼-¾])(?:\+\+|#(?![^\W_])))?"
)
_BEYOND_LATIN = re.compile("[^\0-\xac\xae-\u024f\u2000-\u206f€]")
_unspaced = regex.compile(_UNSPACED)
_LETTERS = regex.compile(r"\p{L}[\p{L}\p{M}]*")
_kana = regex.compile(f"[{KANA}]")


def word_pattern(text: str) -> Any:
    """`WORD`, or a faster pattern that finds the same in `text`."""
    return _LATIN_WORD if text.isascii() or not _BEYOND_LATIN.search(text) else WORD


def is_word(text: str) -> bool:
    """Whether `text` is all letters. Unlike `str.isalpha`, it allows vowel signs, as in Hindi.

    Example:
        >>> is_word("हिंदी"), is_word("mp3")
        (True, False)
    """
    return text.isalpha() or (not text.isascii() and _LETTERS.fullmatch(text) is not None)


def has_unspaced(text: str) -> bool:
    return not text.isascii() and _unspaced.search(text) is not None


def has_kana(text: str) -> bool:
    return _kana.search(text) is not None
