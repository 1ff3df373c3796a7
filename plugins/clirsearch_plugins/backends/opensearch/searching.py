"""Reading an index, whoever wrote it."""

import logging
import time
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar
from urllib.parse import quote

from clirsearch.plugin import (
    Alternative,
    Boolean,
    Document,
    Filters,
    Hit,
    IndexReader,
    Ranking,
    Rarity,
    StorageError,
    balance,
)
from clirsearch_plugins.backends.opensearch.client import Client, is_partial, reason
from clirsearch_plugins.renderers.opensearch import Json, query_dsl

log = logging.getLogger("clirsearch")
_EXACT_STATISTICS = "search_type=dfs_query_then_fetch"  # the same IDF on every shard
_KEEP_SECONDS = 300  # for counts, since the index changes without a word
_MOST_KEPT = 100_000  # counts: more save requests and cost memory
_WRAPPING_CLAUSES = 4  # of the server's limit, left for what is put around the query
_IDS_PER_REQUEST = 1_000  # times _HITS_PER_ID, the server's default limit of hits
_HITS_PER_ID = 10  # an id in a text field also finds the ids that contain it
_PAGE_DOCUMENTS = 500  # a page: more save requests and make each reply larger


class Searching(IndexReader):
    needs_every_document: ClassVar[bool] = False
    """Whether `documents` must fail if a shard is missing, since an index is rebuilt from them."""

    def __init__(self, client: Client, index: str, visible: Sequence[Json], most: int) -> None:
        self._client, self._index = client, quote(index, safe=",*")
        self._visible, self._most = list(visible), most
        self._known: tuple[float, int, dict[Alternative, Rarity]] = (-_KEEP_SECONDS, 0, {})

    @abstractmethod
    def leaf(self, alternative: Alternative) -> Json: ...

    @abstractmethod
    def having(self, field: str, values: Sequence[str]) -> Json: ...

    @abstractmethod
    def with_ids(self, ids: Sequence[str]) -> Json: ...

    @abstractmethod
    def document(self, hit: Json) -> Document: ...

    @abstractmethod
    def listing(self) -> tuple[Json, list[str]]:
        """A query for all documents, and a sort that gives each a place of its own."""

    def source(self) -> Json | bool:
        """What of a hit's `_source` to ask for."""
        return True

    def count(self) -> int:
        return self._recent()[0]

    def holding(self, alternatives: Sequence[Alternative]) -> list[int]:
        rarity = self._rarity(alternatives)[1]
        return [int(rarity[each].documents) for each in alternatives]

    def search(self, query: Boolean, limit: int, filters: Filters) -> Ranking:
        asked, required, weight = self._asked(query, filters)
        found = self._search(asked, required, size=limit)
        hits = [Hit(self.document(hit), hit["_score"] / weight) for hit in found["hits"]]
        return Ranking(hits, found["total"]["value"])

    def get(self, ids: Sequence[str]) -> list[Document]:
        return self._get(ids, ())

    def documents(self) -> Iterator[Document]:
        """Each page names where it starts, so one can be asked for again, unlike a scroll's."""
        query, sort = self.listing()
        options: Json = {"sort": sort, "whole": self.needs_every_document}
        while hits := self._search(query, size=_PAGE_DOCUMENTS, **options)["hits"]:
            yield from map(self.document, hits)
            options["search_after"] = hits[-1]["sort"]

    def _get(self, ids: Sequence[str], filters: Sequence[Json]) -> list[Document]:
        """A partial answer would make a replacement look like a new document, so it is an error."""
        documents: list[Document] = []
        for start in range(0, len(ids), _IDS_PER_REQUEST):
            batch = dict.fromkeys(ids[start : start + _IDS_PER_REQUEST])
            size = _HITS_PER_ID * len(batch)
            hits = self._search(self.with_ids(list(batch)), filters, size=size, whole=True)["hits"]
            documents += (each for each in map(self.document, hits) if each.id in batch)
        return documents

    def _asked(
        self, query: Boolean, filters: Filters, other_clauses: int = 0
    ) -> tuple[Json, list[Json], float]:
        """The query, its filters, and the weight of which a score is a share."""
        documents, rarity = self._rarity(query.alternatives())
        most = self._most - len(filters) - other_clauses - _WRAPPING_CLAUSES
        tree, weight = balance(query, rarity, documents, most)
        required = [self.having(field, values) for field, values in filters.items()]
        return query_dsl(tree, self.leaf), required, weight

    def _within(self, query: Json, filters: Sequence[Json] = ()) -> Json:
        return {"bool": {"must": query, "filter": [*self._visible, *filters]}}

    def _search(self, query: Json, filters: Sequence[Json] = (), **options: Any) -> Any:
        return self._answer(query, filters, **options)["hits"]

    def _answer(
        self,
        query: Json,
        filters: Sequence[Json] = (),
        *,
        size: int,
        whole: bool = False,
        **options: object,
    ) -> Any:
        body = {"query": self._within(query, filters), "size": size, "track_total_hits": True}
        if (source := self.source()) is not True:
            body["_source"] = source
        answer = self._client.search(f"{self._index}/_search?{_EXACT_STATISTICS}", body | options)
        if is_partial(answer):
            shards = answer["_shards"]
            message = (
                f"only {shards['successful']} of {shards['total']} shards of {self._index} answered"
            )
            if whole:
                raise StorageError(f"{message}; try again when the cluster is whole")
            log.warning("%s, so hits may be missing", message)
        return answer

    def _recent(self) -> tuple[int, dict[Alternative, Rarity]]:
        """The number of documents, and the alternatives that have been counted since."""
        since, documents, known = self._known
        if time.monotonic() - since > _KEEP_SECONDS or len(known) > _MOST_KEPT or not documents:
            documents, known = int(self._search({"match_all": {}}, size=0)["total"]["value"]), {}
            self._known = time.monotonic(), documents, known
        return documents, known

    def _rarity(self, wanted: Sequence[Alternative]) -> tuple[int, dict[Alternative, Rarity]]:
        """One request counts the alternatives not seen lately. The server's explanation of a hit
        gives their IDF, whatever its analyzer made of them."""
        documents, known = self._recent()
        plain = {each: Alternative(each.text, 1.0, each.slop) for each in wanted}
        missing = list(set(plain.values()) - known.keys())
        asked = {"size": 1, "explain": True, "_source": False, "track_total_hits": True}
        bodies = [{"query": self._within(self.leaf(each)), **asked} for each in missing]
        answers = self._client.multi_search(f"{self._index}/_msearch?{_EXACT_STATISTICS}", bodies)
        fresh = {}
        for each, answer in zip(missing, answers, strict=True):
            if "error" in answer:
                raise StorageError(f"{self._index} cannot be searched: {reason(answer['error'])}")
            hits = answer["hits"]
            idf = _idf(hits["hits"][0]["_explanation"]) if hits["hits"] else 0.0
            fresh[each] = Rarity(hits["total"]["value"], idf or 1.0)
            if not is_partial(answer):
                known[each] = fresh[each]
        return documents, {each: fresh.get(key) or known[key] for each, key in plain.items()}


def _idf(explanation: Json) -> float:
    if explanation["description"].startswith("idf"):
        return float(explanation["value"])
    return max(map(_idf, explanation.get("details", ())), default=0.0)
