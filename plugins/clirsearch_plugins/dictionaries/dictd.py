import re
from collections.abc import Iterator

from clirsearch.plugin import DictionaryFormat, Entry, InputFile, Skipped
from clirsearch_plugins.dictionaries.glosses import (
    MAX_WORDS,
    english_term,
    or_skipped,
    rank_weight,
    without_notes,
)
from clirsearch_plugins.dictionaries.glued import unglued
from clirsearch_plugins.dictionaries.siblings import sibling

_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_INDEX_LINE = re.compile(r"([^\t]*)\t([A-Za-z0-9+/]{1,8})\t([A-Za-z0-9+/]{1,8})(?:\t.*)?")
_NOT_A_SENSE = re.compile(r'\s*(?:"|(?:see|Synonyms?|Antonyms?|Note):)')
# Steps in rank. Higher trusts the dictionary's order more.
_SENSE_STEP = 0.5
_SYNONYM_STEP = 0.25


class Dictd(DictionaryFormat):
    """dictd, as FreeDict lays it out. Name the `.index` or the `.dict.dz` file."""

    name = "dictd"
    is_glossary = False

    def recognises(self, file: InputFile) -> bool:
        return file.suffix in (".index", ".dict") and sibling(file, ".index").is_file()

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        for article in articles(file):
            yield from or_skipped(_entries(article, target))


def articles(file: InputFile) -> Iterator[str]:
    """The text of each article of a dictd dictionary."""
    text = InputFile(sibling(file, ".dict")).data()
    index, seen = InputFile(sibling(file, ".index"), file.encoding), set()
    for number, line in index.lines():
        if not (found := _INDEX_LINE.fullmatch(line)):
            raise index.error("expected a headword, an offset and a length", number)
        start, length = _number(found[2]), _number(found[3])
        if start in seen or found[1].replace("-", "").startswith("00database"):
            continue
        seen.add(start)
        try:
            yield text[start : start + length].decode(file.encoding or "utf-8")
        except UnicodeDecodeError:
            raise index.error("its article is not UTF-8; pass --encoding", number) from None


def _number(digits: str) -> int:
    return sum(_DIGITS.index(digit) * 64**place for place, digit in enumerate(reversed(digits)))


def _entries(article: str, target: str) -> Iterator[Entry]:
    head, *senses = article.strip().split("\n")
    headwords = without_notes(re.sub(r" /[^/]*/", "", head)).split(", ")
    for rank, sense in enumerate(each for each in senses if not _NOT_A_SENSE.match(each)):
        listed = re.split("[,;] ", without_notes(re.sub(r"^\s*\d+\. ", "", sense)))
        for place, term in enumerate(listed):
            term = term.replace("‐", "-")
            term = english_term(unglued(term)) if target == "en" else term
            if term and term.count(" ") < MAX_WORDS:
                # Within a sense, FreeDict's order is often alphabetical.
                weight = rank_weight(rank * _SENSE_STEP + place * _SYNONYM_STEP)
                yield from (Entry(each.replace("‐", "-"), term, weight) for each in headwords)
