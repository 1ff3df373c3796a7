"""An index's data at one commit, open for reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from clirsearch.errors import ClirsearchError, ConfigError, StorageError
from clirsearch.folder.analyzer import Analyzer
from clirsearch.folder.catalogue.reading import Catalogue
from clirsearch.folder.catalogue.segments import CATALOGUE, Row, Segment
from clirsearch.folder.config import FORMAT
from clirsearch.folder.database import LEARNED, Database
from clirsearch.folder.generations import State
from clirsearch.folder.records import Documents, joined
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
    stored_catalogue: Catalogue | None = None
    """None in format 1, and for an attached index."""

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
        catalogue = None
        if state.format > 1 and not backend.is_attached:
            folders = {code: collection_folder(data, code) / CATALOGUE for code in languages}
            catalogue = Catalogue({code: Segment.load_all(each) for code, each in folders.items()})
        return cls(statistics, readers, state.format, learned, catalogue)

    @cached_property
    def catalogue(self) -> Catalogue:
        if self.stored_catalogue is not None:
            return self.stored_catalogue
        readers = self.readers.items()
        return Catalogue({c: [Segment.of(map(Row.of, each.documents()))] for c, each in readers})

    @property
    def is_split(self) -> bool:
        """Whether any document is several records."""
        return self.stored_catalogue is not None and self.stored_catalogue.has_sections

    @property
    def documents(self) -> dict[str, Documents]:
        return {code: Documents(reader) for code, reader in self.readers.items()}

    def count(self, code: str) -> int:
        return self.catalogue.documents(code) if self.is_split else self.readers[code].count()

    def get(self, ids: Sequence[str]) -> dict[str, Document]:
        return {id: joined(own) for id, own in self.records(ids).items()}

    def records(self, ids: Sequence[str]) -> dict[str, list[Document]]:
        return {own[0].id: own for each in self.documents.values() for own in each.records(ids)}
