"""Writing a file so that it is replaced only by a whole one."""

import bz2
import gzip
import lzma
import os
import shutil
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from clirsearch.errors import StorageError
from clirsearch.files.drafts import clear_abandoned_drafts, draft_beside

_COMPRESSORS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write to. It takes `path`'s place if the block ends without an error.

    Drafts that killed writers left in that folder are cleared first."""
    path.parent.mkdir(parents=True, exist_ok=True)
    clear_abandoned_drafts(path.parent)
    with draft_beside(path) as draft:
        yield draft
        if path.exists():
            shutil.copymode(path, draft)
        flush_to_disk(draft)
        draft.replace(path)
        flush_to_disk(path.parent)


def write_text(path: Path, text: str | Iterable[str]) -> None:
    pieces = [text] if isinstance(text, str) else text
    if path.exists() and not (path.is_file() or path.is_dir()):  # /dev/stdout cannot be replaced
        path.write_text("".join(pieces), "utf-8", newline="")
        return
    opener = _COMPRESSORS.get(path.suffix, open)
    with (
        writing(path),
        replacing(path.resolve()) as draft,
        opener(draft, "wt", encoding="utf-8", newline="") as file,
    ):
        file.writelines(pieces)


@contextmanager
def writing(place: object) -> Iterator[None]:
    """Turns a full disk, or the like, into an error that says where."""
    try:
        yield
    except (OSError, sqlite3.OperationalError) as error:
        cause = getattr(error, "strerror", None) or error
        raise StorageError(f"cannot write {place} ({cause}); nothing was changed") from error


def flush_to_disk(path: Path) -> None:
    if os.name == "nt" and path.is_dir():
        return  # Windows cannot open a folder, and needs no flush of one
    descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
