"""What each source, each generator and the weighter add: nDCG@10 with one of them switched off.

    python benchmarks/ablation.py DATA --work FOLDER

Each column is the mean over some readers' languages, on English documents."""

import argparse
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from statistics import fmean

import ir_measures

from clirsearch import Engine, Strategy, read_documents, read_queries
from clirsearch.evaluation import read_qrels
from clirsearch.hooks.registry import Registry
from clirsearch.plugin import Generator
from clirsearch_plugins.strategies import GENERATORS, TABLES

SETS = {
    "keywords/shop": ("es", "uk", "ko", "zh"),
    "keywords/help": ("de", "ja"),
    "retrieval": ("zh", "de"),
}
_NOT_SHIPPED = ("shop-terms", "learned")


def variants() -> Iterator[Strategy]:
    yield Strategy("default")
    for kind in (each for each in TABLES if each not in _NOT_SHIPPED):
        yield Strategy(f"without {kind}", tables=[each for each in TABLES if each != kind])
    for name in Registry().names(Generator):
        if name not in GENERATORS:
            yield Strategy(f"with {name}", generators=[*GENERATORS, name])
        elif name != "dictionary":
            yield Strategy(f"without {name}", generators=[e for e in GENERATORS if e != name])
    yield Strategy("without the weighter", weighter="none")


@cache
def _engine(folder: Path, work: Path) -> Engine:
    if not (index := work / f"{folder.name}-en").exists():
        corpus = next(folder.glob("corpus.en.jsonl*"))
        Engine.create(index, ["en"]).add(read_documents(corpus, language="en"))
    return Engine.open(index)


def _score(folder: Path, code: str, strategy: Strategy, options: argparse.Namespace) -> float:
    engine = _engine(folder, options.work)
    qrels = read_qrels(
        next(p for p in (folder / "qrels.en.txt", folder / "qrels.txt") if p.exists())
    )
    queries = [q for q in read_queries(folder / f"queries.{code}.jsonl") if q.id in qrels]
    run = {}
    for query in queries[: options.limit]:
        hits = engine.search(query.text, reader=code, strategy=strategy, snippets=False).hits
        run[query.id] = {hit.id: -float(rank) for rank, hit in enumerate(hits)}
    found = ir_measures.iter_calc([ir_measures.nDCG @ 10], {id: qrels[id] for id in run}, run)
    return float(sum(each.value for each in found)) / len(run)


def _row(options: argparse.Namespace, strategy: Strategy) -> list[float]:
    return [
        fmean(_score(options.data / name, code, strategy, options) for code in codes)
        for name, codes in SETS.items()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--work", type=Path, required=True, help="keeps the indexes")
    parser.add_argument("--limit", type=int, default=80, help="queries of each language")
    options = parser.parse_args()
    for name in SETS:
        _engine(options.data / name, options.work).close()
    _engine.cache_clear()
    print(" " * 30, *(f"{name:>14}" for name in SETS))
    with ProcessPoolExecutor(2) as pool:
        strategies, default = list(variants()), [0.0] * len(SETS)
        for strategy, row in zip(
            strategies, pool.map(partial(_row, options), strategies), strict=True
        ):
            changes = (f"{score - base:+14.3f}" for score, base in zip(row, default, strict=True))
            print(f"{strategy.name:30}", *changes, flush=True)
            default = row if strategy.name == "default" else default


if __name__ == "__main__":
    main()
