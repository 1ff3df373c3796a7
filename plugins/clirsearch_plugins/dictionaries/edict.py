import re
from collections.abc import Iterator

from clirsearch.plugin import Entry, InputFile, Skipped
from clirsearch_plugins.dictionaries.fixed import FixedPairFormat
from clirsearch_plugins.dictionaries.glosses import (
    MAX_WORDS,
    bare_terms,
    or_skipped,
    rank_weight,
    without_notes,
)
from clirsearch_plugins.languages.japanese import LONG_VOWEL

_LINE = re.compile(r"^([^ \t]+) (?:\[([^\]]*)\] )?/(.*)/\s*$", re.MULTILINE)
_NAME_KINDS = "(?:s|p|u|g|f|m|h|pr|c|st|o|wk|co)"
_NAME = re.compile(rf"\({_NAME_KINDS}(?:,{_NAME_KINDS})*\) ")
_SENSE_NUMBER = re.compile(r"\((\d+)\) ")
_UNCOMMON = re.compile(r"\((?:arch|obs|obsc|rare|sl|col|iK|oK|ik|ok|io)\)")
_KANJI = re.compile("[\u3400-\u9fff]")
_READING_WEIGHT = 0.3  # of a word in kana that is usually written in kanji
_UNCOMMON_WEIGHT = 0.3  # higher suits old or casual text
_UNMARKED_WEIGHT = 0.4  # of an entry without EDICT's mark for common words
_SENSE_STEP = 1.5  # in rank, where a synonym is 1


class Edict(FixedPairFormat):
    """EDICT, EDICT2 and ENAMDICT, in EUC-JP or UTF-8."""

    name = "edict"
    languages = ("ja", "en")

    def recognises(self, file: InputFile) -> bool:
        return any(not found[1].isascii() for found in _LINE.finditer(file.head()))

    def entries(self, file: InputFile) -> Iterator[Entry | Skipped]:
        for _, line in file.lines("euc_jis_2004"):
            if not line.strip() or line.startswith("　？？？"):
                continue
            if not (found := _LINE.match(line)):
                yield Skipped("not an EDICT line")
            elif _NAME.match(found[3]):
                yield from or_skipped(_names(found[1], found[3]))
            else:
                yield from or_skipped(_words(found[1], found[2] or "", found[3]))


def _names(headword: str, glosses: str) -> Iterator[Entry]:
    for gloss in glosses.split("/"):
        name = without_notes(gloss)
        if _KANJI.search(headword):
            name = LONG_VOWEL.sub("", name)
        if name and name.count(" ") < MAX_WORDS:
            yield Entry(headword, name, is_name=True)


def _words(spellings: str, readings: str, glosses: str) -> Iterator[Entry]:
    is_common = "/(P)" in glosses
    headwords = [(each, 1.0 / (1 + n), False) for n, each in enumerate(_forms(spellings))]
    if "(uk)" in glosses.split("(2)")[0]:  # usually written in kana
        headwords += [(each, 1.0, False) for each in _forms(readings)[:1]]
    elif is_common:
        headwords += [(each, _READING_WEIGHT, True) for each in _forms(readings)]
    sense, place, usual = 0, 0, 1.0
    for gloss in glosses.split("/"):
        if "(" in gloss:
            if numbered := _SENSE_NUMBER.search(gloss):
                sense, place, usual = int(numbered[1]) - 1, 0, 1.0
            if _UNCOMMON.search(gloss):
                usual = _UNCOMMON_WEIGHT
        bare = without_notes(gloss)
        if gloss.startswith("EntL") or bare.startswith(("indicates ", "used ", "counter for ")):
            continue
        for term in bare_terms(bare):
            weight = (
                rank_weight(_SENSE_STEP * sense + place)
                * usual
                * (1.0 if is_common else _UNMARKED_WEIGHT)
            )
            place += 1
            for headword, share, is_alias in headwords:
                yield Entry(headword, term, weight * share, False, is_alias)


def _forms(field: str) -> list[str]:
    return [form for form in without_notes(field).split(";") if form]
