"""The commands that write an index folder."""

import logging
from pathlib import Path

from clirsearch import limits
from clirsearch.cli import arguments as shared
from clirsearch.cli.arguments import Arguments, Commands, command
from clirsearch.cli.terminal import counted

log = logging.getLogger("clirsearch")


def register(commands: Commands) -> None:
    parser = command(commands, "init", init)
    parser.add_argument("index", type=Path, metavar="DIR", help="the folder to make")
    parser.add_argument("--languages", required=True, metavar="L,L", help="for example zh,en")
    parser.add_argument("--backend", default="whoosh", metavar="NAME", help="default: whoosh")

    parser = command(commands, "index", index)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files and folders")
    shared.add_index(parser)
    parser.add_argument(
        "--lang", metavar="L", help="for documents that name none (default: detect)"
    )

    parser = command(commands, "delete", delete)
    parser.add_argument("ids", nargs="+", metavar="ID", help="the documents' ids")
    shared.add_index(parser)

    parser = command(commands, "train", train)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files and folders")
    shared.add_index(parser)
    parser.add_argument("--lang", required=True, metavar="L", help="the text's language")
    parser.add_argument("--replace", action="store_true", help="drop earlier background text")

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

    engine = Engine.create(arguments.index, arguments.languages, backend=arguments.backend)
    print(f"Made {arguments.index} for {', '.join(engine.languages)}.")


def index(arguments: Arguments) -> None:
    """Add documents, or replace those with the same id.

    A missing index folder is made, for the languages that are found."""
    from clirsearch.engine import Engine
    from clirsearch.files.documents import read_documents
    from clirsearch.guessing import languages_of_documents
    from clirsearch.progress import track
    from clirsearch.registry import Registry

    folder = shared.index_folder(arguments)
    if not shared.has_index(arguments):
        documents = track(read_documents(arguments.paths, language=arguments.lang), "Detecting")
        languages = languages_of_documents(documents, Registry())
        Engine.create(folder, languages)
        log.info("Made %s for %s.", folder, ", ".join(languages))
        if len(languages) == 1:
            log.info("To search it in another language, add one to %s.", folder / "clirsearch.toml")
    changes = shared.open_engine(arguments).add(
        read_documents(arguments.paths, language=arguments.lang)
    )
    others = [f"{n:,} {what}" for what, n in vars(changes).items() if n and what != "added"]
    print(", ".join([f"{counted(changes.added, 'document')} added", *others]) + ".")


def delete(arguments: Arguments) -> None:
    """Delete documents by id."""
    changes = shared.open_engine(arguments).delete(arguments.ids)
    print(f"{counted(changes.deleted, 'document')} deleted.")


def train(arguments: Arguments) -> None:
    """Count background text, which helps to choose translations but is not searched."""
    from clirsearch.files.documents import read_passages

    engine = shared.open_engine(arguments)
    words = engine.train(read_passages(arguments.paths), arguments.lang, replace=arguments.replace)
    print(f"{counted(words, 'word')} counted.")


def sample(arguments: Arguments) -> None:
    """Count an attached index's statistics afresh, from a random sample of its documents."""
    print(f"{counted(shared.open_engine(arguments).sample(arguments.documents), 'word')} counted.")
