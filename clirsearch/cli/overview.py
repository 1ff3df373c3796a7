"""`info` and `plugins`."""

import json
import logging
from itertools import groupby
from typing import TYPE_CHECKING

from clirsearch.cli import arguments as shared
from clirsearch.cli.arguments import Arguments, Commands, command
from clirsearch.cli.terminal import print_json, show_table

if TYPE_CHECKING:
    from clirsearch.engine import Engine

log = logging.getLogger("clirsearch")


def register(commands: Commands) -> None:
    parser = command(commands, "info", info)
    shared.add_index(parser)
    shared.add_json(parser)
    parser = command(commands, "plugins", plugins)
    shared.add_index(parser, "only those that this index allows")
    shared.add_json(parser)


def info(arguments: Arguments) -> None:
    """Show an index's settings and sizes."""
    engine = shared.open_engine(arguments)
    facts = engine.info()
    if arguments.json:
        print_json(facts)
        return
    languages = facts.pop("languages")
    facts["dictionaries"] = ", ".join(facts["dictionaries"]) or "none"
    facts["fields"] = ", ".join(_field(name, engine) for name in facts["fields"]) or "none"
    learning = facts.pop("learning")
    terms = ", ".join(f"{count:,} {pair}" for pair, count in learning["terms"].items()) or "none"
    facts["translated pairs"] = f"{learning['pairs']:,}"
    facts["learned terms"] = terms + " (switched off)" * (not learning["enabled"])
    show_table(("", ""), facts.items())
    print()
    rows = ((code, *(f"{n:,}" for n in sizes.values())) for code, sizes in languages.items())
    show_table(("language", "documents", "words", "background words"), rows)


def _field(name: str, engine: "Engine") -> str:
    settings, (base, _, code) = engine.config.fields, name.rpartition("_")
    base = base if code in engine.languages else name
    boost = settings.searched.get(name) or settings.searched.get(base)
    notes = [f"searched ^{boost:g}"] if boost else []
    notes += ["hidden"] * (name in settings.hidden or base in settings.hidden)
    return f"{name} ({', '.join(notes)})" if notes else name


def plugins(arguments: Arguments) -> None:
    """List what the plugins provide, with its options."""
    from clirsearch.folder.config import Config
    from clirsearch.hooks.registry import Registry

    allowed = Config.read(arguments.index).plugins if arguments.index else None
    registry = Registry(arguments.plugin, allowed)
    for kind, things in groupby(registry.describe(), key=lambda thing: thing["kind"]):
        if arguments.json:
            for thing in things:
                print_json(thing)
            continue
        rows = []
        for thing in things:
            built_in = thing["plugin"].startswith("clirsearch_plugins.")
            rows.append(
                (thing["name"], thing["summary"] + ("" if built_in else f" [{thing['plugin']}]"))
            )
            for key, option in thing["options"].items():
                choices = (
                    f" ({', '.join(map(str, option['choices']))})" if option["choices"] else ""
                )
                rows.append(
                    ("", f"  {key} = {json.dumps(option['default'])}: {option['help']}{choices}")
                )
        print(kind.replace("_", " "))
        show_table(("", ""), rows, indent=2)
    for problem in registry.problems:
        log.warning("%s", problem)
