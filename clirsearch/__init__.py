"""Cross-language search for queries in one language or a mix of two."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from clirsearch.document import Document as Document
    from clirsearch.document import Section as Section
    from clirsearch.document import Text as Text
    from clirsearch.engine import Engine as Engine
    from clirsearch.engine.dictionaries import Dictionaries as Dictionaries
    from clirsearch.errors import ClirsearchError as ClirsearchError
    from clirsearch.errors import ConfigError as ConfigError
    from clirsearch.errors import InputError as InputError
    from clirsearch.errors import MissingError as MissingError
    from clirsearch.errors import QueryError as QueryError
    from clirsearch.errors import StorageError as StorageError
    from clirsearch.errors import WebError as WebError
    from clirsearch.folder.check import Problem as Problem
    from clirsearch.lexicon.store import DictionaryInfo as DictionaryInfo
    from clirsearch.progress import show_progress as show_progress
    from clirsearch.reading.documents import read_documents as read_documents
    from clirsearch.reading.documents import read_passages as read_passages
    from clirsearch.reading.documents import read_queries as read_queries
    from clirsearch.search.passages import Passage as Passage
    from clirsearch.sites import SiteReport as SiteReport
    from clirsearch.sites import index_site as index_site
    from clirsearch.strategy import Strategy as Strategy
    from clirsearch.values import Candidate as Candidate
    from clirsearch.values import Changes as Changes
    from clirsearch.values import Correction as Correction
    from clirsearch.values import Hit as Hit
    from clirsearch.values import Result as Result
    from clirsearch.values import Translation as Translation
    from clirsearch.values import Version as Version
    from clirsearch.values import Word as Word

__version__ = "0.1.0"

# Imported on first use, so that `clirsearch --help` does not wait for numpy.
_EXPORTS = {
    "document": ["Document", "Section", "Text"],
    "engine": ["Engine"],
    "errors": [
        "ClirsearchError",
        "ConfigError",
        "InputError",
        "MissingError",
        "QueryError",
        "StorageError",
        "WebError",
    ],
    "reading.documents": ["read_documents", "read_passages", "read_queries"],
    "folder.check": ["Problem"],
    "engine.dictionaries": ["Dictionaries"],
    "lexicon.store": ["DictionaryInfo"],
    "progress": ["show_progress"],
    "search.passages": ["Passage"],
    "sites": ["SiteReport", "index_site"],
    "strategy": ["Strategy"],
    "values": [
        "Candidate",
        "Changes",
        "Correction",
        "Hit",
        "Result",
        "Translation",
        "Version",
        "Word",
    ],
}
_MODULE_OF = {name: module for module, names in _EXPORTS.items() for name in names}
__all__ = sorted(_MODULE_OF)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'clirsearch' has no attribute {name!r}")
        return getattr(import_module(f"clirsearch.{_MODULE_OF[name]}"), name)
