"""Finishes a query's last word."""

from collections.abc import Sequence
from typing import NamedTuple

from clirsearch.query.context import Context
from clirsearch.values import Word


class Completion(NamedTuple):
    start: int
    """Of the unfinished word, which runs to the query's end."""
    words: Sequence[tuple[str, float]]
    """The likeliest first, each with its weight in the search, from 1 down."""


def completion(words: Sequence[Word], context: Context) -> Completion | None:
    """What the end of `context.query` may go on to be."""
    return None
