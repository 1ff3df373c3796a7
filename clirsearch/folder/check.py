"""Finds damage in an index folder, and repairs what can be repaired."""

import logging
import shutil
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from clirsearch import limits
from clirsearch.errors import StorageError
from clirsearch.folder.analyzer import Analyzer
from clirsearch.folder.config import FORMAT
from clirsearch.folder.database import LEARNED
from clirsearch.folder.generations import STATE, State, checksum, next_generation, write_lock
from clirsearch.folder.revision import Follower, Revision
from clirsearch.folder.snapshot import Snapshot
from clirsearch.folder.update import Update
from clirsearch.kinds.backend import Backend
from clirsearch.progress import track

log = logging.getLogger("clirsearch")
_COMMAND = "`clirsearch check --repair`"
_REPAIRS = {
    "collection": f"{_COMMAND} counts the statistics again",
    "background": f"{_COMMAND} drops the {{code}} background text; then `train` it again",
    "search": (
        f"restore it from a backup, or let {_COMMAND} move the {{code}} search index to damaged/"
        " and then `index` those documents again"
    ),
}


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
        repair = f"{_COMMAND} restores it" if _spare(folder) else "index into a new folder"
        return [Problem(folder / STATE, "is missing or damaged", repair)]
    if state.is_stale(folder) and State.read(folder) == state:
        return [Problem(folder / STATE, "is older than the data", f"{_COMMAND} restores it")]
    problems = [
        Problem(state.data(folder) / name, cause, _repair_of(name))
        for name, cause in _damaged(folder, state)
    ]
    return problems if State.read(folder) == state else find_problems(folder)


def repair(
    folder: Path, languages: Mapping[str, Analyzer], backend: Backend, follower: Follower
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
            if not part.endswith(("/collection", ".json", LEARNED)):
                log.warning("%s is dropped; its text must be indexed or trained again", part)
        with next_generation(folder, backend.name, without=tuple(parts)) as data:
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
            if state.format == FORMAT and any(p.endswith(("/search", LEARNED)) for p in parts):
                follower(Revision(data, languages, backend))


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


def _repair_of(name: str) -> str:
    if name == LEARNED:
        return f"{_COMMAND} learns from the documents again; then repeat any `learn --index`"
    code, part, *_ = [*name.split("/"), ""]
    return _REPAIRS.get(part, f"{_COMMAND} drops it; no document is lost").format(code=code)


def _spare(folder: Path) -> State | None:
    """The newest generation that was finished."""
    generations = sorted((folder / "data").glob("*"), reverse=True)
    for data in generations:
        with suppress(StorageError):
            return State.read(data)
    return None if generations else State()
