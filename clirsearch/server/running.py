"""Runs the application on uvicorn."""

import gc
import logging
import socket
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from uvicorn.supervisors import Multiprocess

from clirsearch.engine import Engine
from clirsearch.errors import ConfigError
from clirsearch.server.app import create_app

log = logging.getLogger("clirsearch")


@dataclass(frozen=True)
class Site:
    """What to serve. Each worker process gets a copy and calls it."""

    index: Path
    origins: Sequence[str] = ()
    examples: Sequence[str] = ()
    plugins: Sequence[Path] = ()

    def __call__(self, warn: bool = False) -> FastAPI:
        engine = Engine.open(self.index, plugins=self.plugins)
        engine.search("warm up 1 启动 Wilkinson")  # so that the first visitor does not wait
        gc.freeze()
        gc.set_threshold(50_000)
        return create_app(engine, origins=self.origins, examples=self.examples, warn=warn)


def serve(site: Site, host: str, port: int, workers: int = 1) -> None:
    """Serve until interrupted. Port 0 takes a free one."""
    app = site(warn=True)  # here, so that a mistake is one error and not a worker's traceback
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
        site if workers > 1 else app,
        factory=workers > 1,
        workers=workers,
        log_level="warning",
        timeout_worker_healthcheck=60,
    )
    with listener:
        if workers > 1:
            Multiprocess(config, [listener]).run()
        else:
            uvicorn.Server(config).run([listener])
