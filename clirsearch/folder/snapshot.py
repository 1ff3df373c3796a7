"""An index's data at one commit, open for reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from clirsearch.errors import ClirsearchError, ConfigError, StorageError
from clirsearch.folder.analyzer import Analyzer
from clirsearch.folder.config import FORMAT
from clirsearch.folder.database import LEARNED, Database
from clirsearch.folder.generations import State
from clirsearch.kinds.backend import Backend, IndexReader
from clirsearch.statistics.counts import Counts, Statistics
from clirsearch.values import Document


def search_folder(data: Path, code: str) -> Path:
    return data / code / "search"


def collection_folder(data: Path, code: str) -> Path:
    return data / code / "collection"


def background_folder(data: Path, code: str) -> Path:
    return data / code / "background"


@dataclass(frozen=True)
class Snapshot:
    statistics: Mapping[str, Statistics]
    readers: Mapping[str, IndexReader] = field(default_factory=dict)
    format: int = FORMAT
    learned: Database | None = None

    @classmethod
    def open(cls, folder: Path, languages: Mapping[str, Analyzer], backend: Backend) -> "Snapshot":
        while True:
            state = State.read(folder)
            if state.backend not in (None, backend.name):
                raise ConfigError(
                    f"{folder} was built with the back end {state.backend!r}, not {backend.name!r};"
                    " set it back, or index into a new folder"
                )
            try:
                snapshot = cls._open(folder, state, languages, backend)
            except Exception as error:
                if State.read(folder) != state:
                    continue  # a writer committed and removed the files while they were opened
                if isinstance(error, ClirsearchError):
                    raise
                raise StorageError(
                    f"cannot read {folder} ({error}); run: clirsearch check --index {folder}"
                ) from error
            if State.read(folder) == state:
                return snapshot

    @classmethod
    def _open(
        cls, folder: Path, state: State, languages: Mapping[str, Analyzer], backend: Backend
    ) -> "Snapshot":
        data = state.data(folder)
        for name, (size, _) in state.files.items():
            if (data / name).stat().st_size != size:
                raise ValueError(f"{name} has the wrong size")
        statistics = {
            code: Statistics(
                Counts.load(collection_folder(data, code)),
                Counts.load(background_folder(data, code)),
            )
            for code in languages
        }
        readers = {
            code: backend.reader(search_folder(data, code), each.of_format(state.format))
            for code, each in languages.items()
        }
        learned = Database(data / LEARNED) if LEARNED in state.files else None
        return cls(statistics, readers, state.format, learned)

    def get(self, ids: Sequence[str]) -> dict[str, Document]:
        return {doc.id: doc for reader in self.readers.values() for doc in reader.get(ids)}
