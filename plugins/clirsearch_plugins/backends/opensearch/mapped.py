"""What a field of someone else's mapping can do, and how to ask it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from clirsearch.plugin import Filter, Order, QueryError, label, limits
from clirsearch_plugins.renderers.opensearch import Json

_SIGNED_BITS = {"byte": 7, "short": 15, "integer": 31, "long": 63}
_SHORT_FLOATS = {"half_float": np.float16, "float": np.float32}
_NUMBERS = {*_SIGNED_BITS, *_SHORT_FLOATS, "unsigned_long", "double", "scaled_float"}
_DATES = {"date", "date_nanos"}
_KEYWORDS = {"keyword", "constant_keyword", "wildcard", "boolean", "ip", "version"}
_OPERATORS = {"<": "lt", "<=": "lte", ">": "gt", ">=": "gte"}
_NOTHING: Json = {"match_none": {}}

Capabilities = Mapping[str, Mapping[str, Json]]
"""The answer of `_field_caps`: for each field, each type that an index gives it."""


def filterable(capabilities: Capabilities) -> set[str] | None:
    """None if a flat object may hold fields that are not listed."""
    if any({"flat_object", "flattened"} & types.keys() for types in capabilities.values()):
        return None
    return {
        name
        for name, types in capabilities.items()
        if name in ("_id", "_index")
        or any(kind[0] != "_" and kind not in ("object", "nested") for kind in types)
    }


def nesting(name: str, capabilities: Capabilities) -> str:
    """The path of the innermost nested object that holds the field, if there is one."""
    while (name := name.rpartition(".")[0]) and "nested" not in capabilities.get(name, ()):
        pass
    return name


def nested(path: str, query: Json) -> Json:
    """Nested objects are documents of their own, which a plain query does not see."""
    if not path:
        return query
    return {"nested": {"path": path, "query": query, "score_mode": "max", "ignore_unmapped": True}}


@dataclass(frozen=True)
class MappedField:
    name: str
    types: frozenset[str]
    """Empty if the index lacks the field. Indexes under one alias may differ."""
    whole: str
    """The field that holds its values unanalysed: itself, a keyword sub-field, or none."""
    can_count: bool
    is_searchable: bool
    nesting: str

    @classmethod
    def of(cls, name: str, capabilities: Capabilities) -> "MappedField":
        def is_whole(each: str) -> bool:
            types = set(capabilities.get(each, ()))
            return bool(types) and any(types <= kind for kind in (_NUMBERS, _DATES, _KEYWORDS))

        types = frozenset(capabilities.get(name, ()))
        inner = sorted(each for each in capabilities if each.rpartition(".")[0] == name)
        keywords = [e for e in (f"{name}.keyword", *inner) if "keyword" in capabilities.get(e, ())]
        whole = next(filter(is_whole, [name, *(() if "object" in types else keywords)]), "")
        has_columns = bool(whole) and all(e["aggregatable"] for e in capabilities[whole].values())
        is_searchable = all(each["searchable"] for each in capabilities.get(name, {}).values())
        return cls(name, types, whole, has_columns, is_searchable, nesting(name, capabilities))

    def having(self, values: Sequence[str]) -> Json:
        """In a text field, a value is a phrase anywhere in it, or all of its keyword."""
        has_keyword = self.whole not in ("", self.name)
        matched = self._readable(values) if self.is_searchable or not has_keyword else []
        either = list(map(self._matching, matched))
        if has_keyword:  # the analyzer may leave nothing of a value such as "A" or "+"
            either.append({"terms": {self.whole: list(values)}})
        return nested(self.nesting, {"bool": {"should": either or [_NOTHING]}})

    def equal(self, values: Sequence[str]) -> Json:
        """The whole value, as far as the mapping keeps it."""
        if not self.whole or self._is(_DATES | {"ip"}):
            return self.having(values)
        return nested(self.nesting, {"terms": {self.whole: self._readable(values)}})

    def held(self) -> Json:
        """The documents that have a value to sort by."""
        return nested(self.nesting, {"exists": {"field": self.whole}}) if self.whole else _NOTHING

    def passing(self, condition: Filter) -> Json:
        if condition.is_range:
            return nested(self.nesting, self._range(condition))
        if condition.operator == "!=":
            on_date = self._on_date(condition)
            met = nested(self.nesting, on_date) if on_date else self.having(condition.values)
            return {"bool": {"must_not": met}}
        if condition.is_forced and self.whole not in ("", self.name):
            return self.equal(condition.values)
        return self.having(condition.values)

    def sort(self, order: Order) -> Json:
        how: Json = {"order": "desc" if order.descending else "asc", "missing": "_last"}
        if self._is(_DATES):
            how |= {"numeric_type": "date", "unmapped_type": "date"}
        elif self._is(_NUMBERS) and len(self.types) > 1:
            how |= {"numeric_type": "double", "unmapped_type": "double"}
        else:
            how["unmapped_type"] = min(self.types) if self.whole == self.name else "keyword"
        if self.nesting:
            how["nested"] = {"path": self.nesting}
        return {self._column("sorted"): how}

    def sort_value(self, value: Any) -> float | str:
        if self._is(_DATES):
            return float(value) / 1000
        return value if isinstance(value, str) else float(value)

    def aggregation(self) -> Json:
        terms: Json = {"terms": {"field": self._column("counted"), "size": limits.FACET_VALUES}}
        if not self.nesting:
            return terms
        terms["aggs"] = {"owners": {"reverse_nested": {}}}  # a document counts once for a value
        return {"nested": {"path": self.nesting}, "aggs": {"inner": terms}}

    def counts(self, answer: Json) -> dict[str, int]:
        counts = {}
        for each in answer.get("inner", answer).get("buckets", ()):
            text = each.get("key_as_string") or self._label(each["key"])
            counts[text] = each.get("owners", each)["doc_count"]
        return counts

    def _matching(self, value: Any) -> Json:
        if self._is(_DATES | {"ip"}):  # lenient, or a value that is neither fails the search
            return {"match": {self.name: {"query": value, "lenient": True}}}
        return {"match_phrase": {self.name: value}}

    def _label(self, key: Any) -> str:
        """The server widens a float, so that 9.99 comes back as 9.989999771118164."""
        if isinstance(key, float):
            key = float(str(_SHORT_FLOATS.get(min(self.types), float)(key)))
            key = int(key) if key.is_integer() else key
        return label(key)

    def _is(self, kind: set[str]) -> bool:
        return bool(self.types) and self.types <= kind

    def _column(self, done: str) -> str:
        if not self.can_count:
            raise QueryError(
                f"the field {self.name!r} ({', '.join(sorted(self.types))}) cannot be {done}; that"
                " takes a number, date or keyword with doc values"
            )
        return self.whole

    def _readable(self, values: Sequence[str]) -> list[Any]:
        """The server refuses the whole search for a value that the field cannot hold."""
        if self._is({"boolean"}):
            return [each for each in values if each in ("true", "false")]
        if not self._is(_NUMBERS):
            return list(values)
        numbers = ((each, Filter(self.name, "=", (each,)).number) for each in values)
        return [
            text if text.isascii() and text.removeprefix("-").isdigit() else number
            for text, number in numbers
            if number is not None and self._fits(number)
        ]

    def _fits(self, number: float) -> bool:
        most = min((2 ** _SIGNED_BITS.get(each, 127) for each in self.types), default=0)
        return bool(-most <= number < most)

    def _range(self, condition: Filter) -> Json:
        if not self.types:
            return _NOTHING
        if self._is(_DATES):
            if (bound := condition.time_bound()) is None:
                raise QueryError(f"the field {self.name!r} holds dates, not numbers")
            return self._times({_OPERATORS[bound[0]]: bound[1]})
        if not self._is(_NUMBERS):
            raise QueryError(
                f"the field {self.name!r} holds no numbers or dates to compare;"
                f" it is mapped as {', '.join(sorted(self.types))}"
            )
        if (number := condition.number) is None:
            raise QueryError(f"the field {self.name!r} holds numbers, not dates")
        if not self._fits(number):
            takes_all = (number > 0) == (condition.operator[0] == "<")
            return {"exists": {"field": self.name}} if takes_all else _NOTHING
        return {"range": {self.name: {_OPERATORS[condition.operator]: number}}}

    def _on_date(self, condition: Filter) -> Json | None:
        if not (self._is(_DATES) and (period := condition.period)):
            return None
        last = "lte" if period.start == period.end else "lt"
        return self._times({"gte": period.start, last: period.end})

    def _times(self, bounds: Mapping[str, float]) -> Json:
        millis = {operator: round(seconds * 1000) for operator, seconds in bounds.items()}
        return {"range": {self.name: {**millis, "format": "epoch_millis"}}}
