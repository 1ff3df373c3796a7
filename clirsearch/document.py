"""What is indexed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date as _Date
from datetime import time
from decimal import Decimal
from typing import Any, NamedTuple
from uuid import UUID


class Section(NamedTuple):
    """A part of a page that can be a hit of its own. It runs to the next section's start.

    Attributes:
        start: In code points of the document's text. The first section starts at 0.
        anchor: The id of the element that opens it, not percent-encoded. Empty for the page's top.
        headings: The path of headings down to its own, without the page's title.

    Example:
        >>> text = "Brew it fresh.\\nDescaling\\nUse vinegar."
        >>> sections = [Section(0), Section(15, "descaling", ("Descaling",))]
        >>> page = Document("kettle", text, "Kettle", url="/kettle/", sections=sections)
    """

    start: int
    anchor: str = ""
    headings: tuple[str, ...] = ()


class Text(NamedTuple):
    """A document's title and text in a further language.

    Example:
        >>> chinese = Text(title="台灯", text="一盏台灯。")
        >>> lamp = Document(7, "A desk lamp.", "Lamp", "en", translations={"zh": chinese})
    """

    title: str = ""
    text: str = ""


@dataclass(frozen=True, init=False)
class Document:
    """A text to index.

    Attributes:
        id: Unique in the index. Adding the same id again replaces the document. An integer or a
            UUID becomes text.
        text: The body.
        title: Searched with the text, and counted twice.
        language: A code or tag. It is detected when it is not given.
        date: Stored as given, or a `date` as ISO text. It can be filtered and sorted on.
        fields: Other JSON values, which come back with a hit and serve filters, sorts and facets.
            A `date` or a UUID is stored as text, and a `Decimal` as a number if that is exact.
        url: Where a reader opens it, percent-encoded.
        sections: If there are any, each is a hit of its own.
        translations: The same in further languages, by code. All are searched, as one hit.

    Example:
        >>> Document("lamp", "A desk lamp.", fields={"shop": "north"}).full_text
        'A desk lamp.'
    """

    id: str
    text: str
    title: str = ""
    language: str | None = None
    date: str | None = None
    fields: Mapping[str, Any] = field(default_factory=dict)
    path: str = field(default="", repr=False)
    """The file that it was read from, if any."""
    line: int = field(default=0, repr=False, compare=False)
    """Where in that file, unless it is the whole file. This is not stored."""
    url: str = field(default="", repr=False, kw_only=True)
    sections: Sequence[Section] = field(default=(), repr=False, kw_only=True)
    claimed_language: str = field(default="", repr=False, compare=False, kw_only=True)
    """As in `<html lang>`: it decides where the text cannot. This is not stored."""
    translations: Mapping[str, Text] = field(default_factory=dict, repr=False, kw_only=True)

    def __init__(
        self,
        id: str | int | UUID,
        text: str | None,
        title: str | None = "",
        language: str | None = None,
        date: "str | _Date | None" = None,
        fields: Mapping[str, Any] | None = None,
        path: str = "",
        line: int = 0,
        *,
        url: str | None = "",
        sections: Sequence[Section] = (),
        claimed_language: str = "",
        translations: Mapping[str, Text] | None = None,
    ) -> None:
        self.__dict__.update(
            id=id_text(id),
            text="" if text is None else text,
            title="" if title is None else title,
            language=language,
            date=date.isoformat() if isinstance(date, _Date) else date,
            fields={} if fields is None else fields,
            path=path,
            line=line,
            url="" if url is None else url,
            sections=tuple(map(_section, sections)) if sections else (),
            claimed_language=claimed_language,
            translations={code: _text(each) for code, each in (translations or {}).items()},
        )

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self.__dict__.update({"translations": {}, **state})  # an older pickle has none

    @property
    def full_text(self) -> str:
        """The title, if any, on a line above the text."""
        return f"{self.title}\n{self.text}" if self.title else self.text

    def to_dict(self) -> dict[str, Any]:
        plain: dict[str, Any] = {
            "id": self.id,
            "language": self.language,
            "title": self.title,
            "text": self.text,
            "date": self.date,
            "fields": dict(self.fields),
        }
        if self.url:
            plain["url"] = self.url
        if self.sections:
            plain["sections"] = [each._asdict() for each in self.sections]
        if self.translations:
            plain["translations"] = {c: each._asdict() for c, each in self.translations.items()}
        return plain

    @classmethod
    def from_dict(cls, plain: Mapping[str, Any]) -> "Document":
        """The inverse of `to_dict`."""
        return cls(**plain)


def id_text(id: Any) -> Any:
    """Anything but an integer or a UUID stays as it is, to be refused when it is added."""
    return str(id) if type(id) is not str and _is_id(id) else id


def storable(value: object) -> str | float | list[Any]:
    """What JSON holds in the place of a value that it has no type for."""
    if isinstance(value, _Date | time):
        return value.isoformat()
    if isinstance(value, Decimal):
        is_exact = value.is_finite() and Decimal(repr(float(value))) == value
        return float(value) if is_exact else str(value)
    if isinstance(value, UUID):
        return str(value)
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    raise TypeError(f"Object of type {type(value).__name__} is not JSON serializable")


def _is_id(value: object) -> bool:
    return isinstance(value, int | UUID) and not isinstance(value, bool)


def _section(given: Any) -> Section:
    section = Section(**given) if isinstance(given, Mapping) else Section(*given)
    headings: Sequence[str] = section.headings
    return section._replace(headings=(headings,) if isinstance(headings, str) else tuple(headings))


def _text(given: Any) -> Text:
    if isinstance(given, str):
        return Text(text=given)
    title, text = Text(**given) if isinstance(given, Mapping) else Text(*given)
    return Text(title or "", text or "")
