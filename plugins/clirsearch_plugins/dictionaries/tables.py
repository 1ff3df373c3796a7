"""Glossaries in columns: source, target and, optionally, a score or a rule."""

import logging
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import ClassVar, NamedTuple, cast

from clirsearch.plugin import (
    DictionaryFormat,
    Entry,
    InputFile,
    Rule,
    Skipped,
    language_code,
    read_rows,
    table_lines,
)

log = logging.getLogger("clirsearch")
_RULES = ("pin", "block", "keep")
_SOURCE = ("source", "source term", "term", "word", "headword", "from", "src", "original")
_TARGET = ("target", "target term", "translation", "to", "tgt")
_EXTRAS = ("score", "weight", "probability", "rule")
_USUAL_LANGUAGES = {"zh", "ja", "de", "nl", "en", "fr", "es"}
_ROWS_SEEN = 20


class _Layout(NamedTuple):
    source: int
    target: int
    extras: Sequence[int]


class _Table(DictionaryFormat):
    separator: ClassVar[str]

    def recognises(self, file: InputFile) -> bool:
        return file.suffix in self.suffixes

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        rows = (row for row in read_rows(file) if not _is_comment(row[1]))
        first = list(islice(rows, _ROWS_SEEN))
        layout, above, start = _layout(first, source, target, file)
        yield from (Skipped("above the table") for _ in range(above))
        line, is_table = first[start - 1][0] if start else 0, True
        for number, cells in chain(first[start:], rows):
            # A workbook's next sheet counts its rows afresh, and needs a header if the first has.
            is_table, line = is_table and (number > line or start == above), number
            may_be_header = not is_table or (start > above and cells == first[above][1])
            if may_be_header and (own := _header(cells, source, target)):
                layout, is_table = own, True
            else:
                yield (
                    _entry(cells, layout, file, number) if is_table else Skipped("under no header")
                )

    def write(self, entries: Iterable[Entry], source: str, target: str) -> Iterator[str]:
        rows = ((e.source, e.target, e.rule or f"{e.weight:.10g}") for e in entries)
        return table_lines(chain([(source, target, "score")], rows), self.separator)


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


def _is_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith("# ") or (len(cells) == 1 and cells[0].startswith("#"))


def _layout(
    rows: Sequence[tuple[int, list[str]]], source: str, target: str, file: InputFile
) -> tuple[_Layout, int, int]:
    """Which column is which, how many rows stand above the table, and where its pairs start."""
    for place, (_, cells) in enumerate(rows[:10], 1):
        if layout := _header(cells, source, target):
            return layout, place - 1, place
    start = next((place for place, (_, cells) in enumerate(rows) if len(cells) > 1), 0)
    for number, cells in rows[start : start + 1]:
        named = {_language(cell) for cell in cells}
        if len(named) > 1 and named <= _USUAL_LANGUAGES:
            cause = f"its columns are {', '.join(cells)}, not {source} and {target}"
            raise file.error(f"{cause}; check --from and --to", number)
    left = min((next(n for n, cell in enumerate(c) if cell) for _, c in rows[start:]), default=0)
    third = [cells[left + 2] for _, cells in rows if cells[left + 2 :] and cells[left + 2]]
    is_notes = third and not any(cell.lower() in _RULES or _score(cell) >= 0 for cell in third)
    if is_notes:
        log.warning("%s: only the first two columns are read; a header can name others", file.path)
    return _Layout(left, left + 1, [] if is_notes else [left + 2]), start, start


def _header(cells: Sequence[str], source: str, target: str) -> _Layout | None:
    names = [" ".join(cell.lower().replace("_", " ").split()) for cell in cells]
    for labels, near, far in (
        ([*map(_language, cells)], [source], [target]),
        (names, _SOURCE, _TARGET),
    ):
        these, those = (
            [n for n, each in enumerate(labels) if each in side] for side in (near, far)
        )
        if these and those:
            return _Layout(
                these[0], those[0], [n for n, each in enumerate(names) if each in _EXTRAS]
            )
    return None


def _language(cell: str) -> str:
    """Of a heading such as "zh-CN", "German" or "Term (de)"."""
    found = re.fullmatch(r"(?:[^()]*\(([\w-]+)\)|([\w-]+))", cell)
    before = language_code(cell.partition("(")[0])
    return (
        before if before in _USUAL_LANGUAGES or not found else language_code(found[1] or found[2])
    )


def _entry(cells: list[str], layout: _Layout, file: InputFile, number: int) -> Entry | Skipped:
    is_unsplit = len(cells) == 1 and re.search(r"[\s;,]", cells[0]) and file.suffix != ".xlsx"
    if is_unsplit and layout == (0, 1, [2]):
        raise file.error("expected a source and a target in two columns; see --separator", number)
    near, far, *extras = (
        " ".join("".join(cells[n : n + 1]).split()) for n in (*layout[:2], *layout.extras)
    )
    entry = Entry(near, far)
    for cell in filter(None, extras):
        if cell.lower() in _RULES:
            entry.rule = cast(Rule, cell.lower())
        elif (score := _score(cell)) >= 0:
            entry.weight = score
        else:
            raise file.error(f"{cell!r:.80} is neither a score nor pin, block or keep", number)
    entry.target = far or (near if entry.rule == "keep" else "")
    return entry


def _score(cell: str) -> float:
    """Negative if it is none. A decimal comma is as good as a point."""
    try:
        score = float(cell.replace(",", ".").removesuffix("%")) / (100 if cell.endswith("%") else 1)
    except ValueError:
        return -1.0
    return score if math.isfinite(score) else -1.0
