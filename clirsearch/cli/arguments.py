"""What the commands' arguments have in common."""

import argparse
import logging
import re
import shlex
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from clirsearch.errors import ConfigError, MissingError

if TYPE_CHECKING:
    from clirsearch.engine import Engine

DEFAULT_INDEX = Path("indexes/default")
Commands: TypeAlias = "argparse._SubParsersAction[Any]"
Arguments = argparse.Namespace


class Parser(argparse.ArgumentParser):
    takes_query = False
    in_place_of_query: Sequence[str] = ()  # with one of these flags, it may be left out
    _given: Sequence[str] = ()

    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(**settings, allow_abbrev=False)

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        self._given = list(args or ())
        found, left = super().parse_known_args(args, namespace)
        if self.in_place_of_query and found.query is None and not found.queries:
            browses = any(getattr(found, name) for name in self.in_place_of_query)
            if not browses or (left and self._dashed()):
                self.error("one of the arguments QUERY --queries is required")
        if left and self.takes_query:
            self.error(f"unrecognized arguments: {' '.join(left)}")
        return found, left

    def error(self, message: str) -> NoReturn:
        flag = "--" if self.takes_query else "-"  # in a query, -xzf is likelier a word
        if re.match(f"unrecognized arguments: (?!{flag})", message):
            message += "; put quotes around a query of several words"
        elif re.match("one of the arguments|argument -[kh]", message) and (word := self._dashed()):
            message = (
                f"{word} is not a flag; a query that starts with a dash goes last, after --,"
                f" as in: {self.prog} -- {shlex.quote(word)}"
            )
        raise ConfigError(f"{message}; see: {self.prog} --help")

    def _dashed(self) -> str | None:
        """The first word that was taken for a flag, and may be meant as the query."""
        words = (each for each in self._given if re.match(r"-(?!k[-=\d]|\d)-?\w", each))
        strays = (each for each in words if each.split("=")[0] not in self._option_string_actions)
        return next(strays, None) if self.takes_query else None


def command(commands: Commands, name: str, run: Callable[[Arguments], int | None]) -> Parser:
    """A command whose help is its function's docstring."""
    summary = (run.__doc__ or "").split("\n")[0].rstrip(".")
    parser: Parser = commands.add_parser(
        name, help=summary[:1].lower() + summary[1:], description=run.__doc__
    )
    parser.set_defaults(run=run)
    parser.add_argument_group("plugins").add_argument(
        "--plugin",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="load a Python file",
    )
    return parser


def add_index(parser: Parser, help: str = f"the index folder (default: {DEFAULT_INDEX})") -> None:
    parser.add_argument("--index", type=Path, metavar="DIR", help=help)


def add_json(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def add_direction(parser: Parser, required: bool = True) -> None:
    add = parser.add_argument
    add("--from", dest="from_", required=required, metavar="L", help="source language")
    add("--to", required=required, metavar="L", help="target language")


def add_separator(parser: Parser) -> None:
    parser.add_argument("--separator", metavar="C", help="of a table (default: recognised)")


def add_record_options(parser: Parser) -> None:
    add_encoding(parser)
    add_separator(parser)
    parser.add_argument(
        "--column",
        type=name_and_value,
        action="append",
        default=[],
        metavar="ROLE=NAME",
        help="the field that is the id, text, title, lang or date; a.b is a nested field;"
        " a repeated text or title joins the fields",
    )


def record_options(arguments: Arguments) -> dict[str, Any]:
    columns: dict[str, list[str]] = {}
    for role, name in arguments.column:
        columns.setdefault(role, []).append(name)
    return {"columns": columns, **given(arguments, "encoding", "separator")}


def given(arguments: Arguments, *names: str) -> dict[str, Any]:
    """The flags that were set, so that the defaults stand in one place: the Python API."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def add_encoding(parser: Parser) -> None:
    parser.add_argument("--encoding", metavar="NAME", help="the files' (default: recognised)")


def index_folder(arguments: Arguments) -> Path:
    return Path(arguments.index or DEFAULT_INDEX)


def has_index(arguments: Arguments) -> bool:
    from clirsearch.files.home import CONFIG_NAME

    return (index_folder(arguments) / CONFIG_NAME).exists()


def open_engine(arguments: Arguments) -> "Engine":
    from clirsearch.engine import Engine

    return Engine.open(index_folder(arguments), plugins=arguments.plugin)


def warn_if_unsearchable(engine: "Engine") -> None:
    try:
        engine.translate("")  # it warns of a missing dictionary
    except MissingError as error:
        logging.getLogger("clirsearch").warning("it cannot be searched yet: %s", error)


def name_and_value(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    return name, value


def choice(text: str) -> dict[str, Any]:
    """A name, or a table of name and options as in `clirsearch.toml`."""
    import tomllib

    try:
        table: dict[str, Any] = (
            tomllib.loads(f"x = {text}")["x"] if text[:1] == "{" else {"name": text}
        )
    except tomllib.TOMLDecodeError as error:
        raise argparse.ArgumentTypeError(f"{text!r} is not a TOML table ({error})") from None
    return table


def whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def positive(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1, not {text!r}")
    return int(text)
