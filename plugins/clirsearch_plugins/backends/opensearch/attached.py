"""An index with someone else's mapping."""

from collections.abc import Sequence

from clirsearch.plugin import Alternative, Boolean, ConfigError, Document, Hit, Selected, Selection
from clirsearch_plugins.backends.attachment import Attachment
from clirsearch_plugins.backends.opensearch.client import Client
from clirsearch_plugins.backends.opensearch.mapped import Capabilities, MappedField, filterable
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
        mapped = self._read_mapping()
        for name in attachment.fields:
            if name not in mapped and "*" not in name:
                valid = ", ".join(sorted(each for each in mapped if "text" in mapped[each]))
                raise ConfigError(f"{attachment.index} has no field {name!r}; it has {valid}")

    def field_names(self) -> set[str] | None:
        return filterable(self._read_mapping())

    def select(self, query: Boolean | None, limit: int, selection: Selection) -> Selected:
        required = self._required(selection)
        asked: Json = {"match_all": {"boost": 0}}
        weight = 1.0
        if query is not None:
            clauses = sum(len(each.values) for each in selection.filters)
            asked, _, weight = self._asked(query, {}, clauses)
        # Another language's index may have a field that this one lacks.
        orders = [(self._field(each.field), each) for each in selection.sort]
        counted = [each for each in map(self._field, selection.facets) if each.types]
        options: Json = {"aggs": {str(n): each.aggregation() for n, each in enumerate(counted)}}
        if sort := [field.sort(order) for field, order in orders if field.types]:
            # The sort value of a missing number is a number too, so the field itself must tell.
            columns = sorted({name for each in sort for name in each})
            options |= {"sort": [*sort, "_score"], "track_scores": True, "docvalue_fields": columns}
        answer = self._answer(asked, required, size=limit, **options)
        hits, buckets = answer["hits"]["hits"], answer.get("aggregations", {})
        return Selected(
            [Hit(self.document(hit), hit["_score"] / weight) for hit in hits],
            answer["hits"]["total"]["value"],
            [_sort_values(hit, [field for field, _ in orders]) for hit in hits],
            {each.name: each.counts(buckets[str(n)]["buckets"]) for n, each in enumerate(counted)},
        )

    def get_passing(self, ids: Sequence[str], selection: Selection) -> list[Document]:
        return self._get(ids, self._required(selection))

    def leaf(self, alternative: Alternative) -> Json:
        return phrase(alternative, self._attachment.fields)

    def having(self, field: str, values: Sequence[str]) -> Json:
        return self._field(field).having(values)

    def with_ids(self, ids: Sequence[str]) -> Json:
        field = self._attachment.id
        return self.having(field, ids) if field else {"ids": {"values": list(ids)}}

    def document(self, hit: Json) -> Document:
        stored = hit.get("_source", {})
        return self._attachment.document(stored.get(self._attachment.id, hit["_id"]), stored)

    def _required(self, selection: Selection) -> list[Json]:
        return [self._field(each.field).passing(each) for each in selection.filters]

    def _field(self, name: str) -> MappedField:
        return MappedField.of(name, self._mapped if name in self._mapped else self._read_mapping())

    def _read_mapping(self) -> Capabilities:
        """Its owner may add a field at any time."""
        path = f"{self._index}/_field_caps?fields=*"
        mapped: Capabilities = self._client.call("GET", path)["fields"]
        self._mapped = mapped
        return mapped


def _sort_values(hit: Json, fields: Sequence[MappedField]) -> tuple[float | str | None, ...]:
    given = iter(hit.get("sort", ()))
    values = [(field, next(given) if field.types else None) for field in fields]
    held = hit.get("fields", {})
    return tuple(
        field.sort_value(value) if field.whole in held else None for field, value in values
    )
