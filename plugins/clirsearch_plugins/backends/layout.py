"""Where an alternative's terms stand in a Tantivy or OpenSearch index of each format."""

from collections.abc import Callable
from functools import lru_cache

from clirsearch.plugin import Alternative, Language, Pattern

Layout = Callable[[Alternative], tuple[Pattern, int]]
"""From an alternative to its pattern and slop."""


def stacked_layout(language: Language) -> Layout:
    """Format 2 stores each term at its own position, which it may share with others."""
    return lambda each: (language.pattern(each.text, not each.slop), each.slop)


def flat_layout(language: Language) -> Layout:
    """Format 1 stored the terms that share a position one after the other."""

    @lru_cache(maxsize=50_000)
    def layout(text: str, slop: int) -> tuple[Pattern, int]:
        pattern = language.pattern(text, not slop)
        if len(pattern) < 2:
            return pattern, 0
        tokens = language.index_tokens(text)
        rows = {(token.position, token.term): row for row, token in enumerate(tokens)}
        first = next(token.position for token in tokens if token.term == pattern[0][1])
        places = [(rows.get((first + offset, term), offset), term) for offset, term in pattern]
        stretch = 1 if language.spaced else 2
        return tuple((row - places[0][0], term) for row, term in places), slop * stretch

    return lambda alternative: layout(alternative.text, alternative.slop)
