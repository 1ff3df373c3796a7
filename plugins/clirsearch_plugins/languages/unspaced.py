"""Languages without spaces. The Latin words among their characters are treated as English."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property

from clirsearch.plugin import RUN, Token
from clirsearch_plugins.languages.english import English
from clirsearch_plugins.languages.listed import ListedLanguage

Piece = tuple[str, int, int]
"""A term, and its start and end in a run of characters."""


class Unspaced(ListedLanguage, ABC):
    spaced = False

    @abstractmethod
    def segment(self, run: str) -> Iterable[Piece]: ...

    def words(self, text: str) -> list[Token]:
        return self.tokens(text, self.segment)

    def is_stopword(self, word: str) -> bool:
        return self.english.is_stopword(word) if word.isascii() else super().is_stopword(word)

    def tokens(self, text: str, split: Callable[[str], Iterable[Piece]]) -> list[Token]:
        """Pieces that start at the same character share a position."""
        tokens: list[Token] = []
        position, last = -1, -1
        for run in RUN.finditer(text):
            base, found = run.start(), run[0]
            pieces = split(found) if run.lastindex else [(self.english.term(found), 0, len(found))]
            for term, start, end in pieces:
                if base + start != last:
                    position, last = position + 1, base + start
                tokens.append(tuple.__new__(Token, (term, last, base + end, position)))
        return tokens

    @cached_property
    def english(self) -> English:
        return English()
