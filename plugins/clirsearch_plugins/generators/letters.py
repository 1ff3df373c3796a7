"""A word's letters in the order in which they are spoken."""

import unicodedata
from itertools import pairwise

import regex

_WRITTEN_FIRST = regex.compile(r"(\p{Logical_Order_Exception})(.)")  # as some Thai vowels are
_SYLLABLES = regex.compile(r"\p{Hangul}+")
_EDGE = "$"


def spoken_letters(word: str) -> str:
    """`word` with each Hangul syllable taken apart, and each vowel after its consonant."""
    apart = _SYLLABLES.sub(lambda found: unicodedata.normalize("NFD", found[0]), word)
    return _WRITTEN_FIRST.sub(r"\2\1", apart)


def in_context(letters: str) -> list[str]:
    """Each letter with the one that follows, which decides much of its sound."""
    return [letter + after for letter, after in pairwise(letters + _EDGE)]
