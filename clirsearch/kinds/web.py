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
    """A source that fails raises `WebError`."""

    kind = "web source"

    @abstractmethod
    def search(self, term: str, language: Language, limit: int) -> Found:
        """Look for `term` as a phrase. With a `limit` of 0, only the hits are wanted."""

    def size(self, language: Language) -> int | None:
        """How many documents there are in the language, if that is known."""
        return None
