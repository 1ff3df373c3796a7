"""Writes a query in another engine's language."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from clirsearch.kinds.component import Component
from clirsearch.tree import Boolean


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
