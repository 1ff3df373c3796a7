"""Printing. Users' text never reaches the terminal as markup or as control codes."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import RenderableType

    from clirsearch.values import Changes

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def printable(text: str) -> str:
    """One space for each control character, so that offsets still hold."""
    return _CONTROL.sub(" ", text)


def print_json(value: object) -> None:
    line = json.dumps(value, ensure_ascii=False)
    print(_CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", line))


def show(*things: "RenderableType", indent: int = 0) -> None:
    from rich.console import Console
    from rich.padding import Padding

    width = None if sys.stdout.isatty() else 120
    console = Console(markup=False, highlight=False, emoji=False, width=width)
    with console.capture() as captured:
        for thing in things:
            console.print(Padding(thing, (0, 0, 0, indent), expand=False))
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def show_table(header: Sequence[str], rows: Iterable[Sequence[object]], indent: int = 0) -> None:
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False, show_header=any(header))
    for title in header:
        table.add_column(Text(printable(title)), overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(str(cell))) for cell in row))
    show(table, indent=indent)


def summary(changes: "Changes", noun: str) -> str:
    others = [f"{n:,} {what}" for what, n in vars(changes).items() if n and what != "added"]
    return ", ".join([f"{counted(changes.added, noun)} added", *others]) + "."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
