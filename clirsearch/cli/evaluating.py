"""`eval` and its commands."""

from dataclasses import asdict
from itertools import islice
from pathlib import Path

from clirsearch.cli import arguments as shared
from clirsearch.cli.arguments import Arguments, Commands, Parser, command
from clirsearch.cli.reading import reading_options
from clirsearch.cli.terminal import counted, print_json, show_table


def register(commands: Commands) -> None:
    group = commands.add_parser("eval", help="compare strategies on your own data")
    actions = group.add_subparsers(title="commands", metavar="COMMAND", required=True)

    parser = command(actions, "retrieval", retrieval)
    parser.add_argument("--queries", type=Path, required=True, metavar="FILE", help="BEIR or TREC")
    parser.add_argument("--qrels", type=Path, required=True, metavar="FILE", help="BEIR or TREC")
    parser.add_argument("--in", dest="in_", metavar="L", help="the one language to search")
    parser.add_argument(
        "--measure", action="append", metavar="M", help="default: nDCG@10, RR@10 and R@100"
    )
    shared.add_record_options(parser)
    _add_common(parser)

    parser = command(actions, "translation", translation)
    given = parser.add_mutually_exclusive_group(required=True)
    given.add_argument("--sentences", type=Path, metavar="FILE", help="mixed sentences, with gold")
    given.add_argument("--text", type=Path, nargs="+", metavar="PATH", help="text to mix")
    parser.add_argument("--to", required=True, metavar="L", help="the primary language")
    parser.add_argument("--from", dest="from_", metavar="L", help="the language to mix into --text")
    parser.add_argument(
        "--limit", type=shared.positive, default=5000, metavar="N", help="sentences (default: 5000)"
    )
    parser.add_argument("--figure", type=Path, metavar="FILE", help="draw accuracy by mix")
    shared.add_record_options(parser)
    _add_common(parser)


def _add_common(parser: Parser) -> None:
    parser.add_argument(
        "--strategy", action="append", default=[], metavar="S", help="repeat to compare several"
    )
    shared.add_index(parser)
    shared.add_json(parser)


def retrieval(arguments: Arguments) -> None:
    """Score strategies on queries and qrels, beside the untranslated query."""
    from clirsearch.evaluation import evaluate_retrieval, read_qrels
    from clirsearch.reading.documents import read_queries

    results = evaluate_retrieval(
        shared.open_engine(arguments),
        {
            query.id: query.text
            for query in read_queries(arguments.queries, **reading_options(arguments))
        },
        read_qrels(arguments.qrels, arguments.encoding),
        arguments.strategy,
        languages=arguments.in_,
        **({"measures": arguments.measure} if arguments.measure else {}),
    )
    if arguments.json:
        for each in results:
            print_json(asdict(each))
        return
    rows = (
        (
            each.strategy,
            *(
                f"{mean:.3f}" + (f" (p={each.p_values[name]:.3f})" if each.p_values else "")
                for name, mean in each.means.items()
            ),
        )
        for each in results
    )
    show_table(("strategy", *results[0].means), rows)
    print(f"{results[0].queries:,} judged; p is a paired t-test against {results[0].strategy}.")


def translation(arguments: Arguments) -> None:
    """Score how often strategies restore the original words of mixed sentences."""
    from clirsearch import evaluation
    from clirsearch.files.charts import check_chart
    from clirsearch.reading.documents import read_passages

    engine = shared.open_engine(arguments)
    if arguments.figure:
        check_chart(arguments.figure)
    if arguments.sentences:
        sentences = iter(evaluation.read_mixed_sentences(arguments.sentences, arguments.encoding))
    else:
        primary = engine.language(arguments.to).name
        foreign = arguments.from_ or next((c for c in engine.languages if c != primary), primary)
        sentences = evaluation.mix_sentences(
            engine,
            read_passages(arguments.text, **reading_options(arguments)),
            primary,
            foreign,
        )
    results = evaluation.evaluate_translation(
        engine, islice(sentences, arguments.limit), arguments.to, arguments.strategy
    )
    if arguments.figure:
        evaluation.draw_accuracy(results, arguments.figure)
    if arguments.json:
        for each in results:
            print_json(asdict(each))
        return
    show_table(("strategy", "accuracy"), ((e.strategy, f"{e.accuracy:.1%}") for e in results))
    print(f"{counted(results[0].words, 'word')} to restore.")
