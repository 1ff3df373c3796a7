"""Where requests wait and run. Costly ones have their own lane, and hold up only each other."""

from collections.abc import Callable
from typing import TypeVar

import anyio
from fastapi import HTTPException, Request

from clirsearch.errors import ConfigError

T = TypeVar("T")

QUEUE = 64
_THREADS = 4  # queries hold the interpreter's lock, so more would only take turns
_COSTLY_SHARE = 8  # the costly lane's queue is this many times shorter
_CHEAP_WORDS, _CHEAP_EXPLAINED_WORDS = 30, 20
_CHEAP_HITS, _CHEAP_OFFSET = 50, 200
_CHEAP_PARAMETER_BYTES = 2_000
_WORD_BYTES = 6  # of UTF-8: five letters and a space, or two Chinese characters
_ABANDONED = 499  # nginx's status for it; only a log sees it


class Lanes:
    def __init__(self, queue: int = QUEUE) -> None:
        if queue < 0:
            raise ConfigError(f"the queue must be 0 or more requests long, not {queue}")
        self._cheap = Lane(_THREADS, queue, retry_after=1)
        self._costly = Lane(1, -(-queue // _COSTLY_SHARE), retry_after=5)

    def choose(
        self, request: Request, query: str = "", k: int = 0, offset: int = 0, explain: bool = False
    ) -> "Lane":
        """By the request's size alone, which is known before any work is done."""
        words = max(len(query.split()), len(query.encode(errors="replace")) / _WORD_BYTES)
        is_cheap = (
            words <= (_CHEAP_EXPLAINED_WORDS if explain else _CHEAP_WORDS)
            and k <= _CHEAP_HITS
            and offset <= _CHEAP_OFFSET
            and len(request.scope["query_string"]) <= _CHEAP_PARAMETER_BYTES
        )
        return self._cheap if is_cheap else self._costly


class Lane:
    """A few threads and a bounded queue. Only the event loop's thread may call it."""

    def __init__(self, threads: int, queue: int, retry_after: int) -> None:
        self._turns, self._threads = anyio.Semaphore(threads), anyio.CapacityLimiter(threads)
        self._places, self._retry_after = queue, str(retry_after)

    async def run(self, work: Callable[[], T], request: Request) -> T:
        try:
            self._turns.acquire_nowait()
        except anyio.WouldBlock:
            await self._wait(request)
        try:
            return await anyio.to_thread.run_sync(work, limiter=self._threads)
        finally:
            self._turns.release()

    async def _wait(self, request: Request) -> None:
        """Returns with a turn. A reader who leaves gives up their place at once."""
        if not self._places:
            later = {"Retry-After": self._retry_after}
            raise HTTPException(503, "the server is busy; try again shortly", later)
        self._places, has_turn = self._places - 1, False
        try:
            async with anyio.create_task_group() as group:
                group.start_soon(_cancel_when_gone, request, group.cancel_scope)
                await self._turns.acquire()
                has_turn = True
                group.cancel_scope.cancel()
        except BaseException:
            if has_turn:
                self._turns.release()
            raise
        finally:
            self._places += 1
        if not has_turn:
            raise HTTPException(_ABANDONED, "the reader has disconnected")


async def _cancel_when_gone(request: Request, waiting: anyio.CancelScope) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        await anyio.lowlevel.checkpoint()
    waiting.cancel()
