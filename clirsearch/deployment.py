"""An engine's configuration with its plugins resolved, and its data as last committed."""

import gc
import logging
import os
import threading
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import cached_property, partial
from pathlib import Path

from clirsearch import limits
from clirsearch.errors import ConfigError, MissingError, StorageError, unknown
from clirsearch.files.home import CONFIG_NAME
from clirsearch.files.output import writing
from clirsearch.folder.analyzer import Analyzer
from clirsearch.folder.check import Problem, find_problems, repair
from clirsearch.folder.config import Config
from clirsearch.folder.database import LEARNED
from clirsearch.folder.generations import STATE, State, write_lock
from clirsearch.folder.revision import Revision
from clirsearch.folder.scanning import Scanner
from clirsearch.folder.searched import SearchedFields
from clirsearch.folder.snapshot import Snapshot
from clirsearch.folder.update import Update, updating
from clirsearch.folder.upgrade import upgrade
from clirsearch.hooks.registry import Registry
from clirsearch.kinds.backend import Backend
from clirsearch.kinds.language import Language, language_code
from clirsearch.lexicon.compiled import compiled_languages
from clirsearch.lexicon.library import Library
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.lexicon.mixing import PIVOT
from clirsearch.lexicon.table import KINDS, Table, table_folders
from clirsearch.query.context import Context, Memo
from clirsearch.query.pipeline import Pipeline
from clirsearch.query.readers import other_language
from clirsearch.statistics.counts import Statistics
from clirsearch.strategy import Strategy
from clirsearch.view import View, file_stamp

log = logging.getLogger("clirsearch")
_NO_INDEX = "this engine only translates; use Engine.open or Engine.create"


class Deployment:
    def __init__(self, folder: Path | None, config: Config, registry: Registry) -> None:
        self.config, self.registry, self._folder = config, registry, folder
        registry.root = folder or Path()
        self.languages: dict[str, Language] = {
            language.name: language for language in map(registry.language, config.languages)
        }
        self.analyzers = {
            code: Analyzer(language, registry.language) for code, language in self.languages.items()
        }
        self.scanners = {code: Scanner(analyzer) for code, analyzer in self.analyzers.items()}
        self.dictionaries = Library(folder, plugins=registry)
        self._lexicon_folders = [*self.dictionaries.folders, *table_folders()]
        self._watched = [*self._lexicon_folders, *([folder / STATE] if folder else [])]
        self._pipelines, self._is_closed = Memo(), False
        self._searched = SearchedFields(config.fields.searched)
        self._warned = threading.Lock()  # taken once and for good, by whichever thread warns
        self._lock = threading.Lock()
        self._latest: tuple[Sequence[object], View] | None = None

    @property
    def folder(self) -> Path:
        self._check_open()
        if self._folder is None:
            raise MissingError(_NO_INDEX)
        return self._folder

    @cached_property
    def backend(self) -> Backend:
        return self.registry.create(Backend, self.config.backend)

    def lexicon(self, tables: frozenset[str], learned: Sequence[Table]) -> Lexicon:
        """An index can be searched without a dictionary, but a translator can do nothing."""
        warn = self._warn_once if self._folder else None
        return self.dictionaries.lexicon(self.languages, warn, tables, learned)

    def guests(
        self, context: Callable[[Sequence[Language]], Context], reader: str
    ) -> list[Language]:
        """The languages beyond the index's own that a query may be in: the reader's, and the one
        that explains its remaining words. `context` gives the query's context with such guests."""
        own, find = context(()), self.registry.language
        guests = [find(reader)] if self.may_be_guest(reader, own.lexicon) else []
        other = other_language(context(guests) if guests else own, self._detected, find)
        return [*guests, other] if other and self.may_be_guest(other.name, own.lexicon) else guests

    def may_be_guest(self, code: str, lexicon: Lexicon) -> bool:
        """Whether readers may type a language that the index lacks, and something translates it."""
        is_allowed = code in self._readers and code not in self.languages
        return is_allowed and any(lexicon.links(code, each) for each in self.languages)

    @cached_property
    def _readers(self) -> frozenset[str]:
        """The codes of the languages that a reader may type."""
        if self.config.readers is None:
            return frozenset(self.registry.names(Language))
        return frozenset(self.registry.language(tag).name for tag in self.config.readers)

    @cached_property
    def _detected(self) -> list[str]:
        return [code for code in compiled_languages() if code in self._readers]

    def _warn_once(self, fix: str) -> None:
        if self._warned.acquire(blocking=False):
            log.warning("some searches go untranslated: %s", fix)

    def updating(self, learn: bool = True) -> AbstractContextManager[Update]:
        follower = partial(self._pair, learn=learn)
        return updating(
            self.folder, self.languages, self._analyzer, self.backend, follower, self._searched
        )

    def _pair(self, revision: Revision, learn: bool = True) -> None:
        """Pair the translated documents, and learn from them, before a write commits."""
        if self.backend.is_attached:
            return
        readers = {code: each for code, each in revision.documents().items() if each}
        if len(readers) < 2 and not (revision.data / LEARNED).exists():
            return
        from clirsearch.learn.collection.pairing import follow
        from clirsearch.learn.collection.words import Words

        languages = {PIVOT: self.registry.language(PIVOT), **self.languages}
        lexicon = partial(self.dictionaries.lexicon, self.languages, lambda _: None, KINDS)
        settings = self.config.learning
        teach = learn and settings.enabled and not revision.only_deletes
        follow(revision, readers, Words(languages, lexicon), settings.pair_by, teach)

    def upgrade(self) -> bool:
        with writing(self.folder), write_lock(self.folder):
            was_old = upgrade(self.folder, self.languages, self._analyzer, self.backend, self._pair)
        if not self._has_other_fields(self._snapshot()):
            return was_old
        with self.updating():
            return True

    def close(self) -> None:
        with self._lock:
            self._latest, self._is_closed = None, True
        gc.collect()  # a plugin's readers may hold their files in cycles

    def sample(self, documents: int) -> int:
        if not self.backend.is_attached:
            raise ConfigError(f"{self.folder} is not attached, so its statistics are always whole")
        with self.updating() as update:
            return sum(update.recount(code, documents) for code in self.languages)

    def check(self, repairing: bool) -> list[Problem]:
        if repairing:
            from clirsearch.learn.collection.salvage import salvage

            with writing(self.folder):
                repair(
                    self.folder, self.analyzers, self.backend, self._pair, salvage, self._searched
                )
        problems = find_problems(self.folder)
        if not problems:
            for reader in Snapshot.open(self.folder, self.analyzers, self.backend).readers.values():
                reader.count()
            names = {
                name.partition("/")[0] for name in State.read(self.folder).files if "/" in name
            }
            for code in sorted(names - self.languages.keys()):
                cause = f"leaves out {code}, which has data"
                problems.append(Problem(self.folder / CONFIG_NAME, cause, "add it to languages"))
        for name in (self.config.strategy, *self.config.strategies):
            self.pipeline(name)
        again = "install or add it again, or `clirsearch dict remove` it"
        damaged = self.dictionaries.damaged()
        return problems + [Problem(path, "is truncated or damaged", again) for path in damaged]

    def code(self, tag: str) -> str:
        """The code of one of the deployment's languages."""
        if (code := language_code(tag)) not in self.languages:
            raise ConfigError(unknown("language", tag, self.languages))
        return code

    def language(self, tag: str) -> Language:
        return self.languages[self.code(tag)]

    def codes(self, tags: str | Sequence[str] | None) -> list[str]:
        tags = [tags] if isinstance(tags, str) else tags
        return list(dict.fromkeys(map(self.code, tags or self.languages)))

    def pipeline(self, strategy: str | Strategy | None) -> Pipeline:
        chosen = strategy or self.config.strategy
        return self._pipelines.get(
            repr(chosen), lambda: Pipeline.build(chosen, self.config.strategies, self.registry)
        )

    def view(self) -> View:
        """The latest commit, with the dictionaries as they are now."""
        self._check_open()
        stamp = list(map(file_stamp, self._watched))
        with self._lock:
            if self._latest is None or self._latest[0] != stamp:
                learns = self.config.learning.enabled
                view = View(self._snapshot(), self.languages, self.registry, self.lexicon, learns)
                folders = len(self._lexicon_folders)
                if self._latest and self._latest[0][:folders] == stamp[:folders]:
                    view.keep_lexicons(self._latest[1])
                self._latest = stamp, view
                if self._has_other_fields(view.snapshot):
                    log.warning("[fields] searched has changed; to apply it: clirsearch upgrade")
            return self._latest[1]

    def indexed_view(self) -> View:
        if self._folder is None:
            raise MissingError(_NO_INDEX)
        return self.view()

    def _check_open(self) -> None:
        if self._is_closed:
            raise StorageError("this engine is closed; open the folder again")

    def _has_other_fields(self, snapshot: Snapshot) -> bool:
        is_empty = snapshot.stored_catalogue is not None and not len(snapshot.stored_catalogue)
        return snapshot.searched != self._searched and not (snapshot.is_attached or is_empty)

    def _analyzer(self, code: str) -> Analyzer:
        """Also for a language that has data, but that the configuration leaves out."""
        find = self.registry.language
        return self.analyzers.get(code) or Analyzer(find(code), find)

    def _snapshot(self) -> Snapshot:
        if self._folder is None:
            return Snapshot({code: Statistics() for code in self.languages})
        never_sampled = self.backend.is_attached and State.read(self._folder).generation == 0
        if never_sampled and os.access(self._folder, os.W_OK):
            self.sample(limits.SAMPLE_DOCUMENTS)
        return Snapshot.open(self._folder, self.analyzers, self.backend)
