"""The OpenSearch indexes that clirsearch writes itself.

OpenSearch has no transactions. Each record therefore notes the write that added it and the one that
deleted it, and a reader sees the records of the write that its index folder names. What a failed
write left behind is never seen, and the next write clears it away."""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from clirsearch.plugin import (
    Alternative,
    Boolean,
    Document,
    Filters,
    IndexWriter,
    Language,
    Scores,
    StorageError,
    document_from_json,
    document_to_json,
    filter_term,
    filter_terms,
    id_key,
    replacing,
)
from clirsearch_plugins.backends.cluster import BUSY, pause
from clirsearch_plugins.backends.layout import flat_layout, stacked_layout
from clirsearch_plugins.backends.opensearch import terms
from clirsearch_plugins.backends.opensearch.client import Client, Refusal, is_partial, reason
from clirsearch_plugins.backends.opensearch.searching import Searching
from clirsearch_plugins.renderers.opensearch import Json

_FORMAT = 2
_BULK_BYTES, _BULK_ITEMS = 4_000_000, 1_000  # a request: larger is faster, until it is refused
_BYTES_PER_CHARACTER = 6  # a guess at what a text and its terms take in a request
_KEYS_PER_REQUEST = 5_000  # over _BULK_ITEMS, and under the server's default limit of 10,000 hits
_MAPPINGS = {
    "dynamic": "strict",
    "properties": {
        "id": {"type": "keyword"},
        "filters": {"type": "keyword", "doc_values": False},
        "text": {"type": "text", "analyzer": "terms"},
        "document": {"type": "keyword", "index": False, "doc_values": False},
        "added": {"type": "long"},
        "deleted": {"type": "long"},
    },
}


class Commit(NamedTuple):
    name: str
    """The index's."""
    write: int
    format: int = 1
    replaces: str = ""
    """The index that this one was rebuilt from. Readers may still use it until the next write."""

    @classmethod
    def read(cls, folder: Path) -> "Commit | None":
        path = folder / "opensearch.json"
        return cls(**json.loads(path.read_bytes())) if path.exists() else None

    @classmethod
    def first(cls, prefix: str, language: Language) -> "Commit":
        """With a random name, so that two deployments never share an index."""
        return cls(f"{prefix}-{language.name}-{os.urandom(4).hex()}", 0, _FORMAT)

    def successor(self) -> "Commit":
        """An empty index to replace this one. Every attempt gets the same name, and so clears
        away what a killed one left."""
        return Commit(f"{self.name}-v{_FORMAT}", 0, _FORMAT, self.name)

    def save(self, folder: Path) -> None:
        with replacing(folder / "opensearch.json") as draft:
            draft.write_text(json.dumps(self._asdict()), "utf-8")

    def visible(self) -> list[Json]:
        gone = {"bool": {"must_not": {"range": {"deleted": {"lte": self.write}}}}}
        return [{"range": {"added": {"lte": self.write}}}, gone]


class Reader(Searching):
    needs_every_document = True

    def __init__(
        self, client: Client, commit: Commit, language: Language, max_clauses: int
    ) -> None:
        super().__init__(client, commit.name, commit.visible(), max_clauses)
        is_flat = commit.format == 1
        self._layout = (flat_layout if is_flat else stacked_layout)(language)
        self._phrase_text = terms.flat_phrase_text if is_flat else terms.phrase_text

    def scores(self, query: Boolean, filters: Filters) -> Scores:
        """Pages in the order of the ids, which no concurrent write can shift."""
        asked, required, weight = self._asked(query, filters)
        options: Json = {"sort": "id", "track_scores": True, "stored_fields": "_none_"}
        hits: list[Json] = []
        while True:
            page = self._search(asked, required, size=_KEYS_PER_REQUEST, **options)["hits"]
            hits += page
            if len(page) < _KEYS_PER_REQUEST:
                keys = np.array([id_key(hit["sort"][0]) for hit in hits], np.uint64)
                return Scores(keys, np.array([hit["_score"] for hit in hits]) / weight)
            options["search_after"] = page[-1]["sort"]

    def leaf(self, alternative: Alternative) -> Json:
        pattern, slop = self._layout(alternative)
        text = self._phrase_text(pattern)
        return {
            "match_phrase": {"text": {"query": text, "slop": slop, "boost": alternative.weight}}
        }

    def having(self, field: str, values: Sequence[str]) -> Json:
        return {"terms": {"filters": [filter_term(field, value) for value in values]}}

    def with_ids(self, ids: Sequence[str]) -> Json:
        return {"terms": {"id": list(ids)}}

    def listing(self) -> tuple[Json, list[str]]:
        return {"match_all": {}}, ["id"]

    def document(self, hit: Json) -> Document:
        return document_from_json(hit["_source"]["document"])


class Writer(IndexWriter):
    def __init__(
        self, client: Client, folder: Path, language: Language, before: Commit, settings: Json
    ) -> None:
        self._client, self._folder, self._language = client, folder, language
        self._queue: list[tuple[str, list[Json]]] = []
        self._queued_bytes = 0
        self._deleted: list[str] = []
        self._before, self._name, self._write = before, before.name, before.write + 1
        if before.write:
            self._clear_away()
            return
        if before.replaces:
            self._drop(self._name)
        body = {"settings": {**settings, "analysis": terms.ANALYSIS}, "mappings": _MAPPINGS}
        try:
            client.call("PUT", self._name, body)
        except Refusal as refusal:  # the name is this writer's, so a lost attempt made the index
            if not (refusal.was_repeated and refusal.kind == "resource_already_exists_exception"):
                raise

    def add(self, document: Document) -> None:
        record = {
            "id": document.id,
            "filters": filter_terms(document),
            "text": terms.document_texts(document, self._language),
            "document": document_to_json(document),
            "added": self._write,
        }
        key = f"{blake2b(document.id.encode(), digest_size=16).hexdigest()}-{self._write}"
        size = _BYTES_PER_CHARACTER * len(document.text)
        self._send(document.id, _action("index", key), record, size=size)

    def delete(self, id: str) -> None:
        self._deleted.append(id)

    def commit(self) -> None:
        for start in range(0, len(self._deleted), _BULK_ITEMS):
            ids = {"terms": {"id": self._deleted[start : start + _BULK_ITEMS]}}
            for key in self._keys({"bool": {"filter": [ids, *self._before.visible()]}}):
                self._send(key, _action("update", key), {"doc": {"deleted": self._write}})
        self._flush()
        self._client.call("POST", f"{self._name}/_refresh")
        replaces = self._before.replaces if self._write == 1 else ""
        Commit(self._name, self._write, _FORMAT, replaces).save(self._folder)

    def abort(self) -> None:
        if self._write == 1:
            with suppress(StorageError):
                self._drop(self._name)

    def _drop(self, name: str) -> None:
        self._client.call("DELETE", f"{name}?ignore_unavailable=true")

    def _clear_away(self) -> None:
        """Undo a failed write, and drop the records that no reader can see any more."""
        if self._before.replaces:
            self._drop(self._before.replaces)
        self._client.call("POST", f"{self._name}/_refresh")
        unseen = [
            {"range": {"added": {"gte": self._write}}},
            {"range": {"deleted": {"lt": self._write}}},
        ]
        for query, action, *change in (
            ({"bool": {"should": unseen}}, "delete"),
            ({"range": {"deleted": {"gte": self._write}}}, "update", {"doc": {"deleted": None}}),
        ):
            while keys := self._keys(query):
                for key in keys:
                    self._send(key, _action(action, key), *change)
                self._flush()
                self._client.call("POST", f"{self._name}/_refresh")

    def _keys(self, query: Any) -> list[str]:
        body = {"query": query, "size": _KEYS_PER_REQUEST, "_source": False}
        answer = self._client.search(f"{self._name}/_search", body)
        if is_partial(answer):
            raise StorageError(f"shards of {self._name} are missing; nothing was changed")
        return [hit["_id"] for hit in answer["hits"]["hits"]]

    def _send(self, id: str, *lines: Any, size: int = 0) -> None:
        self._queue.append((id, list(lines)))
        self._queued_bytes += size
        if len(self._queue) >= _BULK_ITEMS or self._queued_bytes >= _BULK_BYTES:
            self._flush()

    def _flush(self) -> None:
        """A bulk request succeeds even if its items fail, so each item is checked."""
        waiting, self._queue, self._queued_bytes = self._queue, [], 0
        for attempt in range(self._client.retries + 1 if waiting else 0):
            lines = [line for _, each in waiting for line in each]
            items = self._client.call("POST", f"{self._name}/_bulk", lines=lines)["items"]
            results = [next(iter(item.values())) for item in items]
            failed = [(sent, r) for sent, r in zip(waiting, results, strict=True) if "error" in r]
            for (id, _), result in failed:
                if result["status"] not in BUSY or attempt == self._client.retries:
                    raise StorageError(f"OpenSearch refused {id!r}: {reason(result['error'])}")
            if not (waiting := [sent for sent, _ in failed]):
                return
            pause(attempt)


def _action(name: str, key: str) -> Json:
    """The key makes it safe to repeat. An update may collide with its own earlier attempt."""
    return {name: {"_id": key, **({"retry_on_conflict": 3} if name == "update" else {})}}
