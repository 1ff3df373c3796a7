"""Errors that a user can put right. Each message is one line: the cause, then the fix."""

import re
import shlex
import sys
from collections.abc import Iterable
from importlib import import_module
from typing import Any


class ClirsearchError(Exception):
    """The base of every error that clirsearch raises on purpose."""


class ConfigError(ClirsearchError):
    """A setting, option or name is wrong."""


class InputError(ClirsearchError):
    """A file or record cannot be read."""


class QueryError(ClirsearchError):
    """A query or its parameters are past a limit."""


class MissingError(ClirsearchError):
    """A dictionary, extra or index is not there."""


class StorageError(ClirsearchError):
    """An index is locked, damaged, too new or out of reach."""


class WebError(ClirsearchError):
    """A web source is out of reach, or refuses."""


def unknown(what: str, name: str, valid: Iterable[str]) -> str:
    """The message for a wrong name: the nearest valid one, then all of them."""
    from difflib import get_close_matches

    names = sorted(valid)
    nearest = get_close_matches(name.lower(), names, n=1)
    hint = f" (did you mean {nearest[0]!r}?)" if nearest else ""
    return f"unknown {what} {name!r}{hint}; valid: {', '.join(names) or 'none'}"


def check_format(version: int, newest: int, place: object) -> None:
    if version > newest:
        raise StorageError(f"{place} has format {version}, newer than {newest}; upgrade clirsearch")


def import_extra(module: str, extra: str) -> Any:
    """Import a module that one of the package's extras provides.

    Raises:
        MissingError: It is not installed. The message has the command that installs the extra.
    """
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingError(f"{error.name or module} is not installed; {_advice(extra)}") from error


def _advice(extra: str) -> str:
    """Names the extra's own requirements: on PyPI, the name clirsearch could be a stranger's."""
    from importlib import metadata

    try:
        declared = metadata.requires("clirsearch") or []
    except metadata.PackageNotFoundError:  # run from a clone that was never installed
        declared = []
    wanted = [
        requirement.strip()
        for requirement, _, marker in (each.partition(";") for each in declared)
        if re.search(rf"""extra *== *["']{re.escape(extra)}["']""", marker)
        and not requirement.startswith("clirsearch[")
    ]
    if not wanted:
        return f"install the packages of the extra {extra!r}, which pyproject.toml lists"
    command = _command(sys.executable, "-m", "pip", "install", *wanted)
    return f"for the extra {extra!r}, run: {command}"


def _command(*words: str) -> str:
    """Quoted for the shell, to which the `>` of a version would be a redirection."""
    if sys.platform == "win32":
        return " ".join(f'"{word}"' if re.search(r"[\s<>&|^()]", word) else word for word in words)
    return shlex.join(words)
