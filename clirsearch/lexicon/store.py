"""A compiled dictionary: one SQLite file that answers in both directions."""

import json
import sqlite3
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from clirsearch.errors import StorageError, check_format
from clirsearch.files.output import replacing, writing
from clirsearch.files.sqlite import read_only_database
from clirsearch.kinds.dictionary import Entry, Rule
from clirsearch.progress import track
from clirsearch.values import Evidence

FORMAT = 1
SUFFIX = ".sqlite"
_MOST_SENSES = 60  # read for a word: more keep rarer senses, and slow each look-up
Match = Literal["key", "term", "reading", "mention"]


class Pair(NamedTuple):
    """A stored row. A key is the normalised spelling; a term is its stem."""

    source: str
    target: str
    source_key: str
    target_key: str
    source_term: str
    target_term: str
    source_reading: str
    weight: float
    forward: float
    backward: float
    is_name: bool
    rule: Rule


@dataclass(frozen=True)
class DictionaryInfo:
    name: str
    source: str
    target: str
    pairs: int
    is_glossary: bool
    licence: str = ""
    skipped: Mapping[str, int] = field(default_factory=dict)
    """How many of the file's entries gave no pair, by reason."""

    @property
    def is_synonyms(self) -> bool:
        """Whether it stays within one language."""
        return self.source == self.target


class Sense(NamedTuple):
    """A translation that a dictionary or glossary gives for `headword`."""

    text: str
    weight: float
    origin: str
    headword: str
    is_name: bool = False
    from_glossary: bool = False
    rule: Rule = ""
    evidence: tuple[Evidence, ...] = ()
    """The sources that speak for it, the strongest first."""


def is_by_stem(senses: Iterable[Sense]) -> bool:
    """Whether nothing has the word itself, so that these senses are only a look-alike's."""
    return all(each.route == "stem" for s in senses for each in s.evidence or (_LISTED,))


_LISTED = Evidence("", "spelling", 1.0, 1.0)


class Store:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.Lock()
        try:
            self._database = read_only_database(path)
        except sqlite3.Error as error:
            raise StorageError(f"cannot open the dictionary {path}: {error}") from error
        ((version,),) = self._rows("PRAGMA user_version")
        check_format(version, FORMAT, path)
        self.info = DictionaryInfo(**json.loads(self._rows("SELECT json FROM info")[0][0]))

    def __del__(self) -> None:
        if hasattr(self, "_database"):
            self._database.close()

    @classmethod
    def is_sound(cls, path: Path) -> bool:
        try:
            return cls(path)._rows("PRAGMA quick_check(1)") == [("ok",)]
        except StorageError as error:
            return error.__cause__ is None  # too new, which is not damage

    @classmethod
    def write(
        cls,
        path: Path,
        info: DictionaryInfo,
        pairs: Iterable[Sequence[object]],
        mentions: Iterable[tuple[str, int]],
    ) -> None:
        """`pairs` have the fields of `Pair`. `mentions` are the terms inside longer targets, each
        with its pair's number from 1."""
        with writing(path), replacing(path) as draft, closing(sqlite3.connect(draft)) as database:
            database.executescript(
                f"""PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
                PRAGMA cache_size = -200000; PRAGMA user_version = {FORMAT};
                CREATE TABLE mentions (term, pair, PRIMARY KEY (term, pair)) WITHOUT ROWID;
                CREATE TABLE info (json); CREATE TABLE pairs ({", ".join(Pair._fields)});"""
            )
            database.execute("INSERT INTO info VALUES (?)", [json.dumps(asdict(info))])
            slots = ", ".join("?" * len(Pair._fields))
            database.executemany(f"INSERT INTO pairs VALUES ({slots})", pairs)
            database.executemany("REPLACE INTO mentions VALUES (?, ?)", sorted(mentions))
            for column in track((*Pair._fields[2:7], "rule"), f"Sorting {info.name}"):
                database.execute(
                    f"CREATE INDEX by_{column} ON pairs ({column}) WHERE {column} > ''"
                )
            database.commit()

    def senses(self, value: str, language: str, match: Match) -> list[Sense]:
        """The translations of what has this key, term or reading in `language`."""
        forward = language == self.info.source
        if match == ("mention" if forward else "reading"):
            return []
        near, far = ("source", "target") if forward else ("target", "source")
        weight, column = "forward" if forward else "backward", f"{near}_{match}"
        found = f"{column} = ? AND {column} > ''"
        if match == "mention":
            found = "rowid IN (SELECT pair FROM mentions WHERE term = ?)"
        rows = self._rows(
            f"SELECT {far}, {weight}, {near}, is_name, rule FROM pairs"
            f" WHERE {found} AND ({weight} > 0 OR rule > '')"
            f" ORDER BY 2 DESC, rowid LIMIT {_MOST_SENSES}",
            value,
        )
        name, from_glossary = self.info.name, self.info.is_glossary
        return [
            Sense(text, weight, name, headword, bool(is_name), from_glossary, rule)
            for text, weight, headword, is_name, rule in rows
        ]

    def has_key_from(self, prefix: str, language: str) -> bool:
        """Whether a key in `language` starts with `prefix`."""
        column = self._key_column(language)
        following = self._rows(
            f"SELECT {column} FROM pairs WHERE {column} >= ? AND {column} > ''"
            f" ORDER BY {column} LIMIT 1",
            prefix,
        )
        return bool(following) and following[0][0].startswith(prefix)

    def keys_from(self, prefix: str, language: str, most: int) -> list[str]:
        """The shortest keys of one word in `language` that start with `prefix`."""
        column = self._key_column(language)
        rows = self._rows(
            f"SELECT DISTINCT {column} FROM pairs"
            f" WHERE {column} >= ? AND {column} < ? AND {column} > '' AND NOT instr({column}, ' ')"
            f" ORDER BY length({column}), 1 LIMIT {most:d}",
            prefix,
            f"{prefix}\U0010ffff",
        )
        return [key for (key,) in rows]

    def keys_among(self, keys: Sequence[str], language: str) -> list[str]:
        """Those of `keys` that it has in `language`."""
        column, slots = self._key_column(language), ", ".join("?" * len(keys))
        found = f"{column} IN ({slots}) AND {column} > ''"
        rows = self._rows(f"SELECT DISTINCT {column} FROM pairs WHERE {found}", *keys)
        return [key for (key,) in rows]

    def has_rules(self) -> bool:
        return bool(self._rows("SELECT 1 FROM pairs WHERE rule > '' LIMIT 1"))

    def entries(self) -> Iterator[Entry]:
        """The pairs as they were read."""
        rows = self._rows(
            "SELECT source, target, weight, is_name, backward, source_reading, rule FROM pairs"
        )
        for source, target, weight, is_name, backward, reading, rule in rows:
            yield Entry(
                source, target, weight, bool(is_name), not (backward or rule), reading, rule
            )

    def _key_column(self, language: str) -> str:
        return "source_key" if language == self.info.source else "target_key"

    def _rows(self, statement: str, *values: str) -> list[tuple]:  # type: ignore[type-arg]
        try:
            with self._lock:
                return self._database.execute(statement, values).fetchall()
        except sqlite3.DatabaseError as error:
            raise StorageError(
                f"the dictionary {self.path} is damaged ({error}); install or add it again"
            ) from error
