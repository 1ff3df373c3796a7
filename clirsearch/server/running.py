"""Runs the application on uvicorn."""

import gc
import logging
import socket
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from uvicorn.supervisors import Multiprocess

from clirsearch.engine import Engine
from clirsearch.errors import ConfigError
from clirsearch.server.app import create_app
from clirsearch.server.lanes import QUEUE

log = logging.getLogger("clirsearch")
# A search lets go of the interpreter's lock dozens of times. Beside a costly one, it waits this
# long to get it back each time; Python's default is 5 ms.
_SWITCH_SECONDS = 0.0003


@dataclass(frozen=True)
class Site:
    """What to serve. Each worker process gets a copy and calls it."""

    index: Path
    origins: Sequence[str] = ()
    examples: Sequence[str] = ()
    plugins: Sequence[Path] = ()
    queue: int = QUEUE

    def __call__(self, warn: bool = False) -> FastAPI:
        engine = Engine.open(self.index, plugins=self.plugins)
        app = self._app(engine, warn)
        engine.warm_up()
        gc.freeze()
        gc.set_threshold(50_000)
        sys.setswitchinterval(_SWITCH_SECONDS)
        return app

    def check(self) -> None:
        """Raises what a worker would, and keeps no file of the index open."""
        with Engine.open(self.index, plugins=self.plugins) as engine:
            self._app(engine, warn=True)
            engine.search("")

    def _app(self, engine: Engine, warn: bool) -> FastAPI:
        return create_app(
            engine,
            origins=self.origins,
            examples=self.examples,
            warn=warn,
            queue=self.queue,
            keep_warm=True,
        )


def serve(site: Site, host: str, port: int, workers: int = 1) -> None:
    """Serve until interrupted. Port 0 takes a free one."""
    if workers > 1:
        site.check()  # here, so that a mistake is one error and not a worker's traceback
    app = site if workers > 1 else site(warn=True)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        raise ConfigError(f"cannot listen on {host}:{port} ({error}); try another --port") from None
    # asyncio leaves Nagle's algorithm on for a socket made this way: 40 ms a request.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    name = f"[{host}]" if ":" in host else host
    log.info("Serving on http://%s:%d/ (Ctrl-C stops it)", name, listener.getsockname()[1])
    config = uvicorn.Config(
        app,
        factory=workers > 1,
        workers=workers,
        log_level="warning",
        access_log=False,
        timeout_worker_healthcheck=60,
    )
    with listener:
        if workers > 1:
            Multiprocess(config, [listener]).run()
        else:
            uvicorn.Server(config).run([listener])
