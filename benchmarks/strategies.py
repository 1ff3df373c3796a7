"""Quality, time and memory of strategies on one index. Each runs twice: cold caches, then warm.

python benchmarks/strategies.py INDEX QUERIES QRELS STRATEGY...
"""

import resource
import sys
import time
from statistics import median

from clirsearch import Engine, read_queries
from clirsearch.evaluation import evaluate_retrieval, read_qrels


def main(index: str, queries_file: str, qrels_file: str, *strategies: str) -> None:
    engine, queries = Engine.open(index), {q.id: q.text for q in read_queries(queries_file)}
    for strategy in strategies:
        start = time.perf_counter()
        scores = evaluate_retrieval(
            engine, queries, read_qrels(qrels_file), [strategy], measures=["nDCG@10"]
        )
        cold, times = time.perf_counter() - start, []
        for query in list(queries.values())[:300]:
            start = time.perf_counter()
            engine.search(query, strategy=strategy)
            times.append(1000 * (time.perf_counter() - start))
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(
            f"{strategy}: nDCG@10 {scores[0].means['nDCG@10']:.3f}, first run {cold:.0f} s,"
            f" then {median(times):.0f} ms a query, {memory:.0f} MB"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
