"""An index with someone else's mapping."""

from collections.abc import Sequence

from clirsearch.plugin import Alternative, ConfigError, Document
from clirsearch_plugins.backends.attachment import Attachment
from clirsearch_plugins.backends.opensearch.client import Client
from clirsearch_plugins.backends.opensearch.searching import Searching
from clirsearch_plugins.renderers.opensearch import Json, phrase


class Reader(Searching):
    def __init__(self, client: Client, attachment: Attachment, max_clauses: int) -> None:
        always = attachment.filter
        always = {"query_string": {"query": always}} if isinstance(always, str) else always
        most = max_clauses // len(attachment.fields)
        super().__init__(client, attachment.index, [always] if always else [], most)
        self._attachment = attachment
        # A search of a field that is not there would find nothing and say nothing.
        mapped = client.call("GET", f"{self._index}/_field_caps?fields=*")["fields"]
        for name in attachment.fields:
            if name not in mapped and "*" not in name:
                valid = ", ".join(sorted(each for each in mapped if "text" in mapped[each]))
                raise ConfigError(f"{attachment.index} has no field {name!r}; it has {valid}")

    def leaf(self, alternative: Alternative) -> Json:
        return phrase(alternative, self._attachment.fields)

    def having(self, field: str, values: Sequence[str]) -> Json:
        either = [{"match_phrase": {field: value}} for value in values] or [{"match_none": {}}]
        return {"bool": {"should": either}}

    def with_ids(self, ids: Sequence[str]) -> Json:
        field = self._attachment.id
        return self.having(field, ids) if field else {"ids": {"values": list(ids)}}

    def document(self, hit: Json) -> Document:
        stored = hit.get("_source", {})
        return self._attachment.document(stored.get(self._attachment.id, hit["_id"]), stored)
