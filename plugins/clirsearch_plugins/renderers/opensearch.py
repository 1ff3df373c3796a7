from collections.abc import Callable, Mapping
from typing import Any

from clirsearch.plugin import Alternative, Boolean, Group, Renderer

Json = dict[str, Any]
TIE_BREAKER = 0.25  # a second translation in one document counts as a repeat would


class OpenSearch(Renderer):
    """The query DSL of OpenSearch and Elasticsearch: the value for a request's `query`."""

    name = "opensearch"

    def render(self, query: Boolean, fields: Mapping[str, float], schema: Any = None) -> Json:
        return query_dsl(query, lambda each: phrase(each, fields))


def phrase(alternative: Alternative, fields: Mapping[str, float]) -> Json:
    """The alternative as each field's own analyzer reads it."""
    named = {"fields": [f"{name}^{boost:.4f}" for name, boost in fields.items()]} if fields else {}
    match = {"query": alternative.text, "type": "phrase", "slop": alternative.slop, **named}
    return {"multi_match": {**match, "boost": round(alternative.weight, 6)}}


def query_dsl(node: Group | Boolean, leaf: Callable[[Alternative], Json]) -> Json:
    if isinstance(node, Group):
        leaves = list(map(leaf, node.alternatives))
        return (
            {"dis_max": {"queries": leaves, "tie_breaker": TIE_BREAKER}}
            if leaves[1:]
            else leaves[0]
        )
    clauses = {"must": node.must, "should": node.should, "must_not": node.must_not}
    rendered = {
        key: [query_dsl(each, leaf) for each in nodes] for key, nodes in clauses.items() if nodes
    }
    return {"bool": rendered} if rendered else {"match_none": {}}
