"""Lists all of a query's matches, for a search whose hits are not simply the best records."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from clirsearch.document import Document
from clirsearch.folder.catalogue.reading import Catalogue, Rows
from clirsearch.folder.config import RankingWeights
from clirsearch.folder.records import Part
from clirsearch.kinds.backend import Filters, IndexReader, is_allowed
from clirsearch.kinds.measures import Floats
from clirsearch.search.grouping import Grouping
from clirsearch.tree import Boolean
from clirsearch.values import Hit, Version

Judge = Callable[[str, Sequence[Hit]], list[Hit]]
"""Gives one language's best hits their full scores."""


class Listing:
    """Works on the catalogue's rows, and reads only the records that are judged or shown."""

    def __init__(
        self,
        catalogue: Catalogue,
        grouping: Grouping,
        readers: Mapping[str, IndexReader],
        ranking: RankingWeights,
    ) -> None:
        self._catalogue, self._grouping, self._readers = catalogue, grouping, readers
        self._ranking = ranking
        self._judged: dict[int, Hit] = {}
        self._rows, self._scores = np.zeros(0, np.intp), np.zeros(0)

    def __len__(self) -> int:
        return len(self._rows)

    def find(self, trees: Mapping[str, Boolean], filters: Filters, judge: Judge) -> None:
        found = [self._matches(code, tree, filters, judge) for code, tree in trees.items()]
        rows, scores = (np.concatenate(column) for column in zip(*found, strict=True))
        order = (-scores).argsort(kind="stable")
        shown = order[self._grouping.shown(rows[order], self._ranking.sections_per_page)]
        self._rows, self._scores = rows[shown], scores[shown]

    def hits(
        self, page: slice, prefer: str | None, languages: Collection[str], filters: Filters
    ) -> list[Hit]:
        """With `prefer`, each is shown in that language if it is one of `languages`."""
        rows, scores = self._rows[page].tolist(), self._scores[page].tolist()
        if prefer is None:
            records = self._records(rows)
            return [self._hit(row, records[row], s) for row, s in zip(rows, scores, strict=True)]
        versions = self._versions(rows, filters)
        language = self._catalogue.language
        preferred = [
            next((v for v in (row, *own) if language(v) == prefer and prefer in languages), row)
            for row, own in zip(rows, versions, strict=True)
        ]
        records = self._records(preferred)
        return [
            replace(
                self._hit(best, records[row], score),
                translations=tuple(self._version(other) for other in own if other != row),
                untranslated=all(language(each) != prefer for each in own),
            )
            for best, row, score, own in zip(rows, preferred, scores, versions, strict=True)
        ]

    def _matches(
        self, code: str, tree: Boolean, filters: Filters, judge: Judge
    ) -> tuple[Rows, Floats]:
        keys, scores = self._readers[code].scores(tree, filters)
        order = np.lexsort((keys, -scores))
        rows, scores = self._catalogue.rows(code, keys[order]), scores[order]
        best = rows[: self._ranking.depth].tolist()
        records = self._records(best)
        hits = judge(code, [Hit(records[row], s) for row, s in zip(best, scores, strict=False)])
        self._judged.update(zip(best, hits, strict=True))
        scores /= self._ranking.total
        scores[: len(hits)] = [hit.score for hit in hits]
        return rows, scores

    def _versions(self, rows: Sequence[int], filters: Filters) -> list[list[int]]:
        live = self._catalogue.live
        versions = [[each for each in self._grouping.versions(row) if live[each]] for row in rows]
        if not filters:
            return versions
        records = self._records([each for own in versions for each in own])
        return [[each for each in own if is_allowed(records[each], filters)] for own in versions]

    def _version(self, row: int) -> Version:
        catalogue = self._catalogue
        return Version(
            Part.document_id(catalogue.id(row)), catalogue.language(row), catalogue.url(row)
        )

    def _hit(self, row: int, record: Document, score: float) -> Hit:
        parts = self._judged[row].score_parts if row in self._judged else {"words": score}
        return Hit(record, score, score_parts=parts)

    def _records(self, rows: Sequence[int]) -> dict[int, Document]:
        found = {row: self._judged[row].document for row in rows if row in self._judged}
        wanted: dict[str, dict[str, int]] = defaultdict(dict)
        for row in (row for row in rows if row not in found):
            wanted[self._catalogue.language(row)][self._catalogue.id(row)] = row
        for code, own in wanted.items():
            found.update((own[each.id], each) for each in self._readers[code].get(list(own)))
        return found
