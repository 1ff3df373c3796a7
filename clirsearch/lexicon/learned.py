"""What an index has learned: which documents translate each other, and which words."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from clirsearch.errors import MissingError, StorageError, check_format
from clirsearch.folder.database import LEARNED, Database
from clirsearch.folder.generations import State
from clirsearch.kinds.dictionary import Entry
from clirsearch.lexicon.store import DictionaryInfo
from clirsearch.lexicon.table import Row, Table

FORMAT = 1
NAME = "learned"
_ROWS_AT_ONCE = 64  # of a range of terms, of which most callers want only the first
_LAST_CHARACTER = "\U0010ffff"


class Counterpart(NamedTuple):
    """A document that says the same as another."""

    id: str
    language: str


class Learned:
    """The store of one commit. Without a file it is empty. It serves many threads."""

    def __init__(self, database: Database | None = None) -> None:
        self._database = database
        if database:
            check_format(database.format, FORMAT, database.path)

    @classmethod
    def open(cls, folder: Path) -> "Learned":
        """The latest commit's, for a caller that needs no documents."""
        while LEARNED in (state := State.read(folder)).files:
            try:
                return cls(Database(state.data(folder) / LEARNED))
            except StorageError:
                if State.read(folder) == state:
                    raise
        return cls()

    def translations(self, ids: Iterable[str]) -> dict[str, list[Counterpart]]:
        """The other versions of each of these documents that has any, by language and id.

        Two translations of one original are also each other's."""
        found: dict[str, list[Counterpart]] = {}
        for id, language, other in self._rows(
            """WITH RECURSIVE reached (start, id) AS (
                SELECT value, value FROM json_each(?)
                UNION SELECT start, far FROM reached JOIN pairs ON near = reached.id
                UNION SELECT start, near FROM reached JOIN pairs ON far = reached.id)
            SELECT start, language, id FROM reached CROSS JOIN pages USING (id)
            WHERE id != start ORDER BY language, id""",
            json.dumps(list(ids)),
        ):
            found.setdefault(id, []).append(Counterpart(other, language))
        return found

    def pairs(self) -> list[tuple[str, str]]:
        """The ids of the documents that translate each other."""
        return self._rows("SELECT near, far FROM pairs ORDER BY near, far")

    def tables(self, codes: Iterable[str]) -> list[Table]:
        """One for each direction among these languages in which something is learned."""
        if self._database is None:
            return []
        wanted = set(codes)
        return [
            _LearnedTable(self._database, source, target)
            for source, target in self._rows("SELECT source, target FROM sizes")
            if {source, target} <= wanted
        ]

    def sizes(self) -> dict[str, Any]:
        """How many pairs of documents there are, and how many terms in each direction."""
        terms = self._rows("SELECT source, target, terms FROM sizes ORDER BY source, target")
        return {
            "pairs": sum(count for (count,) in self._rows("SELECT count(*) FROM pairs")),
            "terms": {f"{source}-{target}": count for source, target, count in terms},
        }

    def infos(self) -> list[DictionaryInfo]:
        """Each direction as a dictionary, those into English first."""
        sizes = self._rows("SELECT source, target, rows FROM sizes ORDER BY target != 'en', 1, 2")
        return [DictionaryInfo(NAME, near, far, rows, False) for near, far, rows in sizes]

    def direction(self, source: str | None, target: str | None) -> tuple[str, str]:
        """The first of `infos` that has these languages, where they are given."""
        for info in self.infos():
            if (source or info.source, target or info.target) == (info.source, info.target):
                return info.source, info.target
        which = f" from {source}" * bool(source) + f" into {target}" * bool(target)
        raise MissingError(f"the index has learned nothing{which}; index translated documents")

    def entries(self, source: str, target: str) -> Iterator[Entry]:
        """Every term's translations. A weight is how often the two were seen together."""
        for key, text, count in self._rows(
            "SELECT key, text, sum(count) FROM words WHERE source = ? AND target = ?"
            " GROUP BY key, text",
            source,
            target,
        ):
            yield Entry(key, text, count)

    def _rows(self, query: str, *values: object) -> list[Any]:
        return self._database.rows(query, *values) if self._database else []


class _LearnedTable(Table):
    _SELECT = "SELECT term, key, text, count FROM words WHERE source = ? AND target = ?"

    def __init__(self, database: Database, source: str, target: str) -> None:
        self._database, self.kind, self.source, self.target = database, "learned", source, target

    def rows(self, term: str) -> list[Row]:
        return self._select("term = ?", _storable(term))

    def starting(self, prefix: str) -> Iterator[Row]:
        prefix, done = _storable(prefix), 0
        condition = "term >= ? AND term < ? ORDER BY term, key, text, learner LIMIT ? OFFSET ?"
        span = prefix, prefix + _LAST_CHARACTER
        while rows := self._select(condition, *span, max(done, _ROWS_AT_ONCE), done):
            yield from rows
            done += len(rows)

    def _select(self, condition: str, *values: object) -> list[Row]:
        query = f"{self._SELECT} AND {condition}"
        return list(map(Row._make, self._database.rows(query, self.source, self.target, *values)))


def _storable(text: str) -> str:
    """A query may hold half of a surrogate pair, which SQLite refuses."""
    return text.encode(errors="replace").decode()
