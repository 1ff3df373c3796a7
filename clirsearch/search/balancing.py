"""Boosts for engines that cannot score a group as one term.

Such an engine gives each alternative its own IDF, so a rare one would win. Each boost therefore
divides that IDF out and multiplies the group's in (as Querqy's frequency correction does)."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from clirsearch.errors import QueryError
from clirsearch.kinds.backend import idf
from clirsearch.tree import Alternative, Boolean, Group, Node

_K1 = 1.2  # BM25's saturation, as Lucene and Tantivy have it by default


class Rarity(NamedTuple):
    documents: float
    """How many hold the alternative."""
    idf: float
    """What the engine gives it: for a phrase, the sum over its terms."""


class Balanced(NamedTuple):
    query: Boolean
    """Each alternative's weight is its whole boost. Nothing in it is empty, unless all is."""
    weight: float
    """The sum of boost x IDF over the groups, to divide scores by."""


def balance(
    query: Boolean, rarity: Mapping[Alternative, Rarity], documents: float, most: int
) -> Balanced:
    """`query` with corrected boosts and at most `most` alternatives, none of them unmatched."""

    def group_idf(group: Group) -> float:
        pooled = sum(each.weight * rarity[each].documents for each in group.alternatives)
        return idf(min(pooled, documents), int(documents))

    def found(group: Group) -> Sequence[Alternative]:
        return [each for each in group.alternatives if each.weight and rarity[each].documents]

    def boosted(group: Group) -> Sequence[Alternative]:
        scale = group.boost * group_idf(group)
        # A weight scales the count of a term, so it saturates as the count does.
        return [
            Alternative(
                each.text,
                scale * each.weight * (_K1 + 1) / (each.weight + _K1) / rarity[each].idf,
                each.slop,
            )
            for each in found(group)
            if each.weight >= least
            or id(group) in whole
            or each is max(found(group), key=lambda each: each.weight)
        ]

    groups = [each for each in query.groups(negated=True) if found(each)]
    # The alternatives of required and excluded words decide what matches at all, so they all
    # stay, unless they would take over half of the clauses.
    deciding = Boolean(query.must, (), query.must_not).groups(negated=True)
    whole = {id(each): len(found(each)) for each in deciding}
    whole = whole if 2 * sum(whole.values()) <= most else {}
    needed = sum(whole.get(id(each), 1) for each in groups)
    if needed > most:
        return balance(_without_lightest(query, needed - most, most), rarity, documents, most)
    trimmed = (each for each in groups if id(each) not in whole)
    spare = sorted(w for group in trimmed for w in sorted(e.weight for e in found(group))[:-1])
    excess = needed + len(spare) - most
    least = spare[excess - 1] + 1e-12 if excess > 0 else 0.0
    weight = sum(group.boost * group_idf(group) for group in query.groups())
    return Balanced(_rebuilt(query, boosted) or Boolean(), weight or 1.0)


def _without_lightest(query: Boolean, excess: int, most: int) -> Boolean:
    optional = sorted(query.should, key=lambda node: -getattr(node, "boost", 1.0))
    if not optional:
        raise QueryError(f"the query's required words need more than {most} clauses; shorten it")
    return Boolean(query.must, tuple(optional[:-excess]), query.must_not)


def _rebuilt(query: Boolean, change: Callable[[Group], Sequence[Alternative]]) -> Boolean | None:
    """None if nothing can match."""

    def node(each: Node) -> Node | None:
        if isinstance(each, Boolean):
            return _rebuilt(each, change)
        return Group(tuple(kept)) if (kept := change(each)) else None

    must, should, must_not = (
        tuple(filter(None, map(node, nodes)))
        for nodes in (query.must, query.should, query.must_not)
    )
    return (
        Boolean(must, should, must_not)
        if len(must) == len(query.must) and (must or should)
        else None
    )
