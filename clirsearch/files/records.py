"""Records from JSON Lines, JSON arrays, tables and TREC topics."""

import json
import logging
import re
from collections.abc import Iterator, Mapping
from html import unescape
from itertools import chain, islice
from typing import Any

from clirsearch import limits
from clirsearch.errors import ConfigError, unknown
from clirsearch.files.tables import Row, plain_text, read_tables
from clirsearch.files.text import InputFile, composed
from clirsearch.values import Document

log = logging.getLogger("clirsearch")
Record = tuple[int, Any]
"""Its line, and its fields by name or else the ValueError that says why it has none."""

_NAMES = {
    "id": ("id", "_id", "doc_id", "docid", "docno", "query_id", "qid", "topic_id"),
    "text": ("text", "contents", "content", "body", "query"),
    "title": ("title",),
    "lang": ("lang", "language"),
    "date": ("date",),
}
_LINES_ABOVE_HEADER = 20
_DEEP = f"it nests more than {limits.NESTING} deep"
_DECODER = json.JSONDecoder(strict=False, parse_constant=lambda name: None)  # NaN is not JSON


class Columns:
    """Which field is a document's id, text, title, lang and date. Letter case does not count."""

    def __init__(self, chosen: Mapping[str, str], needs_id: bool = True) -> None:
        for role in chosen.keys() - _NAMES.keys():
            raise ConfigError(unknown("column", role, _NAMES))
        self._names = {**_NAMES, **{role: (_plain(name),) for role, name in chosen.items()}}
        self._needs_id = needs_id
        self.unmet = dict(chosen)
        """The chosen names that no record has had yet."""

    def is_header(self, cells: list[str], strictly: bool = False) -> bool:
        names = set(map(_plain, cells))
        has_text, has_id = (not names.isdisjoint(self._names[role]) for role in ("text", "id"))
        return has_text and (has_id or not (strictly or (self._needs_id and len(cells) == 1)))

    def document(self, record: Any, line: int) -> Document:
        if isinstance(record, ValueError):
            raise record
        if not isinstance(record, dict):
            raise ValueError("expected a JSON object")
        fields = _composed(record, 0)
        keys = {_plain(key): key for key in reversed(fields) if fields[key] is not None}
        self.unmet = {role: name for role, name in self.unmet.items() if _plain(name) not in keys}
        own = {
            role: next((fields.pop(keys[n], None) for n in names if n in keys), None)
            for role, names in self._names.items()
        }
        id, title, lang, date = (
            plain_text(own[r]).strip() for r in ("id", "title", "lang", "date")
        )
        for role, is_missing in (("id", self._needs_id and not id), ("text", own["text"] is None)):
            if is_missing:
                others = ", ".join(map(str, record))
                raise ValueError(
                    f"it has no {role}; pass --column {role}=NAME (it has: {others:.200})"
                )
        for role, value in own.items():
            if isinstance(value, dict | list):
                raise ValueError(f"its {role} must be text, not a list or an object")
        fields = {key: value for key, value in fields.items() if value not in (None, "")}
        text = plain_text(own["text"])
        return Document(id or str(line), text, title, lang or None, date or None, fields, line=line)


def json_records(file: InputFile) -> Iterator[Record]:
    """An object a line, an array of them, or objects that each take several lines."""
    head = file.head().lstrip()
    if (
        head.startswith("[")
        or re.match(r"\{\s*\n", head)
        or (file.suffix == ".json" and "}\n{" not in head)
    ):
        yield from _json_stream(file)
        return
    for number, line in file.lines():
        if line.strip():
            try:
                yield number, _DECODER.decode(line.strip())
            except (ValueError, RecursionError) as error:
                yield number, ValueError(_json_problem(error))


def table_records(file: InputFile, columns: Columns) -> Iterator[Record]:
    """A workbook's sheets each have their own header. It is an error if none has."""
    refusals, has_table = [], False
    for rows in read_tables(file):
        if first := list(islice(rows, _LINES_ABOVE_HEADER)):
            if (place := _header_place(first, columns)) is not None:
                yield from _under_header(first, place, rows, file)
                has_table = True
            else:
                number, widest = max(first[:5], key=lambda row: len(row[1]))
                fix = "--column text=NAME" + " or --separator" * (len(widest) == 1)
                cause = f"no column is text; pass {fix} (it has: {', '.join(widest):.200})"
                refusals.append(file.error(cause, number))
    if refusals and not has_table:
        raise refusals[0]
    for refusal in refusals:
        log.warning("left out a sheet of %s", refusal)


def _header_place(rows: list[Row], columns: Columns) -> int | None:
    """-1 for an id and a text with no header, as MS MARCO has it."""
    are_data = [len(cells) == 2 and looks_like_id(cells[0]) for _, cells in rows]
    headers = (
        n for n, (_, cells) in enumerate(rows) if columns.is_header(cells) and not are_data[n]
    )
    return next(headers, -1 if are_data[0] else None)


def looks_like_id(text: str) -> bool:
    return " " not in text and any(map(str.isdigit, text))


def _under_header(
    first: list[Row], place: int, rest: Iterator[Row], file: InputFile
) -> Iterator[Record]:
    number, header = first[place] if place >= 0 else (0, ["id", "text"])
    if place > 0:
        log.warning("%s", file.error("what stands above this header is left out", number))
    rows = chain(first[place + 1 :], rest)
    names = [name or f"column {place}" for place, name in enumerate(header, 1)]
    if len(set(map(_plain, names))) < len(names):
        raise file.error("two columns have the same name; rename one", number)
    for number, cells in rows:
        if len(cells) > len(names):
            cause = f"it has {len(cells)} cells under {len(names)} columns"
            yield number, ValueError(f"{cause}; put quotes around a cell that holds the separator")
        elif cells != header:
            yield number, dict(zip(names, chain(cells, [""] * len(names)), strict=False))


def topic_records(file: InputFile) -> Iterator[Record]:
    """TREC and CLEF topics, whose tags need not be closed. The title is the query."""
    text, line, position = file.text(), 1, 0
    starts = list(re.finditer(r"<top(?:ic)?(?:\s[^<>]*)?>", text, re.IGNORECASE))
    if text.strip() and not starts:
        raise file.error("it has no <top> or <topic>; for documents, pass another --format")
    for start, end in zip(
        starts, [*(each.start() for each in starts[1:]), len(text)], strict=False
    ):
        line, position = line + text.count("\n", position, start.start()), start.start()
        tagged = re.findall(r"<(?:\w\w-)?(\w+)(?:\s[^<>]*)?>([^<]*)", text[start.end() : end])
        parts = {tag.lower(): " ".join(unescape(value).split()) for tag, value in tagged}
        attribute = re.search(r"""(?:number|id)=["']([^"']+)""", start[0])
        id = attribute[1] if attribute else parts.get("num") or parts.get("identifier") or ""
        query = parts.get("query") or parts.get("title")
        query = query and query.removeprefix("Topic:").strip()
        yield line, {"id": id.removeprefix("Number:"), "text": query}


def _json_stream(file: InputFile) -> Iterator[Record]:
    """Holds one record at a time, however large the array is."""
    blocks, text, at, line = file.blocks(), "", 0, 1
    between, depth, ids = re.compile(r"[\s,\[\]]*"), 0, {*_NAMES["id"], "word"}
    while True:
        gap = between.match(text, at)[0]  # type: ignore[index]
        at, line, depth = (
            at + len(gap),
            line + gap.count("\n"),
            depth + gap.count("[") - gap.count("]"),
        )
        if depth > limits.NESTING:
            raise file.error(_DEEP, line)
        try:
            record, end = _DECODER.raw_decode(text, at)
        except (ValueError, RecursionError) as error:
            text, more = text[at:], ""
            while len(more) <= len(text) and (block := next(blocks, None)) is not None:
                more += block
            if not (text or more or depth):
                return
            if not more or len(text) > limits.RECORD_CHARACTERS:
                line += text.count("\n", 0, getattr(error, "pos", at) - at)
                too_long = (
                    f"a record is broken, or has over {limits.RECORD_CHARACTERS:,} characters"
                )
                raise file.error(too_long if more else _json_problem(error), line) from None
            text, at = text + more, 0
            continue
        # An export often wraps its list: {"documents": [...]}.
        values = (
            record.values()
            if isinstance(record, dict) and not depth and not ids & set(map(_plain, record))
            else ()
        )
        lists = [v for v in values if isinstance(v, list) and v and isinstance(v[0], dict)]
        inside = lists[0] if len(lists) == 1 else [record]
        yield from ((line, each) for each in inside)
        at, line = end, line + text.count("\n", at, end)


def _json_problem(error: Exception) -> str:
    return (
        _DEEP
        if isinstance(error, RecursionError)
        else f"it is not JSON ({getattr(error, 'msg', error)})"
    )


def _plain(name: str) -> str:
    return re.sub(r"[\s-]+", "_", composed(name).strip().casefold())


def _composed(value: Any, depth: int) -> Any:
    """JSON's escapes get past the normalising of the file's text."""
    if depth > limits.NESTING:
        raise ValueError(_DEEP)
    if isinstance(value, dict):
        return {composed(key): _composed(each, depth + 1) for key, each in value.items()}
    if isinstance(value, list):
        return [_composed(each, depth + 1) for each in value]
    return composed(value) if isinstance(value, str) else value
