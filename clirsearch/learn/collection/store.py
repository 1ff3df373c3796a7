"""Writes the file that `lexicon.learned` reads."""

import shutil
import sqlite3
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from clirsearch.errors import StorageError, check_format
from clirsearch.folder.database import LEARNED, SPARE
from clirsearch.folder.generations import State, checksum
from clirsearch.lexicon.learned import FORMAT
from clirsearch.lexicon.table import Row

_FEW_PAGES = 100  # so few are read again faster than a file is worth keeping for them
_DAMAGED = f"{LEARNED} is damaged; run: clirsearch check --repair"
_SCHEMA = f"""
PRAGMA page_size = 2048; -- each table takes a page, and most indexes have little to keep
PRAGMA user_version = {FORMAT};
-- The settings under which the pages were listed. No row: they are not listed.
CREATE TABLE listing (settings TEXT);
CREATE TABLE pages (id TEXT PRIMARY KEY, language TEXT, sketch BLOB);
CREATE TABLE keys (key TEXT, id TEXT, PRIMARY KEY (key, id)) WITHOUT ROWID;
CREATE INDEX keys_by_id ON keys (id);
-- `lines` holds the hashes of the lines that the pair taught, or NULL if it has yet to.
CREATE TABLE pairs (near TEXT, far TEXT, way TEXT, lines BLOB, PRIMARY KEY (near, far));
CREATE INDEX pairs_by_far ON pairs (far);
-- `uses` counts the pairs that have the line, and `votes` holds ids of words.
CREATE TABLE lines (hash INTEGER PRIMARY KEY, uses INTEGER, votes BLOB);
-- `learner` is empty for what the documents taught.
CREATE TABLE words (id INTEGER PRIMARY KEY, source TEXT, target TEXT, term TEXT, key TEXT,
    text TEXT, learner TEXT, count REAL, UNIQUE (source, target, term, key, text, learner));
CREATE TABLE sizes (source TEXT, target TEXT, terms INTEGER, rows INTEGER);
"""
_ADD_WORD = """INSERT INTO words VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)
ON CONFLICT DO UPDATE SET count = count + excluded.count RETURNING id"""

Word = tuple[str, str, str, str, str]
"""The source and target languages, then a row's term, key and text."""


class Pair(NamedTuple):
    """Two documents' ids. `far` is the English one, if either is."""

    near: str
    far: str
    way: str
    """What told that they belong together."""


@contextmanager
def changing(data: Path) -> Iterator["Store"]:
    """The store of a generation that is being written. It leaves a file and its spare, or if
    it is empty neither."""
    path, draft = data / LEARNED, data / f"{LEARNED}.draft"
    if path.exists():
        _refuse_if_damaged(path)
        shutil.copyfile(path, draft)  # the file is a hard link to the one that readers have
    with _reporting_damage(), closing(sqlite3.connect(draft)) as database:
        database.executescript(
            "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -64000;"
        )
        if not path.exists():
            database.executescript(_SCHEMA)
        check_format(database.execute("PRAGMA user_version").fetchone()[0], FORMAT, path)
        store = Store(database)
        yield store
        is_kept = store.finish()
    path.unlink(missing_ok=True)
    (data / SPARE).unlink(missing_ok=True)
    if is_kept:
        shutil.copyfile(draft, data / SPARE)
        draft.rename(path)
    else:
        draft.unlink()


def _refuse_if_damaged(path: Path) -> None:
    """Damage that SQLite does not notice would get a new checksum, and replace the good spare."""
    folder = path.parents[2]
    state = State.read(folder)
    committed = state.data(folder) / LEARNED
    is_committed = LEARNED in state.files and committed.exists() and path.samefile(committed)
    if is_committed and checksum(path) != state.files[LEARNED][1]:
        raise StorageError(_DAMAGED)


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        if type(error) is not sqlite3.DatabaseError:  # such as a full disk
            raise
        raise StorageError(_DAMAGED) from error


class Store:
    """A line counts once however many pairs have it, and until the last of them is gone."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._has_deleted = self._has_new_words = False

    @property
    def listing(self) -> str | None:
        return next(iter(self._column("SELECT settings FROM listing")), None)

    def start_listing(self, settings: str | None) -> None:
        """Forget every page and pair. What their lines taught stays if they come back."""
        for table in ("listing", "pages", "keys", "pairs"):
            self._delete(f"FROM {table}")
        self._run("UPDATE lines SET uses = 0")
        if settings is not None:
            self._run("INSERT INTO listing VALUES (?)", settings)

    def add_page(self, id: str, language: str, keys: Iterable[str]) -> None:
        self._run("REPLACE INTO pages VALUES (?, ?, NULL)", id, language)
        self._database.executemany("REPLACE INTO keys VALUES (?, ?)", ((key, id) for key in keys))

    def remove_page(self, id: str) -> list[str]:
        """Returns the ids that it was paired with."""
        if not self._delete("FROM pages WHERE id = ?", id):
            return []
        self._delete("FROM keys WHERE id = ?", id)
        pairs = self.pairs_of(id)
        for pair in pairs:
            self.remove_pair(pair)
        return [pair.far if pair.near == id else pair.near for pair in pairs]

    def language(self, id: str) -> str | None:
        return next(iter(self._column("SELECT language FROM pages WHERE id = ?", id)), None)

    def keys_of(self, id: str) -> list[str]:
        return self._column("SELECT key FROM keys WHERE id = ?", id)

    def holders(self, key: str, most: int) -> list[tuple[str, str]]:
        """The id and language of the pages that have the key."""
        query = "SELECT id, language FROM keys CROSS JOIN pages USING (id) WHERE key = ? LIMIT ?"
        return self._run(query, key, most).fetchall()

    def unpaired(self, language: str, other: str) -> dict[str, bytes | None]:
        """The pages of `language` that have no partner in `other`, with any sketch."""
        query = """SELECT id, sketch FROM pages AS own WHERE language = ? AND NOT EXISTS (
            SELECT 1 FROM pairs CROSS JOIN pages ON id = far WHERE near = own.id AND language = ?
        ) AND NOT EXISTS (
            SELECT 1 FROM pairs CROSS JOIN pages ON id = near WHERE far = own.id AND language = ?
        ) ORDER BY id"""
        return dict(self._run(query, language, other, other))

    def set_sketch(self, id: str, sketch: bytes) -> None:
        self._run("UPDATE pages SET sketch = ? WHERE id = ?", sketch, id)

    def pairs_of(self, id: str) -> list[Pair]:
        query = "SELECT near, far, way FROM pairs WHERE near = ? OR far = ?"
        return list(map(Pair._make, self._run(query, id, id)))

    def pairs_found(self, way: str) -> list[Pair]:
        query = "SELECT near, far, way FROM pairs WHERE way = ?"
        return list(map(Pair._make, self._run(query, way)))

    def untaught(self) -> list[Pair]:
        query = "SELECT near, far, way FROM pairs WHERE lines IS NULL"
        return list(map(Pair._make, self._run(query)))

    def add_pair(self, pair: Pair) -> None:
        self._run("INSERT OR IGNORE INTO pairs VALUES (?, ?, ?, NULL)", *pair)

    def remove_pair(self, pair: Pair) -> None:
        for lines in self._column("SELECT lines FROM pairs WHERE near = ? AND far = ?", *pair[:2]):
            hashes = ((each,) for each in array("q", lines or b""))
            self._database.executemany("UPDATE lines SET uses = uses - 1 WHERE hash = ?", hashes)
        self._delete("FROM pairs WHERE near = ? AND far = ?", *pair[:2])

    def use_lines(self, pair: Pair, hashes: Sequence[int]) -> list[int]:
        """Note a pair's distinct lines, and return those whose votes are yet to be counted."""
        packed = array("q", hashes).tobytes()
        self._run("UPDATE pairs SET lines = ? WHERE near = ? AND far = ?", packed, *pair[:2])
        new = []
        for each in hashes:
            if not self._run("UPDATE lines SET uses = uses + 1 WHERE hash = ?", each).rowcount:
                self._run("INSERT INTO lines VALUES (?, 1, x'')", each)
                new.append(each)
        return new

    def add_votes(self, votes: Mapping[int, Sequence[Word]]) -> None:
        """`votes` are by the hash of their line."""
        counts = Counter(word for own in votes.values() for word in own)
        ids = {word: self._add_word(word, "", counts[word]) for word in sorted(counts)}
        self._database.executemany(
            "UPDATE lines SET votes = ? WHERE hash = ?",
            ((array("q", map(ids.__getitem__, own)).tobytes(), h) for h, own in votes.items()),
        )

    def replace_words(self, learner: str, words: Iterable[tuple[str, str, Row]]) -> None:
        """`words` are rows with their source and target languages."""
        self._has_new_words |= self._delete("FROM words WHERE learner = ?", learner)
        for source, target, row in words:
            self._add_word((source, target, row.term, row.key, row.text), learner, row.count)

    def translations(self, source: str, target: str, term: str) -> list[tuple[str, float]]:
        query = "SELECT text, count FROM words WHERE source = ? AND target = ? AND term = ?"
        return self._run(query, source, target, term).fetchall()

    def finish(self) -> bool:
        """Subtract the lines that no pair has now. Returns whether anything is worth keeping."""
        lost: Counter[int] = Counter()
        for (votes,) in self._run("SELECT votes FROM lines WHERE uses <= 0"):
            lost.update(array("q", votes))
        self._delete("FROM lines WHERE uses <= 0")
        for id, count in lost.items():
            self._run("UPDATE words SET count = count - ? WHERE id = ?", count, id)
            self._delete("FROM words WHERE id = ? AND count <= 0", id)
        if lost or self._has_new_words:
            self._run("DELETE FROM sizes")
            self._run(
                "INSERT INTO sizes SELECT source, target, count(DISTINCT term), count(*)"
                " FROM words GROUP BY source, target"
            )
        self._database.commit()
        if self._has_deleted:
            self._run("VACUUM")  # or the file's free space would still hold what was deleted
        return bool(
            self._column("SELECT 1 FROM sizes UNION ALL SELECT 1 FROM pairs LIMIT 1")
            or self._column("SELECT 1 FROM pages LIMIT 1 OFFSET ?", _FEW_PAGES)
        )

    def _add_word(self, word: Word, learner: str, count: float) -> int:
        self._has_new_words = True
        return int(self._run(_ADD_WORD, *word, learner, count).fetchall()[0][0])

    def _delete(self, what: str, *values: object) -> bool:
        has_deleted = self._run(f"DELETE {what}", *values).rowcount > 0
        self._has_deleted |= has_deleted
        return has_deleted

    def _column(self, query: str, *values: object) -> list[Any]:
        return [row[0] for row in self._run(query, *values)]

    def _run(self, query: str, *values: object) -> sqlite3.Cursor:
        return self._database.execute(query, values)
