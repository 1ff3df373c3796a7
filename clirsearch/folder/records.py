"""A back end holds records. Most documents are one, but a page has a record for each section, and
a document in several languages has one for each.

A record is an ordinary `Document`, so every back end can hold it. What it takes to put the
document together again is in one reserved field."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple
from urllib.parse import quote

from clirsearch.document import Document, Section, Text
from clirsearch.folder.searched import RECORD_MARK, SearchedFields
from clirsearch.kinds.backend import IndexReader

_MARK = RECORD_MARK  # also the reserved field's name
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
    languages: Sequence[str] = ()
    """The others in which the document has a record. Only its first record lists them."""
    is_of_fields: bool = False
    """The document has no translation into this language, only searched fields."""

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

    def other_versions(self) -> Iterator[tuple[str, str]]:
        """The language and record id of each."""
        return ((code, _id(self.id, code)) for code in self.languages)


def split(
    document: Document, searched: SearchedFields | None = None, codes: Collection[str] = ()
) -> list[Document]:
    """The first record has the document's id. `codes` are the index's languages."""
    searched = searched or SearchedFields()
    whole = Part(document.id, document.title, document.url)
    if document.sections:
        return list(_sections(document, whole, searched.lines(document, codes)))
    others = [
        code
        for code in dict.fromkeys([*document.translations, *searched.languages(document, codes)])
        if code != document.language
    ]
    lines = searched.lines(document, codes)
    if not (others or lines or document.url):
        return [document]
    records = [_record(document, whole._replace(languages=others), 0, lines)]
    for code in others:
        version = replace(document, language=code)
        title, text = document.translations.get(code) or ("", searched.own_text(version, codes))
        part = whole._replace(
            title=title or document.title, is_of_fields=code not in document.translations
        )
        lines = searched.lines(version, codes)
        records.append(_record(replace(version, title=title, text=text), part, code, lines))
    return records


def is_reserved(document: Document, codes: Collection[str]) -> bool:
    """Whether it would be taken for a part of another document."""
    _, mark, last = document.id.rpartition(_MARK)
    return _MARK in document.fields or bool(mark and (last.isdecimal() or last in codes))


def own_text(record: Document) -> str:
    """Without what was added to be searched."""
    return record.text[: record.fields[_MARK]["length"]] if _MARK in record.fields else record.text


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
    first = shown(records[0])
    sections, texts, start, translations = [], [], 0, {}
    for record in records:
        part = Part.of(record)
        if part.sections:
            sections.append(Section(start, part.anchor, tuple(part.headings)))
            texts.append(part.lead + record.text[: part.length])
            start += len(texts[-1])
        elif record is not records[0] and not part.is_of_fields:
            translations[record.language or ""] = Text(record.title, record.text[: part.length])
    if sections:
        return replace(first, text="".join(texts), sections=sections)
    return replace(first, translations=translations) if translations else first


class Documents:
    """One language's records, with each page's sections joined.

    A document's version in a further language keeps its record's id, so that it can be paired."""

    def __init__(self, reader: IndexReader) -> None:
        self._reader = reader

    def __bool__(self) -> bool:
        return self._reader.count() > 0

    def __iter__(self) -> Iterator[Document]:
        return map(_in_one_language, self.all_records())

    def get(self, ids: Sequence[str]) -> list[Document]:
        return list(map(_in_one_language, self.records(ids)))

    def records(self, ids: Sequence[str]) -> list[list[Document]]:
        """Those of each document that is there."""
        return self._completed(self._reader.get(ids))

    def all_records(self) -> Iterator[list[Document]]:
        records = self._reader.documents()
        while some := list(islice(records, _AT_ONCE)):
            yield from self._completed(some)

    def _completed(self, records: Iterable[Document]) -> list[list[Document]]:
        firsts = [(each, part) for each in records if not (part := Part.of(each)).number]
        ids = [[_id(part.id, n) for n in range(1, part.sections)] for _, part in firsts]
        wanted = [id for own in ids for id in own]
        rest = {each.id: each for each in self._reader.get(wanted)} if wanted else {}
        return [
            [first, *(rest[id] for id in own if id in rest)]
            for (first, _), own in zip(firsts, ids, strict=True)
        ]


def in_all_languages(
    found: Iterable[list[Document]], readers: Mapping[str, IndexReader]
) -> Iterator[list[Document]]:
    """Each document's records from `Documents`, with those in its further languages."""
    firsts = (own for own in found if Part.of(own[0]).id == own[0].id)
    while some := list(islice(firsts, _AT_ONCE)):
        wanted = [list(Part.of(own[0]).other_versions()) for own in some]
        others = {
            record.id: record
            for code, reader in readers.items()
            if (ids := [id for own in wanted for language, id in own if language == code])
            for record in reader.get(ids)
        }
        for own, versions in zip(some, wanted, strict=True):
            yield own + [others[id] for _, id in versions if id in others]


def _in_one_language(records: Sequence[Document]) -> Document:
    document = joined(records)
    if document.id == records[0].id:
        return document
    return replace(document, id=records[0].id, title=records[0].title)


def _sections(document: Document, whole: Part, lines: Sequence[str]) -> Iterator[Document]:
    ends = [*(each.start for each in document.sections[1:]), len(document.text)]
    for number, (start, anchor, headings) in enumerate(document.sections):
        *above, title = [document.title, *headings]
        text = document.text[start : ends[number]]
        lead = text[: len(title) + 1] if f"{text}\n".startswith(f"{title}\n") else ""
        part = whole._replace(
            number=number, sections=len(ends), anchor=anchor, headings=list(headings), lead=lead
        )
        section = replace(document, title=title, text=text[len(lead) :], sections=())
        yield _record(section, part, number, above[-1:] if number else lines)


def _id(id: str, mark: int | str) -> str:
    return f"{id}{_MARK}{mark}"


def _record(own: Document, part: Part, mark: int | str, searched: Sequence[str]) -> Document:
    """`mark` is a section's number or a further language, and 0 for the first record."""
    stored: dict[str, Any] = {"id": part.id, "title": part.title}
    stored |= {name: value for name, value in part._asdict().items() if value}
    stored["length"] = len(own.text)
    return Document(
        _id(part.id, mark) if mark else part.id,
        "\n".join([own.text, *filter(None, searched)]),
        own.title,
        own.language,
        own.date,
        {**own.fields, _MARK: stored},
        own.path,
    )
