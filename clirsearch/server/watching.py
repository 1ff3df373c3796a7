"""Keeps an engine warm while the application runs."""

import logging
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import anyio

from clirsearch.engine import Engine

log = logging.getLogger("clirsearch")
_SECONDS_BETWEEN_LOOKS = 0.25
_REST = 2  # times as long as a warm-up took, so that a stream of commits leaves time for readers
_LONGEST_REST = 5.0  # seconds


@asynccontextmanager
async def kept_warm(engine: Engine) -> AsyncIterator[None]:
    """A lifespan. It is a task and not a thread, so it cannot outlive the server."""
    async with anyio.create_task_group() as group:
        group.start_soon(_watch, engine)
        try:
            yield
        finally:
            group.cancel_scope.cancel()


async def _watch(engine: Engine) -> None:
    reported = ""
    while True:
        started = time.monotonic()
        try:
            await anyio.to_thread.run_sync(engine.warm_up)
        except Exception as error:  # the next commit may mend it
            if str(error) != reported:
                log.warning("cannot warm up the index: %s", reported := str(error))
        rest = min(_REST * (time.monotonic() - started), _LONGEST_REST)
        await anyio.sleep(max(rest, _SECONDS_BETWEEN_LOOKS))
