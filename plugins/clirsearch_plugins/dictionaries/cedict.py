import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from clirsearch.plugin import Entry, InputFile, Skipped
from clirsearch_plugins.dictionaries.fixed import FixedPairFormat
from clirsearch_plugins.dictionaries.glosses import (
    english_names,
    english_terms,
    or_skipped,
    rank_weight,
)

_LINE = re.compile(r"^(\S+) (\S+) \[([^\]]*)\] (?:\{[^}]*\} )?/(.*)/", re.MULTILINE)
_REFERENCE = re.compile(
    r"(?:(?:\w+ )?variant of|\bsee(?: also)?|abbr\. (?:for|of)|same as|also written"
    r"|equivalent (?:to|of)|short for|contraction of)"
    r" (?:[^\s|\[]+\|)?([\u3400-\U0003ffff]+)(?:\[[^\]]*\])?,?"
)
_NO_TRANSLATION = re.compile(
    r"CL:|(?:Taiwan|also|old|coll\.) pr\.|used (?:in|as|to|for|after|before)\b|classifier for|"
    r"(?:Kangxi )?radical\b|M: "
)
_UNCOMMON = re.compile(
    r"\((?:literary|old|archaic|dialect|slang|Internet slang|classical|Cantonese|coll\.|Tw)\b"
)
_CHINESE = re.compile(r" ?[\u3400-\U0003ffff|·]+(?:\[[^\]]*\])?")
_READING_POWER = 0.5  # higher holds back a reading with few senses more
_REFERENCE_BESIDE_SENSES = 0.3  # the weight of what "see X" points to, beside the word's own
_REFERENCE_ALONE = 0.8  # the same for a word with no senses of its own
_UNCOMMON_WEIGHT = 0.5  # higher suits old, regional or casual text
_SURNAME_WEIGHT = 0.15  # a character in a query is seldom a surname
_SYNONYM_STEP = 0.5  # in rank, where a sense is 1


@dataclass
class _Headword:
    traditional: str
    simplified: str
    pinyin: str
    terms: dict[str, float] = field(default_factory=dict)
    references: list[str] = field(default_factory=list)

    @property
    def is_name(self) -> bool:
        return self.pinyin[:1].isupper()


class Cedict(FixedPairFormat):
    """CC-CEDICT and CC-Canto."""

    name = "cedict"
    languages = ("zh", "en")

    def recognises(self, file: InputFile) -> bool:
        return _LINE.search(file.head()) is not None

    def entries(self, file: InputFile) -> Iterator[Entry | Skipped]:
        headwords: dict[str, list[_Headword]] = defaultdict(list)
        for _, line in file.lines():
            if found := _LINE.match(line):
                headwords[found[2]].append(_parse(*found.groups()))
            elif line.strip() and not line.startswith("#"):
                yield Skipped("not a CEDICT line")
        for readings in headwords.values():
            most = max(len(headword.terms) for headword in readings)
            for headword in readings:
                # Of a character's readings, the one with most senses is usually the common one.
                share = ((len(headword.terms) + 1) / (most + 1)) ** _READING_POWER
                terms = {term: weight * share for term, weight in headword.terms.items()}
                scale = _REFERENCE_BESIDE_SENSES if most else _REFERENCE_ALONE
                for reference in headword.references:
                    for other in headwords.get(reference, []):
                        terms = {term: w * scale for term, w in other.terms.items()} | terms
                yield from or_skipped(_entries(headword, terms))


def _parse(traditional: str, simplified: str, pinyin: str, glosses: str) -> _Headword:
    headword = _Headword(traditional, simplified, pinyin)
    for rank, gloss in enumerate(glosses.split("/")):
        headword.references += [each for each in _REFERENCE.findall(gloss) if each != simplified]
        weight = _UNCOMMON_WEIGHT if _UNCOMMON.search(gloss) else 1.0
        if _NO_TRANSLATION.match(gloss):
            continue
        gloss = _CHINESE.sub("", _REFERENCE.sub("", gloss)).strip()
        gloss = re.sub(r"^abbr\. (?:for|of) ", "", gloss)
        if surname := re.match(r"(?:two-character )?surname (.*)", gloss):
            gloss, weight = surname[1], _SURNAME_WEIGHT
        terms = (english_names(gloss) if headword.is_name else []) or english_terms(gloss)
        for place, term in enumerate(terms):
            headword.terms.setdefault(term, weight * rank_weight(rank + place * _SYNONYM_STEP))
    return headword


def _entries(headword: _Headword, terms: dict[str, float]) -> Iterator[Entry]:
    reading = re.sub("[^a-z]", "", headword.pinyin.lower().replace("u:", "v"))
    for term, weight in terms.items():
        is_name = headword.is_name and term[0].isupper()
        yield Entry(headword.simplified, term, weight, is_name, reading=reading)
        if headword.traditional != headword.simplified:
            yield Entry(headword.traditional, term, weight, is_name, is_alias=True)
