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

from clirsearch.plugin import (
    Alternative,
    Document,
    IndexWriter,
    Language,
    StorageError,
    document_from_json,
    document_to_json,
    filter_term,
    filter_terms,
    replacing,
)
from clirsearch_plugins.backends.flat import flat_patterns, flat_texts
from clirsearch_plugins.backends.opensearch.client import BUSY, Client, is_partial, pause, reason
from clirsearch_plugins.backends.opensearch.searching import Searching
from clirsearch_plugins.renderers.opensearch import Json

_GAP = "_"  # stands for any one term in a phrase
_BULK_BYTES, _BULK_ITEMS = 4_000_000, 1_000  # a request: larger is faster, until it is refused
_BYTES_PER_CHARACTER = 6  # a guess at what a text and its terms take in a request
_KEYS_PER_REQUEST = 5_000  # over _BULK_ITEMS, and under the server's default limit of 10,000 hits
_ANALYSIS = {
    "filter": {"gaps": {"type": "stop", "stopwords": [_GAP]}},
    "analyzer": {"terms": {"tokenizer": "whitespace", "filter": ["gaps"]}},
}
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

    @classmethod
    def read(cls, folder: Path) -> "Commit | None":
        path = folder / "opensearch.json"
        return cls(**json.loads(path.read_bytes())) if path.exists() else None

    def save(self, folder: Path) -> None:
        with replacing(folder / "opensearch.json") as draft:
            draft.write_text(json.dumps(self._asdict()), "utf-8")

    def visible(self) -> list[Json]:
        gone = {"bool": {"must_not": {"range": {"deleted": {"lte": self.write}}}}}
        return [{"range": {"added": {"lte": self.write}}}, gone]


class Reader(Searching):
    def __init__(
        self, client: Client, commit: Commit, language: Language, max_clauses: int
    ) -> None:
        super().__init__(client, commit.name, commit.visible(), max_clauses)
        self._layout = flat_patterns(language)

    def leaf(self, alternative: Alternative) -> Json:
        pattern, slop = self._layout(alternative)
        terms = dict(pattern)
        text = " ".join(terms.get(place, _GAP) for place in range(max(terms, default=0) + 1))
        return {
            "match_phrase": {"text": {"query": text, "slop": slop, "boost": alternative.weight}}
        }

    def having(self, field: str, values: Sequence[str]) -> Json:
        return {"terms": {"filters": [filter_term(field, value) for value in values]}}

    def with_ids(self, ids: Sequence[str]) -> Json:
        return {"terms": {"id": list(ids)}}

    def document(self, hit: Json) -> Document:
        return document_from_json(hit["_source"]["document"])


class Writer(IndexWriter):
    def __init__(
        self, client: Client, folder: Path, language: Language, prefix: str, settings: Json
    ) -> None:
        self._client, self._folder, self._language = client, folder, language
        self._queue: list[tuple[str, list[Json]]] = []
        self._queued_bytes = 0
        self._deleted: list[str] = []
        # A random name, so that two deployments never share an index.
        fresh = Commit(f"{prefix}-{language.name}-{os.urandom(4).hex()}", 0)
        self._before = Commit.read(folder) or fresh
        self._name, self._write = self._before.name, self._before.write + 1
        if self._before is fresh:
            body = {"settings": {**settings, "analysis": _ANALYSIS}, "mappings": _MAPPINGS}
            client.call("PUT", self._name, body)
        else:
            self._clear_away()

    def add(self, document: Document) -> None:
        record = {
            "id": document.id,
            "filters": filter_terms(document),
            "text": flat_texts(document, self._language),
            "document": document_to_json(document),
            "added": self._write,
        }
        key = f"{blake2b(document.id.encode(), digest_size=16).hexdigest()}-{self._write}"
        size = _BYTES_PER_CHARACTER * len(document.text)
        self._send(document.id, {"index": {"_id": key}}, record, size=size)

    def delete(self, id: str) -> None:
        self._deleted.append(id)

    def commit(self) -> None:
        for start in range(0, len(self._deleted), _BULK_ITEMS):
            ids = {"terms": {"id": self._deleted[start : start + _BULK_ITEMS]}}
            for key in self._keys({"bool": {"filter": [ids, *self._before.visible()]}}):
                self._send(key, {"update": {"_id": key}}, {"doc": {"deleted": self._write}})
        self._flush()
        self._client.call("POST", f"{self._name}/_refresh")
        Commit(self._name, self._write).save(self._folder)

    def abort(self) -> None:
        if self._write == 1:
            with suppress(StorageError):
                self._client.call("DELETE", self._name)

    def _clear_away(self) -> None:
        """Undo a failed write, and drop the records that no reader can see any more."""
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
                    self._send(key, {action: {"_id": key}}, *change)
                self._flush()
                self._client.call("POST", f"{self._name}/_refresh")

    def _keys(self, query: Any) -> list[str]:
        body = {"query": query, "size": _KEYS_PER_REQUEST, "_source": False}
        answer = self._client.call("POST", f"{self._name}/_search", body)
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
