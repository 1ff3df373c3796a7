"""Chooses the format plugin for a file."""

from collections.abc import Iterable, Iterator

from clirsearch.errors import ConfigError
from clirsearch.files.text import InputFile
from clirsearch.hooks.registry import Registry
from clirsearch.kinds.dictionary import DictionaryFormat, Entry


def recognised_format(file: InputFile, name: str | None, registry: Registry) -> DictionaryFormat:
    if name:
        return registry.create(DictionaryFormat, name)
    file.head()  # so that a missing file is reported as that
    able = [each for each in _formats(registry) if each.recognises(file)]
    if not able:
        names = ", ".join(registry.names(DictionaryFormat))
        raise file.error(f"the format is not recognised; pass --format ({names})")
    # A suffix such as .csv says more than a guess from the first lines, but .txt says nothing.
    return max(able, key=lambda each: file.suffix in each.suffixes and file.suffix != ".txt")


def format_to_write(name: str, registry: Registry) -> DictionaryFormat:
    if not name.startswith("."):
        return registry.create(DictionaryFormat, name)
    for each in _formats(registry):
        if name.lower() in each.suffixes:
            return each
    raise ConfigError(f"no format is written to {name} files; pass --format tsv, csv, tbx or solr")


def by_source(entries: Iterable[Entry]) -> Iterator[Entry]:
    """Each source's entries together, the heaviest first."""
    grouped: dict[str, dict[tuple[str, str], Entry]] = {}
    for entry in entries:
        grouped.setdefault(entry.source, {}).setdefault((entry.target, entry.rule), entry)
    for own in grouped.values():
        yield from sorted(own.values(), key=lambda entry: -entry.weight)


def _formats(registry: Registry) -> list[DictionaryFormat]:
    return [registry.create(DictionaryFormat, name) for name in registry.names(DictionaryFormat)]
