"""Finds damage in an index folder, and repairs what can be repaired."""

import errno
import logging
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from clirsearch import limits
from clirsearch.errors import StorageError
from clirsearch.folder.analyzer import Analyzer
from clirsearch.folder.config import FORMAT
from clirsearch.folder.database import LEARNED, SPARE
from clirsearch.folder.generations import STATE, State, checksum, next_generation, write_lock
from clirsearch.folder.revision import Follower, Revision
from clirsearch.folder.searched import SearchedFields
from clirsearch.folder.snapshot import Snapshot
from clirsearch.folder.update import Update
from clirsearch.kinds.backend import Backend
from clirsearch.progress import track

log = logging.getLogger("clirsearch")
_COMMAND = "`clirsearch check --repair`"
_TEACH = "`clirsearch learn ... --index DIR --store` or `Engine.learn`"
_ANEW = f"index into a new folder, and repeat any {_TEACH}"
_REPAIRS = {
    "collection": f"{_COMMAND} counts the statistics again",
    "background": f"{_COMMAND} drops the {{code}} background text; then `train` it again",
    "search": (
        f"restore it from a backup, or let {_COMMAND} move the {{code}} search index to damaged/"
        " and then `index` those documents again"
    ),
}

Salvage = Callable[[Sequence[Path], Path], Mapping[str, int]]
"""Stores what damaged files still hold in a generation, and counts the rows by learner."""


class Problem(NamedTuple):
    path: Path
    cause: str
    repair: str


def find_problems(folder: Path) -> list[Problem]:
    try:
        state = State.read(folder)
    except StorageError as error:
        if error.__cause__ is None:  # too new, which is not damage
            raise
        repair = f"{_COMMAND} restores it" if _spare(folder) else _ANEW
        return [Problem(folder / STATE, "is missing or damaged", repair)]
    if state.is_stale(folder) and State.read(folder) == state:
        return [Problem(folder / STATE, "is older than the data", f"{_COMMAND} restores it")]
    damaged = dict(_damaged(folder, state))
    problems = [
        Problem(state.data(folder) / name, cause, _repair_of(name, state, damaged))
        for name, cause in damaged.items()
    ]
    return problems if State.read(folder) == state else find_problems(folder)


def repair(
    folder: Path,
    languages: Mapping[str, Analyzer],
    backend: Backend,
    follower: Follower,
    salvage: Salvage,
    searched: SearchedFields,
) -> None:
    with write_lock(folder):
        if any(each.path == folder / STATE for each in find_problems(folder)):
            if not (spare := _spare(folder)):
                return
            spare.write(folder)
        state = State.read(folder)
        parts = {"/".join(name.split("/")[:2]) for name, _ in _damaged(folder, state)}
        if not parts:
            return
        for part in parts:
            kept, lost = (
                folder / "damaged" / f"{state.generation:06}" / part,
                state.data(folder) / part,
            )
            if part.endswith("/search") and lost.exists():
                shutil.copytree(lost, kept, dirs_exist_ok=True)
            if not part.endswith(("/collection", ".json", LEARNED, SPARE)):
                log.warning("%s is dropped; its text must be indexed or trained again", part)
            if part.endswith("/search") and LEARNED in state.files:
                log.warning("`clirsearch index` of those documents brings back what they taught")
        with next_generation(folder, backend.name, without=tuple(parts)) as data:
            is_forgotten = not _restore_learned(folder, state, parts, data)
            if is_forgotten:  # first, since pages are aligned with the help of these words
                _salvage_learned(folder, state, data, salvage)
            before = Snapshot({}, format=state.format)
            update = Update(data, before, languages, backend, before.searched)
            for code in languages:
                if not parts.isdisjoint([f"{code}/search", f"{code}/collection"]):
                    update.recount(code, limits.SAMPLE_DOCUMENTS if backend.is_attached else None)
            has_lost = any(part.endswith("/search") for part in parts)
            # A language that the settings leave out may hold the first records.
            if has_lost and state.format > 1 and state.languages("search") <= languages.keys():
                update.drop_strays()
                update.commit()
            if state.format == FORMAT and (has_lost or is_forgotten):
                assumed = searched if "searched.json" in parts else None
                follower(Revision(data, languages, backend, searched=assumed))


def _copies(state: State) -> list[str]:
    """The files that hold what is learned. A release that knows no spare leaves it out of date."""
    learned = state.files.get(LEARNED)
    return [name for name in (LEARNED, SPARE) if learned and state.files.get(name) == learned]


def _whole_copy(state: State, damaged: Collection[str]) -> str | None:
    return next((name for name in _copies(state) if name not in damaged), None)


def _restore_learned(folder: Path, state: State, damaged: Collection[str], data: Path) -> bool:
    """Make both copies from a whole one. Returns whether all that was learned is there."""
    whole = _whole_copy(state, damaged)
    for name in {LEARNED, SPARE} - {whole}:
        (data / name).unlink(missing_ok=True)  # it may be a link to the committed file
        if whole:
            shutil.copyfile(state.data(folder) / whole, data / name)
    return bool(whole) or LEARNED not in state.files


def _salvage_learned(folder: Path, state: State, data: Path, salvage: Salvage) -> None:
    """Keep what can be read of the damaged copies, and say what may be lost."""
    paths = [path for name in _copies(state) if (path := state.data(folder) / name).exists()]
    kept = folder / "damaged" / f"{state.generation:06}"
    for path in paths:
        kept.mkdir(parents=True, exist_ok=True)
        with suppress(OSError):  # the disk may not give all of it
            shutil.copyfile(path, kept / path.name)
    counts = salvage(paths, data)
    read = ", ".join(f"{name!r} ({count:,} rows)" for name, count in sorted(counts.items()))
    log.warning(
        "%s has no whole copy, so the documents are learned from again. Other learners'"
        " results may be lost or wrong (%s); repeat any %s",
        LEARNED,
        f"still readable: {read}" if read else "none could be read",
        _TEACH,
    )


def _damaged(folder: Path, state: State) -> Iterator[tuple[str, str]]:
    for name, (size, crc) in track(state.files.items(), "Checking"):
        path = state.data(folder) / name
        try:
            if (actual := path.stat().st_size) != size:
                how = "truncated" if actual < size else "too long"
                yield name, f"is {how}: {actual:,} bytes, not {size:,}"
            elif checksum(path) != crc:
                yield name, "has changed: its checksum is wrong"
        except FileNotFoundError:
            yield name, "is missing"
        except OSError as error:
            if error.errno != errno.EIO:  # a lack of permission is not damage
                raise
            yield name, "cannot be read from the disk"


def _repair_of(name: str, state: State, damaged: Collection[str]) -> str:
    if name in (LEARNED, SPARE):
        if whole := _whole_copy(state, damaged):
            return f"{_COMMAND} restores it from {whole}"
        if LEARNED in state.files:
            return f"{_COMMAND} learns from the documents again; then repeat any {_TEACH}"
    code, part, *_ = [*name.split("/"), ""]
    return _REPAIRS.get(part, f"{_COMMAND} drops it; no document is lost").format(code=code)


def _spare(folder: Path) -> State | None:
    """The newest generation that was finished."""
    generations = sorted((folder / "data").glob("*"), reverse=True)
    for data in generations:
        with suppress(StorageError):
            return State.read(data)
    return None if generations else State()
