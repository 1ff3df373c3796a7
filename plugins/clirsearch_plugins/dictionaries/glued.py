"""Some FreeDict builds lost the spaces in their English: "domesticanimal", "PapuaNewGuinea"."""

import re
from functools import cache

from clirsearch_plugins.languages.english import English

_english = cache(English)
_MAX_LETTERS = 40  # the time grows with the square
_LEAST_PROBABILITY = 1e-16  # lower splits more runs, and more rare words by mistake


def unglued(text: str) -> str:
    """`text` as its likeliest run of words, unless it is a word itself."""
    english = _english()
    if not text.isalpha() or len(text) > _MAX_LETTERS or english.listing(text).lemmas:
        return text
    if len(capitalised := re.findall("[A-Z][a-z]{2,}", text)) > 1 and "".join(capitalised) == text:
        return " ".join(capitalised)
    best: list[tuple[float, list[str]]] = [(1.0, [])]
    for end in range(1, len(text) + 1):
        ways = []
        for start in range(end):
            word = text[start:end]
            listing = english.listing(word)
            is_word = len(word) > 2 or english.is_stopword(word) or word in ("up", "go")
            chance = (
                listing.frequency
                if (listing.lemmas and is_word and word != "s") or word == text
                else 0.0
            )
            ways.append((best[start][0] * chance, [*best[start][1], word]))
        best.append(max(ways))
    return " ".join(best[-1][1]) if best[-1][0] > _LEAST_PROBABILITY else text
