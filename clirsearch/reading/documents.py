"""Documents, queries and corpora from files and folders."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from clirsearch.document import Document
from clirsearch.errors import InputError
from clirsearch.files.documents import Paths, located
from clirsearch.files.records import (
    Columns,
)
from clirsearch.files.streams import STANDARD_INPUT
from clirsearch.files.text import InputFile
from clirsearch.files.variants import with_variants_merged
from clirsearch.hooks.registry import Plugins
from clirsearch.reading.folders import input_files
from clirsearch.reading.formats import Formats, documents_in

log = logging.getLogger("clirsearch")


def read_documents(
    paths: Paths,
    *,
    language: str | None = None,
    format: str | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    skip_bad: bool = False,
    plugins: Plugins = (),
) -> Iterator[Document]:
    """Read documents from files and folders, one at a time.

    Args:
        paths: One or more files or folders; `-` is standard input.
        language: The language of the documents that name none.
        format: `json`, `table`, `trec`, `text`, `html`, `markdown`, `mdx`, `rst`, `feed`, `pdf`,
            `docx` or a plugin's. Like `encoding` and a table's `separator`, it is recognised
            unless given.
        columns: Maps `id`, `text`, `title`, `lang` or `date` to the field that holds it.
            A dot names a nested field, and a list of names joins a text or title.
        skip_bad: Warn of a record or file that cannot be read, and go on.
        plugins: Further plugins, for their formats.

    Raises:
        InputError: A file or record cannot be read.
        ConfigError: The format is unknown.

    Example:
        >>> columns = {"id": "SKU", "text": "Description"}
        >>> len(list(read_documents("examples/products.csv", columns=columns)))
        2
    """
    formats = Formats(plugins)
    for found in input_files(paths, formats, encoding, Columns(columns or {})):
        file = replace(found, separator=separator, languages=(language or "",))
        path = "" if file.path == STANDARD_INPUT else str(located(file.path))
        try:
            reader = formats.named(format) if format else formats.of(file)
            for each in with_variants_merged(
                documents_in(file, reader, Columns(columns or {}), skip_bad)
            ):
                yield replace(each, language=each.language or language, path=path)
        except InputError as error:
            if not (skip_bad and file.path.exists()):
                raise
            log.warning("skipped the rest of %s", error)


def read_passages(
    paths: Paths,
    *,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    plugins: Plugins = (),
) -> Iterator[str]:
    """A corpus's text, piece by piece, so that a file of any size streams.

    The arguments and errors are those of `read_documents`, but records need no id.

    Example:
        >>> len(list(read_passages("examples/help.en.txt")))
        40
    """
    formats = Formats(plugins)
    for found in input_files(paths, formats, encoding, Columns(columns or {}, False)):
        if (format := formats.of(file := replace(found, separator=separator))).name == "text":
            yield from (line for _, line in file.lines())
        else:
            yield from (
                each.full_text for each in documents_in(file, format, Columns(columns or {}, False))
            )


def read_queries(
    path: str | PathLike[str],
    *,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    plugins: Plugins = (),
) -> list[Document]:
    """Queries from JSON, a table or TREC topics, or one a line with its line number as id.

    The other arguments and the errors are those of `read_documents`.

    Example:
        >>> read_queries("examples/queries.tsv")[0].text
        '成龙 latest movie'
    """
    file = InputFile(Path(path), encoding, separator)
    if (format := Formats(plugins).of(file, ".txt")).name != "text":
        return list(documents_in(file, format, Columns(columns or {}, needs_id=False)))
    return [Document(str(number), line.strip()) for number, line in file.lines() if line.strip()]
