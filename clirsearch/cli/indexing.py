"""The commands that write an index folder."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from clirsearch import limits
from clirsearch.cli import arguments as shared
from clirsearch.cli import sites
from clirsearch.cli.arguments import Arguments, Commands, command
from clirsearch.cli.reading import reading_options
from clirsearch.cli.terminal import counted, printable, summary
from clirsearch.errors import unknown

if TYPE_CHECKING:
    from clirsearch.engine import Engine

log = logging.getLogger("clirsearch")


def register(commands: Commands) -> None:
    parser = command(commands, "init", init)
    parser.add_argument("index", type=Path, metavar="DIR", help="the folder to make")
    parser.add_argument("--languages", required=True, metavar="L,L", help="for example zh,en")
    parser.add_argument(
        "--backend",
        type=shared.choice,
        default="whoosh",
        metavar="CHOICE",
        help="a name or a TOML table (default: whoosh)",
    )

    parser = command(commands, "index", index)
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help="files and folders, or a live site's address"
    )
    shared.add_index(parser)
    parser.add_argument(
        "--lang", metavar="L", help="for documents that name none (default: detect)"
    )
    parser.add_argument("--format", help="json, table, text, ... (default: recognised)")
    shared.add_record_options(parser)
    parser.add_argument(
        "--no-learn", action="store_true", help="do not learn from translated documents now"
    )
    # A skipped record would count as gone.
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--prune", action="store_true", help="delete what is gone from the paths")
    either.add_argument("--skip-bad", action="store_true", help="warn of bad records and go on")
    sites.add_options(parser)

    parser = command(commands, "delete", delete)
    parser.add_argument("ids", nargs="+", metavar="ID", help="the documents' ids")
    shared.add_index(parser)

    parser = command(commands, "train", train)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files and folders")
    shared.add_index(parser)
    parser.add_argument("--lang", required=True, metavar="L", help="the text's language")
    parser.add_argument("--replace", action="store_true", help="drop earlier background text")
    shared.add_record_options(parser)

    parser = command(commands, "check", check)
    shared.add_index(parser)
    parser.add_argument("--repair", action="store_true", help="carry out the repairs")

    shared.add_index(command(commands, "upgrade", upgrade))

    parser = command(commands, "sample", sample)
    shared.add_index(parser)
    parser.add_argument(
        "--documents",
        type=shared.positive,
        default=limits.SAMPLE_DOCUMENTS,
        metavar="N",
        help="for each language (default: %(default)s)",
    )


def init(arguments: Arguments) -> None:
    """Make an empty index folder."""
    from clirsearch.engine import Engine

    engine = Engine.create(
        arguments.index, arguments.languages, backend=arguments.backend, plugins=arguments.plugin
    )
    print(f"Made {arguments.index} for {', '.join(engine.languages)}.")


def index(arguments: Arguments) -> None:
    """Add documents, or replace those with the same id.

    A missing index folder is made, for the languages that are found."""
    if sites.is_site(arguments):
        sites.index(arguments)
        return
    from clirsearch.cli.rereading import Rereading
    from clirsearch.engine import Engine
    from clirsearch.engine.languages import languages_of_documents
    from clirsearch.hooks.registry import Registry
    from clirsearch.progress import track
    from clirsearch.reading.documents import read_documents
    from clirsearch.values import Document

    def documents() -> Iterator[Document]:
        settings = reading_options(arguments) | shared.given(arguments, "format", "skip_bad")
        return read_documents(arguments.paths, language=arguments.lang, **settings)

    folder, source = shared.index_folder(arguments), Rereading(documents)
    if not shared.has_index(arguments):
        registry = Registry(arguments.plugin)
        with source.previewed() as preview:
            languages = languages_of_documents(track(preview, "Detecting"), registry)
        Engine.create(folder, languages, plugins=registry)
        log.info("Made %s for %s.", folder, ", ".join(languages))
    engine, prune = shared.open_engine(arguments), arguments.paths if arguments.prune else ()
    changes = engine.add(
        source, prune=prune, skip_bad=arguments.skip_bad, learn=not arguments.no_learn
    )
    shared.warn_if_unsearchable(engine)
    _warn_of_unknown_fields(engine)
    print(summary(changes, "document"))


def _warn_of_unknown_fields(engine: "Engine") -> None:
    """A misspelt name under [fields] would silently search nothing, or hide nothing."""
    settings = engine.config.fields
    if not (settings.searched or settings.hidden):
        return
    facts = engine.info()
    if not any(each["documents"] for each in facts["languages"].values()):
        return
    names = facts["fields"]
    known = {name.removesuffix(f"_{code}") for name in names for code in engine.languages}
    known |= {*names, *(name[: dot.start()] for name in names for dot in re.finditer(r"\.", name))}
    for key, listed in (("searched", settings.searched), ("hidden", settings.hidden)):
        for name in listed:
            if name not in known and (key, name) not in (("hidden", "url"), ("searched", "id")):
                log.warning("[fields] %s: %s", key, unknown("field", name, names))


def delete(arguments: Arguments) -> None:
    """Delete documents by id."""
    changes = shared.open_engine(arguments).delete(arguments.ids)
    print(f"{counted(changes.deleted, 'document')} deleted.")


def train(arguments: Arguments) -> None:
    """Count background text, which helps to choose translations but is not searched."""
    from clirsearch.reading.documents import read_passages

    engine = shared.open_engine(arguments)
    texts = read_passages(arguments.paths, **reading_options(arguments))
    words = engine.train(texts, arguments.lang, replace=arguments.replace)
    print(f"{counted(words, 'word')} counted.")


def check(arguments: Arguments) -> int:
    """Name any missing or damaged file, and the repair. The exit status is 1 if there is one."""
    engine = shared.open_engine(arguments)
    problems = engine.check()
    for path, cause, repair in problems:
        print(printable(f"{path} {cause}; {repair}"))
    if problems and arguments.repair:
        problems = engine.check(repair=True)
    print(f"{counted(len(problems), 'problem')} left." if problems else "The index is whole.")
    return int(bool(problems))


def upgrade(arguments: Arguments) -> None:
    """Rebuild an index of an older format from its stored documents, as its next write would."""
    engine = shared.open_engine(arguments)
    verb = "was rebuilt, and now has" if engine.upgrade() else "already has"
    _warn_of_unknown_fields(engine)
    print(f"The index {verb} format {engine.info()['format']}.")


def sample(arguments: Arguments) -> None:
    """Count an attached index's statistics afresh, from a random sample of its documents."""
    print(f"{counted(shared.open_engine(arguments).sample(arguments.documents), 'word')} counted.")
