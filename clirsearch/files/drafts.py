"""Unfinished files, and clearing those whose writer was killed.

A writer holds a lock beside its draft, which the system frees if it dies. The draft itself is not
locked, since on macOS and NFS that would shut out SQLite's own locks."""

import os
import re
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_LOCK_SUFFIX = "-lock"
_DRAFT_OR_LOCK = re.compile(rf"(?s)(\..+\.[0-9a-f]{{8}}\.draft)(?:{_LOCK_SUFFIX})?")
_IDLE_SECONDS = 600  # then a draft that never had a lock counts as abandoned
_NOT_LOCKED = (OSError, NotImplementedError)  # it is held, or the file system has no locks


@contextmanager
def draft_beside(path: Path) -> Iterator[Path]:
    """A new name in `path`'s folder, which no other writer clears until the block ends."""
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}.draft")
    with ExitStack() as held:
        try:
            held.enter_context(_locked(draft, wait_seconds=1))  # a clearer may be trying it
        except _NOT_LOCKED:
            with suppress(OSError):
                _lock_of(draft).unlink()  # a free lock would say that this writer is dead
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)


def clear_abandoned_drafts(folder: Path) -> None:
    """What cannot be cleared stays, and never fails a write."""
    with suppress(OSError):
        names = map(_DRAFT_OR_LOCK.fullmatch, (path.name for path in folder.iterdir()))
        for draft in {folder / name[1] for name in names if name}:
            with suppress(*_NOT_LOCKED):
                _clear_if_abandoned(draft)


def _clear_if_abandoned(draft: Path) -> None:
    is_begun = draft.exists()  # if not, its writer may be just about to take the lock
    if _lock_of(draft).exists() or time.time() - draft.stat().st_mtime > _IDLE_SECONDS:
        with _locked(draft, wait_seconds=0):
            if is_begun:
                draft.unlink(missing_ok=True)


@contextmanager
def _locked(draft: Path, wait_seconds: float) -> Iterator[None]:
    from filelock import FileLock

    path = _lock_of(draft)
    lock = FileLock(path)
    lock.acquire(timeout=wait_seconds)
    try:
        yield
    finally:
        with suppress(OSError):
            path.unlink()  # while it is held. Windows refuses, and there the release removes it
        lock.release()


def _lock_of(draft: Path) -> Path:
    return draft.with_name(draft.name + _LOCK_SUFFIX)
