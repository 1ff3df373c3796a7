"""What a field of someone else's schema can do, and how to ask it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from clirsearch.plugin import Filter, QueryError, label, limits
from clirsearch_plugins.renderers.lucene import NOTHING, escaped, quoted

_BITS = {"integer": 31, "long": 63}
_NUMBERS = {*_BITS, "float"}
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_YEARS_1_TO_9999 = (-62_135_596_800, 253_402_300_799.999)  # in seconds
_RANGES = {"<": "[* TO {}}}", "<=": "[* TO {}]", ">": "{{{} TO *]", ">=": "[{} TO *]"}


@dataclass(frozen=True)
class Field:
    name: str
    kind: str = ""
    """text, string, boolean, integer, long, float, date or other. Empty if there is no field."""
    can_search: bool = False
    has_column: bool = False
    is_multivalued: bool = False
    twin: "Field | None" = None
    """A string field into which this text field alone is copied."""

    def passing(self, condition: Filter) -> str:
        if self.kind and not self.can_search:
            raise QueryError(f"the field {self.name!r} is only stored, so it cannot be filtered")
        if condition.is_range:
            return self._range(condition)
        if condition.operator == "!=":
            return f"*:* -({self.having(condition.values)})"
        return (self.twin if condition.is_forced and self.twin else self).having(condition.values)

    def having(self, values: Iterable[str]) -> str:
        """In a text field, a value is a phrase anywhere in it."""
        either = [f"{escaped(self.name)}:{each}" for each in map(self._equal, values) if each]
        # Solr drops a phrase of stop words, and a filter with nothing left lets everything pass.
        return " ".join([*either, f"({NOTHING})"])

    def column(self, done: str) -> "Field":
        """The field that holds its whole values by document."""
        if self.has_column:
            return self
        if self.twin and self.twin.has_column:
            return self.twin
        raise QueryError(
            f"the field {self.name!r} ({self.kind}) cannot be {done};"
            " that takes docValues on it, or on a string field that it is copied to"
        )

    def sort_function(self, descending: bool) -> str:
        selector = (",max" if descending else ",min") if self.is_multivalued else ""
        return f"field({quoted(self.name)}{selector})"

    def sort_value(self, value: Any) -> float | str | None:
        if value is None:
            return None
        if self.kind == "date" and isinstance(value, str):
            return datetime.fromisoformat(value).timestamp()
        if self.kind == "date":
            return float(value) / 1000
        if self.kind == "boolean":
            return float(value in (True, "true", "T"))
        return value if isinstance(value, str) else float(value)

    def facet(self) -> dict[str, Any]:
        name = self.column("counted").name
        return {"type": "terms", "field": name, "limit": limits.FACET_VALUES, "refine": True}

    def _equal(self, text: str) -> str:
        """Empty for a value that the field cannot hold, for which Solr would refuse the search."""
        value = Filter(self.name, "=", (text,))
        if self.kind == "date":
            if not (period := value.period):
                return ""
            last = "]" if period.start == period.end else "}"
            return f"[{_time(period.start)} TO {_time(period.end)}{last}"
        if self.kind in _NUMBERS:
            number = _number(value)
            is_held = number is not None and (self.kind == "float" or self._is_whole(number))
            return quoted(label(_plain(number))) if is_held else ""
        is_held = text in ("true", "false") if self.kind == "boolean" else self.can_search
        return quoted(text) if is_held else ""

    def _is_whole(self, number: float) -> bool:
        most = 1 << _BITS[self.kind]
        return number == int(number) and -most <= number < most

    def _range(self, condition: Filter) -> str:
        operator, prefix = condition.operator, f"{escaped(self.name)}:"
        if not self.kind:
            return NOTHING
        if self.kind == "date":
            if (bound := condition.time_bound()) is None:
                raise QueryError(f"the field {self.name!r} holds dates, not numbers")
            return prefix + _RANGES[bound[0]].format(_time(bound[1]))
        if self.kind not in _NUMBERS:
            raise QueryError(
                f"the field {self.name!r} holds no numbers or dates to compare; it is {self.kind}"
            )
        if (number := _number(condition)) is None:
            raise QueryError(f"the field {self.name!r} holds numbers, not dates")
        if self.kind in _BITS:
            number = math.ceil(number) if operator in ("<", ">=") else math.floor(number)
            if not self._is_whole(number):
                return f"{prefix}[* TO *]" if (number > 0) == (operator[0] == "<") else NOTHING
        return prefix + _RANGES[operator].format(number)


def facet_counts(buckets: Sequence[Any]) -> dict[str, int]:
    return {label(_plain(each["val"])): each["count"] for each in buckets}


def _plain(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _number(condition: Filter) -> float | None:
    """A long has more digits than a float keeps."""
    text, number = condition.values[0], condition.number
    return int(text) if number is not None and text.removeprefix("-").isdecimal() else number


def _time(seconds: float) -> str:
    first, last = _YEARS_1_TO_9999
    moment = _EPOCH + timedelta(seconds=min(max(seconds, first), last))
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")
