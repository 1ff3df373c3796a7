"""A reader that sees only the documents which pass some filters."""

from collections.abc import Iterator, Sequence
from itertools import islice

from clirsearch.document import Document
from clirsearch.folder.snapshot import Snapshot
from clirsearch.kinds.backend import Filters, IndexReader, Ranking
from clirsearch.kinds.selection import Filter, Selection
from clirsearch.tree import Boolean
from clirsearch.values import Hit

_AT_ONCE = 500  # ids in one request


class Restricted(IndexReader):
    """Serves what is asked while a query is read, so that no hidden word is suggested."""

    def __init__(self, snapshot: Snapshot, code: str, filters: tuple[Filter, ...]) -> None:
        self._snapshot, self._code, self._reader = snapshot, code, snapshot.readers[code]
        self._selection = Selection(filters)

    def count(self) -> int:
        return self._reader.count()

    def search(self, query: Boolean, limit: int, filters: Filters) -> Ranking:
        selection = Selection(self._selection.filters + Filter.all_of(filters))
        if self._snapshot.is_attached:
            found = self._reader.select(query, limit, selection)
            return Ranking(found.hits, found.total)
        if (equalities := selection.equalities) is not None:
            return self._reader.search(query, limit, equalities)
        catalogue = self._snapshot.catalogue
        keys, scores = self._reader.scores(query, {})
        rows = catalogue.rows(self._code, keys)
        allowed = catalogue.allowed(selection.filters)[rows]
        best = (-scores[allowed]).argsort()[:limit]
        ids = list(map(catalogue.id, rows[allowed][best].tolist()))
        score_of = dict(zip(ids, scores[allowed][best].tolist(), strict=True))
        hits = [Hit(each, score_of[each.id]) for each in self._reader.get(ids)]
        return Ranking(sorted(hits, key=lambda hit: -hit.score), int(allowed.sum()))

    def get(self, ids: Sequence[str]) -> list[Document]:
        return self._reader.get_passing(ids, self._selection)

    def documents(self) -> Iterator[Document]:
        documents = self._reader.documents()
        while ids := [each.id for each in islice(documents, _AT_ONCE)]:
            yield from self.get(ids)
