"""Searches each language and merges the hits into one list."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace

from clirsearch import limits
from clirsearch.errors import QueryError
from clirsearch.folder.config import RankingWeights
from clirsearch.kinds.backend import IndexReader
from clirsearch.kinds.stages import ResultRanker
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
        readers: Mapping[str, IndexReader],
        scanners: Mapping[str, Scanner],
        ranking: RankingWeights,
    ) -> None:
        self._translated, self._readers, self._ranking = translated, readers, ranking
        self._matchers = {
            code: Matcher(translation.tree, scanners[code])
            for code, translation in translated.translations.items()
        }

    def page(self, page: slice, filters: FilterValues, rankers: Sequence[ResultRanker]) -> Result:
        """Scores are a share of the query's own weight, so sorting merges the languages fairly."""
        wanted = {name: _texts(values) for name, values in filters.items()}
        depths = (page.stop, self._ranking.depth, *(ranker.depth for ranker in rankers))
        hits, total = list[Hit](), 0
        for code, translation in self._translated.translations.items():
            reader, matcher = self._readers[code], self._matchers[code]
            found = reader.search(translation.tree, min(max(depths), limits.RESULT_DEPTH), wanted)
            hits += ranked(found.hits, matcher, reader, self._translated.query, self._ranking)
            total += found.total
        hits.sort(key=lambda hit: -hit.score)
        result = replace(self._translated, total=total)
        for ranker in rankers if len(hits) > 1 else ():
            best = tuple(hits[: ranker.depth])
            hits[: len(best)] = _reordered(
                best, ranker.score(replace(result, hits=best)), ranker.name
            )
        return replace(result, hits=tuple(hits[page]))

    def with_snippets(self, result: Result) -> Result:
        shown = {}
        for code in {hit.language for hit in result.hits}:
            own = [hit for hit in result.hits if hit.language == code]
            shown[code] = iter(with_snippets(own, self._matchers[code]))
        return replace(result, hits=tuple(next(shown[hit.language]) for hit in result.hits))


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
