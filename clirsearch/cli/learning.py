"""`learn` and its commands."""

import logging
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clirsearch.cli import arguments as shared
from clirsearch.cli.arguments import Arguments, Commands, Parser, command, positive
from clirsearch.cli.reading import reading_options
from clirsearch.cli.terminal import counted
from clirsearch.errors import ConfigError, InputError

if TYPE_CHECKING:
    from clirsearch.learn import IndexedCorpus, LearnedPair
    from clirsearch.lexicon.lookup import Lexicon

log = logging.getLogger("clirsearch")


def register(commands: Commands) -> None:
    group = commands.add_parser("learn", help="learn a dictionary from your own text")
    actions = group.add_subparsers(title="commands", metavar="COMMAND", required=True)

    methods = "alignment (default), em, van-der-eijk, gaussier, or an association measure"
    add = _command(actions, parallel, methods).add_argument
    add("--aligned", action="store_true", help="each line translates the same line")
    add("--unit", metavar="U", help="what a term is: words, nouns, noun-phrases or ngrams")
    add("--min-count", type=positive, metavar="N", help="occurrences of a found term (default: 2)")
    add("--local-share", type=float, metavar="X", help="van der Eijk's threshold (default: 0.5)")
    add("--no-position", dest="position", action="store_false", help="ignore where terms stand")
    add("--heads", action="store_true", help="favour terms whose heads go together")

    methods = "combined (default), phi2, log-likelihood, dice or mi"
    add = _command(actions, comparable, methods).add_argument
    add("--days", type=shared.whole, metavar="N", help="between two partners (default: 2)")
    add("--min-similarity", type=float, metavar="X", help="of two partners (default: 0.08)")
    add("--margin", type=float, metavar="X", help="a partner's share of the best (default: 0.9)")
    add("--min-count", type=positive, metavar="N", help="occurrences of a found term (default: 10)")
    add("--pairs", type=Path, metavar="FILE", help="save the article pairs")
    add("--web-index", type=Path, metavar="DIR", help="re-rank with this index as the web")
    add("--web", type=shared.choice, metavar="CHOICE", help="re-rank with this web source")
    add(
        "--reranker",
        type=shared.choice,
        action="append",
        metavar="CHOICE",
        help="repeats (default: hit-counts, then web-contexts)",
    )

    add = _command(actions, unrelated, "combined (default) or rapp").add_argument
    add("--seed", type=Path, metavar="FILE", help="known pairs (default: the dictionaries)")
    add("--min-count", type=positive, metavar="N", help="occurrences of a candidate")
    add("--association", metavar="M", help="default: mi, and log-likelihood for rapp")
    add("--similarity", metavar="M", help="for rapp (default: city-block)")
    add("--no-spelling", dest="spelling", action="store_false", help="judge by context alone")

    add = _command(actions, matrix, "count (default), squared-ratio or ratio").add_argument
    add("--seed", type=Path, metavar="FILE", help="known pairs, as anchors")
    add("--target-terms", type=Path, metavar="FILE", help="default: the 100 commonest words")
    add("--restarts", type=positive, metavar="N", help="searches (default: 50)")
    add("--figure", type=Path, metavar="FILE", help="draw the paper's curve over the seed")


def _command(actions: Commands, run: Callable[[Arguments], None], methods: str) -> Parser:
    parser = command(actions, run.__name__, run)
    for flag in ("--source", "--target"):
        parser.add_argument(
            flag,
            type=Path,
            action="extend",
            nargs="+",
            required=run is matrix,
            metavar="PATH",
            help="files and folders; repeats",
        )
    shared.add_direction(parser)
    shared.add_record_options(parser)
    add = parser.add_argument
    add(
        "-o", "--output", type=Path, required=run is matrix, metavar="FILE", help="the TSV to write"
    )
    add("--terms", type=Path, metavar="FILE", help="one a line (default: find them)")
    add("--method", metavar="M", help=methods)
    add("--candidates", type=positive, metavar="N", help="for each term (default: 10)")
    add("--threshold", type=float, metavar="X", help="the least score to keep (default: 0)")
    if run is matrix:
        parser.set_defaults(index=None, store=False)
    else:
        shared.add_index(parser, "take the seed from this index, and any text that is not named")
        add("--store", action="store_true", help="keep the result in the index, for its searches")
    return parser


def parallel(arguments: Arguments) -> None:
    """Learn terms from translated text.

    Without --target, each --source is a TMX, XLIFF, PO or MO file, or a folder of MO files."""
    from clirsearch.learn import learn_parallel, read_catalogues, read_parallel

    corpus = _corpus(arguments, needs_target=False)
    if corpus and not arguments.source:
        if arguments.target or arguments.aligned:
            raise ConfigError("--target and --aligned need --source")
        segments = corpus.segments()
    elif arguments.target:
        segments = read_parallel(
            arguments.source,
            arguments.target,
            aligned=arguments.aligned,
            **reading_options(arguments),
        )
    else:
        segments = read_catalogues(
            arguments.source,
            arguments.from_,
            arguments.to,
            encoding=arguments.encoding,
            plugins=arguments.plugin,
        )
    settings = _settings(arguments, "unit", "min_count", "local_share", "position", "heads")
    _save(learn_parallel(segments, arguments.from_, arguments.to, **settings), arguments)


def comparable(arguments: Arguments) -> None:
    """Learn terms from articles in two languages that often report the same things.

    A CHOICE is a name, or a TOML table such as '{name = "hit-counts", rule = "paper"}'."""
    from clirsearch.learn import Articles, write_pairs
    from clirsearch.reading.documents import read_documents

    corpus = _corpus(arguments)
    settings, rerankers = _settings(arguments, "min_count"), _rerankers(arguments)
    near, far = (
        corpus.documents(code)
        if corpus and not paths
        else read_documents(paths, **reading_options(arguments))
        for paths, code in _sides(arguments)
    )
    pairing = shared.given(arguments, "days", "min_similarity", "margin")
    pairing["lexicon"] = _lexicon(corpus, arguments)
    articles = Articles(
        near, far, arguments.from_, arguments.to, plugins=settings.pop("plugins"), **pairing
    )
    log.info("%s.", counted(len(articles.pairs), "article pair"))
    if arguments.pairs:
        write_pairs(arguments.pairs, articles.pairs)
    _save(articles.learn(rerankers=rerankers, **settings), arguments)


def _rerankers(arguments: Arguments) -> list[Any]:
    local = arguments.web_index and {"name": "index", "path": str(arguments.web_index)}
    if local and arguments.web:
        raise ConfigError("pass --web or --web-index, not both")
    if not (web := local or arguments.web):
        return arguments.reranker or []
    return [
        {"web": web, **each}
        for each in arguments.reranker or ({"name": "hit-counts"}, {"name": "web-contexts"})
    ]


def unrelated(arguments: Arguments) -> None:
    """Learn words from two texts that have nothing to do with each other."""
    from clirsearch.learn import learn_unrelated

    corpus = _corpus(arguments)
    settings = _settings(arguments, "min_count", "association", "similarity", "spelling")
    seed = list(_pairs(arguments.seed, arguments)) if arguments.seed else None
    settings["lexicon"] = None if arguments.seed else _lexicon(corpus, arguments)
    _save(learn_unrelated(*_texts(arguments, corpus), seed=seed, **settings), arguments)


def matrix(arguments: Arguments) -> None:
    """Match two word lists by the pattern of their co-occurrences, with no dictionary."""
    from clirsearch.files.charts import check_chart, draw_lines
    from clirsearch.learn.unrelated.matrix import FORMULAS, Matrices

    if arguments.figure:
        check_chart(arguments.figure)
    settings = _settings(arguments, "restarts")
    matrices = Matrices(
        *_texts(arguments),
        terms=settings.pop("terms"),
        target_terms=_terms(arguments.target_terms, arguments),
        anchors=list(_pairs(arguments.seed, arguments)) if arguments.seed else (),
        plugins=settings.pop("plugins"),
    )
    if arguments.figure:
        curves = {formula: matrices.curve(formula) for formula in FORMULAS}
        draw_lines(arguments.figure, curves, "misplaced words", "sum of absolute differences")
    _save(matrices.match(**settings), arguments)


def _corpus(arguments: Arguments, needs_target: bool = True) -> "IndexedCorpus | None":
    """The index that was named, once it is clear that there is text and a place for the result."""
    if arguments.store and not arguments.index:
        raise ConfigError("--store needs --index DIR")
    if not (arguments.output or arguments.store):
        raise ConfigError("-o/--output is required, or --store with --index DIR")
    if arguments.index:
        return shared.open_engine(arguments).corpus(arguments.from_, arguments.to)
    if not arguments.source or (needs_target and not arguments.target):
        flag = "--target" if arguments.source else "--source"
        raise ConfigError(f"{flag} is required, or --index DIR")
    return None


def _lexicon(corpus: "IndexedCorpus | None", arguments: Arguments) -> "Lexicon | None":
    return corpus.lexicon(without=_result_name(arguments)) if corpus else None


def _result_name(arguments: Arguments) -> str:
    from clirsearch.kinds.language import language_code

    codes = map(language_code, (arguments.from_, arguments.to))
    return "-".join([arguments.run.__name__, *codes])


def _sides(arguments: Arguments) -> list[tuple[list[Path], str]]:
    return [(arguments.source, arguments.from_), (arguments.target, arguments.to)]


def _settings(arguments: Arguments, *names: str) -> dict[str, Any]:
    def paths(*flags: str) -> list[Path]:
        return [path for flag in flags if (path := getattr(arguments, flag, None))]

    texts = [*(arguments.source or ()), *(arguments.target or ())]
    inputs = [*texts, *paths("terms", "target_terms", "seed")]
    taken = set(map(Path.resolve, inputs))
    for output in paths("output", "pairs", "figure"):
        if output.is_dir() or output.resolve() in taken:
            raise ConfigError(
                f"{output} is a folder, another output or one of the inputs; name another"
            )
        taken.add(output.resolve())
    return {
        "terms": _terms(arguments.terms, arguments),
        "plugins": arguments.plugin,
        **shared.given(arguments, "method", "candidates", "threshold", *names),
    }


def _terms(path: Path | None, arguments: Arguments) -> list[str] | None:
    from clirsearch.files.text import InputFile
    from clirsearch.learn.pairs import read_terms

    return read_terms(InputFile(path, arguments.encoding)) if path else None


def _texts(
    arguments: Arguments, corpus: "IndexedCorpus | None" = None
) -> tuple[Iterator[str], Iterator[str], str, str]:
    from clirsearch.reading.documents import read_passages

    near, far = (
        corpus.texts(code)
        if corpus and not paths
        else read_passages(paths, **reading_options(arguments))
        for paths, code in _sides(arguments)
    )
    return near, far, arguments.from_, arguments.to


def _pairs(path: Path, arguments: Arguments) -> Iterator[tuple[str, str]]:
    from clirsearch.lexicon.library import Dictionaries

    library = Dictionaries(plugins=arguments.plugin)
    return library.pairs(path, arguments.from_, arguments.to, encoding=arguments.encoding)


def _save(pairs: Sequence["LearnedPair"], arguments: Arguments) -> None:
    from clirsearch.learn import write_pairs

    if not pairs:
        advice = "nothing was learned; try more text, or a lower --min-count or --threshold"
        if arguments.store:
            raise InputError(f"{advice}; {arguments.index} is left as it was")
        if arguments.output.is_file() and arguments.output.stat().st_size:
            raise InputError(f"{advice}; {arguments.output} is left as it was")
        log.warning("%s", advice)
    terms = counted(len({pair.source for pair in pairs}), "term")
    learned = f"{counted(len(pairs), 'pair')} for {terms}"
    if arguments.output:
        write_pairs(arguments.output, pairs)
        print(f"{learned} written to {arguments.output}.")
    if arguments.store:
        name = _result_name(arguments)
        shared.open_engine(arguments).learn(pairs, arguments.from_, arguments.to, name=name)
        print(f"{learned} stored in {arguments.index} as {name}.")
