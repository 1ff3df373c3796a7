from collections.abc import Iterator, Mapping
from typing import Any

from clirsearch.plugin import Alternative, Boolean, ConfigError, Group, Renderer, unknown


class Whoosh(Renderer):
    """A Whoosh query object, for Python callers, who pass their index's `schema`."""

    name = "whoosh"

    def render(self, query: Boolean, fields: Mapping[str, float], schema: Any = None) -> Any:
        if schema is None:
            raise ConfigError("the format 'whoosh' is for Python: render(..., schema=index.schema)")
        for name in set(fields) - set(schema.names()):
            raise ConfigError(unknown("field", name, schema.names()))
        return _node(query, fields or dict.fromkeys(schema.scorable_names(), 1.0), schema)


def _node(node: Group | Boolean, fields: Mapping[str, float], schema: Any) -> Any:
    from whoosh import query as q

    def any_of(nodes: tuple[Group | Boolean, ...]) -> Any:
        # One flat Or: Whoosh misranks nested boosted groups, and DisjunctionMax too.
        flat = [
            leaf
            for each in nodes
            for leaf in (
                [_node(each, fields, schema)]
                if isinstance(each, Boolean)
                else [leaf for one in each.alternatives for leaf in _leaves(one, fields, schema)]
            )
        ]
        return q.Or(flat) if flat else q.NullQuery

    if isinstance(node, Group):
        return any_of((node,))
    found = any_of(node.should)
    if node.must:
        required = q.And([_node(each, fields, schema) for each in node.must])
        found = q.AndMaybe(required, found) if node.should else required
    return q.AndNot(found, any_of(node.must_not)) if node.must_not else found


def _leaves(alternative: Alternative, fields: Mapping[str, float], schema: Any) -> Iterator[Any]:
    from whoosh import query as q

    for name, boost in fields.items():
        terms, boost = (
            list(schema[name].process_text(alternative.text, mode="query")),
            boost * alternative.weight,
        )
        if len(terms) == 1:
            yield q.Term(name, terms[0], boost=boost)
        elif terms and schema[name].supports("positions"):
            yield q.Phrase(name, terms, slop=alternative.slop + 1, boost=boost)
        elif terms:
            yield q.And([q.Term(name, term, boost=boost) for term in terms])
