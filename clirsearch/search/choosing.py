"""Checks a selection against the fields that an index has."""

from collections.abc import Collection
from dataclasses import replace

from clirsearch.errors import QueryError, unknown
from clirsearch.folder.snapshot import Snapshot
from clirsearch.kinds.selection import Filter, Selection, is_among


def checked(
    selection: Selection, snapshot: Snapshot, hidden: Collection[str], is_lenient: bool
) -> tuple[Selection, list[str]]:
    """The selection to run, and its warnings. A hidden field is one that no document has.

    Raises:
        QueryError: Anything but an equality names a field that no document has. Unless it
            `is_lenient`, so does an equality that tries to choose a language.
    """
    if not selection:
        return selection, []
    is_plain = selection.equalities is not None
    names = snapshot.field_names(if_quick=is_plain)

    def problem(name: str) -> str:
        if not is_among(name, hidden) and (names is None or name in names):
            return ""
        if name in ("lang", "language"):
            cause = f"{name} is no field; choose a language with --in, or `languages`"
            if is_lenient:
                return cause
            raise QueryError(cause)
        return unknown("field", name, {n for n in names or () if not is_among(n, hidden)})

    strict = [each.field for each in selection.filters if each.operator != "="]
    for name in (*strict, *(each.field for each in selection.sort), *selection.facets):
        if cause := problem(name):
            raise QueryError(cause)
    causes = [problem(each.field) for each in selection.filters]
    filters = (
        each._replace(values=()) if cause else _as_stored(each, snapshot, is_plain)
        for each, cause in zip(selection.filters, causes, strict=True)
    )
    return replace(selection, filters=tuple(filters)), list(filter(None, causes))


def _as_stored(condition: Filter, snapshot: Snapshot, is_plain: bool) -> Filter:
    if snapshot.is_attached or (is_plain and snapshot.stored_catalogue is None):
        return condition
    column = snapshot.catalogue.column(condition.field)
    if condition.is_range and not column.has_quantities:
        raise QueryError(f"the field {condition.field!r} holds no numbers or dates to compare")
    if condition.operator == "=" and (absent := [v for v in condition.values if not column.has(v)]):
        return condition._replace(values=(*condition.values, *column.same_numbers(absent)))
    return condition
