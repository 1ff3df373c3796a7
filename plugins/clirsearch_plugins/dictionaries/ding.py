import math
import re
from collections.abc import Callable, Iterator

from clirsearch.plugin import Entry, InputFile, Skipped
from clirsearch_plugins.dictionaries.fixed import FixedPairFormat
from clirsearch_plugins.dictionaries.glosses import english_term, rank_weight, without_notes

_UNCOMMON = re.compile(
    r"\[(?:ugs|coll|slang|obs|veraltet|veraltend|altertümlich|archaic|dated|selten|rare|poet|"
    r"humor|pej|vulg|fig|übtr|Ös|Schw|Bayr|Norddt|Süddt|Sc|Austr)\b"
)
_ABBREVIATION = re.compile(r"(?<!\S)/([^/\s][^/]{0,15})/(?![^\s;])")
_SOMEONE = r"(?:jd[mns]?\.|etw\.|sich\b)(?:/(?:jd[mns]?\.|etw\.|sich\b))*"
_PREPOSITION = "(?:an|auf|aus|bei|für|gegen|in|mit|nach|über|um|unter|von|vor|zu|durch|als)"
_OBJECT = re.compile(rf"(?<!\S)(?:{_PREPOSITION}(?:/{_PREPOSITION})* )?{_SOMEONE}")
_GERMAN_OPENING = re.compile(
    r"^(?:(?:(?:ich|du|er|sie|es|wir|ihr)[/ ])+(?:(?:hat/hatte|ist/war) )?|(?:der|die|das|eine?) )"
)
_ENGLISH_OPENING = re.compile(r"^(?:(?:I|you|he|she|it|we|they)[/ ])+(?:(?:has/had|is/was) )?")
_ENGLISH_OBJECT = re.compile(r"(?<=\w) (?:on|in|upon|against|over) (?:sb|sth)\.(?:/s(?:b|th)\.)?$")
_GERMAN_TERM = re.compile(r"[\w'’.+-]+(?: [\w'’.+-]+){0,3}")
_UNCOMMON_WEIGHT = 0.4  # higher suits old, regional or casual text


class Ding(FixedPairFormat):
    """Ding, the German-English dictionary of TU Chemnitz."""

    name = "ding"
    languages = ("de", "en")

    def recognises(self, file: InputFile) -> bool:
        lines = [line for line in file.head().split("\n") if line.strip() and line[0] != "#"]
        return sum(" :: " in line for line in lines) * 2 > len(lines)

    def entries(self, file: InputFile) -> Iterator[Entry | Skipped]:
        for _, line in file.lines():
            if not line.strip() or line.startswith("#"):
                continue
            left, _, right = line.partition("::")
            german, english = left.split("|"), right.split("|")
            if "::" not in line or len(german) != len(english):
                yield Skipped("the two sides do not line up")
                continue
            # Lines are in no order, but a main sense comes with many forms and examples.
            importance = 1 + math.log(len(german))
            for number, (left, right) in enumerate(zip(german, english, strict=True)):
                sources = _terms(left, _german_term)
                if not (targets := sources and _terms(right, _english_term)):
                    yield Skipped("an example sentence or a long phrase")
                for source, near in sources:
                    for target, far in targets:
                        yield Entry(source, target, near * far * (1.0 if number else importance))


def _terms(side: str, clean: Callable[[str], str]) -> list[tuple[str, float]]:
    """The synonyms on one side, and their abbreviations, with weights."""
    terms = []
    marked = _UNCOMMON.sub("\0[", side) if "[" in side else side
    for rank, synonym in enumerate(without_notes(marked).split(";")):
        weight = rank_weight(rank)
        if "\0" in synonym:
            weight, synonym = weight * _UNCOMMON_WEIGHT, synonym.replace("\0", "")
        synonym = synonym.strip()
        if synonym.isalpha():
            terms.append((synonym, weight))
        elif not ("/" in synonym and (short := _ABBREVIATION.findall(synonym))):
            if term := clean(synonym):
                terms.append((term, weight))
        elif term := clean(_ABBREVIATION.sub("", synonym).strip()):
            terms.append((term, weight))
            terms += [(each, weight / 2) for each in short if each.isupper() and len(each) > 2]
    return terms


def _is_sentence(text: str) -> bool:
    return text.endswith(("!", "?", ".")) and " " in text


def _german_term(text: str) -> str:
    if " " in text:
        if "jd" in text or "etw." in text or "sich" in text:
            text = _OBJECT.sub("", text).strip() or re.sub(_SOMEONE, "", text)
        text = _GERMAN_OPENING.sub("", " ".join(text.split()), 1)
    text = text.strip("…?! ")
    return text if _GERMAN_TERM.fullmatch(text) and not _is_sentence(text) else ""


def _english_term(text: str) -> str:
    if text.isalpha():
        return text
    if opening := _ENGLISH_OPENING.match(text):
        text = text[opening.end() :]
    term = english_term(_ENGLISH_OBJECT.sub("", text) if text.endswith(".") else text)
    return "" if _is_sentence(term) else term
