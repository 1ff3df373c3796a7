"""The values of a field in someone else's Whoosh index, to filter, sort and count by."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from whoosh import fields
from whoosh.util.numeric import from_sortable

from clirsearch.plugin import Filter, Floats, QueryError, label, limits, quantities
from clirsearch_plugins.backends.whoosh.postings import Segments
from clirsearch_plugins.backends.whoosh.scoring import Mask

WHOLE_TERMS = (fields.ID, fields.IDLIST, fields.KEYWORD, fields.NUMERIC, fields.BOOLEAN)
"""The kinds of field whose terms are their values."""


def has_values(field: Any) -> bool:
    """A text field's terms are only its words."""
    return bool(field.stored or field.column_type or isinstance(field, WHOLE_TERMS))


class Values:
    """Distinct labels, and each pair of a live document and a label's number."""

    def __init__(self, segments: Segments, name: str, field: Any) -> None:
        self._name, self._size = name, segments.size
        holders: dict[str, set[int]] = defaultdict(set)
        with segments.lock:
            for leaf, base in segments.leaves if field is not None else ():
                for number, value in _read(leaf, name, field):
                    if segments.live[base + number]:
                        holders[_label(value)].add(base + number)
        self._labels = sorted(holders)
        own = [holders[text] for text in self._labels]
        self._docs = np.array([number for each in own for number in each], np.intp)
        self._codes = np.repeat(np.arange(len(own)), np.array(list(map(len, own)), np.intp))
        self._numbers, self._times = quantities(self._labels)
        self._code_of = {text: code for code, text in enumerate(self._labels)}
        self._ranks: dict[bool, Floats] = {}
        self._sorted_texts = sorted({text.casefold() for text in self._labels})
        self._quantities = np.fmax(self._numbers, self._times)[self._codes]
        # A stray "n/a" among numbers only comes last.
        self._sorts_as_text = 2 * np.isnan(self._quantities).sum() > len(self._quantities)

    def equal(self, labels: Sequence[str]) -> Mask:
        """The documents with one of the labels or, if none has any, with the same number."""
        met = np.zeros(len(self._labels), bool)
        met[[self._code_of[text] for text in labels if text in self._code_of]] = True
        return self._holding(met if met.any() else np.isin(self._numbers, quantities(labels)[0]))

    def compared(self, condition: Filter) -> Mask:
        """The documents in the range or, for `!=`, with that number or date."""
        if condition.is_range and self._labels:
            if np.isnan(self._quantities).all():
                raise QueryError(f"the field {self._name!r} holds no numbers or dates to compare")
            if condition.number is None and np.isnan(self._times).all():
                raise QueryError(f"the field {self._name!r} holds numbers, not dates")
            if condition.period is None and np.isnan(self._numbers).all():
                raise QueryError(f"the field {self._name!r} holds dates, not numbers")
        return self._holding(condition.compared(self._numbers, self._times))

    def counts(self, chosen: Mask) -> dict[str, int]:
        counts = np.bincount(self._codes[chosen[self._docs]], minlength=len(self._labels))
        best = (-counts).argsort(kind="stable")[: limits.FACET_VALUES].tolist()
        return {self._labels[code]: int(counts[code]) for code in best if counts[code]}

    def ranks(self, descending: bool) -> Floats:
        """For each document, a number that is lower the earlier it comes."""
        if descending not in self._ranks:
            values = self._quantities
            if self._sorts_as_text:
                place = {text: number for number, text in enumerate(self._sorted_texts)}
                values = np.array([place[t.casefold()] for t in self._labels], float)[self._codes]
            ranks = np.full(self._size, np.inf)
            np.fmin.at(ranks, self._docs, -values if descending else values)
            self._ranks[descending] = ranks
        return self._ranks[descending]

    def sort_value(self, number: int, descending: bool) -> float | str | None:
        if (rank := float(self.ranks(descending)[number])) == np.inf:
            return None
        value = -rank if descending else rank
        return self._sorted_texts[int(value)] if self._sorts_as_text else value

    def _holding(self, met: Mask) -> Mask:
        mask = np.zeros(self._size, bool)
        mask[self._docs[met[self._codes]]] = True
        return mask


def _read(leaf: Any, name: str, field: Any) -> Iterator[tuple[int, Any]]:
    """Terms go first, since a column holds one value and cannot tell that there is none."""
    if isinstance(field, WHOLE_TERMS):
        for term in field.sortable_terms(leaf, name) if name in leaf.indexed_field_names() else ():
            value = _decoded(term, field)
            yield from ((number, value) for number in leaf.postings(name, term).all_ids())
        return
    if field.stored:
        rows = ((number, stored.get(name)) for number, stored in leaf.iter_docs())
    else:
        column = leaf.column_reader(name) if leaf.has_column(name) else ()
        rows = ((number, value) for number, value in enumerate(column))
    for number, value in rows:
        own = value if isinstance(value, list | tuple | set) else [value]
        yield from ((number, each) for each in own if each not in (None, "", b""))


def _decoded(term: bytes, field: Any) -> Any:
    if isinstance(field, fields.BOOLEAN):
        return term == b"t"
    if getattr(field, "decimal_places", 0):  # Whoosh itself reads 0.05 back as 0.5
        whole = from_sortable(int, field.bits, field.signed, int.from_bytes(term[1:]))
        return Decimal(whole).scaleb(-field.decimal_places)
    return field.from_bytes(term)


def _label(value: object) -> str:
    """As a hit's field shows it."""
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return label(value) if isinstance(value, str | int | float) else str(value)
