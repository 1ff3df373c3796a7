"""Searches each language and merges the hits into one list."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace

from clirsearch import limits
from clirsearch.errors import QueryError
from clirsearch.folder.config import RankingWeights
from clirsearch.folder.records import Part, shown
from clirsearch.folder.snapshot import Snapshot
from clirsearch.kinds.backend import Filters
from clirsearch.kinds.stages import ResultRanker
from clirsearch.search.grouping import Grouping
from clirsearch.search.listing import Listing
from clirsearch.search.matching import Matcher
from clirsearch.search.ranking import ranked
from clirsearch.search.scanning import Scanner
from clirsearch.search.snippets import with_snippets
from clirsearch.values import Hit, Result

Value = str | int | float | bool
FilterValues = Mapping[str, Value | Sequence[Value]]


def check_page(k: int, offset: int) -> None:
    if k < 1 or offset < 0 or k + offset > limits.RESULT_DEPTH:
        raise QueryError(
            f"k must be at least 1, offset at least 0, their sum at most {limits.RESULT_DEPTH:,}"
        )


class Search:
    """One translated query against one commit."""

    def __init__(
        self,
        translated: Result,
        snapshot: Snapshot,
        scanners: Mapping[str, Scanner],
        ranking: RankingWeights,
    ) -> None:
        self._translated, self._snapshot, self._ranking = translated, snapshot, ranking
        self._trees = {code: each.tree for code, each in translated.translations.items()}
        self._matchers = {code: Matcher(tree, scanners[code]) for code, tree in self._trees.items()}

    def page(
        self,
        page: slice,
        filters: FilterValues,
        rankers: Sequence[ResultRanker],
        grouping: Grouping | None = None,
        prefer: str | None = None,
    ) -> Result:
        """Scores are a share of the query's own weight, so sorting merges the languages fairly."""
        wanted = {name: _texts(values) for name, values in filters.items()}
        depth = min(max([page.stop, *(each.depth for each in rankers)]), limits.RESULT_DEPTH)
        read = slice(0, depth) if rankers else page
        if grouping is None:
            records, total = self._best(depth, wanted)
            records = [_marked(hit, prefer) for hit in records[read]]
        else:
            snapshot = self._snapshot
            listing = Listing(snapshot.catalogue, grouping, snapshot.readers, self._ranking)
            listing.find(self._trees, wanted, self._judged)
            records, total = listing.hits(read, prefer, self._trees, wanted), len(listing)
        hits, result = list(map(_of_document, records)), replace(self._translated, total=total)
        for ranker in rankers if len(hits) > 1 else ():
            best = tuple(hits[: ranker.depth])
            hits[: len(best)] = _reordered(
                best, ranker.score(replace(result, hits=best)), ranker.name
            )
        return replace(result, hits=tuple(hits[page] if rankers else hits))

    def with_snippets(self, result: Result) -> Result:
        marked = {}
        for code in {hit.language for hit in result.hits}:
            own = [hit for hit in result.hits if hit.language == code]
            marked[code] = iter(with_snippets(own, self._matchers[code]))
        return replace(result, hits=tuple(next(marked[hit.language]) for hit in result.hits))

    def _best(self, depth: int, filters: Filters) -> tuple[list[Hit], int]:
        hits, total = list[Hit](), 0
        for code, tree in self._trees.items():
            reader = self._snapshot.readers[code]
            found = reader.search(tree, max(depth, self._ranking.depth), filters)
            hits += self._judged(code, found.hits)
            total += found.total
        return sorted(hits, key=lambda hit: -hit.score), total

    def _judged(self, code: str, hits: Sequence[Hit]) -> list[Hit]:
        reader, matcher = self._snapshot.readers[code], self._matchers[code]
        return ranked(hits, matcher, reader, self._translated.query, self._ranking)


def _marked(hit: Hit, prefer: str | None) -> Hit:
    return replace(hit, untranslated=True) if prefer and hit.language != prefer else hit


def _of_document(hit: Hit) -> Hit:
    """A record's hit as a caller sees it."""
    record, part = hit.document, Part.of(hit.document)
    url, document = part.address(record), shown(record)
    if document is record and not url:
        return hit
    return replace(hit, document=document, url=url, headings=tuple(part.headings))


def _reordered(hits: Sequence[Hit], scores: Sequence[float], ranker: str) -> list[Hit]:
    """The new scores are fitted into the range of the old, so those below stay below."""
    low, high = hits[-1].score, hits[0].score
    least, spread = min(scores), max(scores) - min(scores)
    if not spread:
        return list(hits)
    fitted = (low + float(score - least) / spread * (high - low) for score in scores)
    rescored = (
        replace(hit, score=score, score_parts={**hit.score_parts, ranker: score - hit.score})
        for hit, score in zip(hits, fitted, strict=True)
    )
    return sorted(rescored, key=lambda hit: -hit.score)


def _texts(values: Value | Sequence[Value]) -> list[str]:
    listed = [values] if isinstance(values, Value) else values
    return [value if isinstance(value, str) else json.dumps(value) for value in listed]
