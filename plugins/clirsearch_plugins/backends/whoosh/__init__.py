import shutil
from pathlib import Path
from typing import Any

from clirsearch.plugin import Backend, IndexReader, IndexWriter, Language, option
from clirsearch_plugins.backends.attachment import (
    INDEXES_HELP,
    Attachment,
    NoDocuments,
    exposure_warnings,
)


class _Scored(Backend):
    k1: float = option(1.2, "BM25: how long repeats of a word keep adding to a score", minimum=0)
    b: float = option(0.75, "BM25: how much a long document is held back", minimum=0)


class Whoosh(_Scored):
    """A Whoosh index per language, in pure Python."""

    name = "whoosh"

    def reader(self, folder: Path, language: Language) -> IndexReader:
        from clirsearch_plugins.backends.whoosh.own import open_reader

        return open_reader(folder, language, self.k1, self.b) if folder.exists() else NoDocuments()

    def writer(self, folder: Path, language: Language) -> IndexWriter:
        from clirsearch_plugins.backends.whoosh.writing import Writer

        return Writer(folder, language)

    def fresh_writer(self, folder: Path, language: Language) -> IndexWriter:
        if folder.exists():
            shutil.rmtree(folder)
        return self.writer(folder, language)


class AttachedWhoosh(_Scored):
    """Existing Whoosh indexes, read-only."""

    name = "whoosh-attached"
    is_attached = True
    indexes: dict[str, Any] = option({}, INDEXES_HELP)

    def reader(self, folder: Path, language: Language) -> IndexReader:
        from clirsearch_plugins.backends.whoosh.attached import Reader

        attachment = Attachment.of(self.indexes, language.name)
        return Reader(self.root, attachment, self.k1, self.b) if attachment else NoDocuments()

    def serving_warnings(self) -> list[str]:
        return exposure_warnings(self.indexes)
