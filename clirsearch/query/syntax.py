"""Quotes, AND, OR, NOT and -word. Anything else is text, so no query is a syntax error."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from clirsearch.text.scripts import WORD
from clirsearch.text.spelling import EMOJI

_QUOTES = '"＂“”„«»‹›「」『』'
_PIECE = re.compile(
    rf"""(?P<minus>(?<!\S)-(?=[^\s\d-]))?
        (?: (?P<quote>["＂“„«»‹›「『]) (?P<phrase>[^{_QUOTES}]*) ["＂”“»«›‹」』]
          | (?P<plain>[^\s{_QUOTES}]+) )""",
    re.VERBOSE,
)
_OPERATORS = ("AND", "OR", "NOT")

IsOption = Callable[[str, str], bool]
"""Whether a word with a dash, such as `-xzf`, is an option of the word before, such as `tar`."""


@dataclass(frozen=True)
class Operand:
    """A quoted phrase, or text between operators."""

    start: int
    end: int
    quoted: bool = False
    negated: bool = False
    joined_by: Literal["", "AND", "OR"] = ""
    """The operator between the operand before and this one."""
    may_be_title: bool = False
    """Its quotes are a typesetter's, which often only mark a title in a question."""


def parse(query: str, is_option: IsOption = lambda command, option: False) -> list[Operand]:
    """The operands in order. An operator takes the one word or phrase on each side of it."""
    operands: list[Operand] = []
    joined_by: Literal["", "AND", "OR"] = ""
    negated, command = False, ""
    pieces = [p for p in _PIECE.finditer(query) if WORD.search(p[0]) or EMOJI.search(p[0])]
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
        quoted, excludes = piece["phrase"] is not None, bool(piece["minus"])
        start, end = piece.span("phrase" if quoted else "plain")
        if excludes and not quoted and is_option(command, text):
            start, excludes = piece.start(), False
        may_be_title = quoted and piece["quote"] not in '"＂'
        operands.append(Operand(start, end, quoted, negated or excludes, joined_by, may_be_title))
        joined_by, negated, command = "", False, command if text.startswith("-") else text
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
