"""A glossary within one language, which is stored as one pair for each direction."""

import logging
from collections.abc import Iterable, Iterator

from clirsearch.kinds.dictionary import Entry, Skipped
from clirsearch.kinds.language import Language

log = logging.getLogger("clirsearch")


def directed(
    entries: Iterable[Entry | Skipped], language: Language, one_way: bool
) -> Iterator[Entry | Skipped]:
    """An alias runs one way, and any other entry both ways unless `one_way`."""
    names_directions = True
    for entry in entries:
        if isinstance(entry, Skipped):
            yield entry
        elif entry.rule:
            yield Skipped("pin, block and keep are for translations")
        elif language.normalize(entry.source) != language.normalize(entry.target):
            names_directions &= entry.is_alias
            yield Entry(entry.source, entry.target, entry.weight)
            if entry.source and entry.target and not (one_way or entry.is_alias):
                yield Entry(entry.target, entry.source, entry.weight)
    if one_way and names_directions:
        log.warning("--one-way changes nothing here; in Solr's format, write a => b")
