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
_MAY_HAVE_PLACEHOLDER = re.compile("s(?:b|th|ome|elf)|one['’]s")  # a far quicker search
_OPENING = re.compile(
    r"^(?:(?:lit|fig|esp|usu|also)\. )*(?:to be (?=\w)|to (?=\w)|(?:the|an?) (?=\w))?"
)
_DEBRIS = re.compile(r"[?!\"“”~…]|\.\.\.|\betc\b\.?")
_PREPOSITIONS = frozenset({"of", "to", "for", "with", "at", "from", "as", "by", "about", "into"})
_SIMPLE = re.compile(r"[A-Za-z]++(?:[ -][A-Za-z]++)*+")
_SPECIAL = frozenset({"to", "the", "a", "an", *_PREPOSITIONS})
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
        if not ("(" in text or "{" in text or "[" in text or "<" in text):
            break
        text, removed = _INNERMOST_NOTE.subn("", text)
        if not removed:
            break
    return " ".join(text.split())


def english_terms(gloss: str) -> list[str]:
    """The short translations in one gloss: "to think (about); to devise" has two."""
    return bare_terms(without_notes(gloss))


def bare_terms(gloss: str) -> list[str]:
    """The `english_terms` of a gloss that is already without notes."""
    terms = []
    for sense in gloss.split(";"):
        for place, piece in enumerate(sense.split(", ")):
            if (term := english_term(piece)) and not (place and " " in term):
                terms.append(term)
    return terms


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
    has_placeholder = _MAY_HAVE_PLACEHOLDER.search(text)
    if _SIMPLE.fullmatch(text) and not (has_placeholder or "etc" in text):
        words = text.split()
        if words[0] not in _SPECIAL and words[-1] not in _SPECIAL:  # as in most glosses
            return text if len(words) <= MAX_WORDS else ""
    else:
        text = " ".join(_DEBRIS.sub(" ", text).split())
        if has_placeholder:
            text = " ".join(_PLACEHOLDER.sub("", text).split()) or text
    text = _OPENING.sub("", text, 1)
    head, space, last = text.rpartition(" ")
    text = (head if space and last in _PREPOSITIONS else text).strip(" -")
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
