"""Progress bars, which stay off until a caller asks for them."""

import sys
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from rich.progress import Progress

T = TypeVar("T")


class _Bars:
    """One display for nested loops, on screen only while a loop runs."""

    def __init__(self) -> None:
        self._display: Progress | None = None

    def track(self, items: Iterable[T], label: str, total: int | None) -> Iterator[T]:
        display = self._display = self._display or _start_display()
        task = display.add_task(label, total=total)
        try:
            yield from display.track(items, total=total, task_id=task)
        finally:
            display.remove_task(task)
            if not display.tasks:
                self.stop()

    def stop(self) -> None:
        if self._display:
            self._display.stop()
            self._display = None


def _start_display() -> "Progress":
    from rich import progress
    from rich.console import Console

    display = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    display.start()
    return display


_bars: ContextVar[_Bars | None] = ContextVar("bars", default=None)


@contextmanager
def show_progress() -> Iterator[None]:
    """Draw progress bars for the work inside the block, if standard error is a terminal.

    Example:
        >>> with show_progress():
        ...     words = engine.train(read_passages("examples/help.en.txt"), "en")
    """
    bars = _Bars()
    token = _bars.set(bars if sys.stderr.isatty() else None)
    try:
        yield
    finally:
        bars.stop()
        _bars.reset(token)


def hide_progress() -> None:
    """For a second process, whose bars would be drawn over the first's."""
    _bars.set(None)


def track(items: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
    """`items`, with a progress bar where `show_progress` is on."""
    if total is None and isinstance(items, Sized):
        total = len(items)
    bars = _bars.get()
    return bars.track(items, label, total) if bars else items
