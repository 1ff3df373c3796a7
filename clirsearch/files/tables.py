"""The rows of CSV, TSV and xlsx files, as people and spreadsheets save them."""

import csv
import datetime
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from clirsearch import limits
from clirsearch.errors import ConfigError, import_extra
from clirsearch.files.streams import checked_archive
from clirsearch.files.text import InputFile, composed

Row = tuple[int, list[str]]
"""A line's number and its cells."""
_SEPARATORS = "\t;,|"
_SAMPLE_LINES = 200  # to tell the separator by
_SPACED_PENALTY = 0.9  # under 1, so that a separator with spaces still wins if it is the only one
_FORMULA = re.compile(r"'*[=+\-@\t\r＝＋－＠]")


def read_tables(file: InputFile, *, exported: bool = False) -> Iterator[Iterator[Row]]:
    """A text file's one table, or a workbook's sheets. Rows and cells are trimmed.

    If `exported`, the guard that `table_lines` puts before a formula is taken off."""
    for table in _sheets(file) if file.suffix == ".xlsx" else [_text_rows(file)]:
        yield _trimmed(table, exported)


def _trimmed(rows: Iterable[Row], exported: bool) -> Iterator[Row]:
    for number, raw in rows:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if exported:
            cells = [cell.removeprefix("'") if _FORMULA.match(cell) else cell for cell in cells]
        if cells:
            yield number, cells


def table_lines(rows: Iterable[Sequence[str]], separator: str) -> Iterator[str]:
    """Lines that `read_tables` reads back, and in which a spreadsheet finds no formula."""
    for row in rows:
        line = io.StringIO()
        cells = [f"'{cell}" if _FORMULA.match(cell) else cell for cell in row]
        # Another locale's spreadsheet would split an unquoted cell, and may find a formula in it.
        is_risky = any(re.search(r"[;,] *[=+@-]", cell) for cell in cells)
        quoting = csv.QUOTE_ALL if is_risky else csv.QUOTE_MINIMAL
        csv.writer(line, delimiter=separator, lineterminator="\n", quoting=quoting).writerow(cells)  # type: ignore[arg-type]
        yield line.getvalue()


def plain_text(value: object) -> str:
    """A typed value as a person would write it: 7, not 7.0."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else composed(str(value))


def _text_rows(file: InputFile) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_CHARACTERS))
    lines = (f"{line}\n" for _, line in file.lines())
    sample = list(islice(lines, _SAMPLE_LINES))
    named = (
        re.fullmatch(r'"?sep=(.)"?\s*', sample[0], re.IGNORECASE | re.DOTALL) if sample else None
    )
    if named:
        sample[0] = "\n"
    given = {"tab": "\t", "\\t": "\t"}.get(file.separator or "", file.separator)
    if given and (len(given) > 1 or given in '"\r\n'):
        raise ConfigError(f"a separator is one character or 'tab', not {given!r}")
    separator = given or (named[1] if named else _separator(sample, file))
    if separator == "\t" and not _has_quoting(file):
        yield from enumerate((line.split("\t") for line in chain(sample, lines)), 1)
        return
    reader = csv.reader(
        chain(sample, lines), delimiter=separator, strict=True, skipinitialspace=separator != " "
    )
    start = 1
    try:
        for cells in reader:
            yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        cause = f'the quotes of this row do not pair up ({error}); write a quote in a cell as ""'
        raise file.error(cause, start) from None


def _separator(sample: Sequence[str], file: InputFile) -> str:
    """The one that gives the most rows of one width. The earlier in the list wins a tie."""

    def regular_rows(separator: str) -> float:
        lines = [line for line in sample if not line.startswith("# ")]
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if separator == "\t" and file.suffix != ".csv":
            return widths.total()
        # A comma with a space after it is more likely part of a cell.
        spaced = sum(line.count(separator) == line.count(f"{separator} ") > 0 for line in lines)
        return max(widths.values(), default=0) * (1 - _SPACED_PENALTY * spaced / (len(lines) or 1))

    return max(_SEPARATORS, key=regular_rows) if any(map(regular_rows, _SEPARATORS)) else "\t"


def _has_quoting(file: InputFile) -> bool:
    """A spreadsheet quotes a TSV's cells where it must. In a plain one, quotes are text."""
    lines = (f"{line}\n" for _, line in file.lines())
    needed = re.compile(r'^"|\t"[^"]*(?:""|[\t\n,;])')
    if not any(needed.search(line) for line in lines if '"' in line):
        return False
    try:
        rows = csv.reader((f"{line}\n" for _, line in file.lines()), delimiter="\t", strict=True)
        # An unclosed quote swallows the rows up to the next one, tabs and all.
        return not any(re.search(r"\n\S+\t", cell) for row in rows for cell in row)
    except csv.Error:
        return False


def _sheets(file: InputFile) -> list[list[Row]]:
    openpyxl, data, sheets = import_extra("openpyxl", "office"), file.data(), []
    try:
        book = openpyxl.load_workbook(checked_archive(data), read_only=True, data_only=True)
        for sheet in (each for each in book.worksheets if each.sheet_state == "visible"):
            sheet.reset_dimensions()  # some programs write a wrong size
            rows = enumerate(sheet.iter_rows(values_only=True), 1)
            sheets.append(
                [(number, list(map(plain_text, row))) for number, row in rows if any(row)]
            )
    except Exception as error:  # the library has no error class of its own
        raise file.error(f"it cannot be read as a workbook ({error})") from error
    return sheets
