"""The ASGI application: the API, the page, errors and headers."""

import logging
import re
from collections.abc import Sequence
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.middleware.cors import CORSMiddleware
from fastapi.responses import FileResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from clirsearch import __version__
from clirsearch.engine import Engine
from clirsearch.errors import ClirsearchError, ConfigError, QueryError
from clirsearch.server.api import api_router
from clirsearch.server.lanes import QUEUE, Lanes
from clirsearch.server.visitors import ForcedFilters, Visitors
from clirsearch.server.watching import kept_warm

log = logging.getLogger("clirsearch")
_STATIC = Path(__file__).with_name("static")
_ORIGIN = re.compile(r"\*|https?://[^/\s*]+")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def create_app(
    engine: Engine,
    *,
    origins: Sequence[str] = (),
    examples: Sequence[str] = (),
    forced_filters: ForcedFilters | None = None,
    hidden: Sequence[str] = (),
    warn: bool = True,
    queue: int = QUEUE,
    keep_warm: bool = False,
) -> FastAPI:
    """A read-only application, to run or to mount in another.

    Args:
        engine: What it searches.
        origins: The sites that may call it from a browser, beside those in `clirsearch.toml`.
        examples: Queries that the page offers while its box is empty.
        forced_filters: A plain or async function from a request to the filters that hold for it,
            as `Engine.restricted` takes them; `{}` allows everything. An `HTTPException` refuses
            the request. Any other error, or returning None, gives status 500.
        hidden: Fields that stay out of replies, beside those in `clirsearch.toml`.
        warn: Log `Engine.serving_warnings`. Of several workers, only one need do so.
        queue: How many ordinary requests may wait; an eighth as many costly ones may. The next
            gets status 503 with `Retry-After`.
        keep_warm: Call `Engine.warm_up` after each commit, for the application's lifespan. A
            mounted application has none, so there it does nothing.

    Raises:
        ConfigError: An origin is neither like `https://example.org` nor `*`, or `queue` is
            negative.

    Example:
        >>> app = create_app(engine, origins=["https://example.org"])
        >>> north = create_app(engine, forced_filters=lambda request: {"shop": "north"})
    """
    for warning in engine.serving_warnings() if warn else ():
        log.warning("%s", warning)
    # FastAPI's own documentation pages load scripts from a CDN.
    app = FastAPI(
        title="clirsearch",
        version=__version__,
        docs_url=None,
        redoc_url=None,
        lifespan=(lambda _: kept_warm(engine)) if keep_warm else None,
    )
    visitors = Visitors(engine, forced_filters, hidden)
    examples = examples or engine.config.examples
    app.include_router(api_router(engine, examples, visitors, Lanes(queue)))
    app.mount("/static", StaticFiles(directory=_STATIC))
    app.get("/", include_in_schema=False)(lambda: FileResponse(_STATIC / "index.html"))
    for kind in (ClirsearchError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _error)
    app.add_middleware(_Guard, is_private=forced_filters is not None)
    allowed = _checked([*origins, *engine.config.origins])
    app.add_middleware(CORSMiddleware, allow_origins=allowed, expose_headers=["Retry-After"])
    return app


def _checked(origins: Sequence[str]) -> list[str]:
    plain = [origin.rstrip("/").lower() for origin in origins]
    for origin in plain:
        if not _ORIGIN.fullmatch(origin):
            raise ConfigError(f"{origin!r} is not an origin such as https://example.org, or *")
    return plain


async def _error(request: Request, error: Exception) -> JSONResponse:
    if isinstance(error, HTTPException):
        return JSONResponse({"error": error.detail}, error.status_code, error.headers)
    if isinstance(error, RequestValidationError):
        causes = (f"{each['loc'][1]}: {each['msg']}" for each in error.errors())
        return JSONResponse({"error": "; ".join(causes)}, 400)
    if isinstance(error, QueryError | ConfigError):
        return JSONResponse({"error": str(error)}, 400)
    log.error("%s", error)  # it names paths, which are not a visitor's business
    return JSONResponse({"error": "the index cannot be read; the server's log has the cause"}, 503)


class _Guard:
    """Adds the security headers, and answers a crash with JSON."""

    def __init__(self, app: ASGIApp, is_private: bool) -> None:
        self._app = app
        headers = _HEADERS | ({"Cache-Control": "private, no-cache"} if is_private else {})
        self._headers = {name.lower().encode(): text.encode() for name, text in headers.items()}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started = False

        async def with_headers(message: Message) -> None:
            nonlocal started
            if message["type"] == "http.response.start":
                started = True
                own = (each for each in message.get("headers", ()) if each[0] not in self._headers)
                message["headers"] = [*own, *self._headers.items()]
            await send(message)

        try:
            await self._app(scope, receive, with_headers)
        except Exception:
            if started or scope["type"] != "http":
                raise
            logging.getLogger("uvicorn.error").exception("Failed on %r", scope["path"])
            crash = JSONResponse({"error": "internal error; the server's log has the cause"}, 500)
            await crash(scope, receive, with_headers)
