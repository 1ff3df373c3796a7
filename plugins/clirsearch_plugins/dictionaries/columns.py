"""Works out which column of a glossary is which."""

import logging
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from clirsearch.plugin import InputFile, language_code

log = logging.getLogger("clirsearch")
RULES = ("pin", "block", "keep")
_SOURCE = ("source", "source term", "term", "word", "headword", "src", "original")
_TARGET = ("target", "target term", "translation", "tgt")
_SYNONYM = ("synonym", "synonyms")
_EXTRAS = ("score", "weight", "probability", "rule", "score or rule")
_USUAL_LANGUAGES = {"zh", "ja", "de", "nl", "en", "fr", "es"}


class Layout(NamedTuple):
    sources: Sequence[int]
    targets: Sequence[int]
    extras: Sequence[int]
    """Scores and rules."""
    header: Sequence[str] = ()


def is_within_one_language(file: InputFile) -> bool:
    """Whether the file is read as synonyms."""
    return len(file.languages) == 2 and file.languages[0] == file.languages[1]


def named_layout(cells: Sequence[str], source: str, target: str) -> Layout | None:
    """The layout that a header gives, if this row is one."""
    names = [" ".join(cell.lower().replace("_", " ").split()) for cell in cells]

    def among(labels: Sequence[str], wanted: Sequence[str]) -> list[int]:
        return [number for number, label in enumerate(labels) if label in wanted]

    languages = list(map(_language, cells))
    others = _TARGET + _SYNONYM if source == target else _TARGET
    for labels, near, far in ((languages, [source], [target]), (names, _SOURCE, others)):
        if (sources := among(labels, near)) and (targets := among(labels, far)):
            if sources == targets:  # synonyms, under the name of their language
                sources, targets = sources[:1], targets[1:]
            if targets:
                return Layout(sources, targets, among(names, _EXTRAS), cells)
    return None


def plain_layout(rows: Sequence[tuple[int, list[str]]], codes: str, file: InputFile) -> Layout:
    """For rows without a header: source, target, and a third column unless it holds notes."""
    for number, cells in rows[:1]:
        named = {_language(cell) for cell in cells if cell.lower() not in _EXTRAS}
        if len(named) > 1 and named <= _USUAL_LANGUAGES:
            cause = f"its columns are {', '.join(cells)}, not {codes}; check --from and --to"
            raise file.error(cause, number)
    left = min((next(n for n, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    third = [cell for _, cells in rows for cell in cells[left + 2 : left + 3] if cell]
    is_notes = third and not any(cell.lower() in RULES or score(cell) >= 0 for cell in third)
    if is_notes:
        log.warning("%s: only the first two columns are read; a header can name others", file.path)
    return Layout([left], [left + 1], [] if is_notes else [left + 2])


def score(cell: str) -> float:
    """Negative if it is none. A decimal comma is as good as a point."""
    try:
        value = float(cell.replace(",", ".").removesuffix("%")) / (100 if cell.endswith("%") else 1)
    except ValueError:
        return -1.0
    return value if math.isfinite(value) else -1.0


def _language(cell: str) -> str:
    """Of a heading such as "zh-CN", "German" or "Term (de)"."""
    found = re.fullmatch(r"(?:[^()]*\(([\w-]+)\)|([\w-]+))", cell)
    before = language_code(cell.partition("(")[0])
    if before in _USUAL_LANGUAGES or not found:
        return before
    return language_code(found[1] or found[2])
