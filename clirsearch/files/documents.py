"""What all document formats share: paths, ids, and records as documents."""

import logging
import re
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from os import PathLike
from pathlib import Path

from clirsearch.document import Document
from clirsearch.files.home import CONFIG_NAME
from clirsearch.files.records import (
    Columns,
    Record,
    looks_like_id,
)
from clirsearch.files.streams import STANDARD_INPUT
from clirsearch.files.text import InputFile

log = logging.getLogger("clirsearch")
Paths = str | PathLike[str] | Iterable[str | PathLike[str]]


def as_paths(paths: Paths) -> list[Path]:
    return list(map(Path, [paths] if isinstance(paths, str | PathLike) else paths))


def located(path: Path) -> Path:
    """The whole path. A link to a file keeps its own name."""
    return path.resolve() if path.is_dir() else path.parent.resolve() / path.name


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


def looks_like_table(file: InputFile) -> bool:
    """Whether the first line is a header or an id and a text, or the user named a separator."""
    line = file.head().lstrip().partition("\n")[0]
    is_named = Columns({}).is_header(re.split(r'"?[\t;,]"?', line.strip('"')), strictly=True)
    is_numbered = "\t" in line and looks_like_id(line.partition("\t")[0])
    return bool(is_named or is_numbered or file.separator)


def record_documents(
    file: InputFile, records: Iterable[Record], columns: Columns, skip_bad: bool = False
) -> Iterator[Document]:
    line = 0
    for line, record in records:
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
