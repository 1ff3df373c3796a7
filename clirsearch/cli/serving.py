"""`serve` and `demo`."""

import socket
import sys
import tempfile
from pathlib import Path

from clirsearch.cli import arguments as shared
from clirsearch.cli.arguments import Arguments, Commands, command

_HOST, _PORT, _QUEUE = "127.0.0.1", 8000, 64


def register(commands: Commands) -> None:
    command(commands, "demo", demo)
    parser = command(commands, "serve", serve)
    shared.add_index(parser)
    parser.add_argument("--host", default=_HOST, help=f"default: {_HOST}")
    parser.add_argument("--port", type=int, default=_PORT, metavar="N", help=f"default: {_PORT}")
    parser.add_argument(
        "--workers", type=shared.positive, default=1, metavar="N", help="processes (default: 1)"
    )
    parser.add_argument(
        "--origin", action="append", default=[], metavar="URL", help="a site that may embed it"
    )
    parser.add_argument(
        "--queue",
        type=int,
        default=_QUEUE,
        metavar="N",
        help=f"requests that may wait in a worker (default: {_QUEUE})",
    )


def serve(arguments: Arguments) -> None:
    """Serve the search page, the widget and the HTTP API."""
    from clirsearch.server import running

    site = running.Site(
        shared.index_folder(arguments),
        arguments.origin,
        plugins=arguments.plugin,
        queue=arguments.queue,
    )
    running.serve(site, arguments.host, arguments.port, arguments.workers)


def demo(arguments: Arguments) -> None:
    """Search a small Chinese and English collection; at a terminal, serve it too."""
    from rich.text import Text

    from clirsearch.cli.results import show_hits, show_translations
    from clirsearch.cli.terminal import show
    from clirsearch.demo import EXAMPLES, demo_engine

    # Windows cannot remove the files that the engine still has open.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch) / "demo"
        engine = demo_engine(folder)
        for query, point in EXAMPLES.items():
            result = engine.search(query, k=3)
            show(Text.assemble((f"> {query}", "bold"), (f"    {point}", "dim")))
            show_translations(result)
            show_hits(result)
            print()
        print('Next: clirsearch index YOUR_FOLDER, then clirsearch search "your query"')
        if sys.stdout.isatty() and sys.stdin.isatty():
            from clirsearch.server import running

            running.serve(
                running.Site(folder, examples=list(EXAMPLES), plugins=arguments.plugin),
                _HOST,
                _free_port(),
            )


def _free_port() -> int:
    try:
        socket.create_server((_HOST, _PORT)).close()
    except OSError:
        return 0
    return _PORT
