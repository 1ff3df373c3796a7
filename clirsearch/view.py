"""What one query sees. It stays whole while writers commit."""

import threading
import time
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property
from pathlib import Path

from clirsearch.folder.snapshot import Snapshot
from clirsearch.hooks.registry import Registry
from clirsearch.kinds.language import Language
from clirsearch.kinds.selection import Filter
from clirsearch.lexicon.learned import Learned
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.lexicon.table import Table
from clirsearch.query.collection import Collection
from clirsearch.query.context import Context, Memo
from clirsearch.search.grouping import Grouping
from clirsearch.search.restriction import Restricted

_MOST_MEMOS = 48  # choices of tables and languages, of which the latest are kept


def file_stamp(path: Path) -> tuple[int, int, int] | None:
    """It changes when the file does, and is the same for a commit's link to an unchanged one."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


class View:
    is_warm = False
    """Whether `Engine.warm_up` has been through it."""

    def __init__(
        self,
        snapshot: Snapshot,
        languages: Mapping[str, Language],
        registry: Registry,
        open_lexicon: Callable[[frozenset[str], Sequence[Table]], Lexicon],
        uses_learned: bool,
    ) -> None:
        self._memos: dict[Hashable, Memo] = {}
        self._lock = threading.Lock()
        self.snapshot, self._languages = snapshot, languages
        self.collection = Collection(snapshot.readers, languages)
        self.learned, self._open_lexicon = Learned(snapshot.learned), open_lexicon
        self._learned = self.learned.tables(languages) if uses_learned else []
        self._registry, self._lexicons = registry, Memo()
        self._learned_file: object = None
        if self._learned and snapshot.learned:
            self._learned_file = file_stamp(snapshot.learned.path) or object()

    def keep_lexicons(self, earlier: "View") -> None:
        """Go on with the lexicons of a view of the same dictionaries, unless more was learned."""
        if self._learned_file == earlier._learned_file:
            self._lexicons = earlier._lexicons

    def __del__(self) -> None:
        """What a stage caches may hold its context, and so the memo: a cycle around open files."""
        for memo in self._memos.values():
            memo.forget()

    def context(
        self,
        query: str,
        target: str,
        tables: frozenset[str] = frozenset(),
        guests: Sequence[Language] = (),
    ) -> Context:
        """`guests` are languages that the query may be in although the index lacks them.

        What is remembered about words depends on them and the tables, so each has its own."""
        lexicon = self._lexicons.get(tables, lambda: self._open_lexicon(tables, self._learned))
        languages = {**self._languages, **{each.name: each for each in guests}}
        return Context(
            query,
            self._languages[target],
            languages,
            lexicon,
            self.snapshot.statistics,
            self._registry,
            self._memo((tables, tuple(languages))),
            time.monotonic(),
        )

    def visible(self, filters: tuple[Filter, ...]) -> Collection:
        """The documents that pass the filters."""
        if not filters:
            return self.collection
        readers = {code: Restricted(self.snapshot, code, filters) for code in self.snapshot.readers}
        return Collection(readers, self._languages)

    def grouping(self, joins_translations: bool) -> Grouping | None:
        """None if each record is a hit."""
        if joins_translations and self._translations:
            return self._translations
        return self._documents if self.snapshot.is_split else None

    def _memo(self, key: Hashable) -> Memo:
        with self._lock:
            memo = self._memos[key] = self._memos.pop(key, Memo())
            if len(self._memos) > _MOST_MEMOS:
                self._memos.pop(next(iter(self._memos))).forget()
            return memo

    @cached_property
    def _documents(self) -> Grouping:
        return Grouping.of_documents(self.snapshot.catalogue)

    @cached_property
    def _translations(self) -> Grouping | None:
        pairs = self.learned.pairs()
        return self._documents.with_translations(self.snapshot.catalogue, pairs) if pairs else None
