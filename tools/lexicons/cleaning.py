"""Turns interface strings into plain text that is worth aligning."""

import html
from collections.abc import Iterable

import regex

from lexicons.catalogues import Pair

_LONGEST = 110  # characters of English: longer strings are explanations, and align worse
_GAP = " … "  # for a placeholder, so that no phrase is read across it
_CHOICE = regex.compile(
    r"\{\s*\w+\s*,\s*(?:plural|select)\b.*\bother\s*(\{(?:[^{}]|(?1))*\})", regex.S
)
_ACCESS_KEY = regex.compile(r"\s*[(（][&_]+\w[)）]|(?<!\w)_(?=\p{L}+\b)|&+(?=\p{L})")
_TAG = regex.compile(r"</?[a-zA-Z][^<>]*>")
_PLACEHOLDER = regex.compile(
    r"""\$?(\{(?:[^{}]|(?1))*\})            # {0}, {{name}}, ${name}
      | %(?:\(\w+\)|\d+\$)?[-.\d]*l*[a-zA-Z@]  # %s, %(name)s, %1$S
      | [%$\#]\d+ | \$[a-zA-Z_]+\$? | \#
      | \b[a-z]+://[!-~]+
      | (?<![a-zA-Z0-9])[a-zA-Z0-9]*_[a-zA-Z0-9_]+  # a name in code
    """,
    regex.VERBOSE,
)
_OWN_ENTITY = regex.compile(r"&[\w.]+;")
_EDGES = " …:：.。"
_INVISIBLE = regex.compile(r"\p{Cf}")
_POINTS = regex.compile(r"[\u064b-\u0652\u0670\u0640]|(?<=\p{Cyrillic})[\u0300\u0301]")


def cleaned(text: str) -> str:
    """`text` without placeholders, markup and access keys."""
    if choice := _CHOICE.search(text):
        text = choice[1][1:-1]
    text = _OWN_ENTITY.sub(lambda found: _entity(found[0]), _TAG.sub(" ", text))
    text = _PLACEHOLDER.sub(_GAP, _ACCESS_KEY.sub("", _INVISIBLE.sub("", text)))
    return " ".join(text.split()).strip(_EDGES)


def usable(pairs: Iterable[Pair], longest: int = _LONGEST) -> list[Pair]:
    """Cleaned and sorted, without repeated, untranslated and long pairs."""
    plain = {
        (cleaned(text), cleaned(english))
        for text, english in set(pairs)
        if len(english) < 2 * longest
    }
    return sorted(
        (text, english)
        for text, english in plain
        if 1 < len(english) <= longest
        and 0 < len(text) <= 2 * longest
        and text.casefold() != english.casefold()
    )


def _entity(written: str) -> str:
    meant = html.unescape(written)
    return meant if len(meant) == 1 else _GAP


def without_vowel_points(text: str) -> str:
    """`text` as it is typed: dictionaries write Arabic's short vowels and Russian's stress."""
    return text if text.isascii() else _POINTS.sub("", text)
