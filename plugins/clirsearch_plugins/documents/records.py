"""Files with a document in each record."""

import re
from collections.abc import Iterable
from typing import Any

from clirsearch.plugin import (
    Columns,
    InputFile,
    RecordFormat,
    json_records,
    looks_like_table,
    table_records,
    topic_records,
)


class Json(RecordFormat):
    """JSON Lines, or an array of objects."""

    name, suffixes, precedence = "json", (".jsonl", ".ndjson", ".json"), -1

    def recognises(self, file: InputFile) -> bool:
        return bool(re.match(r'(\[\s*)?\{\s*"', file.head().lstrip()))

    def records(self, file: InputFile, columns: Columns) -> Iterable[tuple[int, Any]]:
        return json_records(file)


class Table(RecordFormat):
    """CSV, TSV or Excel, with a document in each row. Excel needs the extra `office`."""

    name, suffixes, precedence = "table", (".csv", ".tsv", ".tab", ".xlsx"), -3

    def recognises(self, file: InputFile) -> bool:
        return looks_like_table(file)

    def records(self, file: InputFile, columns: Columns) -> Iterable[tuple[int, Any]]:
        return table_records(file, columns)


class Trec(RecordFormat):
    """TREC and CLEF topics. A topic's title is the text."""

    name, suffixes, precedence = "trec", (".topics", ".trec"), -2

    def recognises(self, file: InputFile) -> bool:
        head = file.head().lstrip()
        return head.startswith("<") and bool(re.search(r"<top(ic)?[\s>]", head, re.IGNORECASE))

    def records(self, file: InputFile, columns: Columns) -> Iterable[tuple[int, Any]]:
        return topic_records(file)
