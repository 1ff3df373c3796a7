"""Lets an upper layer keep its own files in step with the documents, in the same commit."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from clirsearch.folder.analyzer import Analyzer
from clirsearch.folder.records import Documents
from clirsearch.folder.searched import SearchedFields
from clirsearch.folder.snapshot import search_folder
from clirsearch.kinds.backend import Backend


@dataclass(frozen=True)
class Revision:
    """A generation whose documents are written, and that is about to be committed."""

    data: Path
    languages: Mapping[str, Analyzer]
    backend: Backend
    changed: Collection[str] | None = None
    """The ids that were added, replaced or deleted. None if any may have been."""
    only_deletes: bool = False
    searched: SearchedFields | None = None
    """The searched fields, if the generation has lost its own note of them."""

    def documents(self) -> dict[str, Documents]:
        return {
            code: Documents(self.backend.reader(search_folder(self.data, code), language))
            for code, language in self.languages.items()
        }


Follower = Callable[[Revision], None]
