"""Finds what was meant by a word that finds nothing."""

from collections.abc import Sequence

from clirsearch.query.collection import Collection
from clirsearch.query.context import Context
from clirsearch.text.editing import Edit
from clirsearch.values import Word


def corrections(words: Sequence[Word], context: Context, collection: Collection) -> list[Edit]:
    """Edits of `context.query` that touch only `words` and the marks beside them."""
    return []
