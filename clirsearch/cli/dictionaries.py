"""`dict` and its commands."""

import logging
import sys
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clirsearch.cli import arguments as shared
from clirsearch.cli.arguments import Arguments, Commands, command
from clirsearch.cli.terminal import counted, print_json, printable, show_table
from clirsearch.errors import ConfigError

if TYPE_CHECKING:
    from clirsearch.engine.dictionaries import Dictionaries
    from clirsearch.lexicon.store import DictionaryInfo, Sense

log = logging.getLogger("clirsearch")
_WITH_GLOSSARIES = f"include this index's glossaries (default: {shared.DEFAULT_INDEX})"
_OWNER = "the index that the glossary belongs to (default: all of this user's indexes)"


def register(commands: Commands) -> None:
    group = commands.add_parser("dict", help="install, add and look into dictionaries")
    actions = group.add_subparsers(title="commands", metavar="COMMAND", required=True)

    parser = command(actions, "install", install)
    parser.add_argument("pair", metavar="PAIR", help="de-en, ja-en, nl-en, zh-en or shop")
    parser.add_argument(
        "--file", type=Path, action="append", default=[], help="a copy that you have"
    )
    shared.add_index(parser, "for shop: only this index's languages and readers (default: all)")

    parser = command(actions, "list", list_)
    shared.add_index(parser, _WITH_GLOSSARIES)
    shared.add_json(parser)

    parser = command(actions, "lookup", lookup)
    parser.add_argument("word", metavar="WORD", help="a word or phrase")
    parser.add_argument("--from", dest="from_", metavar="L", help="its language (default: any)")
    parser.add_argument("--to", metavar="L", help="the one language to put it in")
    shared.add_index(parser, _WITH_GLOSSARIES)
    shared.add_json(parser)

    parser = command(actions, "add", add)
    parser.add_argument("file", type=Path, metavar="FILE", help="a glossary or dictionary")
    shared.add_direction(parser)
    shared.add_index(parser, _OWNER)
    parser.add_argument(
        "--one-way", action="store_true", help="for synonyms: the first column finds the second"
    )
    parser.add_argument("--name", help="default: the file's name")
    parser.add_argument("--format", help="default: recognised from the file")
    shared.add_encoding(parser)
    shared.add_separator(parser)

    parser = command(actions, "remove", remove)
    parser.add_argument("name", metavar="NAME", help="as `dict list` shows it")
    shared.add_index(parser, _OWNER)

    parser = command(actions, "export", export)
    parser.add_argument(
        "name",
        nargs="?",
        metavar="NAME",
        help="`learned` is what the index has learned (default: all for --from and --to)",
    )
    shared.add_direction(parser, required=False)
    shared.add_index(parser, _WITH_GLOSSARIES)
    parser.add_argument("--format", help="tsv, csv, tbx or solr (default: by the suffix, or tsv)")
    parser.add_argument(
        "--for-queries",
        action="store_true",
        help="Solr synonyms that translate queries into the index's words",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: print it")


def _dictionaries(arguments: Arguments, reading: bool = False) -> "Dictionaries":
    from clirsearch.engine.dictionaries import Dictionaries

    index = getattr(arguments, "index", None)
    if reading and shared.has_index(arguments):
        index = shared.index_folder(arguments)
    return Dictionaries(index, plugins=arguments.plugin)


def _report(info: "DictionaryInfo") -> None:
    print(f"{info.name}: {counted(info.pairs, 'pair')}, {info.source}-{info.target}")
    for reason, number in info.skipped.items():
        print(f"  {number:,} skipped: {reason}")
    if info.licence:
        print(f"  licence: {info.licence}")


def install(arguments: Arguments) -> None:
    """Install a pair's dictionaries or shop terms from the system, a file or their publisher."""
    for info in _dictionaries(arguments).install(arguments.pair, arguments.file):
        _report(info)


def add(arguments: Arguments) -> None:
    """Add a glossary, a dictionary or one language's synonyms. One of the same name is replaced."""
    settings = shared.given(arguments, "name", "format", "encoding", "separator", "one_way")
    _report(_dictionaries(arguments).add(arguments.file, arguments.from_, arguments.to, **settings))


def remove(arguments: Arguments) -> None:
    """Delete a glossary or dictionary."""
    _dictionaries(arguments).remove(arguments.name)
    print(printable(f"Removed {arguments.name}."))


def export(arguments: Arguments) -> None:
    """Write a glossary or dictionary for a spreadsheet, a term base or Solr."""
    from clirsearch.files.output import write_text

    format = arguments.format or (arguments.output and arguments.output.suffix) or "tsv"
    if arguments.for_queries:
        text = _query_synonyms(arguments)
    else:
        text = _dictionaries(arguments, reading=True).export(
            arguments.name, source=arguments.from_, target=arguments.to, format=format
        )
        if format == "solr" and not arguments.name and arguments.from_ != arguments.to:
            log.warning("this is the whole dictionary; for Solr to search with, add --for-queries")
    write_text(arguments.output, text) if arguments.output else sys.stdout.writelines(text)


def _query_synonyms(arguments: Arguments) -> Iterable[str]:
    if arguments.name or arguments.format not in (None, "solr"):
        raise ConfigError("--for-queries writes all dictionaries in Solr's format; name no other")
    if not (arguments.from_ and arguments.to):
        raise ConfigError("--for-queries needs --from and --to")
    return shared.open_engine(arguments).query_synonyms(arguments.from_, arguments.to)


def list_(arguments: Arguments) -> None:
    """List the dictionaries and glossaries."""
    dictionaries = _dictionaries(arguments, reading=True)
    installed = [*dictionaries.installed(), *dictionaries.learned()]
    if arguments.json:
        for info in installed:
            print_json(asdict(info))
        return
    rows = (
        (
            i.name,
            f"{i.source}-{i.target}",
            f"{i.pairs:,}",
            "synonyms" if i.is_synonyms else "glossary" if i.is_glossary else i.licence,
        )
        for i in installed
    )
    show_table(("name", "languages", "pairs", "licence"), rows)


def lookup(arguments: Arguments) -> int:
    """Show what the dictionaries give for a word. The exit status is 1 if nothing."""
    from clirsearch.cli.results import votes
    from clirsearch.values import SURE

    dictionaries = _dictionaries(arguments, reading=True)
    found = dictionaries.lookup(arguments.word, arguments.from_, arguments.to)
    for (source, target), senses in found.items():
        if arguments.json:
            print_json({"from": source, "to": target, "senses": list(map(_plain, senses))})
            continue
        is_guess = sum(sense.weight for sense in senses) < SURE
        print(f"{source} → {target}{', a guess' * is_guess}")
        rows = ((s.text, s.rule or f"{s.weight:.2f}", votes(s.evidence, s.origin)) for s in senses)
        show_table(("", "", ""), rows, indent=2)
    if not found and not arguments.json:
        print(printable(f"No dictionary has {arguments.word}."))
    return 0 if found else 1


def _plain(sense: "Sense") -> dict[str, Any]:
    return {**sense._asdict(), "evidence": [each.to_dict() for each in sense.evidence]}
