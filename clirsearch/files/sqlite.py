"""Opening a SQLite file that never changes, wherever it lies."""

import os
import sqlite3
from pathlib import Path, PurePath
from urllib.parse import quote


def read_only_database(path: Path) -> sqlite3.Connection:
    """Open a SQLite file that is only ever replaced whole. It takes no locks and writes nothing.

    Args:
        path: The file. It may be in a read-only folder or on a network share.

    Raises:
        sqlite3.Error: It cannot be opened.
    """
    return sqlite3.connect(read_only_address(path.resolve()), uri=True, check_same_thread=False)


def read_only_address(absolute: PurePath) -> str:
    """`Path.as_uri` would make a UNC path's server the authority, which SQLite refuses."""
    path = quote(os.fsencode(absolute.as_posix()), safe="/:")
    return f"file:///{path.removeprefix('/')}?mode=ro&immutable=1"
