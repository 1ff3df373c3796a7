"""Quotes, AND, OR, NOT and -word. Anything else is text, so no query is a syntax error."""

import re
from dataclasses import dataclass
from typing import Literal

from clirsearch.text.scripts import WORD

_PIECE = re.compile(
    r"""(?P<minus>(?<!\S)-(?=[^\s\d-]))?
        (?: ["“„＂](?P<phrase>[^"“”„＂]*)["”“＂] | (?P<plain>[^\s"“”„＂]+) )""",
    re.VERBOSE,
)
_OPERATORS = ("AND", "OR", "NOT")


@dataclass(frozen=True)
class Operand:
    """A quoted phrase, or text between operators."""

    start: int
    end: int
    quoted: bool = False
    negated: bool = False
    joined_by: Literal["", "AND", "OR"] = ""
    """The operator between the operand before and this one."""


def parse(query: str) -> list[Operand]:
    """The operands in order. An operator takes the one word or phrase on each side of it."""
    operands: list[Operand] = []
    joined_by: Literal["", "AND", "OR"] = ""
    negated = False
    pieces = [piece for piece in _PIECE.finditer(query) if WORD.search(piece.group())]
    last_word = max((n for n, p in enumerate(pieces) if p.group() not in _OPERATORS), default=-1)
    for number, piece in enumerate(pieces):
        text = piece.group()
        # An operator that lacks an operand is a word: "Portland OR".
        if text in _OPERATORS and number < last_word and (operands or text == "NOT"):
            if text == "NOT":
                negated = True
            else:
                joined_by = "AND" if text == "AND" else "OR"
            continue
        quoted = piece["phrase"] is not None
        start, end = piece.span("phrase" if quoted else "plain")
        operands.append(Operand(start, end, quoted, negated or bool(piece["minus"]), joined_by))
        joined_by, negated = "", False
    return _join_plain_text(operands)


def _join_plain_text(operands: list[Operand]) -> list[Operand]:
    """Make one operand of neighbours that no operator touches, so that phrases can be found."""
    joined: list[Operand] = []
    open_ended = False
    for operand, following in zip(operands, [*operands[1:], None], strict=False):
        plain = not (operand.quoted or operand.negated or operand.joined_by)
        plain = plain and not (following and following.joined_by)
        if plain and open_ended:
            joined[-1] = Operand(joined[-1].start, operand.end)
        else:
            joined.append(operand)
        open_ended = plain
    return joined
