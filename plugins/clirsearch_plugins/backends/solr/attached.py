"""A core or collection with someone else's schema."""

import json
import time
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import Any

from clirsearch.plugin import (
    Alternative,
    Boolean,
    ConfigError,
    Document,
    Filter,
    Filters,
    Group,
    Hit,
    IndexReader,
    Ranking,
    Rarity,
    Selected,
    Selection,
    balance,
    unknown,
)
from clirsearch_plugins.backends.attachment import Attachment
from clirsearch_plugins.backends.solr.client import Collection, Parameters
from clirsearch_plugins.backends.solr.fields import Field, facet_counts
from clirsearch_plugins.backends.solr.schema import Schema
from clirsearch_plugins.backends.solr.statistics import Statistics
from clirsearch_plugins.renderers.lucene import NOTHING, escaped, phrase
from clirsearch_plugins.renderers.opensearch import TIE_BREAKER

_SCHEMA_SECONDS = 30  # for which it is kept, since its owner may add a field at any time
_PAGE = 500  # documents or ids in a request, under the default limit of 1,024 clauses
_MOST_SLICES = 997  # in which all documents are read: Solr hashes every id for each
_WRAPPING_CLAUSES = 4  # of the server's limit, left for what is put around the query
_SORT_VALUE = "_clirsearch_sort"


class Reader(IndexReader):
    def __init__(self, collection: Collection, attachment: Attachment, max_clauses: int) -> None:
        always = attachment.filter or []
        self._visible = [always] if isinstance(always, str) else always
        if not (isinstance(self._visible, list) and all(isinstance(e, str) for e in self._visible)):
            raise ConfigError(
                f"[backend.indexes.{attachment.language}]: filter must be a query in Solr's syntax,"
                ' such as "status:public", or a list of them'
            )
        self._collection, self._attachment = collection, attachment
        self._most = max_clauses // len(attachment.fields) - _WRAPPING_CLAUSES
        self._statistics = Statistics(collection, list(attachment.fields), self._visible)
        self._read = time.monotonic(), (schema := Schema(collection))
        if not schema.key:
            raise ConfigError(f"{attachment.index} has no uniqueKey, which reading it needs")
        self._key, self._id = schema.key, attachment.id or schema.key
        for name in (*attachment.fields, self._id):
            if not (field := schema.declared(name)).kind:
                raise ConfigError(
                    f"{attachment.index}: {unknown('field', name, schema.names or ())}"
                )
            if not field.can_search:
                raise ConfigError(f"{attachment.index}: the field {name!r} is not indexed")

    def count(self) -> int:
        return self._statistics.count()

    def holding(self, alternatives: Sequence[Alternative]) -> list[int]:
        return self._statistics.holding(alternatives)

    def field_names(self) -> set[str] | None:
        return self._schema().names

    def search(self, query: Boolean, limit: int, filters: Filters) -> Ranking:
        equal = tuple(Filter(name, "=", tuple(values)) for name, values in filters.items())
        return self.select(query, limit, Selection(equal))

    def select(self, query: Boolean | None, limit: int, selection: Selection) -> Selected:
        schema = self._schema()
        asked, weight = self._asked(query) if query is not None else ({"q": "*:*^=0"}, 1.0)
        # Another language's index may have a field that this one lacks.
        counted = [each for each in map(schema.field, selection.facets) if each.kind]
        self._attachment.check_facets(each.name for each in counted)
        if counted:
            # With macros off, Solr ignores `json.facet` unless the handler has defaults.
            wanted = {f"f{n}": each.facet() for n, each in enumerate(counted)}
            asked["json"] = json.dumps({"facet": wanted})
        ordered = [schema.field(each.field) for each in selection.sort]
        columns = [each.column("sorted") if each.kind else each for each in ordered]
        sort, listed = [], [*self._listed(), "score"]
        for n, (column, order) in enumerate(zip(columns, selection.sort, strict=True)):
            if column.kind:
                # Whatever the schema says of missing values, they come last.
                asked[f"has{n}"] = f"{escaped(column.name)}:*"
                way = "desc" if order.descending else "asc"
                sort += [f"exists(query($has{n})) desc", f"{column.name} {way}"]
                listed.append(f"{_SORT_VALUE}{n}:{column.sort_function(order.descending)}")
        answer = self._collection.search(
            {
                **asked,
                "fq": self._required(selection),
                "fl": listed,
                "rows": limit,
                "sort": ",".join([*sort, "score desc", f"{self._key} asc"]),
            }
        )
        found, facets = answer["response"]["docs"], answer.get("facets", {})
        return Selected(
            [Hit(self._document(each), each["score"] / weight) for each in found],
            answer["response"]["numFound"],
            [_sort_values(each, columns) for each in found],
            {
                each.name: facet_counts(facets.get(f"f{n}", {}).get("buckets", ()))
                for n, each in enumerate(counted)
            },
        )

    def get(self, ids: Sequence[str]) -> list[Document]:
        return self.get_passing(ids, Selection())

    def get_passing(self, ids: Sequence[str], selection: Selection) -> list[Document]:
        field, required = self._schema().declared(self._id), self._required(selection)
        batches = (ids[start : start + _PAGE] for start in range(0, len(ids), _PAGE))
        pages = (page for b in batches for page in self._pages(field.having(b), required))
        found = {each.id: each for page in pages for each in page}
        return [found[id] for id in dict.fromkeys(ids) if id in found]

    def documents(self) -> Iterator[Document]:
        """A random sort needs a field for it in the schema, and a hash of the key does not."""
        slices, random = min(self.count() // _PAGE + 1, _MOST_SLICES), Random(0)
        for n in random.sample(range(slices), slices):
            part = f"{{!hash cache=false workers={slices} worker={n}}}"
            filters = [*self._visible, part] if slices > 1 else self._visible
            for page in self._pages("*:*", filters, {"partitionKeys": self._key}):
                yield from random.sample(page, len(page))

    def _pages(
        self, query: str, filters: Sequence[str], more: Parameters | None = None
    ) -> Iterator[list[Document]]:
        asked = {"q": query, "fq": filters, "fl": self._listed(), "rows": _PAGE, **(more or {})}
        asked |= {"sort": f"{self._key} asc", "cursorMark": "*"}
        while True:
            answer = self._collection.search(asked, whole=True)
            yield (page := list(map(self._document, answer["response"]["docs"])))
            if len(page) < _PAGE:
                return
            asked["cursorMark"] = answer["nextCursorMark"]

    def _asked(self, query: Boolean) -> tuple[dict[str, Any], float]:
        """The query's parameters, and the weight of which a score is a share."""
        wanted = query.alternatives()
        # Each field has its own IDF, so that is divided out here and not by `balance`.
        rarity = {
            each: Rarity(n, 1.0) for each, n in zip(wanted, self.holding(wanted), strict=True)
        }
        tree, weight = balance(query, rarity, self.count(), self._most)
        idfs = self._statistics.idfs([each.text for each in tree.alternatives()])

        def leaf(each: Alternative) -> str:
            return " ".join(
                f"{escaped(name)}:{phrase(each)}^{each.weight * boost / idfs[each.text][name]:.8f}"
                for name, boost in self._attachment.fields.items()
            )

        parameters: dict[str, Any] = {}
        parameters["q"] = _written(tree, leaf, parameters) if tree != Boolean() else NOTHING
        return parameters, weight

    def _required(self, selection: Selection) -> list[str]:
        schema = self._schema()
        return [*self._visible, *(schema.field(e.field).passing(e) for e in selection.filters)]

    def _listed(self) -> list[str]:
        """`fl` reads other names as functions, so for those all is fetched and then dropped."""
        needed = self._attachment.needed()
        if needed is None or not all(n.isascii() and n.isidentifier() for n in needed):
            return ["*"]
        return [self._id, *needed]

    def _document(self, stored: dict[str, Any]) -> Document:
        own = {self._attachment.title, *self._attachment.shown}
        dropped = {"score", self._id, *self._read[1].unseen} - own
        kept = {n: v for n, v in stored.items() if not (n in dropped or n.startswith(_SORT_VALUE))}
        id = stored.get(self._id)
        if id is None:
            raise ConfigError(f"{self._attachment.index}: a document has no stored {self._id!r}")
        return self._attachment.document(id[0] if isinstance(id, list) else id, kept)

    def _schema(self) -> Schema:
        if time.monotonic() - self._read[0] > _SCHEMA_SECONDS:
            self._read = time.monotonic(), Schema(self._collection)
        return self._read[1]


def _written(
    node: Group | Boolean, leaf: Callable[[Alternative], str], parameters: dict[str, Any]
) -> str:
    """Each clause goes into `parameters`, so that no text is nested in other syntax."""

    def reference(text: str) -> str:
        parameters[name := f"clause{len(parameters)}"] = text
        return f"${name}"

    if isinstance(node, Group):
        either = reference(" ".join(map(leaf, node.alternatives)))
        return f"{{!maxscore tie={TIE_BREAKER} v={either}}}"
    clauses = {"must": node.must, "should": node.should, "must_not": node.must_not}
    listed = (
        f"{role}={reference(_written(each, leaf, parameters))}"
        for role, nodes in clauses.items()
        for each in nodes
    )
    return f"{{!bool {' '.join(listed)}}}"


def _sort_values(stored: Any, columns: Sequence[Field]) -> tuple[float | str | None, ...]:
    return tuple(each.sort_value(stored.get(f"{_SORT_VALUE}{n}")) for n, each in enumerate(columns))
