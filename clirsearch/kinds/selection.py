"""What a search asks of the documents' fields: filters, an order and facets."""

import json
import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, Self
from uuid import UUID

import numpy as np
from numpy.typing import NDArray

from clirsearch import limits
from clirsearch.document import Document, storable
from clirsearch.errors import QueryError
from clirsearch.text.quantities import Period, as_number, as_period

Value = str | int | float | bool | Decimal | date | UUID
FilterValues = Mapping[str, Value | Sequence[Value]] | str | Sequence[str]
"""Values by field, or texts such as `price>=10`."""

_FILTER = re.compile(r"(.+?)(>=|<=|!=|=|>|<)(.*)", re.DOTALL)
_OWN_FIELDS = ("\x1f", "alternates")  # a record's place in its page, and a page's translations
_KEYWORD_CHARACTERS = 1_000  # a longer value is stored but cannot be filtered on


class Filter(NamedTuple):
    """With `=` a document must have one of `values`, and with `!=` none. The other operators,
    `<`, `<=`, `>` and `>=`, have one value: a number, a date or, like 2024, both."""

    field: str
    operator: str
    values: tuple[str, ...]
    is_forced: bool = False
    """It limits what a reader may see, so `=` means the whole value even in a text field."""

    @classmethod
    def all_of(cls, filters: FilterValues | None) -> tuple[Self, ...]:
        """Equalities on one field become one filter."""
        if isinstance(filters, Mapping):
            return tuple(cls(name, "=", _labels(values)) for name, values in filters.items())
        equal, others = dict[str, tuple[str, ...]](), []
        for text in [filters] if isinstance(filters, str) else filters or ():
            if not (isinstance(text, str) and (found := _FILTER.fullmatch(text))):
                raise QueryError(f"a filter is like brand=Aro or price>=10, not {text!r:.80}")
            name, operator, value = found.groups()
            if operator in ("<", ">") and "=" in value:  # no number or date, so a name like a>b
                name, operator, value = text.partition("=")
            if operator == "=":
                equal[name] = (*equal.get(name, ()), value)
                continue
            others.append(each := cls(name.strip(), operator, (value.strip(),)))
            if each.is_range and each.number is None and each.period is None:
                raise QueryError(f"{text!r:.80} needs a number or a date such as 2024-03-01")
        return (*(cls(name, "=", values) for name, values in equal.items()), *others)

    @property
    def is_range(self) -> bool:
        return self.operator[0] in "<>"

    @property
    def number(self) -> float | None:
        return as_number(self.values[0])

    @property
    def period(self) -> Period | None:
        return as_period(self.values[0])

    def time_bound(self) -> tuple[str, float] | None:
        """An operator and seconds. `<=2024-03-01` takes in that day, and `>2024` starts in 2025."""
        if (period := self.period) is None:
            return None
        if period.start == period.end or self.operator in ("<", ">="):
            return self.operator, period.start
        return "<" if self.operator == "<=" else ">=", period.end

    def compared(self, numbers: NDArray[Any], times: NDArray[Any]) -> NDArray[np.bool_]:
        """Which values are in the range or, for `!=`, are the same number or on that date."""
        found, number, period = np.zeros(len(numbers), bool), self.number, self.period
        if number is not None:
            found |= _COMPARE[self.operator](numbers, number)
        if self.is_range and (bound := self.time_bound()):
            found |= _COMPARE[bound[0]](times, bound[1])
        elif period:
            found |= (times == period.start) | ((times > period.start) & (times < period.end))
        return found

    def passes(self, document: Document) -> bool:
        own = [text for name, text in field_values(document) if name == self.field]
        is_equal = not set(own).isdisjoint(self.values)
        if self.operator == "=":
            return is_equal
        is_met = bool(self.compared(*quantities(own)).any())
        return is_met if self.is_range else not (is_equal or is_met)


_COMPARE = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "=": np.equal,
    "!=": np.equal,
}


class Order(NamedTuple):
    """A field to sort by. Documents that lack it come last."""

    field: str
    descending: bool = False

    @classmethod
    def parse(cls, text: str) -> Self:
        name, colon, way = text.rpartition(":")
        if text and not colon:
            return cls(text)
        if not name or way.lower() not in ("asc", "desc"):
            raise QueryError(f"a sort is like price, price:asc or price:desc, not {text!r:.80}")
        return cls(name, way.lower() == "desc")


@dataclass(frozen=True)
class Selection:
    """A document must pass all `filters`. Relevance decides where `sort` does not."""

    filters: tuple[Filter, ...] = ()
    sort: tuple[Order, ...] = ()
    facets: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, filters: FilterValues | None, sort: str | Sequence[str], facets: str | Sequence[str]
    ) -> Self:
        orders = tuple(map(Order.parse, _listed(sort)))
        if len(orders) + len(names := _listed(facets)) > limits.SORTS_AND_FACETS:
            raise QueryError(f"the limit is {limits.SORTS_AND_FACETS} sorts and facets")
        return cls(Filter.all_of(filters), orders, names)

    def __bool__(self) -> bool:
        return bool(self.filters or self.sort or self.facets)

    @property
    def equalities(self) -> dict[str, Sequence[str]] | None:
        """The same as `IndexReader.search` takes it, or None if it asks for more."""
        equal: dict[str, Sequence[str]] = {
            each.field: each.values for each in self.filters if each.operator == "="
        }
        return equal if len(equal) == len(self.filters) and not (self.sort or self.facets) else None

    @property
    def is_forced(self) -> bool:
        return any(each.is_forced for each in self.filters)

    def passes(self, document: Document) -> bool:
        return all(each.passes(document) for each in self.filters)


def label(value: object) -> str:
    """A value as a filter or a facet writes it."""
    plain = value if isinstance(value, str | int | float | None) else storable(value)
    return plain if isinstance(plain, str) else json.dumps(plain)


def field_values(document: Document) -> Iterator[tuple[str, str]]:
    """The name and `label` of the date, and of each short value of the other fields.

    A nested field's name is its path, as in `size.width`."""
    for name, value in by_path({**document.fields, "date": document.date}).items():
        for each in value if isinstance(value, list | tuple) else [value]:
            is_plain = isinstance(each, str | int | float)
            if is_plain and len(name) + len(text := label(each)) < _KEYWORD_CHARACTERS:
                yield name, text


def is_among(name: str, fields: Collection[str]) -> bool:
    """Whether it is one of the fields, or nested in one."""
    return any(name == each or name.startswith(f"{each}.") for each in fields)


def without_fields(fields: Any, names: Collection[str], at: str = "") -> Any:
    """A name may be the path of a nested field, also through a list."""
    if isinstance(fields, list):
        return [without_fields(each, names, at) for each in fields]
    if not isinstance(fields, Mapping):
        return fields
    return {
        key: without_fields(value, names, f"{at}{key}.")
        for key, value in fields.items()
        if not is_among(f"{at}{key}", names)
    }


def by_path(fields: Mapping[str, Any]) -> Mapping[str, Any]:
    """With each nested field under its path too. A key with a dot wins over a path."""
    nested = {
        f"{name}.{key}": each
        for name, value in fields.items()
        if isinstance(value, dict) and name not in _OWN_FIELDS
        for key, each in by_path(value).items()
    }
    return {**nested, **fields} if nested else fields


def quantities(labels: Iterable[str]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each as a number and as a time, or NaN. Only a year, such as 2024, is both."""
    numbers, times = [], []
    for text in labels:
        number = as_number(text)
        is_year = len(text) == 4 and text.isdecimal()
        period = as_period(text) if number is None or is_year else None
        numbers.append(math.nan if number is None else number)
        times.append(period.start if period else math.nan)
    return np.array(numbers, np.float64), np.array(times, np.float64)


def _labels(values: Value | Sequence[Value]) -> tuple[str, ...]:
    return tuple(map(label, [values] if isinstance(values, Value) else values))


def _listed(texts: str | Sequence[str] | None) -> tuple[str, ...]:
    return tuple(dict.fromkeys([texts] if isinstance(texts, str) else texts or ()))
