"""Searches each language and merges the hits into one list."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from clirsearch import limits
from clirsearch.document import Document
from clirsearch.errors import QueryError
from clirsearch.folder.config import RankingWeights
from clirsearch.folder.records import Part, shown
from clirsearch.folder.scanning import Scanner
from clirsearch.folder.snapshot import Snapshot
from clirsearch.kinds.backend import Filters
from clirsearch.kinds.selection import Selection
from clirsearch.kinds.stages import ResultRanker
from clirsearch.search.attached import selected
from clirsearch.search.grouping import Grouping
from clirsearch.search.judging import Judge
from clirsearch.search.listing import Listing, Page
from clirsearch.values import Hit, Result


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
        browses: bool = False,
    ) -> None:
        """If it `browses`, every document matches."""
        self._browses = browses
        self._translated, self._snapshot, self._ranking = translated, snapshot, ranking
        self._trees = {code: each.tree for code, each in translated.translations.items()}
        self._judges = {
            code: Judge(each, translated.query, snapshot, scanners[code], ranking)
            for code, each in translated.translations.items()
        }
        self._records: dict[int, Document] = {}
        """The record behind each hit, by the identity of the hit's document."""

    def page(
        self,
        page: slice,
        selection: Selection,
        rankers: Sequence[ResultRanker],
        grouping: Grouping | None = None,
        prefer: str | None = None,
        hide: Callable[[Hit], Hit] | None = None,
    ) -> Result:
        """Scores are a share of the query's own weight, so sorting merges the languages fairly."""
        rankers = () if selection.sort or self._browses else rankers
        depth = min(max([page.stop, *(each.depth for each in rankers)]), limits.RESULT_DEPTH)
        found = self._found(slice(0, depth) if rankers else page, selection, grouping, prefer)
        hits = list(map(_of_document, found.hits))
        hits = list(map(hide, hits)) if hide else hits
        self._records = {id(a.document): b.document for a, b in zip(hits, found.hits, strict=True)}
        result = replace(self._translated, total=found.total, facets=found.facets)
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
            records = [self._records[id(hit.document)] for hit in own]
            marked[code] = iter(self._judges[code].with_snippets(own, records))
        return replace(result, hits=tuple(next(marked[hit.language]) for hit in result.hits))

    def _found(
        self, page: slice, selection: Selection, grouping: Grouping | None, prefer: str | None
    ) -> Page:
        snapshot, depth = self._snapshot, max(page.stop, self._ranking.depth)
        trees = dict.fromkeys(self._trees) if self._browses else self._trees
        selects = grouping or self._browses or (snapshot.is_attached and selection.is_forced)
        if (
            not (selects or self._is_quick_to_list())
            and (filters := selection.equalities) is not None
        ):
            found = self._best(depth, filters)
        elif snapshot.is_attached:
            found = selected(trees, snapshot.readers, depth, selection, self._judges)
        else:
            listing = Listing(snapshot, grouping, self._ranking, selection)
            return listing.page(trees, self._judges, page, prefer)
        return found._replace(hits=[_marked(hit, prefer) for hit in found.hits[page]])

    def _is_quick_to_list(self) -> bool:
        knows_places = any(self._snapshot.readers[code].knows_places for code in self._trees)
        return knows_places and self._snapshot.stored_catalogue is not None

    def _best(self, depth: int, filters: Filters) -> Page:
        hits, total = list[Hit](), 0
        for code, tree in self._trees.items():
            found = self._snapshot.readers[code].search(tree, depth, filters)
            hits += self._judges[code].ranked(found.hits)
            total += found.total
        return Page(sorted(hits, key=lambda hit: -hit.score), total, {})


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
