"""Builds the tables of word weights between English and other languages.

    python tools/build_tables.py pt

It needs the extra `tables`. Interface strings are fetched with apt-get, pip and npm."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from tables.distilling import distilled
from tables.weighing import gathered, weighed

from clirsearch.errors import ClirsearchError, ConfigError, MissingError, import_extra
from clirsearch.files.home import data_home
from clirsearch.hooks.registry import Registry
from clirsearch.lexicon.mixing import PIVOT
from clirsearch.lexicon.table import FileTable, Kind, Row, table_folders
from clirsearch.plugin import Language

BUILT: tuple[Kind, ...] = ("interface-strings", "sentence-model")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("languages", nargs="+", metavar="LANG", help="a code such as pt")
    parser.add_argument(
        "--work",
        type=Path,
        default=data_home() / "table-sources",
        metavar="DIR",
        help="keeps downloads and vectors for the next run (default: %(default)s)",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=table_folders()[0],
        metavar="DIR",
        help="takes the tables (default: %(default)s, where the engine finds them)",
    )
    parser.add_argument("--only", choices=BUILT, help="build one kind of table")
    options = parser.parse_args(arguments)
    try:
        _build(
            options.languages, [options.only] if options.only else BUILT, options.work, options.out
        )
    except (ClirsearchError, OSError) as error:
        sys.exit(f"error: {error}")


def _build(codes: Sequence[str], kinds: Sequence[Kind], work: Path, out: Path) -> None:
    registry = Registry()
    english = registry.language(PIVOT)
    languages = [registry.language(code) for code in codes]
    if english in languages:
        raise ConfigError("every table has English on one side; name only the other languages")
    if "sentence-model" in kinds:
        import_extra("sentence_transformers", "tables")  # before minutes of other work
    for folder in (work, out):
        folder.mkdir(parents=True, exist_ok=True)
    for language in languages:
        for kind in kinds:
            build = distilled if kind == "sentence-model" else _from_strings
            directions = (language.name, PIVOT), (PIVOT, language.name)
            for pair, rows in zip(directions, build(language, english, work), strict=True):
                path = FileTable.write(out, kind, *pair, rows)
                print(f"{path}: {len(rows):,} rows, {path.stat().st_size:,} bytes", flush=True)


def _from_strings(near: Language, english: Language, work: Path) -> tuple[list[Row], list[Row]]:
    lines = gathered(near.name, work)
    if not lines:
        raise MissingError(f"no source has strings in {near.name}; try --only sentence-model")
    print(f"{near.name}: aligning {len(lines):,} strings", flush=True)
    return weighed(lines, near, english)


if __name__ == "__main__":
    main()
