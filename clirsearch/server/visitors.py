"""What a request may see of the index."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from inspect import isawaitable

from fastapi import Request
from starlette.concurrency import run_in_threadpool

from clirsearch.engine import Engine
from clirsearch.errors import ClirsearchError
from clirsearch.kinds.selection import FilterValues

ForcedFilters = Callable[[Request], FilterValues | Awaitable[FilterValues]]


class Visitors:
    """Gives each request its own restricted engine."""

    def __init__(self, engine: Engine, forced: ForcedFilters | None, hidden: Sequence[str]) -> None:
        self._engine = engine.restricted(hidden=engine.config.fields.hidden).restricted(
            hidden=hidden
        )
        self._forced = forced

    async def engine_for(self, request: Request) -> Engine:
        if self._forced is None:
            return self._engine
        try:
            # In a thread, since a plain function may wait for a database.
            given = await run_in_threadpool(self._forced, request)
            filters = await given if isawaitable(given) else given
            if not isinstance(filters, Mapping | Sequence):
                raise TypeError(f"forced_filters returned {filters!r}; return {{}} to allow all")
            return self._engine.restricted(filters)
        except ClirsearchError as error:  # the application's mistake, so not a 400 that quotes it
            raise RuntimeError(f"forced_filters failed: {error}") from error
