"""Which language a page is in, and which languages a new index needs."""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from clirsearch.errors import ClirsearchError
from clirsearch.hooks.registry import Registry
from clirsearch.kinds.dictionary import PublishedDictionary
from clirsearch.kinds.language import Language, language_code
from clirsearch.lexicon.compiled import compiled_languages
from clirsearch.lexicon.library import Library
from clirsearch.text.detection import (
    is_plainly_in,
    is_written_in,
    likeliest_languages,
    page_language,
    text_language,
)
from clirsearch.text.scripts import has_kana, has_unspaced
from clirsearch.values import Document

log = logging.getLogger("clirsearch")
_SHORTLIST = 3  # languages that are compared with care
_STRAY = 0.02  # a smaller share of the documents is more likely misdetected than a language


class Detector:
    """Tells the language of texts, for an index with these languages or for one yet to be made."""

    def __init__(self, registry: Registry, codes: Sequence[str] = ()) -> None:
        self._registry = registry
        self._own = [registry.language(code) for code in codes]
        self._named, self._detected = Counter[str](), Counter[str]()

    def language(self, text: str, claim: str = "") -> str:
        """A code, which may be one that the index lacks."""
        code = language_code(claim)
        known = self._own or (self._available(["en", code]) if code else [])
        if not known:
            return self._any_language(text)
        found = page_language(text, code, known)
        language = next((each for each in known if each.name == found), None)
        if language is None or is_written_in(text, language, loosely=True):
            return found
        other = self._registry.language(self._any_language(text))
        return other.name if is_written_in(text, other) else found

    def count(self, text: str, code: str, is_named: bool) -> None:
        if is_named:
            self._named[code] += 1
        elif len(text) > 20 or has_unspaced(text):
            self._detected[code] += 1

    def counted(self) -> list[str]:
        """The languages that were counted, and English, which every dictionary translates into."""
        least = _STRAY * (self._detected.total() + self._named.total())
        found = [*self._named, *(code for code, n in self._detected.items() if n > least)]
        return [*dict.fromkeys(code for code in found if code != "en"), "en"]

    def supports(self, code: str) -> bool:
        return bool(self._available([code]))

    def _any_language(self, text: str) -> str:
        # A whole document without kana is not Japanese, which spares needing that extra.
        able = [e for e in self._possible if "Hiragana" not in e.scripts or has_kana(text)]
        able = [each for each in able if each.name == "en" or each.writes(text)]
        if is_plainly_in(text, able[0]):  # which spares asking twenty word lists
            return able[0].name
        english, *others = able
        found = text_language(text, [english, *likeliest_languages(text, others, _SHORTLIST)])
        if found.name not in self._with_dictionaries:  # a few names or codes look like anything
            return page_language(text, "en", [english, found])
        return found.name

    @cached_property
    def _possible(self) -> list[Language]:
        """English first, so that it wins a tie."""
        return self._available(["en", *sorted({*self._with_dictionaries, *compiled_languages()})])

    @cached_property
    def _with_dictionaries(self) -> set[str]:
        published = self._registry.values(PublishedDictionary)
        installed = Library(plugins=self._registry).present()
        codes = {code for each in published for code in (each.source, each.target)}
        return codes | {code for each in installed for code in (each.source, each.target)}

    def _available(self, codes: Iterable[str]) -> list[Language]:
        names, found = self._registry.names(Language), []
        for code in dict.fromkeys(code for code in codes if code in names):
            try:
                found.append(self._registry.language(code))
            except ClirsearchError as error:
                log.debug("%s is not available: %s", code, error)
        return found


def languages_of_documents(documents: Iterable[Document], registry: Registry) -> list[str]:
    """The languages that the documents name or are written in, and English."""
    detector = Detector(registry)
    for document in documents:
        text, claim = document.full_text, document.claimed_language
        code = language_code(document.language) if document.language else ""
        if document.language and (document.language != claim or detector.supports(code)):
            detector.count(text, code, True)
        elif detector.supports(code := detector.language(text, claim)):
            detector.count(text, code, code == language_code(claim))
        for tag, translation in document.translations.items():
            detector.count(translation.text, language_code(tag), True)
    return detector.counted()


def with_claims_settled(
    documents: Iterable[Document], registry: Registry, codes: Sequence[str]
) -> Iterator[Document]:
    """Pages that claim a language get their true one, or are reported if the index lacks it."""
    detector, lacking = Detector(registry, codes), dict[str, list[str]]()
    for each in documents:
        if (
            not isinstance(each, Document)
            or not each.claimed_language
            or (
                each.language
                and (
                    each.language != each.claimed_language or language_code(each.language) in codes
                )
            )
        ):
            yield each
        elif (code := detector.language(each.full_text, each.claimed_language)) in codes:
            yield replace(each, language=code)
        else:
            lacking.setdefault(code, []).append(each.id)
    report_lacking(lacking)


def report_lacking(ids_by_language: dict[str, list[str]]) -> None:
    for code, ids in ids_by_language.items():
        log.warning(
            "left out %s%s: the index lacks %s; add it to languages in clirsearch.toml",
            ids[0],
            f" and {len(ids) - 1:,} more" * (len(ids) > 1),
            code,
        )
