"""Lists all of a query's matches, for a search whose hits are not simply the best records."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from clirsearch import limits
from clirsearch.document import Document
from clirsearch.folder.catalogue.columns import Rows
from clirsearch.folder.config import RankingWeights
from clirsearch.folder.records import Part
from clirsearch.folder.snapshot import Snapshot
from clirsearch.kinds.measures import Floats
from clirsearch.kinds.selection import Order, Selection
from clirsearch.search.grouping import Grouping
from clirsearch.search.judging import Judge, Judged
from clirsearch.tree import Boolean
from clirsearch.values import Hit, Version


class Page(NamedTuple):
    """Records' hits, and what was counted over all pages."""

    hits: list[Hit]
    total: int
    facets: Mapping[str, Mapping[str, int]]


class Listing:
    """Works on the catalogue's rows, and reads only the records that are judged or shown."""

    def __init__(
        self,
        snapshot: Snapshot,
        grouping: Grouping | None,
        ranking: RankingWeights,
        selection: Selection,
    ) -> None:
        self._catalogue, self._readers = snapshot.catalogue, snapshot.readers
        self._grouping, self._ranking, self._selection = grouping, ranking, selection
        self._allowed = self._catalogue.allowed(selection.filters)
        self._judged: dict[int, tuple[Judged, int]] = {}
        self._read: dict[int, Document] = {}
        self._unlisted = 0

    def page(
        self,
        trees: Mapping[str, Boolean | None],
        judges: Mapping[str, Judge],
        page: slice,
        prefer: str | None,
    ) -> Page:
        """With `prefer`, a hit is shown in that language if it is one of those searched."""
        found = [self._matches(code, tree, judges[code], page.stop) for code, tree in trees.items()]
        rows, scores = (np.concatenate(column) for column in zip(*found, strict=True))
        if self._grouping:
            order = self._ordered(rows, scores, len(rows), ())
            shown = order[self._grouping.shown(rows[order], self._ranking.sections_per_page)]
            rows, scores = rows[shown], scores[shown]
        seen = self._as_shown(rows, prefer) if prefer and prefer in trees else rows
        sort = self._selection.sort
        places = self._ordered(seen if sort else rows, scores, page.stop, sort)[page]
        hits = self._hits(rows[places].tolist(), scores[places].tolist(), prefer, trees)
        return Page(hits, len(rows) + self._unlisted, self._facets(seen))

    def _as_shown(self, rows: Rows, prefer: str) -> Rows:
        """A sort and facets go by the fields of the version that the reader sees."""
        if not (self._grouping and (self._selection.sort or self._selection.facets)):
            return rows
        span = self._catalogue.span(prefer)
        return self._grouping.preferring(rows, np.flatnonzero(self._allowed[span]) + span.start)

    def _ordered(self, rows: Rows, scores: Floats, most: int, sort: Sequence[Order]) -> Rows:
        """The places of the first `most`, without sorting them all."""
        ranks = [self._catalogue.column(name).ranks(is_down)[rows] for name, is_down in sort]
        ranks.append(-scores)
        last = np.partition(ranks[0], most - 1)[most - 1] if len(rows) > most else np.inf
        places = np.flatnonzero(ranks[0] <= last)
        keys, documents = (self._catalogue.array(n)[rows[places]] for n in ("key", "document"))
        ties = keys, keys != documents, documents  # a document's own language goes first
        return places[np.lexsort((*ties, *(each[places] for each in reversed(ranks))))[:most]]

    def _facets(self, rows: Rows) -> dict[str, dict[str, int]]:
        if not self._selection.facets:
            return {}
        chosen = np.zeros(len(self._catalogue), bool)
        chosen[rows] = True
        columns = {name: self._catalogue.column(name) for name in self._selection.facets}
        return {name: own.counts(chosen, limits.FACET_VALUES) for name, own in columns.items()}

    def _hits(
        self, rows: list[int], scores: list[float], prefer: str | None, searched: Collection[str]
    ) -> list[Hit]:
        if prefer is None:
            return list(map(self._hit, rows, self._records(rows), scores))
        versions, language = list(map(self._versions, rows)), self._catalogue.language
        preferred = [
            next((v for v in (row, *own) if language(v) == prefer and prefer in searched), row)
            for row, own in zip(rows, versions, strict=True)
        ]
        hits = map(self._hit, rows, self._records(preferred), scores)
        return [
            replace(
                hit,
                translations=tuple(self._version(other) for other in own if other != row),
                untranslated=all(language(each) != prefer for each in own),
            )
            for hit, row, own in zip(hits, preferred, versions, strict=True)
        ]

    def _matches(
        self, code: str, tree: Boolean | None, judge: Judge, most: int
    ) -> tuple[Rows, Floats]:
        if tree is None:
            span = self._catalogue.span(code)
            is_first = self._allowed[span] & (self._catalogue.array("number")[span] <= 0)
            rows = np.flatnonzero(is_first) + span.start
            return rows, np.zeros(len(rows))
        keys, scores = self._readers[code].scores(tree, {})
        most = max(most, self._ranking.depth)
        if not (self._grouping or self._selection) and len(keys) > most:
            # The others need only be counted.
            best = scores >= np.partition(scores, -most)[-most]
            self._unlisted += len(keys) - int(best.sum())
            keys, scores = keys[best], scores[best]
        rows = self._catalogue.rows(code, keys)
        allowed = self._allowed[rows]
        rows, scores = rows[allowed], scores[allowed]
        # Where a field gives the order, a better score is not worth reading the records for.
        depth = 0 if self._selection.sort else self._ranking.depth
        places = self._ordered(rows, scores, depth, ()) if depth else rows[:0]
        own, keys = rows[places].tolist(), self._catalogue.array("key")[rows[places]]
        judged = judge.scored(keys, scores[places], lambda: self._records(own))
        self._judged.update((row, (judged, number)) for number, row in enumerate(own))
        scores /= self._ranking.total
        scores[places] = judged.scores
        return rows, scores

    def _versions(self, row: int) -> list[int]:
        rows = self._grouping.versions(row) if self._grouping else [row]
        return [each for each in rows if self._allowed[each]]

    def _version(self, row: int) -> Version:
        catalogue = self._catalogue
        return Version(
            Part.document_id(catalogue.id(row)), catalogue.language(row), catalogue.url(row)
        )

    def _hit(self, row: int, record: Document, score: float) -> Hit:
        parts = Judged.parts_of(*self._judged[row]) if row in self._judged else {"words": score}
        return Hit(record, score, score_parts=parts)

    def _records(self, rows: Sequence[int]) -> list[Document]:
        wanted: dict[str, dict[str, int]] = defaultdict(dict)
        for row in (row for row in rows if row not in self._read):
            wanted[self._catalogue.language(row)][self._catalogue.id(row)] = row
        for code, own in wanted.items():
            self._read.update((own[each.id], each) for each in self._readers[code].get(list(own)))
        return [self._read[row] for row in rows]
