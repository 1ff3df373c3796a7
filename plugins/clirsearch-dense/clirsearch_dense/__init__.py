"""Re-ranks the best hits with a multilingual sentence-transformers model."""

from clirsearch.plugin import ResultRanker, Strategy, hookimpl
from clirsearch_dense.ranker import Dense


@hookimpl
def clirsearch_result_rankers() -> list[type[ResultRanker]]:
    return [Dense]


@hookimpl
def clirsearch_strategies() -> list[Strategy]:
    description = "The default, with the best hits reordered by a neural model."
    return [Strategy("dense", description, result_rankers=["dense"])]
