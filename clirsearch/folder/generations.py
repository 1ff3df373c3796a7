"""All-or-nothing writes.

An index's data is one numbered folder under `data/`, and `state.json` names it. A writer works in
a hard-linked copy with the next number, and commits by renaming `state.json` into place."""

import json
import logging
import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from clirsearch.errors import StorageError, check_format
from clirsearch.files.output import flush_to_disk, write_text
from clirsearch.folder.config import FORMAT

log = logging.getLogger("clirsearch")
STATE = "state.json"
_SILENT_WAIT_SECONDS = 0.2  # a shorter wait for the lock is not worth a message
_WAIT_SECONDS = 600  # for another writer to finish


@dataclass(frozen=True)
class State:
    generation: int = 0
    backend: str | None = None
    files: dict[str, list[int]] = field(default_factory=dict)
    """Each data file's size in bytes and its CRC-32."""
    format: int = FORMAT

    @classmethod
    def read(cls, folder: Path) -> "State":
        path = folder / STATE
        try:
            stored = json.loads(path.read_bytes())
            check_format(stored["format"], FORMAT, path)
            files = {name: [int(size), int(crc)] for name, (size, crc) in stored["files"].items()}
            return cls(int(stored["generation"]), stored["backend"], files, stored["format"])
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise StorageError(
                f"{path} is missing or damaged; run: clirsearch check --index {folder}"
            ) from error

    @classmethod
    def is_new(cls, folder: Path) -> bool:
        with suppress(StorageError):
            return cls.read(folder) == cls()
        return False

    def following(self, data: Path, backend: str, format: int) -> "State":
        """The state of the next generation. What is still linked to this one is not read again."""
        files = {}
        for path in sorted(path for path in data.rglob("*") if path.is_file()):
            name, status = path.relative_to(data).as_posix(), path.stat()
            kept = self.files.get(name) if status.st_nlink > 1 else None
            files[name] = kept or [status.st_size, checksum(path)]
        return State(self.generation + 1, backend, files, format)

    def languages(self, part: str) -> set[str]:
        """The codes that have a `search`, `collection` or `background` folder."""
        paths = (name.split("/") for name in self.files)
        return {code for code, *rest in paths if rest[:1] == [part]}

    def is_stale(self, folder: Path) -> bool:
        """Whether later data is there, as when an older `state.json` has been put back."""
        later = [int(path.name) for path in folder.glob("data/[0-9]*") if path.name.isdecimal()]
        unfinished = self.generation + (not self.files or self.data(folder).exists())
        return max(later, default=0) > unfinished

    def write(self, folder: Path) -> None:
        write_text(folder / STATE, json.dumps({"format": self.format, **vars(self)}, indent=1))

    def data(self, folder: Path) -> Path:
        return folder / "data" / f"{self.generation:06}"


@contextmanager
def write_lock(folder: Path) -> Iterator[None]:
    """Wait for other writers. The system frees the lock if its holder dies."""
    from filelock import FileLock, Timeout

    lock, holder = FileLock(folder / ".write.lock"), folder / ".write.holder"
    try:
        lock.acquire(timeout=_SILENT_WAIT_SECONDS)
    except Timeout:
        who = holder.read_text("utf-8") if holder.exists() else "another process"
        log.warning("%s is being written by %s; waiting for it", folder, who)
        try:
            lock.acquire(timeout=_WAIT_SECONDS)
        except Timeout:
            raise StorageError(
                f"{folder} is still locked by {who}; try again when it ends"
            ) from None
    try:
        import socket

        holder.write_text(f"process {os.getpid()} on {socket.gethostname()}", "utf-8")
        yield
    finally:
        lock.release()


@contextmanager
def next_generation(
    folder: Path, backend: str, without: tuple[str, ...] = (), format: int | None = None
) -> Iterator[Path]:
    """A copy of the data to change. It becomes the index if the block ends without an error.

    It lacks the files that start with one of `without`, and keeps its format unless one is given.
    The caller holds the write lock."""
    state = State.read(folder)
    if state.is_stale(folder):
        raise StorageError(
            f"{folder / STATE} is out of date; run: clirsearch check --index {folder}"
        )
    current, draft = state.data(folder), State(state.generation + 1).data(folder)
    _remove_all_but(current)
    try:
        draft.mkdir(parents=True)
        for name in (name for name in state.files if not name.startswith(without)):
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            _link(current / name, draft / name)
        yield draft
        for path in (*draft.rglob("*"), draft, draft.parent):
            if path.is_dir() or not _is_linked(path, current / path.relative_to(draft)):
                flush_to_disk(path)
        following = state.following(draft, backend, format or state.format)
        following.write(draft)  # a spare, from which `check` can restore the real one
        following.write(folder)
    finally:
        _remove_all_but(State.read(folder).data(folder))


def checksum(path: Path) -> int:
    value = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            value = zlib.crc32(block, value)
    return value


def _link(source: Path, copy: Path) -> None:
    try:
        copy.hardlink_to(source)
    except OSError:  # a file system without hard links
        shutil.copyfile(source, copy)


def _is_linked(path: Path, earlier: Path) -> bool:
    """Then its content was flushed when it was written, and only its folder is new."""
    return earlier.exists() and path.samefile(earlier)


def _remove_all_but(kept: Path) -> None:
    """Readers hold their files open, so a generation can go while they still use it."""
    for path in kept.parent.glob("*"):
        if path != kept:
            shutil.rmtree(path, ignore_errors=True)
