"""An index with someone else's mapping."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from clirsearch.plugin import (
    Alternative,
    Boolean,
    ConfigError,
    Document,
    Filter,
    Hit,
    Selected,
    Selection,
)
from clirsearch_plugins.backends.attachment import Attachment, stored_text
from clirsearch_plugins.backends.opensearch.client import Client
from clirsearch_plugins.backends.opensearch.mapped import MappedField, filterable, nested, nesting
from clirsearch_plugins.backends.opensearch.schema import Schema
from clirsearch_plugins.backends.opensearch.searching import Searching
from clirsearch_plugins.renderers.opensearch import Json, phrase

_SHUFFLED = {"function_score": {"random_score": {"seed": 1, "field": "_seq_no"}}}


class Reader(Searching):
    def __init__(self, client: Client, attachment: Attachment, max_clauses: int) -> None:
        always = attachment.filter
        always = {"query_string": {"query": always}} if isinstance(always, str) else always
        most = max_clauses // len(attachment.fields)
        super().__init__(client, attachment.index, [always] if always else [], most)
        self._attachment = replace(attachment, id="") if attachment.id == "_id" else attachment
        self._schema = Schema.read(client, self._index)
        # A search of a field that is not there would find nothing and say nothing.
        mapped = self._schema.capabilities
        for name in attachment.fields:
            if name not in mapped and "*" not in name:
                valid = ", ".join(sorted(each for each in mapped if "text" in mapped[each]))
                raise ConfigError(f"{attachment.index} has no field {name!r}; it has {valid}")
        self._by_nesting: dict[str, dict[str, float]] = defaultdict(dict)
        for name, boost in attachment.fields.items():
            self._by_nesting[nesting(name, mapped)][name] = boost

    def field_names(self) -> set[str] | None:
        return filterable(self._recent_schema().capabilities)

    def select(self, query: Boolean | None, limit: int, selection: Selection) -> Selected:
        # Another language's index may have a field that this one lacks.
        orders = [(self._field(each.field), each) for each in selection.sort]
        counted = [each for each in map(self._field, selection.facets) if each.types]
        self._attachment.check_facets(each.name for each in counted)
        required = self._required(selection)
        asked: Json = {"match_all": {"boost": 0}}
        weight = 1.0
        if query is not None:
            clauses = 2 * (len(orders) + sum(len(each.values) for each in selection.filters))
            asked, _, weight = self._asked(query, {}, clauses)
        options: Json = {"aggs": {str(n): each.aggregation() for n, each in enumerate(counted)}}
        if sort := [field.sort(order) for field, order in orders if field.types]:
            options |= {"sort": [*sort, "_score"], "track_scores": True}
            # The sort value of a missing number is a number too, so a named query must tell.
            named = [{"bool": {"filter": field.held(), "_name": field.name}} for field, _ in orders]
            required.append({"bool": {"filter": {"match_all": {}}, "should": named}})
        answer = self._answer(asked, required, size=limit, **options)
        hits, buckets = answer["hits"]["hits"], answer.get("aggregations", {})
        return Selected(
            [Hit(self.document(hit), hit["_score"] / weight) for hit in hits],
            answer["hits"]["total"]["value"],
            [_sort_values(hit, [field for field, _ in orders]) for hit in hits],
            {each.name: each.counts(buckets[str(n)]) for n, each in enumerate(counted)},
        )

    def get_passing(self, ids: Sequence[str], selection: Selection) -> list[Document]:
        return self._get(ids, self._required(selection))

    def leaf(self, alternative: Alternative) -> Json:
        parts = [nested(path, phrase(alternative, own)) for path, own in self._by_nesting.items()]
        return {"dis_max": {"queries": parts}} if parts[1:] else parts[0]

    def having(self, field: str, values: Sequence[str]) -> Json:
        return self._field(field).having(values)

    def with_ids(self, ids: Sequence[str]) -> Json:
        field = self._attachment.id
        return self._field(field).equal(ids) if field else {"ids": {"values": list(ids)}}

    def listing(self) -> tuple[Json, list[str]]:
        return _SHUFFLED, ["_score", "_seq_no"]

    def source(self) -> Json | bool:
        if (needed := self._attachment.needed()) is None:
            return True
        return {"includes": sorted({p for name in needed for p in self._schema.stored_as(name)})}

    def document(self, hit: Json) -> Document:
        stored, attachment = hit.get("_source", {}), self._attachment
        titles = self._schema.stored_as(attachment.title)
        copied = {}
        for name in {attachment.id, attachment.title, *attachment.shown} - {""}:
            if (paths := self._schema.stored_as(name))[1:]:
                is_text = name not in (attachment.id, attachment.title)
                texts = (stored_text(stored, p) for p in paths if not (is_text and p in titles))
                copied[name] = "\n".join(filter(None, texts))
        stored = stored | copied
        id = stored_text(stored, attachment.id) if attachment.id else ""
        return attachment.document(id or hit["_id"], stored)

    def _required(self, selection: Selection) -> list[Json]:
        if any(map(self._needs_new_schema, selection.filters)):
            self._schema = Schema.read(self._client, self._index)
        return [self._field(each.field).passing(each) for each in selection.filters]

    def _needs_new_schema(self, condition: Filter) -> bool:
        """On a field that was added a moment ago, a forced filter could let too much through."""
        return condition.is_forced and condition.field not in self._schema.capabilities

    def _field(self, name: str) -> MappedField:
        return MappedField.of(name, self._recent_schema().capabilities)

    def _recent_schema(self) -> Schema:
        if self._schema.is_stale:
            self._schema = Schema.read(self._client, self._index)
        return self._schema


def _sort_values(hit: Json, fields: Sequence[MappedField]) -> tuple[float | str | None, ...]:
    given = iter(hit.get("sort", ()))
    values = [(field, next(given) if field.types else None) for field in fields]
    held = hit.get("matched_queries", ())
    return tuple(field.sort_value(value) if field.name in held else None for field, value in values)
