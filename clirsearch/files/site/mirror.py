"""The pages of the last crawl, so that the next asks only for what changed."""

import logging
import sqlite3
import zlib
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from clirsearch.files.web import Reply, http_time

log = logging.getLogger("clirsearch")
_VERSION = 1
_SCHEMA = f"""
CREATE TABLE pages (url TEXT PRIMARY KEY, text BLOB, robots TEXT, etag TEXT, modified TEXT);
PRAGMA user_version = {_VERSION};
"""


class Copy(NamedTuple):
    text: str
    robots: str
    etag: str
    modified: str

    @classmethod
    def of(cls, reply: Reply) -> "Copy":
        robots, etag, modified, date = (
            reply.headers.get(name, "")
            for name in ("X-Robots-Tag", "ETag", "Last-Modified", "Date")
        )
        # A page from this very second may change again under the same date (RFC 9110, 8.8.2.2).
        is_too_new = (http_time(modified) or 0) >= (http_time(date) or float("inf"))
        return cls(reply.text(), robots, etag, "" if is_too_new else modified)

    @property
    def conditions(self) -> dict[str, str]:
        """The request headers that get a 304 while the page is the same."""
        headers = {"If-None-Match": self.etag, "If-Modified-Since": self.modified}
        return {name: value for name, value in headers.items() if value}


class Mirror:
    """One SQLite file. It only saves time, so nothing that is wrong with it stops a crawl."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            self._database = self._opened()
        except (sqlite3.Error, OSError):
            self._database = self._rebuilt()

    def close(self) -> None:
        self._database.close()

    def get(self, url: str) -> Copy | None:
        rows = self._run("SELECT text, robots, etag, modified FROM pages WHERE url = ?", [url])
        try:
            return Copy(zlib.decompress(rows[0][0]).decode(), *rows[0][1:]) if rows else None
        except (zlib.error, TypeError, ValueError):
            return None

    def put(self, url: str, copy: Copy) -> None:
        packed = zlib.compress(copy.text.encode(errors="replace"))
        self._run("REPLACE INTO pages VALUES (?, ?, ?, ?, ?)", [url, packed, *copy[1:]])

    def keep_only(self, urls: Collection[str]) -> None:
        for (url,) in self._run("SELECT url FROM pages"):
            if url not in urls:
                self._run("DELETE FROM pages WHERE url = ?", [url])

    def _run(self, statement: str, values: Sequence[object] = ()) -> list[Any]:
        try:
            return self._database.execute(statement, values).fetchall()
        except sqlite3.Error:
            self.close()
            self._database = self._rebuilt()
            return []

    def _opened(self) -> sqlite3.Connection:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        database = sqlite3.connect(self._path, isolation_level=None)
        try:
            database.execute("PRAGMA synchronous = OFF")
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if not version:
                database.executescript(_SCHEMA)
            elif version != _VERSION:
                raise sqlite3.DatabaseError(f"it has format {version}")
        except sqlite3.Error:
            database.close()
            raise
        return database

    def _rebuilt(self) -> sqlite3.Connection:
        try:
            for suffix in ("", "-journal"):
                Path(f"{self._path}{suffix}").unlink(missing_ok=True)
            return self._opened()
        except (sqlite3.Error, OSError) as error:
            log.warning("%s cannot be written (%s), so every page is fetched", self._path, error)
            database = sqlite3.connect(":memory:", isolation_level=None)
            database.executescript(_SCHEMA)
            return database
