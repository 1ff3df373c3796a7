"""Glossaries in columns: source, target and, optionally, a score or a rule."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import ClassVar, cast

from clirsearch.plugin import (
    DictionaryFormat,
    Entry,
    InputFile,
    Rule,
    Skipped,
    read_tables,
    table_lines,
)
from clirsearch_plugins.dictionaries.columns import (
    RULES,
    Layout,
    is_within_one_language,
    named_layout,
    plain_layout,
    score,
)

_ROWS_SEEN = 20  # enough to tell the layout, without reading a large file
_HEADER_WITHIN = 10  # rows; a title or notes may stand above it


class _Table(DictionaryFormat):
    separator: ClassVar[str]

    def recognises(self, file: InputFile) -> bool:
        return file.suffix in self.suffixes

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        has_had_header = False
        for table in read_tables(file, exported=True):
            rows = (row for row in table if not (len(row[1]) == 1 and row[1][0][0] == "#"))
            first = list(islice(rows, _ROWS_SEEN))
            headers = (named_layout(cells, source, target) for _, cells in first[:_HEADER_WITHIN])
            above, layout = next(((n, each) for n, each in enumerate(headers) if each), (0, None))
            if layout is None and has_had_header:
                yield from (Skipped("on a sheet with no header") for _ in chain(first, rows))
                continue
            if layout is None:
                is_data = (len(cells) > 1 and not cells[0].startswith("# ") for _, cells in first)
                above = next((n for n, each in enumerate(is_data) if each), 0)
                layout = plain_layout(first[above:], f"{source} and {target}", file)
            has_had_header = bool(layout.header)
            yield from (Skipped("above the table") for _ in range(above))
            for number, cells in chain(first[above:], rows):
                if cells != layout.header:
                    yield from _entries(cells, layout, file, number)

    def write(self, entries: Iterable[Entry], source: str, target: str) -> Iterator[str]:
        rows = ((e.source, e.target, e.rule or f"{e.weight:.10g}") for e in entries)
        return table_lines(chain([(source, target, "score or rule")], rows), self.separator)


class Tsv(_Table):
    """Columns between tabs, as `learn` writes them."""

    name = "tsv"
    suffixes = (".tsv", ".tab")
    separator = "\t"

    def recognises(self, file: InputFile) -> bool:
        return super().recognises(file) or (file.suffix in (".txt", "") and "\t" in file.head())


class Csv(_Table):
    """Columns between commas or semicolons."""

    name = "csv"
    suffixes = (".csv",)
    separator = ","

    def recognises(self, file: InputFile) -> bool:
        lines = [line for line in file.head().split("\n")[:_ROWS_SEEN] if line.strip()]
        is_plain = all(
            re.search("[,;]", x) and not re.search(r"=>| :: |\t|/$|^#", x) for x in lines
        )
        is_list = bool(lines) and file.suffix == ".txt" and "synonym" not in file.name.lower()
        is_solr = is_within_one_language(file) and any("," in line for line in lines)
        return super().recognises(file) or (is_list and is_plain and not is_solr)

    def write(self, entries: Iterable[Entry], source: str, target: str) -> Iterator[str]:
        yield "\ufeff"  # without it, Excel does not read UTF-8
        yield from super().write(entries, source, target)


class Xlsx(DictionaryFormat):
    """An Excel workbook. Needs the extra `office`."""

    name = "xlsx"

    def recognises(self, file: InputFile) -> bool:
        return file.suffix == ".xlsx"

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        return Tsv().read(file, source, target)


def _entries(
    cells: list[str], layout: Layout, file: InputFile, number: int
) -> Iterator[Entry | Skipped]:
    is_unsplit = len(cells) == 1 and re.search(r"[\s;,]", cells[0]) and file.suffix != ".xlsx"
    if is_unsplit and not layout.header:
        raise file.error("expected a source and a target in two columns; see --separator", number)
    if len(cells) > len(layout.header) > 0:
        yield Skipped("cells past the header's last column")
    near, far, extras = (
        [" ".join(cell.split()) for n in columns for cell in cells[n : n + 1] if cell]
        for columns in layout[:3]
    )
    rule: Rule = ""
    weight = 1.0
    for cell in extras:
        if cell.lower() in RULES:
            rule = cast(Rule, cell.lower())
        elif (weight := score(cell)) < 0:
            raise file.error(f"{cell!r:.80} is neither a score nor pin, block or keep", number)
    for left in near or [""]:
        for right in far or [left if rule == "keep" else ""]:
            yield Entry(left, right, weight, rule=rule)
