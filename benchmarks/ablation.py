"""What each generator adds: nDCG@10 of the default strategy without it.

python benchmarks/ablation.py INDEX QUERIES QRELS LANGUAGE
"""

import sys

from clirsearch import Engine, Strategy
from clirsearch.evaluation import evaluate_retrieval, read_qrels
from clirsearch.plugin import hookimpl
from clirsearch.reading.documents import read_queries
from clirsearch_plugins.strategies import GENERATORS


class Variants:
    @hookimpl
    def clirsearch_strategies(self) -> list[Strategy]:
        without = [
            Strategy(f"without {name}", generators=[g for g in GENERATORS if g != name])
            for name in GENERATORS[1:]
        ]
        alone = Strategy("dictionary alone", generators=["dictionary"])
        return [*without, alone, Strategy("without context", weighter="none")]


def main(index: str, queries: str, qrels: str, language: str) -> None:
    names = [strategy.name for strategy in Variants().clirsearch_strategies()]
    results = evaluate_retrieval(
        Engine.open(index, plugins=[Variants()]),
        {query.id: query.text for query in read_queries(queries)},
        read_qrels(qrels),
        ["default", *names, "all", "first", "nearest", "voting", "one-best"],
        measures=["nDCG@10"],
        languages=language,
    )
    for each in results:
        print(f"{each.strategy:20} {each.means['nDCG@10']:.3f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
