"""`demo`."""

import tempfile
from pathlib import Path

from clirsearch.cli.arguments import Arguments, Commands, command


def register(commands: Commands) -> None:
    command(commands, "demo", demo)


def demo(arguments: Arguments) -> None:
    """Search a small Chinese and English collection with mixed queries."""
    from rich.text import Text

    from clirsearch.cli.results import show_hits, show_translations
    from clirsearch.cli.terminal import show
    from clirsearch.demo import EXAMPLES, demo_engine

    with tempfile.TemporaryDirectory() as scratch:
        engine = demo_engine(Path(scratch) / "demo")
        for query, point in EXAMPLES.items():
            result = engine.search(query, k=3)
            show(Text.assemble((f"> {query}", "bold"), (f"    {point}", "dim")))
            show_translations(result)
            show_hits(result)
            print()
        print('Next: clirsearch index YOUR_FOLDER, then clirsearch search "your query"')
