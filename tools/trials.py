"""Sets of queries, their indexes, and nDCG@10 under given weights, for fit_weights.py."""

import hashlib
import math
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Literal, Self

# Its names load on first use, so a trial can set the weights before anything reads them.
import clirsearch
from clirsearch.kinds import weights

Half = Literal["fitting", "held-out"]
Values = Mapping[str, float]

_DEPTH = 10
_PROCESSES = 2


@dataclass(frozen=True)
class Query:
    text: str
    relevant: frozenset[str]


@dataclass(frozen=True)
class QuerySet:
    name: str
    index: Path
    halves: Mapping[Half, Sequence[Query]]

    @classmethod
    def load(cls, name: str, data: Path, work: Path, limit: int | None) -> Self:
        """The set named as in `keywords/help:zh-en`, with at most `limit` queries a half."""
        subfolder, _, pair = name.rpartition(":")
        source, _, target = pair.rpartition("-")  # the source may be zh-TW or zh+en
        if not (subfolder and source and target):
            raise clirsearch.InputError(f"{name!r} is not a set such as keywords/help:zh-en")
        folder = data / subfolder
        corpus = _first_file(folder, f"corpus.{target}.jsonl*")
        queries = _first_file(folder, f"queries.{source}.jsonl*")
        qrels = _first_file(folder, f"qrels.{target}.txt", "qrels.txt")
        halves = _halves(queries, qrels, limit)
        if not all(halves.values()):
            raise clirsearch.InputError(f"{name} has too few judged queries to split in two")
        return cls(
            name, _index(corpus, _languages(subfolder, source, target), target, work), halves
        )


def _first_file(folder: Path, *patterns: str) -> Path:
    for pattern in patterns:
        if found := sorted(folder.glob(pattern)):
            return found[0]
    raise clirsearch.InputError(f"{folder} has no {' or '.join(patterns)}")


def _halves(queries: Path, qrels: Path, limit: int | None) -> dict[Half, list[Query]]:
    """Split by a hash of the id, so that a query is in the same half in every language."""
    from clirsearch.evaluation.retrieval import read_qrels

    judged = read_qrels(qrels)
    halves: dict[Half, list[Query]] = {"fitting": [], "held-out": []}
    # In the order of the hashes, the first few are a fair sample.
    for query in sorted(clirsearch.read_queries(queries), key=lambda query: _hash(query.id)):
        if relevant := {doc for doc, grade in judged.get(query.id, {}).items() if grade > 0}:
            halves[half_of(query.id)].append(Query(query.text, frozenset(relevant)))
    return {half: own[:limit] for half, own in halves.items()}


def half_of(id: str) -> Half:
    """The half that a query is in, which is the same in every language."""
    return "held-out" if _hash(id) % 2 else "fitting"


def _hash(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest())


def _languages(subfolder: str, source: str, target: str) -> list[str]:
    """English alone gets a second language, as a deployment would have."""
    spare = "de" if subfolder == "retrieval" else "zh"
    return [*(sorted({source[:2], target} - {"en"}) or [spare]), "en"]


def _index(corpus: Path, languages: Sequence[str], target: str, work: Path) -> Path:
    """Built on first use, and again if the corpus changes."""
    stamp = _hash(f"{corpus.resolve()} {corpus.stat().st_size} {corpus.stat().st_mtime_ns}")
    index = work / f"{corpus.parent.name}.{target}.{'-'.join(languages)}.{stamp:x}"
    if not index.exists():
        work.mkdir(parents=True, exist_ok=True)
        # Moved into place when whole, so that an interrupted run leaves nothing to be reused.
        with tempfile.TemporaryDirectory(dir=work) as scratch:
            draft = Path(scratch) / "index"
            engine = clirsearch.Engine.create(draft, languages)
            engine.add(clirsearch.read_documents(corpus, language=target))
            draft.rename(index)
    return index


def run_trials(
    sets: Sequence[QuerySet], trials: Sequence[tuple[Values, Half]]
) -> list[list[float]]:
    """For each trial, each set's mean nDCG@10.

    Options' defaults are read at import, so each trial gets a fresh process."""
    with ProcessPoolExecutor(_PROCESSES, max_tasks_per_child=1) as pool:
        running = [pool.submit(_trial, sets, values, half) for values, half in trials]
        return [each.result() for each in running]


def _trial(sets: Sequence[QuerySet], values: Values, half: Half) -> list[float]:
    for name, value in values.items():
        setattr(weights, name, value)
    engines = {index: clirsearch.Engine.open(index) for index in {each.index for each in sets}}
    return [fmean(_ndcg(engines[each.index], q) for q in each.halves[half]) for each in sets]


def _ndcg(engine: "clirsearch.Engine", query: Query) -> float:
    hits = engine.search(query.text, k=_DEPTH, snippets=False).hits
    gains = [1 / math.log2(rank + 2) for rank in range(_DEPTH)]
    found = sum(gains[rank] for rank, hit in enumerate(hits) if hit.id in query.relevant)
    return found / sum(gains[: len(query.relevant)])
