"""The command line. Commands import what they need when they run, so `--help` is quick."""

import argparse
import gc
import io
import logging
import os
import sys
from collections.abc import Sequence

from clirsearch import __version__
from clirsearch.cli import dictionaries, evaluating, indexing, learning, overview, querying, serving
from clirsearch.cli.arguments import Parser
from clirsearch.errors import ClirsearchError
from clirsearch.progress import show_progress

_MISTAKE, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="clirsearch",
        description="Search in two languages with a query in either, or in a mix of both.",
        epilog="Start with: clirsearch demo",
    )
    parser.add_argument("--version", action="version", version=f"clirsearch {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for module in (serving, indexing, querying, evaluating, dictionaries, learning, overview):
        module.register(commands)
    parser.set_defaults(run=lambda _: parser.print_help())
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    gc.set_threshold(100_000)  # bulk work makes millions of objects and few cycles
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    log, handler = logging.getLogger("clirsearch"), _Messages()
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        arguments = build_parser().parse_args(argv)
        with show_progress():
            status = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes again
        return _PIPE_CLOSED
    except (ClirsearchError, OSError) as error:
        log.error("%s", error)
        return _MISTAKE
    except KeyboardInterrupt:
        log.info("Interrupted.")
        return _INTERRUPTED
    finally:
        log.removeHandler(handler)
    return status or 0


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        from clirsearch.cli.terminal import printable

        label = f"{record.levelname.lower()}: " if record.levelno > logging.INFO else ""
        print(f"{label}{printable(record.getMessage())}", file=sys.stderr)
