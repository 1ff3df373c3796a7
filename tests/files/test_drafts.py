"""A killed writer's drafts are cleared by the next writer, and a live one's are not."""

import errno
import os
import subprocess
import sys
from contextlib import contextmanager

import pytest

from clirsearch.files.output import replacing, write_text

WRITER = """
import sys
from pathlib import Path
from clirsearch.files.output import replacing
with replacing(Path(sys.argv[1])) as draft:
    draft.write_text("theirs")
    print(flush=True)
    sys.stdin.read()
"""


@contextmanager
def paused_writer(path):
    command = [sys.executable, "-c", WRITER, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline()
        yield writer


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_a_killed_writers_draft_goes_and_a_live_writers_stays(tmp_path):
    with paused_writer(tmp_path / "live"):
        (live,) = tmp_path.glob(".*.draft")
        os.utime(live, (0, 0))  # however long it has been idle
        with paused_writer(tmp_path / "killed") as killed:
            killed.kill()
        assert len(list(tmp_path.glob(".*.draft"))) == 2
        write_text(tmp_path / "next", "ours")
        assert list(tmp_path.glob(".*.draft")) == [live]
    assert names(tmp_path) == ["live", "next"]
    assert (tmp_path / "live").read_text() == "theirs"


def test_a_draft_of_the_same_process_stays(tmp_path):
    with replacing(tmp_path / "file") as draft:
        draft.write_text("later")
        write_text(tmp_path / "file", "sooner")
    assert names(tmp_path) == ["file"]
    assert (tmp_path / "file").read_text() == "later"


def test_only_our_own_leftovers_go(tmp_path):
    idle = [".old.0123abcd.draft", ".notes.draft", "essay.draft"]
    for name in (*idle, ".busy.0123abcd.draft", ".renamed.0123abcd.draft-lock"):
        (tmp_path / name).touch()
    for name in idle:
        os.utime(tmp_path / name, (0, 0))
    write_text(tmp_path / "next", "ours")
    assert names(tmp_path) == [".busy.0123abcd.draft", ".notes.draft", "essay.draft", "next"]


@pytest.mark.filterwarnings("ignore:.*flock")
@pytest.mark.parametrize("code", [errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_can_be_written(code, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.flock", refuse)
    with replacing(tmp_path / "first") as draft:
        draft.write_text("whole")
        write_text(tmp_path / "second", "whole")
    assert names(tmp_path) == ["first", "second"]
