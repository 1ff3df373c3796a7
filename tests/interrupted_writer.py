"""Writes to copies of an index, each stopped at another point.

python interrupted_writer.py FOLDER kill|full"""

import os
import resource
import shutil
import signal
import sys
from pathlib import Path

from clirsearch import Document, Engine, StorageError

CHANGE = [Document("old", "A walrus replaces the cat."), Document("new", "海象在图书馆。")]
_TOUCHES_DISK = {"open", "os.rename", "os.link", "os.remove", "os.mkdir", "os.rmdir"}


def write(folder, how, point):
    """The number of times that it touched the disk, if it gets to the end."""
    steps = 0

    def count(event, arguments):
        nonlocal steps
        if event in _TOUCHES_DISK and (steps := steps + 1) == point and how == "kill":
            os.kill(os.getpid(), signal.SIGKILL)

    engine = Engine.open(folder)
    sys.addaudithook(count)
    if how == "full":  # no file may grow past this, as on a full disk
        resource.setrlimit(resource.RLIMIT_FSIZE, (point, point))
    engine.add(CHANGE)
    return steps


def main(original, how):
    steps = write(shutil.copytree(original, original.with_name("whole")), "count", 0)
    points = range(1, steps + 20, steps // 24) if how == "kill" else [2**n for n in range(4, 16)]
    for point in points:
        copy = shutil.copytree(original, original.with_name(f"stopped-{point}"))
        if not (child := os.fork()):
            try:
                write(copy, how, point)
            except StorageError as error:
                os._exit(0 if "nothing was changed" in str(error) else 1)
            os._exit(0)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) in (0, -signal.SIGKILL), point


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
