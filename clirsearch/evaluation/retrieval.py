"""Ranking quality from queries and relevance judgements."""

import logging
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from clirsearch.engine import Engine
from clirsearch.errors import ConfigError, InputError, import_extra
from clirsearch.files.text import InputFile
from clirsearch.progress import track

log = logging.getLogger("clirsearch")
Qrels = Mapping[str, Mapping[str, int]]
BASELINE = "untranslated"
_DEPTH = 100  # hits for a measure with no cutoff: more is truer, and slower


@dataclass(frozen=True)
class RetrievalScores:
    """One strategy's mean for each measure, over this many judged `queries`."""

    strategy: str
    queries: int
    means: Mapping[str, float]
    p_values: Mapping[str, float]
    """A two-sided paired t-test against the first strategy, which itself has none."""


def read_qrels(path: str | PathLike[str], encoding: str | None = None) -> dict[str, dict[str, int]]:
    """Relevance by query and document, from a TREC file or BEIR's table.

    Raises:
        InputError: A line is not a query, a document and a whole number.

    Example:
        >>> read_qrels("examples/qrels.txt")["1"]
        {'chan-film-en': 1}
    """
    file = InputFile(Path(path), encoding)
    qrels: dict[str, dict[str, int]] = defaultdict(dict)
    for number, line in file.lines():
        cells = line.strip().split("\t" if line.strip().count("\t") in (2, 3) else None)
        if not cells or (not qrels and cells[-1].lower() in ("score", "relevance", "rel")):
            continue
        if len(cells) not in (3, 4) or not cells[-1].strip().removeprefix("-").isdecimal():
            raise file.error("expected a query, a document and a whole-number relevance", number)
        qrels[cells[0].strip()][cells[-2].strip()] = int(cells[-1])
    return dict(qrels)


def evaluate_retrieval(
    engine: Engine,
    queries: Mapping[str, str],
    qrels: Qrels,
    strategies: Sequence[str] = (),
    *,
    measures: Sequence[str] = ("nDCG@10", "RR@10", "R@100"),
    languages: str | Sequence[str] | None = None,
) -> list[RetrievalScores]:
    """Scores for `strategies`, by default the deployment's own, and for the untranslated query.

    Only judged queries count. One that finds nothing scores 0.

    Args:
        engine: What is searched.
        queries: Their texts by id.
        qrels: Judgements, as from `read_qrels`.
        strategies: Names. The others are tested against the first.
        measures: As ir_measures writes them.
        languages: The languages of the documents to search; by default all.

    Raises:
        InputError: No query is judged.
        ConfigError: A measure or strategy is unknown.
        MissingError: The extra `eval` is not installed.

    Example:
        >>> qrels = read_qrels("examples/qrels.txt")
        >>> evaluate_retrieval(engine, {"2": "河岸 散步"}, qrels, languages="en")[0].means["RR@10"]
        1.0
    """
    library = import_extra("ir_measures", "eval")
    parsed = [_measure(library, name) for name in measures]
    judged = {id: dict(qrels[id]) for id in queries if id in qrels}
    if not judged:
        raise InputError("no query's id is in the qrels; check that the two files belong together")
    if len(judged) < len(queries):
        log.warning("%d queries have no judgements and are left out", len(queries) - len(judged))
    depth = max(measure.params.get("cutoff") or _DEPTH for measure in parsed)
    names = list(dict.fromkeys([*(strategies or list(engine.strategies())[:1]), BASELINE]))
    for name in names:
        engine.translate("", strategy=name)  # a wrong name fails before the work
    values: dict[str, dict[str, list[float]]] = {}
    for name in names:
        run = {}
        for id in track(judged, name):
            found = engine.search(
                queries[id], k=depth, languages=languages, strategy=name, snippets=False
            )
            # Ranks, not scores, or the library would break ties in its own way.
            run[id] = {hit.id: float(-rank) for rank, hit in enumerate(found.hits)}
        scored = {(m.measure, m.query_id): m.value for m in library.iter_calc(parsed, judged, run)}
        values[name] = {str(m): [scored.get((m, id), 0.0) for id in judged] for m in parsed}
    return [
        RetrievalScores(
            name,
            len(judged),
            {measure: sum(each) / len(each) for measure, each in own.items()},
            {m: _p_value(each, values[names[0]][m]) for m, each in own.items() if name != names[0]},
        )
        for name, own in values.items()
    ]


def _measure(library: Any, name: str) -> Any:
    try:
        return library.parse_measure(name)
    except (NameError, ValueError, SyntaxError):
        raise ConfigError(
            f"unknown measure {name!r}; try nDCG@10, RR@10, R@100, P@5 or AP"
        ) from None


def _p_value(these: Sequence[float], those: Sequence[float]) -> float:
    from scipy.stats import ttest_rel

    differences = {round(a - b, 12) for a, b in zip(these, those, strict=True)}
    if len(differences) == 1:  # no variance, so the test has no value
        return 1.0 if differences == {0} or len(these) < 2 else 0.0
    return float(ttest_rel(these, those).pvalue)
