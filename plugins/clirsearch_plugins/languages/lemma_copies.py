"""simplemma's rules over a copy of its dictionary that opens at once.

Unpacking the dictionary takes over a second, which one Greek letter in a manual would cost."""

import sqlite3
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import Any

from clirsearch.plugin import data_home, read_only_database, replacing

_VERSION = 1  # of the copy: raise it when the table or the pinned simplemma changes
_MOST_FORMS = 400_000  # a larger dictionary takes too long to copy, and too much room


class _Copy(Mapping[str, str]):
    def __init__(self, path: Path) -> None:
        self._lock, self._database = threading.Lock(), read_only_database(path)
        self._rows("SELECT form FROM lemmas ORDER BY form DESC LIMIT 1")  # fails if it is cut short

    def __del__(self) -> None:
        if hasattr(self, "_database"):
            self._database.close()

    def __getitem__(self, form: str) -> str:
        for (lemma,) in self._rows("SELECT lemma FROM lemmas WHERE form = ?", form):
            return str(lemma)
        raise KeyError(form)

    def __iter__(self) -> Iterator[str]:
        return (form for (form,) in self._rows("SELECT form FROM lemmas"))

    def __len__(self) -> int:
        return int(self._rows("SELECT count(*) FROM lemmas")[0][0])

    def _rows(self, query: str, *values: str) -> list[Any]:
        with self._lock:
            return self._database.execute(query, values).fetchall()


class _Dictionaries:
    def __init__(self, dictionary: Mapping[str, str]) -> None:
        self._dictionary = dictionary

    def get_dictionary(self, lang: str) -> Mapping[str, str]:
        return self._dictionary


@cache
def lemmatizer(code: str) -> Callable[[str, str], str]:
    """As `simplemma.lemmatize`, for one language."""
    import simplemma
    from simplemma.strategies import DefaultStrategy
    from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY

    path = data_home().absolute() / "cache" / f"lemmas-{code}-{_VERSION}.sqlite"
    try:
        strategy = DefaultStrategy(dictionary_factory=_Dictionaries(_Copy(path)))
    except sqlite3.Error:
        if len(known := DEFAULT_DICTIONARY_FACTORY.get_dictionary(code)) <= _MOST_FORMS:
            with suppress(OSError, sqlite3.Error):  # a read-only home costs only time
                _save(known, path)
        return simplemma.lemmatize
    return simplemma.Lemmatizer(lemmatization_strategy=strategy).lemmatize


def _save(known: Mapping[str, str], path: Path) -> None:
    with replacing(path) as draft, closing(sqlite3.connect(draft)) as database:
        database.execute("PRAGMA journal_mode = OFF")
        database.execute("CREATE TABLE lemmas (form PRIMARY KEY, lemma) WITHOUT ROWID")
        database.executemany("INSERT INTO lemmas VALUES (?, ?)", sorted(known.items()))
        database.commit()
