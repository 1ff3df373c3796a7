"""`translate` and `search`."""

import logging
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clirsearch import limits
from clirsearch.cli import arguments as shared
from clirsearch.cli.arguments import Arguments, Commands, Parser, command
from clirsearch.cli.reading import reading_options
from clirsearch.cli.terminal import print_json, printable
from clirsearch.errors import ConfigError, unknown
from clirsearch.progress import track
from clirsearch.text.tags import language_code

if TYPE_CHECKING:
    from clirsearch.engine import Engine
    from clirsearch.values import Result

log = logging.getLogger("clirsearch")


def register(commands: Commands) -> None:
    parser = command(commands, "translate", translate)
    _add_query(parser)
    parser.add_argument("--to", metavar="L", help="the one language to translate into")
    parser.add_argument("--languages", metavar="L,L", help="use these languages and no index")
    shared.add_json(parser)
    parser.add_argument("--format", metavar="NAME", help="print a lucene or opensearch query")
    parser.add_argument(
        "--field", action="append", default=[], metavar="NAME[^BOOST]", help="for --format; repeats"
    )
    parser.add_argument(
        "--max-clauses",
        type=shared.positive,
        default=limits.CLAUSES,
        metavar="N",
        help="for --format (default: %(default)s)",
    )

    parser = command(commands, "search", search)
    _add_query(parser, or_else=("filter", "sort", "facet"))
    parser.add_argument("--in", dest="in_", metavar="L", help="the one language to search")
    parser.add_argument(
        "--prefer", metavar="L", help="show a page's translations as one hit, in this language"
    )
    parser.add_argument("-k", type=int, default=10, metavar="N", help="hits to show (default: 10)")
    parser.add_argument(
        "--filter",
        type=_filter,
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help="only documents with this value; repeat a field to allow several. Also != and, on"
        " numbers and dates, < <= > >= in quotes: 'price>=10'",
    )
    for flag, metavar, help in (
        ("--sort", "FIELD[:desc]", "order by this field, not by relevance; repeats"),
        ("--facet", "FIELD", "count this field's values over all hits; repeats"),
    ):
        parser.add_argument(flag, action="append", default=[], metavar=metavar, help=help)
    output = parser.add_mutually_exclusive_group()
    shared.add_json(output)
    output.add_argument("--trec", action="store_true", help="print a TREC run")


def _filter(text: str) -> str:
    if not re.match("[^=<>]+[<>]", text):
        shared.name_and_value(text)
    return text


def _add_query(parser: Parser, or_else: tuple[str, ...] = ()) -> None:
    parser.takes_query, parser.in_place_of_query = True, or_else
    given = parser.add_mutually_exclusive_group(required=not or_else)
    given.add_argument("query", nargs="?", metavar="QUERY", help="in one language or a mix")
    given.add_argument("--queries", type=Path, metavar="FILE", help="a file of queries")
    shared.add_record_options(parser)
    shared.add_index(parser)
    parser.add_argument("--strategy", metavar="S", help="see `clirsearch plugins`")
    parser.add_argument("--reader", metavar="L", help="the language that the query is likely in")
    parser.add_argument("--explain", action="store_true", help="show the reasons and the scores")
    parser.add_argument("--prefix", action="store_true", help="the last word may be unfinished")
    for name, help in (
        ("correct", "leave misspelt words as they are"),
        ("syntax", "take quotes, AND, OR, NOT and -word as plain text"),
    ):
        parser.add_argument(
            f"--no-{name}", dest=name, action="store_false", default=None, help=help
        )


def _reading(arguments: Arguments) -> dict[str, Any]:
    return shared.given(arguments, "strategy", "prefix", "correct", "syntax", "reader")


def translate(arguments: Arguments) -> None:
    """Show a query in each language. It works without an index too."""
    from clirsearch.cli.guessing import languages_of_queries
    from clirsearch.engine import Engine
    from clirsearch.hooks.registry import Registry

    if arguments.field and not arguments.format:
        raise ConfigError("--field is for a rendered query; pass --format too")
    if arguments.explain and arguments.format:
        raise ConfigError("pass --explain or --format, not both")
    if arguments.prefix and arguments.format:
        raise ConfigError("pass --prefix or --format, not both")
    queries = _queries(arguments)
    if arguments.languages:
        engine = Engine.translator(arguments.languages, plugins=arguments.plugin)
    elif arguments.index or shared.has_index(arguments):
        engine = shared.open_engine(arguments)
    else:
        registry = Registry(arguments.plugin)
        languages = languages_of_queries([text for _, text in queries], arguments.to, registry)
        if arguments.reader and language_code(arguments.reader) != "en":
            named = [arguments.reader, *filter(None, [arguments.to]), "en"]
            languages = list(dict.fromkeys(map(language_code, named)))
        engine = Engine.translator(languages, plugins=registry)
    for id, query in _tracked(queries):
        if arguments.format:
            _print_rendered(id, query, engine, arguments)
        else:
            result = engine.translate(query, to=arguments.to, **_reading(arguments))
            _report(id, result, arguments)


def _print_rendered(id: str | None, query: str, engine: "Engine", arguments: Arguments) -> None:
    """With --to, the bare query; without, or with --json, one for each language."""
    rendered = {
        engine.language(tag).name: engine.render(
            query,
            arguments.format,
            to=tag,
            fields=arguments.field,
            max_clauses=arguments.max_clauses,
            strategy=arguments.strategy,
            syntax=arguments.syntax,
            reader=arguments.reader,
        )
        for tag in ([arguments.to] if arguments.to else engine.languages)
    }
    if arguments.json:
        print_json({**({} if id is None else {"id": id}), "query": query, "rendered": rendered})
        return
    for code, each in rendered.items():
        labels = [*([] if id is None else [printable(id)]), *([] if arguments.to else [code])]
        print(*labels, "", sep="\t", end="")
        print(printable(each)) if isinstance(each, str) else print_json(each)


def search(arguments: Arguments) -> None:
    """Search the documents of every language.

    With --filter, --sort or --facet, an empty or omitted query matches every document.
    """
    if arguments.facet and arguments.trec:
        raise ConfigError("a TREC run has no place for facets; pass --facet or --trec, not both")
    engine, corrected = shared.open_engine(arguments), 0
    if arguments.prefer and language_code(arguments.prefer) not in engine.languages:
        log.warning("--prefer: %s", unknown("language", arguments.prefer, engine.languages))
    if arguments.reader and not engine.reads(arguments.reader):
        log.warning("--reader: nothing translates %s here, so it has no effect", arguments.reader)
    for id, query in _tracked(_queries(arguments)):
        result = engine.search(
            query,
            k=arguments.k,
            languages=arguments.in_,
            filters=arguments.filter,
            sort=arguments.sort,
            facets=arguments.facet,
            prefer=arguments.prefer,
            snippets=not arguments.trec,
            **_reading(arguments),
        )
        if not arguments.trec:
            _report(id, result, arguments)
            continue
        corrected += bool(result.corrections)
        for rank, hit in enumerate(result.hits, 1):
            score = -rank if arguments.sort else hit.score  # a run is read in the scores' order
            columns = (id or "1", "Q0", hit.id, rank, f"{score:.6f}", "clirsearch")
            print(*("%20".join(str(column).split()) for column in columns))
    if corrected:  # a run has no place to say so
        log.info("Corrected %d of the queries; --no-correct takes them as typed.", corrected)


def _queries(arguments: Arguments) -> list[tuple[str | None, str]]:
    from clirsearch.reading.documents import read_queries

    if arguments.queries:
        queries = read_queries(arguments.queries, **reading_options(arguments))
        return [(query.id, query.text) for query in queries]
    return [(None, arguments.query or "")]


def _tracked(queries: list[tuple[str | None, str]]) -> Iterable[tuple[str | None, str]]:
    return queries if len(queries) < 2 or sys.stdout.isatty() else track(queries, "Queries")


def _report(id: str | None, result: "Result", arguments: Arguments) -> None:
    if arguments.json:
        print_json({**({} if id is None else {"id": id}), **result.to_dict(arguments.explain)})
        return
    from clirsearch.cli.results import show_facets, show_hits, show_notices, show_translations

    if id is not None:
        print(printable(f"{id}: {result.query}"))
    show_notices(result)
    if result.total is None:
        show_translations(result, words=True, explain=arguments.explain)
    else:
        if result.query.strip():
            show_translations(result, explain=arguments.explain)
            print()
        sorted_by = [each.rpartition(":")[0] or each for each in arguments.sort]
        show_hits(result, explain=arguments.explain, fields=sorted_by)
        show_facets(result)
    if id is not None:
        print()
