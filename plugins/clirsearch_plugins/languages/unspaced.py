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

    def runs(self, text: str) -> Iterable[tuple[int, str, bool]]:
        """Each spaced word and each run of characters: its start, its text and which it is."""
        return ((run.start(), run[0], bool(run.lastindex)) for run in RUN.finditer(text))

    def tokens(self, text: str, split: Callable[[str], Iterable[Piece]]) -> list[Token]:
        """Pieces that start at the same character share a position."""
        tokens: list[Token] = []
        position, last = -1, -1
        for base, found, is_unspaced in self.runs(text):
            pieces = split(found) if is_unspaced else [(self.english.term(found), 0, len(found))]
            for term, start, end in pieces:
                if base + start != last:
                    position, last = position + 1, base + start
                tokens.append(tuple.__new__(Token, (term, last, base + end, position)))
        return tokens

    @cached_property
    def english(self) -> English:
        return English()


def longest_tokens(tokens: Iterable[Token]) -> list[Token]:
    """Of characters and their pairs, the pairs. A run's last character is in the pair before it."""
    longest = list({token.position: token for token in tokens}.values())
    return [t for n, t in enumerate(longest) if not n or t.end > longest[n - 1].end]
