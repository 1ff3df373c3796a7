"""What Windows needs of SQLite addresses and temporary files, as far as it shows elsewhere."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

from clirsearch.files.sqlite import read_only_address, read_only_database


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (r"C:\My indexes\a.sqlite", "file:///C:/My%20indexes/a.sqlite"),
        (r"\\server\share\a.sqlite", "file:////server/share/a.sqlite"),
        (r"\\server\c$\100% #1\书", "file:////server/c%24/100%25%20%231/%E4%B9%A6"),
        (r"\\?\UNC\server\share\a", "file:////%3F/UNC/server/share/a"),
    ],
)
def test_a_windows_address_has_no_authority(path, address):
    assert read_only_address(PureWindowsPath(path)) == f"{address}?mode=ro&immutable=1"


def written(path):
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 7")
    return path


def test_sqlite_takes_the_address_of_a_share(tmp_path):
    """Linux reads //tmp/a/b as /tmp/a/b, so the first two folders can play server and share."""
    shared = PureWindowsPath(f"/{written(tmp_path / 'a.sqlite')}")
    assert shared.drive.startswith("\\\\")
    with closing(sqlite3.connect(read_only_address(shared), uri=True)) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (7,)


@pytest.mark.parametrize("name", ["a?mode=rw", "a#b", "100%41", "词 典", os.fsdecode(b"\xe9")])
def test_any_name_opens_for_reading_only(name, tmp_path):
    with closing(read_only_database(written(tmp_path / name))) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (7,)
        with pytest.raises(sqlite3.OperationalError, match="readonly"):
            database.execute("CREATE TABLE more (a)")


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="it lists open files by /proc")
def test_the_copy_of_a_pipe_is_closed_before_it_is_read_and_gone_at_exit(tmp_path):
    program = """
from pathlib import Path
from clirsearch.files.streams import STANDARD_INPUT, rereadable
copy = rereadable(STANDARD_INPUT)
assert copy.resolve() not in [each.resolve() for each in Path("/proc/self/fd").iterdir()]
print(copy.parent, copy.read_text(), rereadable(STANDARD_INPUT).read_text())
"""
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    printed = subprocess.check_output(
        [sys.executable, "-c", program], input="piped", text=True, env=environment
    )
    assert printed == f"{tmp_path} piped piped\n"
    assert not list(tmp_path.iterdir())
