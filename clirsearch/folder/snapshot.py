"""An index's data at one commit, open for reading."""

from collections.abc import Iterator, Mapping, Sequence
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
from clirsearch.folder.records import Documents, in_all_languages, joined
from clirsearch.folder.searched import SearchedFields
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
    searched: SearchedFields = field(default_factory=SearchedFields)
    is_attached: bool = False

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
        searched = SearchedFields.stored(data)
        return cls(
            statistics, readers, state.format, learned, catalogue, searched, backend.is_attached
        )

    @cached_property
    def catalogue(self) -> Catalogue:
        if self.stored_catalogue is not None:
            return self.stored_catalogue
        readers = self.readers.items()
        return Catalogue({c: [Segment.of(map(Row.of, each.documents()))] for c, each in readers})

    @property
    def is_split(self) -> bool:
        """Whether any document is several records."""
        return self.stored_catalogue is not None and self.stored_catalogue.is_split

    @property
    def documents(self) -> dict[str, Documents]:
        return {code: Documents(reader) for code, reader in self.readers.items()}

    def count(self, code: str) -> int:
        return self.catalogue.documents(code) if self.is_split else self.readers[code].count()

    def get(self, ids: Sequence[str]) -> dict[str, Document]:
        return {id: joined(own) for id, own in self.records(ids).items()}

    def records(self, ids: Sequence[str]) -> dict[str, list[Document]]:
        found = (own for each in self.documents.values() for own in each.records(ids))
        return {own[0].id: own for own in in_all_languages(found, self.readers)}

    def all_records(self) -> Iterator[list[Document]]:
        found = (own for each in self.documents.values() for own in each.all_records())
        return in_all_languages(found, self.readers)

    def field_names(self, if_quick: bool = False) -> set[str] | None:
        """None if they cannot be told or, `if_quick`, only by reading every document."""
        if not self.is_attached:
            is_slow = if_quick and self.stored_catalogue is None
            return None if is_slow else self.catalogue.field_names
        names = [reader.field_names() for reader in self.readers.values()]
        return None if None in names else {name for own in names for name in own or ()}
