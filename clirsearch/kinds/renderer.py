"""Writes a query in another engine's language."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from clirsearch.errors import QueryError
from clirsearch.kinds.component import Component
from clirsearch.tree import Boolean

Fields = str | Sequence[str] | Mapping[str, float]
"""Names, each with an optional boost as in `title^2`, or boosts by name."""

_MOST_BOOST = 1e6


class Renderer(Component, ABC):
    """Writes a query's tree in another engine's language, for `Engine.render`.

    Example:
        >>> class Words(Renderer):
        ...     name = "words"
        ...
        ...     def render(self, query, fields, schema=None):
        ...         return [each.text for group in query.groups() for each in group.alternatives]
    """

    kind = "query format"

    @abstractmethod
    def render(self, query: Boolean, fields: Mapping[str, float], schema: Any = None) -> Any:
        """`query` over `fields` with their boosts, or over the default field if there are none.

        Each alternative's weight is its whole boost. An empty `query` must match nothing.
        `schema` is whatever the caller passed to describe the index."""


def boosts_by_field(fields: Fields) -> dict[str, float]:
    listed = [fields] if isinstance(fields, str) else fields
    if isinstance(listed, Mapping):
        listed = [f"{name}^{boost}" for name, boost in listed.items()]
    boosts = {}
    for text in listed:
        name, _, boost = text.partition("^")
        try:
            boosts[name] = float(boost or 1)
        except ValueError:
            boosts[name] = math.nan
        if not (name and 0 < boosts[name] < _MOST_BOOST):
            raise QueryError(f"{text!r:.80} is not a field such as title, or title^2 with a boost")
    return boosts
