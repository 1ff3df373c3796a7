"""Filters, sorts and counts in an index that someone else built, whose engine does the work."""

from collections import Counter
from collections.abc import Mapping
from functools import partial

from clirsearch import limits
from clirsearch.kinds.backend import IndexReader, SortValue
from clirsearch.kinds.selection import Selection
from clirsearch.search.judging import Judge
from clirsearch.search.listing import Page
from clirsearch.tree import Boolean
from clirsearch.values import Hit


def selected(
    trees: Mapping[str, Boolean | None],
    readers: Mapping[str, IndexReader],
    depth: int,
    selection: Selection,
    judges: Mapping[str, Judge],
) -> Page:
    """The first `depth` hits of each language, merged."""
    rows: list[tuple[Hit, tuple[SortValue, ...]]] = []
    facets, total = {name: Counter[str]() for name in selection.facets}, 0
    for code, tree in trees.items():
        found = readers[code].select(tree, depth, selection)
        hits = found.hits if tree is None or selection.sort else judges[code].ranked(found.hits)
        rows += zip(hits, found.sort_values or [()] * len(hits), strict=True)
        total += found.total
        for name, counts in found.facets.items():
            facets[name].update(counts)
    rows.sort(key=lambda row: -row[0].score)
    for place, order in reversed(list(enumerate(selection.sort))):
        rows.sort(key=partial(_key, place, order.descending), reverse=order.descending)
    commonest = {
        name: dict(sorted(own.items(), key=lambda each: (-each[1], each[0]))[: limits.FACET_VALUES])
        for name, own in facets.items()
    }
    return Page([hit for hit, _ in rows], total, commonest)


def _key(
    place: int, descending: bool, row: tuple[Hit, tuple[SortValue, ...]]
) -> tuple[bool, str, float]:
    value = row[1][place]
    is_late = (value is None) != descending
    return (is_late, value, 0.0) if isinstance(value, str) else (is_late, "", value or 0.0)
