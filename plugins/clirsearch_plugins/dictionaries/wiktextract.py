from collections.abc import Iterator, Sequence
from typing import Any

from clirsearch.plugin import (
    DictionaryFormat,
    Entry,
    InputFile,
    Skipped,
    json_records,
    language_code,
)
from clirsearch_plugins.dictionaries.fixed import directed
from clirsearch_plugins.dictionaries.glosses import listed_terms, ranked_entries

_POINTERS = ("synonym of", "short for", "alternative ", "abbreviation of", "agent noun of")


class Wiktextract(DictionaryFormat):
    """Wiktionary as JSON Lines from kaikki.org: its lists of translations, or else its glosses."""

    name = "wiktextract"
    is_glossary = False

    def recognises(self, file: InputFile) -> bool:
        return file.suffix in (".jsonl", ".json")

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        for number, record in json_records(file):
            try:
                own = language_code(record.get("lang_code", source))
                other = target if own == source else source
                entries = _entries(record, other) if own in (source, target) else [Entry("", "")]
            except (AttributeError, KeyError, TypeError):
                raise file.error(
                    'expected a JSON object with "word" and "senses"', number
                ) from None
            yield from (directed(entry, own, other, source, target) for entry in entries)


def _entries(record: Any, language: str) -> Sequence[Entry | Skipped]:
    senses = record.get("senses", [])
    listed = [each for holder in (record, *senses) for each in holder.get("translations", ())]
    terms = [
        each["word"].partition(" /")[0]
        for each in listed
        if each.get("word")
        and language_code(each.get("lang_code") or each.get("code") or "") == language
    ]
    # Glosses are in the edition's language. An edition lists translations for its own words.
    if not listed:
        glosses = [
            gloss.partition("; ")[2] if gloss.startswith(_POINTERS) or "form_of" in sense else gloss
            for sense in senses
            for gloss in [g for g in sense.get("glosses", ()) if not g.startswith("[")][-1:]
        ]
        terms = [
            term for gloss in glosses for term in listed_terms(_uncapitalised(gloss), language)
        ]
    return ranked_entries([record["word"].strip()], terms)


def _uncapitalised(gloss: str) -> str:
    return gloss[0].lower() + gloss[1:] if gloss.startswith(("A ", "An ", "The ", "To ")) else gloss
