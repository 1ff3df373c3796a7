"""What is indexed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple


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


@dataclass(frozen=True)
class Document:
    """A text to index.

    Attributes:
        id: Unique in the index. Adding the same id again replaces the document.
        text: The body.
        title: Searched with the text, and counted twice.
        language: A code or tag. It is detected when it is not given.
        date: Stored as given, and usable as a filter.
        fields: Other JSON values, which come back with a hit and work as filters.
        url: Where a reader opens it, percent-encoded.
        sections: If there are any, each is a hit of its own.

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

    def __post_init__(self) -> None:
        if self.sections != ():
            sections = (Section(*each) for each in self.sections)
            tidy = tuple(each._replace(headings=tuple(each.headings)) for each in sections)
            object.__setattr__(self, "sections", tidy)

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
        return plain

    @classmethod
    def from_dict(cls, plain: Mapping[str, Any]) -> "Document":
        """The inverse of `to_dict`."""
        if "sections" in plain:
            plain = {**plain, "sections": [Section(**each) for each in plain["sections"]]}
        return cls(**plain)
