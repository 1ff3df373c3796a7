"""Translation memories: TMX and XLIFF."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from clirsearch.plugin import (
    DictionaryFormat,
    Entry,
    InputFile,
    Skipped,
    language_code,
    root_name,
    text_of,
    xml_records,
)
from clirsearch_plugins.dictionaries.fixed import directed
from clirsearch_plugins.dictionaries.glosses import or_skipped

_CODES = ("bpt", "ept", "it", "ph", "ut")  # they hold the original's markup, not its text
_UNFINISHED = ("new", "needs-translation", "rejected")


class Tmx(DictionaryFormat):
    """Translation Memory eXchange."""

    name = "tmx"

    def recognises(self, file: InputFile) -> bool:
        return root_name(file) == "tmx"

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        for unit, _ in xml_records(file, ["tu"]):
            sides = [
                (language_code(each.get("lang", "")), text_of(each.find("seg"), _CODES))
                for each in unit.iter("tuv")
            ]
            near, far = ([text for code, text in sides if code == own] for own in (source, target))
            pairs = (Entry(left, right) for left in near for right in far)
            yield from or_skipped(pairs, f"not in both {source} and {target}")


class Xliff(DictionaryFormat):
    """XLIFF 1 and 2."""

    name = "xliff"

    def recognises(self, file: InputFile) -> bool:
        return root_name(file) == "xliff"

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        for unit, about in xml_records(file, ["trans-unit", "unit"]):
            near = about.get("source-language") or about.get("srcLang")
            far = about.get("target-language") or about.get("trgLang")
            for segment in unit.findall("segment") or [unit]:
                translation = segment.find("target")
                tagged = translation.get("lang") if translation is not None else None
                entry = (
                    Skipped("not to be translated")
                    if about.get("translate") == "no"
                    else _entry(segment)
                )
                yield directed(entry, near, tagged or far, source, target)
            for gloss in unit.iter("glossEntry"):
                for each in gloss.findall("translation"):
                    entry = Entry(text_of(gloss.find("term")), text_of(each))
                    yield directed(entry, near, far, source, target)


def _entry(segment: Element) -> Entry | Skipped:
    translation = segment.find("target")
    if translation is None or translation.get("state") in _UNFINISHED:
        return Skipped("not translated")
    return Entry(text_of(segment.find("source"), _CODES), text_of(translation, _CODES))
