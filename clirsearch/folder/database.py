"""A generation's SQLite file, open for reading."""

import sqlite3
import threading
from pathlib import Path
from typing import Any

from clirsearch.errors import StorageError
from clirsearch.files.sqlite import read_only_database

LEARNED = "learned.sqlite"
SPARE = "spare-learned.sqlite"  # a copy, since not all that is learned can be learned again


class Database:
    """It serves many threads, and stays readable after a commit has removed the file."""

    def __init__(self, path: Path) -> None:
        self.path, self._lock = path, threading.Lock()
        try:
            self._connection = read_only_database(path)
        except sqlite3.Error as error:
            raise self._unreadable(error) from error
        self.format: int = self.rows("PRAGMA user_version")[0][0]

    def __del__(self) -> None:
        if hasattr(self, "_connection"):
            self._connection.close()

    def rows(self, query: str, *values: object) -> list[Any]:
        try:
            with self._lock:
                return self._connection.execute(query, values).fetchall()
        except sqlite3.Error as error:
            raise self._unreadable(error) from error

    def _unreadable(self, error: sqlite3.Error) -> StorageError:
        return StorageError(f"cannot read {self.path} ({error}); run: clirsearch check --repair")
