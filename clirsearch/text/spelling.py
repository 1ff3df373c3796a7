"""How codes, names and numbers are put together, in any language."""

import re
from collections.abc import Iterator

import regex

from clirsearch.text.folding import unaccented
from clirsearch.text.scripts import SPACED_WORD

EMOJI = regex.compile(
    r"[\p{Extended_Pictographic}--[©®™‼⁉ℹ↔-↪]]|\p{Regional_Indicator}{2}", regex.V1
)
OPTION = re.compile(r"(?<![^\s(\[|,\"'`“„«（「，：])--?(?=[A-Za-z])")
"""The dashes that open a command's option."""
LINK = re.compile(r"[-‐‑_.'’·*\u200b]|[-‐]\n *")
"""What may stand inside a name: T-Shirt, U.S.A., O'Rourke, max_count, a word broken by a line."""
LINKED_WORDS = regex.compile(
    rf"(?<![\w-]){SPACED_WORD}(?:(?:{LINK.pattern}){SPACED_WORD})+", regex.V1
)
SPACED_NUMBER = re.compile(r"(?<![\w.,])[1-9]\d{0,2}(?:[ \xa0\u2009\u202f'’]\d{3})+(?!\d)")

_MAX_CODE_PIECES = 6  # a string with more is a hash, and its pieces mean nothing
_CODE_PIECE = re.compile(r"\d+(?:[.,．]\d+)*|\D+")
_ORDINAL_OR_DECADE = re.compile(r"\d+(?:['’]?s|st|nd|rd|th|ste|de|ern?)")
_CAMEL_PART = regex.compile(r"\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")
_VERSION = re.compile(r"[vV](\d+(?:\.\d+)+)")
_DECIMAL = re.compile(r"\d+[.,]\d\d?")
_WHOLE_NUMBER = re.compile(r"[1-9]\d{3,14}|[1-9]\d{0,2}(?:[.,]\d{3})+")


def code_pieces(word: str) -> list[str]:
    """A code's letters and numbers apart, so that KD4410, KD-4410 and KD 4410 are one phrase."""
    if word.isalpha() or _ORDINAL_OR_DECADE.fullmatch(word):
        return [word]
    pieces = _CODE_PIECE.findall(word)
    is_plain = all(piece[0].isalnum() for piece in pieces)
    return pieces if is_plain and len(pieces) <= _MAX_CODE_PIECES else [word]


def camel_parts(word: str) -> list[str]:
    """The words of a camelCase name, or nothing."""
    if word[1:].islower() or word.isupper() or not word.isalpha():
        return []
    parts: list[str] = _CAMEL_PART.findall(word)
    return [part for part in parts if len(part) > 1] if len(parts) > 1 else []


def joined(text: str) -> str:
    """Linked words, or the groups of a number, as one word."""
    return "".join(LINK.sub("", text).split())


def other_spellings(word: str) -> Iterator[str]:
    """The ways to write a typed word that need no knowledge of its language."""
    if (plain := unaccented(word)) != word:
        yield plain
    if word.startswith("--"):
        yield word.lstrip("-")
    if len(parts := camel_parts(word)) > 1:
        yield " ".join(parts)
    if version := _VERSION.fullmatch(word):
        yield version[1]
    elif _WHOLE_NUMBER.fullmatch(word):
        yield f"{int(re.sub('[.,]', '', word)):_}".replace("_", " ")
    elif _DECIMAL.fullmatch(word):
        if not word[-2].isdecimal():
            yield f"{word}0"
        elif word.endswith("0"):
            yield word[:-3] if word.endswith("00") else word[:-1]
