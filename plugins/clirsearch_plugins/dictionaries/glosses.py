"""Turns a lexicographer's English gloss into the words that a document would use."""

import re
from collections.abc import Iterable, Sequence

from clirsearch.plugin import Entry, Skipped

_INNERMOST_NOTE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>")
_SOMEONE = r"(?:sb|sth|someone|something|somebody|oneself|yourself|one(?=['’]s))\.?(?:['’]s)?"
# After "be" or "become" it is no slot for an object, but the point of the gloss.
_PLACEHOLDER = re.compile(
    rf"(?<![\w-])(?<!\bbe )(?<!\bbecome ){_SOMEONE}(?:(?:/| or ){_SOMEONE})*(?![\w-])"
)
_OPENING = re.compile(
    r"^(?:(?:lit|fig|esp|usu|also)\. )*(?:to be (?=\w)|to (?=\w)|(?:the|an?) (?=\w))?"
)
_DEBRIS = re.compile(r"[?!\"“”~…]|\.\.\.|\betc\b\.?")
_TRAILING_PREPOSITION = re.compile(r" (?:of|to|for|with|at|from|as|by|about|into)$")
_PLAIN = re.compile(r"[0-9A-Za-zÀ-ɏḀ-ỿ][0-9A-Za-zÀ-ɏḀ-ỿ '’.&+#-]*")
_PROPER_HEAD = re.compile(r"(?:[A-ZÀ-Þ][\w'’.-]*(?: (?:of|the|and|de|van|von|da|al|la))*(?: |$))+")
_KIND_OF_PLACE = re.compile(
    r"^(?:Mt\.?|Mount|Lake) | (?:County|City|Province|District|Prefecture|River|Islands?|State)$"
)
MAX_WORDS = 5  # a longer gloss is an explanation, not a translation
_MAX_NAME_WORDS = 3  # a longer gloss is a name and then a description
_RANK_DECAY = 0.5  # higher trusts a dictionary's order more


def without_notes(text: str) -> str:
    """`text` without what stands in brackets of any kind."""
    for _ in range(4):  # deeper nesting is a fault, and is left to be rejected
        text, removed = _INNERMOST_NOTE.subn("", text)
        if not removed:
            break
    return " ".join(text.split())


def english_terms(gloss: str) -> list[str]:
    """The short translations in one gloss: "to think (about); to devise" has two."""
    terms = []
    for sense in without_notes(gloss).split(";"):
        first, *others = (english_term(piece) for piece in sense.split(", "))
        terms += [first, *(other for other in others if " " not in other)]
    return [term for term in terms if term]


def listed_terms(gloss: str, language: str) -> list[str]:
    """The short translations in a gloss of any language, such as "1. Zugang, Zugriff (m.)"."""
    senses = re.split(r"(?:^|\s)\d\d?[.)]\s|[;；\n]", gloss)
    if language == "en":
        return [term for sense in senses for term in english_terms(sense.strip().removesuffix("."))]
    terms = (t.strip(" .。") for s in senses for t in re.split(", |[，、]", without_notes(s)))
    return [term for term in terms if term and term.count(" ") < MAX_WORDS]


def ranked_entries(headwords: Iterable[str], terms: Sequence[str]) -> Sequence[Entry | Skipped]:
    ranked = list(enumerate(dict.fromkeys(terms)))
    return or_skipped(Entry(h, term, rank_weight(n / 2)) for h in headwords for n, term in ranked)


def english_term(text: str) -> str:
    """`text` without "to", articles and placeholders, or "" if it is a description."""
    text = " ".join(_DEBRIS.sub(" ", text).split())
    text = " ".join(_PLACEHOLDER.sub("", text).split()) or text
    text = _TRAILING_PREPOSITION.sub("", _OPENING.sub("", text)).strip(" -")
    return text if text.count(" ") < MAX_WORDS and _PLAIN.fullmatch(text) else ""


def english_names(gloss: str) -> list[str]:
    """The names that open a gloss such as "Fushun prefecture-level city in Liaoning"."""
    names = []
    for sense in without_notes(gloss).split(";"):
        for piece in sense.split(",")[0].split(" or "):
            piece = piece.strip().removeprefix("the ")
            if piece.count(" ") < _MAX_NAME_WORDS and (short := english_term(piece)):
                names.append(short)
            if head := _PROPER_HEAD.match(piece):
                name = english_term(re.sub(r"(?: [a-z]+)+$", "", head[0].strip()))
                if piece.count(" ") >= _MAX_NAME_WORDS or re.search(
                    r" (?:city|county|province|river)$", piece
                ):
                    names.append(name)
                names += [bare] if (bare := _KIND_OF_PLACE.sub("", name)) != name else []
    return list(dict.fromkeys(filter(None, names)))


def rank_weight(rank: float) -> float:
    """Dictionaries list the commoner senses first."""
    return 1 / (1 + _RANK_DECAY * rank)


def or_skipped(
    entries: Iterable[Entry], reason: str = "no short translation"
) -> Sequence[Entry | Skipped]:
    """A headword's entries, or the reason that it has none."""
    return list(entries) or [Skipped(reason)]
