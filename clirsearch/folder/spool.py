"""Holds incoming documents on disk, so that all are checked before anything is written."""

import json
import logging
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from clirsearch import limits
from clirsearch.errors import InputError
from clirsearch.files.output import writing
from clirsearch.folder.records import is_reserved
from clirsearch.kinds.backend import document_to_json
from clirsearch.kinds.language import Language, language_code
from clirsearch.progress import track
from clirsearch.text.detection import text_language
from clirsearch.values import Document

log = logging.getLogger("clirsearch")
_CHECKED_CHARACTERS = 2_000  # of a document, for signs that it was misread


class Spool:
    """Documents by id, each with a language. Of two with one id, the later stays."""

    def __init__(
        self, documents: Iterable[Document], languages: Mapping[str, Language], skip_bad: bool
    ) -> None:
        self._database = sqlite3.connect("")  # a temporary file that no crash leaves behind
        self._database.execute("CREATE TABLE documents (id TEXT PRIMARY KEY, json BLOB, line)")
        doubts: dict[str, list[str]] = defaultdict(list)
        try:
            for document in track(documents, "Reading"):
                try:
                    row = _row(document, languages)
                except InputError as error:
                    if not skip_bad:
                        raise
                    log.warning("skipped %s", error)
                    continue
                for doubt in _doubts(document, languages, document.id in self):
                    doubts[doubt].append(_where(document))
                with writing("a temporary file"):
                    self._database.execute(
                        "REPLACE INTO documents VALUES (?, ?, ?)", (*row, document.line)
                    )
        except BaseException:
            self.close()
            raise
        for doubt, places in doubts.items():
            log.warning(
                "%s %s%s", places[0], doubt, f" ({len(places):,} in all)" * (len(places) > 1)
            )

    def __len__(self) -> int:
        return int(self._database.execute("SELECT count(*) FROM documents").fetchone()[0])

    def __contains__(self, id: str) -> bool:
        try:
            found = self._database.execute("SELECT 1 FROM documents WHERE id = ?", [id])
        except UnicodeEncodeError:  # no such id can be stored
            return False
        return bool(found.fetchone())

    def __iter__(self) -> Iterator[Document]:
        for encoded, line in self._database.execute(
            "SELECT json, line FROM documents ORDER BY rowid"
        ):
            yield Document(**json.loads(encoded), line=line)

    def close(self) -> None:
        self._database.close()


def _where(document: Document) -> str:
    place = document.path + f", line {document.line}" * bool(document.line)
    return f"{place}: " * bool(document.path) + f"document {document.id!r:.80}"


def _doubts(document: Document, languages: Mapping[str, Language], repeats: bool) -> Iterator[str]:
    if repeats:
        yield "repeats an earlier id, and only the last is kept"
    start = document.full_text.strip()[:_CHECKED_CHARACTERS]
    if not (start or document.fields):
        yield "has no text"
    named = languages.get(language_code(document.language or ""))
    if named and any(map(str.isalpha, start)) and not named.writes(start):
        yield f"is marked as {named.name} but has none of its letters"


def _row(document: Document, languages: Mapping[str, Language]) -> tuple[str, bytes]:
    if not isinstance(document, Document):
        raise InputError(f"expected a clirsearch.Document, not {type(document).__name__}")
    where = _where(document)
    for name in ("id", "text", "title", "url"):
        if not isinstance(getattr(document, name), str):
            raise InputError(f"{where}: its {name} must be text")
    if not 0 < len(document.id.encode(errors="replace")) <= limits.ID_BYTES:
        raise InputError(f"{where}: an id must have 1 to {limits.ID_BYTES} bytes")
    if is_reserved(document, languages):
        raise InputError(f"{where}: the character U+001F in its id or a field's name is reserved")
    if len(document.text) > limits.RECORD_CHARACTERS:
        raise InputError(f"{where} has over {limits.RECORD_CHARACTERS:,} characters; split it")
    starts = [section.start for section in document.sections]
    if starts and (starts[0] or starts != sorted(starts) or starts[-1] > len(document.text)):
        raise InputError(f"{where}: its sections must start at 0, and go on in order in its text")
    if document.language:
        code = language_code(document.language)
    else:
        code = text_language(document.full_text, list(languages.values())).name
    if code not in languages:
        raise InputError(
            f"{where} is in {code}, but the index has {', '.join(languages)};"
            " add it to languages in clirsearch.toml"
        )
    translations = {language_code(tag): each for tag, each in document.translations.items()}
    for other in translations.keys() - (languages.keys() - {code}):
        raise InputError(
            f"{where} is in {code} and has a translation into {other};"
            f" the index has {', '.join(languages)}"
        )
    if translations and document.sections:
        raise InputError(f"{where} has sections, so add each translation as a page of its own")
    if not all(isinstance(text, str) for each in translations.values() for text in each):
        raise InputError(f"{where}: a translation's title and text must be text")
    try:
        if code != document.language or translations:
            document = replace(document, language=code, translations=translations)
        return document.id, document_to_json(document).encode()
    except (TypeError, ValueError) as error:
        raise InputError(f"{where} cannot be stored: {error}") from error
