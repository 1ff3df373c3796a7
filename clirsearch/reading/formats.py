"""Chooses the format plugin for a file of documents."""

import logging
import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from clirsearch.document import Document
from clirsearch.errors import ConfigError, unknown
from clirsearch.files.documents import file_id, record_documents
from clirsearch.files.records import Columns
from clirsearch.files.streams import STANDARD_INPUT
from clirsearch.files.text import InputFile
from clirsearch.files.xml import root_name
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.dictionary import Skipped
from clirsearch.kinds.documents import DocumentFormat, RecordFormat

log = logging.getLogger("clirsearch")
_UNREADABLE = {
    "save it as .docx or PDF": ".doc .odt .rtf .pages .wps",
    "save it as .xlsx or CSV": ".xls .xlsb .ods .numbers",
    "save it as PDF": ".ppt .pptx .odp .xps .ps",
    "convert it to HTML or text": ".epub .mobi .azw3 .chm .msg",
    "unpack it, and name the folder": ".zip .tar .tgz .7z .rar .zst",
    "run OCR on it first": ".png .jpg .jpeg .gif .webp .tif .tiff .bmp .heic .avif .svg",
    "export it as CSV or JSON Lines": ".parquet .sqlite .db",
}
_ADVICE = {suffix: advice for advice, each in _UNREADABLE.items() for suffix in each.split()}


class Formats:
    """The document formats of some plugins, in order of precedence."""

    def __init__(self, plugins: Plugins = ()) -> None:
        registry = (
            Registry.of(plugins)
            if plugins
            else _installed(os.environ.get("CLIRSEARCH_PLUGINS"), *sys.path)
        )
        found = [registry.create(DocumentFormat, name) for name in registry.names(DocumentFormat)]
        if not found:
            raise ConfigError("; ".join(["no document format is installed", *registry.problems]))
        self._all = sorted(found, key=lambda each: -each.precedence)
        self._problems = registry.problems
        self.suffixes = [suffix for each in self._all for suffix in each.suffixes]

    def named(self, name: str) -> DocumentFormat:
        """By its name or one of its suffixes."""
        by_name = {each.name: each for each in self._all}
        by_suffix = (each for each in self._all if f".{name}" in each.suffixes)
        if found := by_name.get(name) or next(by_suffix, None):
            return found
        raise ConfigError("; ".join([unknown("format", name, by_name), *self._problems]))

    def by_suffix(self, file: InputFile) -> DocumentFormat | None:
        suffix = file.suffix
        for each in self._all:
            if suffix in each.suffixes:
                return each
            if suffix in each.shared_suffixes and each.recognises(file):
                return each
        return None

    def of(self, file: InputFile, *doubtful: str) -> DocumentFormat:
        """By the suffix or, where that says nothing, by the first lines."""
        if file.suffix not in doubtful and (found := self.by_suffix(file)):
            return found
        is_binary = "\0" in file.head()
        found = next(each for each in self._all if each.recognises(file))
        # An .xls is often a table in plain text, so what is recognised is read.
        if found.name == "text" or (is_binary and found.name == "table"):
            _refuse_other_types(file, is_binary)
        return found


def documents_in(
    file: InputFile, format: DocumentFormat, columns: Columns, skip_bad: bool = False
) -> Iterator[Document]:
    if isinstance(format, RecordFormat):
        yield from record_documents(file, format.records(file, columns), columns, skip_bad)
    elif file.path != STANDARD_INPUT or file.head():
        for each in format.read(file):
            if isinstance(each, Skipped):
                log.warning("left out %s", file.error(each.reason))
            else:
                yield each if each.id else replace(each, id=file_id(file, each.text))


@cache
def _installed(*environment: str | None) -> Registry:
    """Kept, since a program may read its files one call at a time."""
    return Registry()


def _refuse_other_types(file: InputFile, is_binary: bool) -> None:
    if advice := _ADVICE.get(file.suffix):
        raise file.error(f"{file.suffix} files cannot be read; {advice}")
    if is_binary:
        kind = f"binary {file.suffix} files" if file.suffix else "binary files"
        raise file.error(
            f"this is not text (it has a NUL), and {kind} cannot be read; "
            "pass --format, or --encoding for UTF-16"
        )
    if (root := root_name(file)) in ("urlset", "sitemapindex"):
        raise file.error("a sitemap holds no documents; name the site's address or folder")
    if root and file.suffix == ".xml":
        log.warning("%s", file.error(f"no format knows <{root}>, so its tags are read as text"))
