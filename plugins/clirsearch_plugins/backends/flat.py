"""Terms for engines that take one term at each position.

Terms that share a position are laid out one after the other. A phrase has the same layout in a
query as in a document, so it still matches exactly."""

from collections.abc import Callable
from functools import lru_cache

from clirsearch.plugin import Alternative, Document, Language, Pattern


def flat_texts(document: Document, language: Language) -> list[str]:
    """The values of the text field, with spaces between terms. The title counts twice."""
    title, text = (
        " ".join(token.term for token in language.index_tokens(each))
        for each in (document.title, document.text)
    )
    return [title, title, text] if title else [text]


def flat_patterns(language: Language) -> Callable[[Alternative], tuple[Pattern, int]]:
    """A function from an alternative to its pattern and slop in the flat layout."""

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
