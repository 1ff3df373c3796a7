"""The fields of a collection, as its Schema API tells them."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import Any

from clirsearch.plugin import StorageError
from clirsearch_plugins.backends.solr.client import Collection
from clirsearch_plugins.backends.solr.fields import Field

_KINDS = {  # by the end of the type's class
    ("TextField",): "text",
    ("StrField",): "string",
    ("BoolField",): "boolean",
    ("IntPointField", "TrieIntField"): "integer",
    ("LongPointField", "TrieLongField"): "long",
    ("FloatPointField", "TrieFloatField", "DoublePointField", "TrieDoubleField"): "float",
    ("DatePointField", "TrieDateField", "DateRangeField"): "date",
}
_INTERNAL = {"_version_", "_root_", "_nest_path_", "_nest_parent_"}


class Schema:
    def __init__(self, collection: Collection) -> None:
        def listed(path: str, key: str) -> dict[str, Any]:
            answer = collection.call("GET", f"schema/{path}", {"showDefaults": "true"})
            return {each["name"]: each for each in answer[key]}

        whole = collection.call("GET", "schema", {}).get("schema")
        if not whole:
            raise StorageError(f"{collection.name} gives no schema; check [backend] nodes")
        self._collection = collection
        self.key: str = whole.get("uniqueKey", "")
        self._classes = {each["name"]: each["class"] for each in whole["fieldTypes"]}
        self._declared = listed("fields", "fields")
        self._dynamic = listed("dynamicfields", "dynamicFields")
        copies = [(each["source"], each["dest"]) for each in whole.get("copyFields", ())]
        sources = Counter(copy for _, copy in copies)
        self._twins = {
            name: copy
            for name, copy in copies
            if sources[copy] == 1
            and "*" not in name + copy
            and (self.declared(name).kind, self.declared(copy).kind) == ("text", "string")
        }
        self.unseen = _INTERNAL | set(self._twins.values())
        """A twin goes by its source's name only, so that hiding a field hides its copy."""

    def field(self, name: str) -> Field:
        """As a searcher may name it."""
        if name in self.unseen:
            return Field(name)
        twin = self.declared(self._twins[name]) if name in self._twins else None
        return replace(self.declared(name), twin=twin if twin and twin.can_search else None)

    def declared(self, name: str) -> Field:
        patterns = [each for each in self._dynamic if _fits(name, each)]
        own = self._declared.get(name) or self._dynamic.get(max(patterns, key=len, default=""))
        if not own:
            return Field(name)
        java_class = self._classes[own["type"]]
        kind = next((kind for ends, kind in _KINDS.items() if java_class.endswith(ends)), "other")
        has_values, is_multivalued = bool(own.get("docValues")), bool(own.get("multiValued"))
        is_uninverted = own.get("indexed") and own.get("uninvertible", True) and kind != "text"
        can_search = bool(own.get("indexed")) or has_values
        return Field(name, kind, can_search, has_values or bool(is_uninverted), is_multivalued)

    @cached_property
    def names(self) -> set[str] | None:
        """With the dynamic fields that are in use. Each shard knows only its own."""
        names = set(self._declared)
        try:
            for core in self._cores() if self._dynamic else ():
                asked = {"numTerms": 0, "distrib": "false"}
                names.update(core.call("GET", "admin/luke", asked).get("fields", ()))
        except StorageError:
            return None
        return names - self.unseen

    def _cores(self) -> list[Collection]:
        """Any node passes a request on to the one that has the core."""
        answer = self._collection.search({"q": "*:*", "rows": 0, "shards.info": "true"}, whole=True)
        addresses = [each["shardAddress"] for each in answer.get("shards.info", {}).values()]
        names = [each.rstrip("/").rpartition("/")[2] for each in addresses]
        return [replace(self._collection, name=name) for name in names] or [self._collection]


def _fits(name: str, pattern: str) -> bool:
    return name.endswith(pattern[1:]) if pattern[0] == "*" else name.startswith(pattern[:-1])
