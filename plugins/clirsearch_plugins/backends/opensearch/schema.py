"""Someone else's mapping: its fields, and where in `_source` their values are."""

import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from clirsearch_plugins.backends.opensearch.client import Client, Refusal
from clirsearch_plugins.backends.opensearch.mapped import Capabilities
from clirsearch_plugins.renderers.opensearch import Json

_KEEP_SECONDS = 30  # its owner may add a field at any time


@dataclass(frozen=True)
class Schema:
    capabilities: Capabilities
    origins: Mapping[str, Sequence[str]]
    """For an alias or a target of `copy_to`, the fields that hold its values."""
    read_at: float

    @classmethod
    def read(cls, client: Client, index: str) -> "Schema":
        capabilities = client.call("GET", f"{index}/_field_caps?fields=*")["fields"]
        try:
            indexes = client.call("GET", f"{index}/_mapping")
        except Refusal as refusal:
            if refusal.status != 403:  # a user who may search need not be allowed the mapping
                raise
            indexes = {}
        origins: dict[str, dict[str, None]] = defaultdict(dict)
        for each in indexes.values():
            for name, origin in _links(each["mappings"]):
                origins[name][origin] = None
        return cls(capabilities, {n: list(own) for n, own in origins.items()}, time.monotonic())

    @property
    def is_stale(self) -> bool:
        return time.monotonic() - self.read_at > _KEEP_SECONDS

    def stored_as(self, name: str) -> list[str]:
        """The paths in `_source` that a field's values come from, its own first."""
        parent = name.rpartition(".")[0]
        if self.capabilities.get(parent, {}).keys() - {"object", "nested", "flattened"}:
            name = parent  # a sub-field, such as body.stemmed
        return [name, *self.origins.get(name, ())]


def _links(mapping: Json, prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, field in mapping.get("properties", {}).items():
        if field.get("type") == "alias":
            yield prefix + key, field["path"]
        yield from ((target, prefix + key) for target in field.get("copy_to", ()))
        yield from _links(field, f"{prefix}{key}.")
