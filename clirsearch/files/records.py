"""Records from JSON Lines, JSON arrays, tables and TREC topics."""

import json
import logging
import re
from collections.abc import Iterator
from html import unescape
from itertools import chain, islice
from typing import Any

from clirsearch import limits
from clirsearch.files.columns import TOO_DEEP
from clirsearch.files.columns import Columns as Columns
from clirsearch.files.names import plain_name
from clirsearch.files.tables import Row, read_tables
from clirsearch.files.text import InputFile
from clirsearch.files.wrappers import bulk_action, unwrapped

log = logging.getLogger("clirsearch")
Record = tuple[int, Any]
"""Its line, and its fields by name or else the ValueError that says why it has none."""

_LINES_ABOVE_HEADER = 20
_DECODER = json.JSONDecoder(strict=False, parse_constant=lambda name: None)  # NaN is not JSON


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
    action = None
    for number, line in file.lines():
        if not line.strip():
            continue
        try:
            record = _DECODER.decode(line.strip())
        except (ValueError, RecursionError) as error:
            record = ValueError(_json_problem(error))
        if action is not None:
            yield number, action | record if isinstance(record, dict) else record
            action = None
        elif (action := bulk_action(record)) is None:
            yield from ((number, each) for each in unwrapped(record, is_whole_file=False))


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
    if len(set(map(plain_name, names))) < len(names):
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
    between, depth = re.compile(r"[\s,\[\]]*"), 0
    while True:
        gap = between.match(text, at)[0]  # type: ignore[index]
        at, line, depth = (
            at + len(gap),
            line + gap.count("\n"),
            depth + gap.count("[") - gap.count("]"),
        )
        if depth > limits.NESTING:
            raise file.error(TOO_DEEP, line)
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
        inside = [record] if depth else unwrapped(record, is_whole_file=True)
        yield from ((line, each) for each in inside)
        at, line = end, line + text.count("\n", at, end)


def _json_problem(error: Exception) -> str:
    return (
        TOO_DEEP
        if isinstance(error, RecursionError)
        else f"it is not JSON ({getattr(error, 'msg', error)})"
    )
