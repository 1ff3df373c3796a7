from collections.abc import Iterator
from xml.etree.ElementTree import Element

from clirsearch.plugin import (
    DictionaryFormat,
    Entry,
    InputFile,
    Skipped,
    root_name,
    text_of,
    xml_records,
)
from clirsearch_plugins.dictionaries.glosses import listed_terms, ranked_entries


class Tei(DictionaryFormat):
    """FreeDict's TEI. `--from` is the language of the headwords."""

    name = "tei"
    is_glossary = False

    def recognises(self, file: InputFile) -> bool:
        return root_name(file) == "TEI"

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        for entry, _ in xml_records(file, ["entry"]):
            headwords = [
                text_of(orth)
                for orth in entry.findall("form/orth") or entry.findall("form/form/orth")
            ]
            terms = [term for text in _translations(entry) for term in listed_terms(text, target)]
            yield from ranked_entries(headwords, terms)


def _translations(element: Element) -> Iterator[str]:
    """Examples have translations too, which are not the headword's."""
    for child in element:
        if child.tag == "cit" and child.get("type") in (
            "trans",
            "translation",
            "translationEquivalent",
        ):
            yield from map(text_of, child.findall("quote") or child.findall("form/orth"))
        elif child.tag == "tr":
            yield text_of(child)
        elif child.tag in ("sense", "hom", "trans"):
            yield from _translations(child)
