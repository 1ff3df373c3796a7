"""Search engines over other people's text, which re-rankers ask about a term."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from clirsearch.kinds.component import Component
from clirsearch.kinds.language import Language


class Found(NamedTuple):
    hits: int | None
    """How many documents hold the term, or None if the service does not say."""
    texts: Sequence[str] = ()
    """Documents or snippets."""


class WebSource(Component, ABC):
    """A search engine that re-rankers ask about a term. One that fails raises `WebError`.

    Example:
        >>> class Notes(WebSource):
        ...     name = "notes"
        ...
        ...     def search(self, term, language, limit):
        ...         texts = [text for text in ("a film", "a film star") if term in text]
        ...         return Found(len(texts), texts[:limit])
        >>> Notes().search("film", engine.language("en"), 1)
        Found(hits=2, texts=['a film'])
    """

    kind = "web source"

    @abstractmethod
    def search(self, term: str, language: Language, limit: int) -> Found:
        """Look for `term` as a phrase. With a `limit` of 0, only the hits are wanted."""

    def size(self, language: Language) -> int | None:
        """How many documents there are in the language, if that is known."""
        return None
