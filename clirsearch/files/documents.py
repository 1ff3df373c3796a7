"""Documents from files and folders."""

import json
import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from clirsearch.errors import InputError
from clirsearch.files.markup import html_text, markdown_text
from clirsearch.files.text import InputFile
from clirsearch.values import Document

log = logging.getLogger("clirsearch")
Paths = str | PathLike[str] | Iterable[str | PathLike[str]]

_RECORD_SUFFIXES = (".jsonl", ".ndjson")
_MARKUP = {
    ".html": html_text,
    ".htm": html_text,
    ".xhtml": html_text,
    ".md": markdown_text,
    ".markdown": markdown_text,
}
_SUFFIXES = (*_RECORD_SUFFIXES, *_MARKUP, ".txt", ".text")


def read_documents(
    paths: Paths, *, language: str | None = None, encoding: str | None = None
) -> Iterator[Document]:
    """The documents in files and folders. `language` holds for those that name none."""
    for file in input_files(paths, encoding):
        for document in _documents(file):
            yield replace(
                document, language=document.language or language, path=str(file.path.resolve())
            )


def read_passages(paths: Paths, *, encoding: str | None = None) -> Iterator[str]:
    """A corpus's text, piece by piece, so that a file of any size streams."""
    for file in input_files(paths, encoding):
        if file.suffix in (*_RECORD_SUFFIXES, *_MARKUP):
            yield from (document.full_text for document in _documents(file))
        else:
            yield from (line for _, line in file.lines())


def read_queries(path: str | PathLike[str]) -> list[Document]:
    """Queries as JSON Lines, or one a line with its line number as id."""
    file = InputFile(Path(path))
    if file.suffix in _RECORD_SUFFIXES:
        return list(_documents(file))
    return [Document(str(number), line) for number, line in file.lines() if line.strip()]


def input_files(paths: Paths, encoding: str | None = None) -> Iterator[InputFile]:
    """The named files, and those of a known type in the named folders."""
    for path in map(Path, [paths] if isinstance(paths, str | PathLike) else paths):
        if not path.is_dir():
            yield InputFile(path, encoding)
            continue
        inside = [
            InputFile(each, encoding)
            for each in sorted(path.rglob("*"))
            if each.is_file() and not any(p.startswith(".") for p in each.relative_to(path).parts)
        ]
        others = Counter(
            file.suffix or "no suffix" for file in inside if file.suffix not in _SUFFIXES
        )
        if others.total() == len(inside):
            raise InputError(f"{path} holds no file of a known type ({', '.join(_SUFFIXES)})")
        if others:
            kinds = ", ".join(f"{count} {suffix}" for suffix, count in others.most_common())
            log.warning("%s: left out files of other types: %s", path, kinds)
        yield from (file for file in inside if file.suffix in _SUFFIXES)


def _documents(file: InputFile) -> Iterator[Document]:
    if file.suffix in _RECORD_SUFFIXES:
        for number, line in file.lines():
            if line.strip():
                try:
                    yield _from_record(json.loads(line))
                except ValueError as error:
                    raise file.error(str(error), number) from error
    else:
        extract = _MARKUP.get(file.suffix)
        title, text = extract(file.text()) if extract else ("", file.text())
        yield Document(_file_id(file.path), text, title)


def _from_record(record: Any) -> Document:
    if not isinstance(record, dict):
        raise ValueError("expected a JSON object")
    id = record.pop("id", None)
    id = record.pop("_id", None) if id is None else id
    if id is None or not isinstance(record.get("text"), str):
        raise ValueError('a record needs "id" (or "_id") and "text"')
    text, title = record.pop("text"), record.pop("title", None) or ""
    return Document(
        str(id), text, title, record.pop("lang", None), record.pop("date", None), record
    )


def _file_id(path: Path) -> str:
    """The path from the working folder, or the whole path for a file outside it."""
    absolute = path.resolve()
    inside = absolute.is_relative_to(Path.cwd())
    return (absolute.relative_to(Path.cwd()) if inside else absolute).as_posix()
