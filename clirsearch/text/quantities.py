"""Numbers and dates as people's files write them."""

import math
import re
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

_CURRENCY = r"(?:[$€£¥￥₽₹元円]|EUR|USD|GBP|CHF|CNY|JPY|RUB)"
_NUMBER = re.compile(
    rf"(?P<sign>[-+−]?){_CURRENCY}?\s?(?P<digits>[.,]?\d[\d.,'’\s]*?)(?P<power>[eE][-+]?\d{{1,3}})?"
    rf"(?:[.,]-)?\s?{_CURRENCY}?"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<mark>[.,'’\s])\d{3}(?:(?P=mark)\d{3})*")
_DAY_FIRST = re.compile(r"(\d\d?)\.(\d\d?)\.(\d{4})")
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/年](\d\d?)(?:(?:[-/]|月)(\d\d?)日?|月)?)?")
_WITH_TIME = re.compile(r"\d{4}[-/]\d\d[-/]\d\d[T ]\d\d")
_AS_IN_MAIL = re.compile(r"(?:\w{3}, )?\d\d? \w{3} \d{4} \d\d:")
_LONGEST = 40  # characters


class Period(NamedTuple):
    """In seconds since 1970. A day runs to the next one's start; a moment ends where it starts."""

    start: float
    end: float


def as_number(text: str) -> float | None:
    """9,50 and 1.234,5 and $1,234.50. A lone comma before three digits groups them."""
    if len(text) > _LONGEST or not (found := _NUMBER.fullmatch(text.strip())):
        return None
    digits = found["digits"].strip()
    is_grouped = _GROUPED.fullmatch(digits) and not re.fullmatch(r"\d+\.\d+", digits)
    point = -1 if is_grouped else max(digits.rfind("."), digits.rfind(","))
    whole, fraction = (digits, "0") if point < 0 else (digits[:point], digits[point + 1 :])
    groups = _GROUPED.fullmatch(whole)
    if not (fraction.isdecimal() and (groups or whole.isdecimal() or not whole)):
        return None
    if groups and point >= 0 and groups["mark"] == digits[point]:
        return None
    number = float("".join(filter(str.isdecimal, whole)) + f".{fraction}" + (found["power"] or ""))
    if not math.isfinite(number):
        return None
    return -number if found["sign"] in ("-", "−") else number


def as_period(text: str) -> Period | None:
    """A year, month, day or moment. Without a zone it is in UTC."""
    text = text.strip()
    try:
        if found := _DAY_FIRST.fullmatch(text):
            return _span(*map(int, found.groups()[::-1]))
        if found := _YEAR_FIRST.fullmatch(text):
            return _span(*(int(each) for each in found.groups() if each))
        if _WITH_TIME.match(text):
            moment = datetime.fromisoformat(re.sub(r" (?=[-+]\d{4}$)", "", text.replace("/", "-")))
        elif _AS_IN_MAIL.match(text):
            from email.utils import parsedate_to_datetime

            moment = parsedate_to_datetime(text)
        else:
            return None
        seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        return None
    return Period(seconds, seconds)


def _span(year: int, month: int | None = None, day: int | None = None) -> Period:
    start = datetime(year, 1 if month is None else month, 1 if day is None else day, tzinfo=UTC)
    if day:
        end = start + timedelta(days=1)
    elif month and month < 12:
        end = start.replace(month=month + 1)
    else:
        end = datetime(year + 1, 1, 1, tzinfo=UTC)
    return Period(start.timestamp(), end.timestamp())
