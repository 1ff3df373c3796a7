"""Searches each language and merges the hits into one list."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace

from clirsearch import limits
from clirsearch.errors import QueryError
from clirsearch.kinds.backend import IndexReader
from clirsearch.kinds.language import Language
from clirsearch.kinds.stages import ResultRanker
from clirsearch.search.snippets import Highlighter
from clirsearch.values import Hit, Result

Value = str | int | float | bool
FilterValues = Mapping[str, Value | Sequence[Value]]


def check_page(k: int, offset: int) -> None:
    if k < 1 or offset < 0 or k + offset > limits.RESULT_DEPTH:
        raise QueryError(
            f"k must be at least 1, offset at least 0, their sum at most {limits.RESULT_DEPTH:,}"
        )


def retrieve(
    translated: Result,
    readers: Mapping[str, IndexReader],
    page: slice,
    filters: FilterValues,
    rankers: Sequence[ResultRanker],
) -> Result:
    """Back ends give scores as a share of the query's own weight, so sorting merges them fairly."""
    wanted = {name: _texts(values) for name, values in filters.items()}
    depth = min(max([page.stop, *(ranker.depth for ranker in rankers)]), limits.RESULT_DEPTH)
    rankings = [
        readers[code].search(translation.tree, depth, wanted)
        for code, translation in translated.translations.items()
    ]
    hits = sorted((hit for ranking in rankings for hit in ranking.hits), key=lambda hit: -hit.score)
    total = sum(ranking.total for ranking in rankings)
    for ranker in rankers if len(hits) > 1 else ():
        best = tuple(hits[: ranker.depth])
        hits[: len(best)] = _reordered(
            best, ranker.score(replace(translated, hits=best, total=total))
        )
    return Result(translated.query, translated.translations, tuple(hits[page]), total)


def _reordered(hits: Sequence[Hit], scores: Sequence[float]) -> list[Hit]:
    """The new scores are fitted into the range of the old, so those below stay below."""
    low, high = hits[-1].score, hits[0].score
    least, spread = min(scores), max(scores) - min(scores)
    if not spread:
        return list(hits)
    ranked = sorted(zip(scores, hits, strict=True), key=lambda pair: -pair[0])
    return [
        Hit(hit.document, low + float(score - least) / spread * (high - low))
        for score, hit in ranked
    ]


def with_snippets(result: Result, languages: Mapping[str, Language]) -> Result:
    highlighters = {
        code: Highlighter(result.translations[code].tree, languages[code])
        for code in {hit.language for hit in result.hits}
    }
    hits: tuple[Hit, ...] = tuple(highlighters[hit.language].decorated(hit) for hit in result.hits)
    return Result(result.query, result.translations, hits, result.total)


def _texts(values: Value | Sequence[Value]) -> list[str]:
    listed = [values] if isinstance(values, Value) else values
    return [value if isinstance(value, str) else json.dumps(value) for value in listed]
