"""Work on a second core, in a copy of this process."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn, TypeVar

from clirsearch.progress import hide_progress

T = TypeVar("T")


@contextmanager
def beside(work: Callable[[], T], *, when: bool = True) -> Iterator[Callable[[], T]]:
    """Starts `work`, and gives the function that waits for its result.

    Where no copy can be made, or the copy fails, that function does the work itself and so raises
    the real error. The work must therefore be safe to repeat, and its result fit to pickle.

    A spawned process would run the caller's script again, which few scripts guard against."""
    if not (when and _can_fork()) or (started := _start(work)) is None:
        yield work
        return
    child, reading = started
    with os.fdopen(reading, "rb") as pipe:
        is_done = False

        def result() -> T:
            nonlocal is_done
            sent, is_done = pipe.read(), True
            with suppress(EOFError, pickle.UnpicklingError):
                return pickle.loads(sent)  # type: ignore[no-any-return]
            return work()

        try:
            yield result
        finally:
            pipe.close()
            with suppress(ChildProcessError, ProcessLookupError):  # the caller may reap children
                if not is_done:
                    os.kill(child, signal.SIGTERM)
                os.waitpid(child, 0)


def _can_fork() -> bool:
    """Another thread may hold a lock that nobody in the copy would free."""
    if sys.platform != "linux":
        return False
    return threading.active_count() == 1 and len(os.sched_getaffinity(0)) > 1


def _start(work: Callable[[], object]) -> tuple[int, int] | None:
    """The copy's process id, and the pipe that it writes to."""
    reading, writing = os.pipe()
    try:
        if not (child := os.fork()):
            os.close(reading)
            _run_and_exit(work, writing)
    except OSError:
        os.close(reading)
        return None
    finally:
        os.close(writing)
    return child, reading


def _run_and_exit(work: Callable[[], object], writing: int) -> NoReturn:
    try:
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that drafts are cleared
        hide_progress()
        with os.fdopen(writing, "wb") as pipe:
            pipe.write(pickle.dumps(work(), pickle.HIGHEST_PROTOCOL))
    finally:
        os._exit(0)  # the caller's own clean-up is not the copy's to run
