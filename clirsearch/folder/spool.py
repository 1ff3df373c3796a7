"""Holds incoming documents on disk, so that all are checked before anything is written."""

import logging
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from clirsearch import limits
from clirsearch.detection import text_language
from clirsearch.errors import InputError
from clirsearch.files.output import writing
from clirsearch.kinds.backend import document_from_json, document_to_json
from clirsearch.kinds.language import Language, language_code
from clirsearch.progress import track
from clirsearch.values import Document

log = logging.getLogger("clirsearch")


class Spool:
    """Documents by id, each with a language. Of two with one id, the later stays."""

    def __init__(
        self, documents: Iterable[Document], languages: Mapping[str, Language], skip_bad: bool
    ) -> None:
        self._database = sqlite3.connect("")  # a temporary file that no crash leaves behind
        self._database.execute("CREATE TABLE documents (id TEXT PRIMARY KEY, json BLOB, line)")
        repeated, empty = [], []
        try:
            for document in track(documents, "Reading"):
                try:
                    row = _row(document, languages)
                except InputError as error:
                    if not skip_bad:
                        raise
                    log.warning("skipped %s", error)
                    continue
                if document.id in self:
                    repeated.append(document.id)
                if not document.full_text.strip():
                    empty.append(document.id)
                with writing("a temporary file"):
                    self._database.execute(
                        "REPLACE INTO documents VALUES (?, ?, ?)", (*row, document.line)
                    )
        except BaseException:
            self.close()
            raise
        if empty:
            log.warning("%d documents have no text, such as %r", len(empty), empty[0])
        if repeated:
            log.warning(
                "%d documents repeat an earlier id, such as %r; the last of each is kept",
                *(len(repeated), repeated[0]),
            )

    def __len__(self) -> int:
        return int(self._database.execute("SELECT count(*) FROM documents").fetchone()[0])

    def __contains__(self, id: str) -> bool:
        return bool(self._database.execute("SELECT 1 FROM documents WHERE id = ?", [id]).fetchone())

    def __iter__(self) -> Iterator[Document]:
        for encoded, line in self._database.execute(
            "SELECT json, line FROM documents ORDER BY rowid"
        ):
            yield replace(document_from_json(encoded.decode()), line=line)

    def close(self) -> None:
        self._database.close()


def _row(document: Document, languages: Mapping[str, Language]) -> tuple[str, bytes]:
    if not isinstance(document, Document):
        raise InputError(f"expected a clirsearch.Document, not {type(document).__name__}")
    place = document.path + f", line {document.line}" * bool(document.line)
    where = f"{place}: " * bool(document.path) + f"document {document.id!r:.80}"
    for name in ("id", "text", "title"):
        if not isinstance(getattr(document, name), str):
            raise InputError(f"{where}: its {name} must be text")
    if not 0 < len(document.id.encode(errors="replace")) <= limits.ID_BYTES:
        raise InputError(f"{where}: an id must have 1 to {limits.ID_BYTES} bytes")
    if len(document.text) > limits.RECORD_CHARACTERS:
        raise InputError(f"{where} has over {limits.RECORD_CHARACTERS:,} characters; split it")
    if document.language:
        code = language_code(document.language)
    else:
        code = text_language(document.full_text, list(languages.values())).name
    if code not in languages:
        raise InputError(
            f"{where} is in {code}, but the index has {', '.join(languages)};"
            " add it to languages in clirsearch.toml"
        )
    try:
        return document.id, document_to_json(replace(document, language=code)).encode()
    except (TypeError, ValueError) as error:
        raise InputError(f"{where} cannot be stored: {error}") from error
