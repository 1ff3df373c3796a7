"""Documents, queries and corpora from files and folders."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from hashlib import blake2b
from os import PathLike
from pathlib import Path
from typing import Any

from clirsearch.errors import ConfigError, InputError, unknown
from clirsearch.files.home import CONFIG_NAME
from clirsearch.files.markup import page_document
from clirsearch.files.office import docx_text, pdf_text
from clirsearch.files.records import (
    Columns,
    Record,
    json_records,
    looks_like_id,
    table_records,
    topic_records,
)
from clirsearch.files.streams import STANDARD_INPUT
from clirsearch.files.text import InputFile
from clirsearch.values import Document

log = logging.getLogger("clirsearch")
Paths = str | PathLike[str] | Iterable[str | PathLike[str]]

_SUFFIXES = {
    "json": (".jsonl", ".ndjson", ".json"),
    "table": (".csv", ".tsv", ".tab", ".xlsx"),
    "trec": (".topics", ".trec"),
    "html": (".html", ".htm", ".xhtml"),
    "markdown": (".md", ".markdown"),
    "pdf": (".pdf",),
    "docx": (".docx",),
    "text": (".txt", ".text", ".rst"),
}
_FORMAT_OF = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes}
_WHOLE_FILES: dict[str, Callable[[InputFile], tuple[str, str, dict[str, Any]]]] = {
    "pdf": lambda file: (*pdf_text(file), {}),
    "docx": lambda file: (*docx_text(file), {}),
    "text": lambda file: ("", file.text(), {}),
}


def read_documents(
    paths: Paths,
    *,
    language: str | None = None,
    format: str | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    skip_bad: bool = False,
) -> Iterator[Document]:
    """Read documents from files and folders, one at a time.

    Args:
        paths: One or more files or folders; `-` is standard input.
        language: The language of the documents that name none.
        format: `json`, `table`, `trec`, `text`, `html`, `markdown`, `pdf` or `docx`. Like
            `encoding` and a table's `separator`, it is recognised unless given.
        columns: Maps `id`, `text`, `title`, `lang` or `date` to the field that holds it.
        skip_bad: Warn of a record or file that cannot be read, and go on.

    Raises:
        InputError: A file or record cannot be read.
        ConfigError: The format is unknown.

    Example:
        >>> columns = {"id": "SKU", "text": "Description"}
        >>> len(list(read_documents("examples/products.csv", columns=columns)))
        2
    """
    for found in input_files(paths, encoding, Columns(columns or {})):
        file = replace(found, separator=separator, languages=(language or "",))
        path = "" if file.path == STANDARD_INPUT else str(located(file.path))
        try:
            for each in _documents(file, Columns(columns or {}), format, skip_bad):
                yield replace(each, language=each.language or language, path=path)
        except InputError as error:
            if not (skip_bad and file.path.exists()):
                raise
            log.warning("skipped the rest of %s", error)


def read_passages(
    paths: Paths,
    *,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> Iterator[str]:
    """A corpus's text, piece by piece, so that a file of any size streams.

    The arguments and errors are those of `read_documents`, but records need no id.

    Example:
        >>> len(list(read_passages("examples/help.en.txt")))
        40
    """
    for found in input_files(paths, encoding, Columns(columns or {}, False)):
        if (format := file_format(file := replace(found, separator=separator))) == "text":
            yield from (line for _, line in file.lines())
        else:
            yield from (
                each.full_text for each in _documents(file, Columns(columns or {}, False), format)
            )


def read_queries(
    path: str | PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> list[Document]:
    """Queries from JSON, a table or TREC topics, or one a line with its line number as id.

    The other arguments and the errors are those of `read_documents`.

    Example:
        >>> read_queries("examples/queries.tsv")[0].text
        '成龙 latest movie'
    """
    file = InputFile(Path(path), encoding, separator)
    if (format := file_format(file, ".txt")) != "text":
        return list(_documents(file, Columns(columns or {}, needs_id=False), format))
    return [Document(str(number), line.strip()) for number, line in file.lines() if line.strip()]


def as_paths(paths: Paths) -> list[Path]:
    return list(map(Path, [paths] if isinstance(paths, str | PathLike) else paths))


def located(path: Path) -> Path:
    """The whole path. A link to a file keeps its own name."""
    return path.resolve() if path.is_dir() else path.parent.resolve() / path.name


def input_files(
    paths: Paths, encoding: str | None = None, columns: Columns | None = None
) -> Iterator[InputFile]:
    """The named files, and those of a known type in the named folders.

    With `columns`, JSON under an index.html is left out unless it has such records."""
    for path in as_paths(paths):
        if not path.is_dir():
            yield InputFile(path, encoding)
            continue
        inside = [InputFile(each, encoding) for each in files_under(path)]
        others = Counter(f.suffix or "no suffix" for f in inside if f.suffix not in _FORMAT_OF)
        if others.total() == len(inside):
            raise InputError(f"{path} holds no file of a known type ({', '.join(_FORMAT_OF)})")
        if others:
            kinds = ", ".join(f"{count} {suffix}" for suffix, count in others.most_common())
            log.warning("%s: left out files of other types: %s", path, kinds)
        sites = {file.path.parent for file in inside if file.name == "index.html"}
        for file in (file for file in inside if file.suffix in _FORMAT_OF):
            is_in_site = file.suffix == ".json" and sites & {*file.path.parents}
            if is_in_site and columns and not _has_documents(file, columns):
                log.warning("left out %s", file.error("it is a site's own data, not documents"))
            else:
                yield file


def _has_documents(file: InputFile, columns: Columns) -> bool:
    try:
        return any(_documents(file, columns, "json"))
    except InputError:
        return False


def files_under(folder: Path) -> Iterator[Path]:
    """Without hidden files, Word's lock files and index folders."""
    for path in sorted(folder.iterdir()):
        if path.name.startswith((".", "~$")):
            continue
        if path.is_file():
            yield path
        elif path.is_dir():
            is_loop = path.is_symlink() and folder.resolve().is_relative_to(path.resolve())
            if not (is_loop or (path / CONFIG_NAME).exists()):
                yield from files_under(path)


def file_format(file: InputFile, *doubtful: str) -> str:
    """By the suffix or, where that says nothing, by the first lines."""
    if file.suffix in _FORMAT_OF and file.suffix not in doubtful:
        return _FORMAT_OF[file.suffix]
    head = file.head().lstrip()
    if re.match(r'(\[\s*)?\{\s*"', head):
        return "json"
    if head.startswith("<") and re.search(r"<top(ic)?[\s>]", head, re.IGNORECASE):
        return "trec"
    line = head.partition("\n")[0]
    is_named = Columns({}).is_header(re.split(r'"?[\t;,]"?', line.strip('"')), strictly=True)
    is_numbered = "\t" in line and looks_like_id(line.partition("\t")[0])
    return "table" if is_named or is_numbered or file.separator else "text"


def _documents(
    file: InputFile, columns: Columns, format: str | None, skip_bad: bool = False
) -> Iterator[Document]:
    format = _FORMAT_OF.get(f".{format}", format) or file_format(file)
    if format not in _SUFFIXES:
        raise ConfigError(unknown("format", format, _SUFFIXES))
    is_page = format in ("html", "markdown")
    if (is_page or format in _WHOLE_FILES) and file.path == STANDARD_INPUT and not file.head():
        return
    if is_page:
        if page := page_document(file.text(), "html" if format == "html" else "markdown"):
            yield replace(page, id=file_id(file, page.text))
        else:
            log.warning("left out %s", file.error("it is a redirect"))
        return
    if format in _WHOLE_FILES:
        title, text, fields = _WHOLE_FILES[format](file)
        yield Document(file_id(file, text), text, title, fields=fields)
        return
    records: dict[str, Iterator[Record]] = {
        "json": json_records(file),
        "table": table_records(file, columns),
        "trec": topic_records(file),
    }
    line = 0
    for line, record in records[format]:
        try:
            yield columns.document(record, line)
        except ValueError as cause:
            if not skip_bad:
                raise file.error(str(cause), line) from None
            log.warning("skipped %s", file.error(str(cause), line))
    for role, name in columns.unmet.items() if line else ():
        raise file.error(f"no record has {name!r}; check --column {role}")


def file_id(file: InputFile, text: str) -> str:
    """The path from the working folder, or the whole path for a file outside it."""
    if file.path == STANDARD_INPUT:
        return f"stdin-{blake2b(text.encode(), digest_size=6).hexdigest()}"
    absolute = located(file.path)
    inside = absolute.is_relative_to(Path.cwd())
    return (absolute.relative_to(Path.cwd()) if inside else absolute).as_posix()
