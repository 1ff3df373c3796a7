"""Reads other learners' results out of damaged stores, since no document can teach them again."""

import math
import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from clirsearch.files.sqlite import read_only_database
from clirsearch.learn.collection.store import Word, changing
from clirsearch.lexicon.table import Row

_LAST_ID = 1 << 40
_STRIDE_GROWTH = 1.1  # after each failed read: more crosses damage sooner, and skips more good rows
_ROWS = """SELECT id, learner, source, target, term, key, text, count
FROM words NOT INDEXED WHERE id >= ? ORDER BY id"""


def salvage(damaged: Sequence[Path], data: Path) -> dict[str, int]:
    """Put their readable rows into the generation's store. Returns how many, by learner."""
    found: dict[str, dict[Word, float]] = defaultdict(dict)
    for path in damaged:
        for learner, *word, count in _readable(path):
            is_text = all(isinstance(each, str) and each for each in (learner, *word))
            if is_text and isinstance(count, float) and 0 < count < math.inf:
                found[learner].setdefault(tuple(word), count)
    if found:
        with changing(data) as store:
            for learner, words in found.items():
                rows = ((*word[:2], Row(*word[2:], count)) for word, count in words.items())
                store.replace_words(learner, rows)
    return {learner: len(words) for learner, words in found.items()}


def _readable(path: Path) -> Iterator[list[Any]]:
    """The rows of `words` on either side of any damage, without their ids."""
    # SQLite's message may quote the damaged bytes, which Python then fails to decode.
    errors = (sqlite3.Error, UnicodeDecodeError)
    with suppress(*errors), closing(read_only_database(path)) as database:
        database.execute("PRAGMA writable_schema = ON")  # or a truncated file is refused whole
        start, stride = 0, 1.0
        while start < _LAST_ID:
            with suppress(*errors):
                for id, *row in database.execute(_ROWS, (start,)):
                    if start <= id < _LAST_ID:
                        start, stride = id + 1, 1.0
                    yield row
                return
            start, stride = start + int(stride), stride * _STRIDE_GROWTH
