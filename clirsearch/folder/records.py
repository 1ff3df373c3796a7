"""A back end holds records. Most documents are one record, but a page has one for each section.

A record is an ordinary `Document`, so every back end can hold it. What it takes to put the
document together again is in one reserved field."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple
from urllib.parse import quote

from clirsearch.document import Document, Section
from clirsearch.kinds.backend import IndexReader

_MARK = "\x1f"  # the reserved field's name, and what parts a record's number from its page's id
_AT_ONCE = 200  # pages whose sections are asked for together


class Part(NamedTuple):
    """Where a record stands in its document."""

    id: str
    """The document's, as are `title` and `url`."""
    title: str
    url: str = ""
    length: int | None = None
    """Of the record's own text. What follows is searched, but is not shown."""
    number: int = 0
    sections: int = 0
    """How many the document has."""
    anchor: str = ""
    headings: Sequence[str] = ()
    lead: str = ""
    """The start of the section's text that became the record's title."""

    @classmethod
    def of(cls, record: Document) -> "Part":
        if (stored := record.fields.get(_MARK)) is None:
            return cls(record.id, record.title)
        return cls(**stored)

    @staticmethod
    def document_id(record_id: str) -> str:
        return record_id.partition(_MARK)[0]

    def address(self, record: Document) -> str:
        """Where a reader opens the record."""
        url = self.url or record.fields.get("url")
        if not isinstance(url, str):
            return ""
        fragment = quote(self.anchor, safe="!$&'()*+,;=:@/?")
        return f"{url.partition('#')[0]}#{fragment}" if fragment else url


def split(document: Document) -> list[Document]:
    """The first record has the document's id."""
    whole = Part(document.id, document.title, document.url)
    if not document.sections:
        return [_record(document, whole, document.title, document.text) if whole.url else document]
    records, count = [], len(document.sections)
    ends = [*(each.start for each in document.sections[1:]), len(document.text)]
    for number, (start, anchor, headings) in enumerate(document.sections):
        *above, title = [document.title, *headings]
        text = document.text[start : ends[number]]
        lead = text[: len(title) + 1] if f"{text}\n".startswith(f"{title}\n") else ""
        part = whole._replace(
            number=number, sections=count, anchor=anchor, headings=list(headings), lead=lead
        )
        records.append(_record(document, part, title, text[len(lead) :], above[-1:]))
    return records


def shown(record: Document) -> Document:
    """The document, with only this record's text."""
    if _MARK not in record.fields:
        return record
    part = Part.of(record)
    fields = {name: value for name, value in record.fields.items() if name != _MARK}
    text = record.text[: part.length]
    return replace(record, id=part.id, title=part.title, text=text, fields=fields, url=part.url)


def joined(records: Sequence[Document]) -> Document:
    """The inverse of `split`."""
    sections, texts, start = [], [], 0
    for record in records:
        part = Part.of(record)
        if part.sections:
            sections.append(Section(start, part.anchor, tuple(part.headings)))
            texts.append(part.lead + record.text[: part.length])
            start += len(texts[-1])
    first = shown(records[0])
    return replace(first, text="".join(texts), sections=sections) if sections else first


class Documents:
    """One language's records as whole documents."""

    def __init__(self, reader: IndexReader) -> None:
        self._reader = reader

    def __bool__(self) -> bool:
        return self._reader.count() > 0

    def __iter__(self) -> Iterator[Document]:
        records = self._reader.documents()
        while some := list(islice(records, _AT_ONCE)):
            yield from map(joined, self._completed(some))

    def get(self, ids: Sequence[str]) -> list[Document]:
        return list(map(joined, self.records(ids)))

    def records(self, ids: Sequence[str]) -> list[list[Document]]:
        """Those of each document that is there."""
        return self._completed(self._reader.get(ids))

    def _completed(self, records: Iterable[Document]) -> list[list[Document]]:
        firsts = [(each, part) for each in records if not (part := Part.of(each)).number]
        ids = [[_id(part.id, n) for n in range(1, part.sections)] for _, part in firsts]
        wanted = [id for own in ids for id in own]
        rest = {each.id: each for each in self._reader.get(wanted)} if wanted else {}
        return [
            [first, *(rest[id] for id in own if id in rest)]
            for (first, _), own in zip(firsts, ids, strict=True)
        ]


def _id(id: str, number: int) -> str:
    return f"{id}{_MARK}{number}" if number else id


def _record(
    document: Document, part: Part, title: str, text: str, searched: Sequence[str] = ()
) -> Document:
    part = part._replace(length=len(text))
    stored = {n: v for n, v in part._asdict().items() if v != Part._field_defaults.get(n, ...)}
    stored = {name: value for name, value in stored.items() if value != []}
    return Document(
        _id(part.id, part.number),
        "\n".join([text, *filter(None, searched)]),
        title,
        document.language,
        document.date,
        {**document.fields, _MARK: stored},
        document.path,
    )
