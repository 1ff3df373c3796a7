"""What dictionary formats and published dictionaries must do."""

import math
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from clirsearch.errors import ClirsearchError, ConfigError
from clirsearch.files.text import InputFile
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.dictionary import DictionaryFormat, Entry, PublishedDictionary, Skipped
from clirsearch.lexicon.formats import by_source, recognised_format
from clirsearch.testing.expect import expect, require


def check_dictionary_format(
    name: str, sample: Path, source: str, target: str, *, plugins: Plugins = ()
) -> None:
    """Check that a format recognises, reads and rewrites a file, and refuses a damaged one.

    `sample` is a small file in the format `name`, from the language `source` to `target`.

    Example:
        >>> check_dictionary_format("csv", Path("examples/glossary.csv"), "zh", "en")
    """
    registry = Registry.of(plugins)
    format = registry.create(DictionaryFormat, name)
    expect(recognised_format(InputFile(sample), None, registry).name, name, "it is recognised")

    def read(path: Path) -> list[Entry]:
        found = list(format.read(InputFile(path), source, target))
        require(all(isinstance(e, Entry | Skipped) for e in found), "it gives entries", found)
        return [entry for entry in found if isinstance(entry, Entry)]

    entries = read(sample)
    require(entries, "the sample gives pairs", entries)
    require(
        all(0 <= e.weight < math.inf for e in entries), "weights are finite and from 0", entries
    )
    with tempfile.TemporaryDirectory() as scratch:
        copy, data = Path(scratch) / sample.name, sample.read_bytes()
        for damaged in (b"", data[: len(data) // 2], b"\xff\x00" + data):
            copy.write_bytes(damaged)
            with suppress(ClirsearchError):  # any other error would be a traceback
                read(copy)
        with suppress(ConfigError):  # writing is optional
            copy.write_text("".join(format.write(by_source(entries), source, target)), "utf-8")
            expect(_pairs(read(copy)), _pairs(entries), "what it writes reads back")


def check_dictionary(name: str, *, plugins: Plugins = ()) -> None:
    """Check a published dictionary's languages, format, licence and address, without fetching it.

    Example:
        >>> check_dictionary("ding")
    """
    registry = Registry.of(plugins)
    dictionary = registry.value(PublishedDictionary, name)
    registry.pair(dictionary.source, dictionary.target)
    require(dictionary.format in registry.names(DictionaryFormat), "its format exists", dictionary)
    require(dictionary.licence, "it names its licence", dictionary)
    require(dictionary.url.startswith("https://"), "it is fetched over https", dictionary.url)


def _pairs(entries: Iterable[Entry]) -> set[tuple[str, str]]:
    return {(entry.source, entry.target) for entry in entries}
