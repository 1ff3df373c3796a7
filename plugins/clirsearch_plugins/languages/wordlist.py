"""A language's full list of word frequencies and lemmas, in a SQLite file.

It serves the languages that have no lexicon, and those whose index terms are made of lemmas.
wordfreq and simplemma take seconds to load, so their data is copied once into a cache."""

import sqlite3
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import cache, lru_cache
from pathlib import Path

from clirsearch.plugin import Listing, data_home, read_only_database, replacing
from clirsearch_plugins.languages.accents import bare

# Of the cache: raise them when the rows or the pinned libraries change.
_VERSION = 1
_VERSION_WITH_ACCENTS = 3  # and 4, with lemmas
_MAPPED_BYTES = 2**28  # look-ups are scattered, and each would read a page
_MOST_ACCENTED = 2  # spellings of one bare word: further ones are mostly slips


Spellings = dict[str, str]
"""A form's lemmas, by their keys."""
_UNLISTED = Listing()
_NO_LEMMAS: Spellings = {}


class WordList:
    """A list whose keys keep their accents also finds them from the bare letters. It has lemmas
    only for the words that have a frequency, which spares it a million rare forms."""

    def __init__(
        self,
        code: str,
        normalize: Callable[[str], str],
        with_lemmas: bool,
        with_accents: bool = False,
    ) -> None:
        self._lock = threading.Lock()
        self.get = lru_cache(maxsize=200_000)(self._get)
        version = _VERSION_WITH_ACCENTS + with_lemmas if with_accents else _VERSION
        path = data_home().absolute() / "cache" / f"words-{code}-{version}.sqlite"
        try:
            self._database = _open(path)
        except sqlite3.Error:
            self._database = sqlite3.connect(":memory:", check_same_thread=False)
            _fill(self._database, _rows(code, normalize, with_lemmas, with_accents))
            if with_accents:
                _fill_accented(self._database)
            try:
                with replacing(path) as draft, closing(sqlite3.connect(draft)) as copy:
                    self._database.backup(copy)
            except (OSError, sqlite3.Error):
                pass  # a read-only home costs only time

    def __del__(self) -> None:
        if hasattr(self, "_database"):
            self._database.close()

    def _get(self, key: str) -> Listing:
        with self._lock:
            row = self._database.execute("SELECT * FROM words WHERE key = ?", [key]).fetchone()
        return Listing(*row[1:]) if row else _UNLISTED

    def among(self, keys: Sequence[str]) -> dict[str, Listing]:
        """Those of the keys that are listed, in one look-up."""
        query = f"SELECT * FROM words WHERE key IN ({', '.join('?' * len(keys))})"
        with self._lock:
            return {row[0]: Listing(*row[1:]) for row in self._database.execute(query, keys)}

    def guessed_lemmas(self, key: str) -> list[str]:
        """Nothing: only a lexicon's list has rules for the forms that it lacks."""
        return []

    def accented(self, plain: str) -> list[str]:
        """The commonest words that are `plain` without their accents."""
        query = "SELECT key FROM accented WHERE plain = ? ORDER BY frequency DESC, key LIMIT ?"
        with self._lock:
            return [key for (key,) in self._database.execute(query, [plain, _MOST_ACCENTED])]


def _open(path: Path) -> sqlite3.Connection:
    database = read_only_database(path)
    database.execute(f"PRAGMA mmap_size = {_MAPPED_BYTES}")
    database.execute("SELECT key FROM words ORDER BY key DESC LIMIT 1").fetchall()
    return database


def _fill(database: sqlite3.Connection, rows: Iterator[tuple[object, ...]]) -> None:
    database.execute(
        f"CREATE TABLE words (key PRIMARY KEY, {', '.join(Listing._fields)}) WITHOUT ROWID"
    )
    database.executemany("INSERT INTO words VALUES (?, ?, ?, ?, ?, ?)", rows)
    database.commit()


def _fill_accented(database: sqlite3.Connection) -> None:
    words = database.execute("SELECT key, frequency FROM words WHERE frequency > 0")
    rows = [(plain, key, share) for key, share in words if (plain := bare(key)) != key]
    database.execute(
        "CREATE TABLE accented (plain, key, frequency, PRIMARY KEY (plain, key)) WITHOUT ROWID"
    )
    database.executemany("INSERT INTO accented VALUES (?, ?, ?)", rows)
    database.commit()


def _lemma_pairs(code: str, only: Iterable[str] | None) -> Iterable[tuple[str, str]]:
    """Each form with its lemma, or else `only` those forms."""
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    known = DefaultDictionaryFactory().get_dictionary(code)
    if only is None:
        return known.items()
    found = ((form, known.get(form) or known.get(form.title())) for form in only)
    return ((form, lemma) for form, lemma in found if lemma)


def _frequencies(code: str, normalize: Callable[[str], str]) -> dict[str, float]:
    import wordfreq

    frequency: dict[str, float] = defaultdict(float)
    listed = {"no": "nb", "sr": "sh"}.get(code, code)
    if listed in wordfreq.available_languages():
        for word, share in wordfreq.get_frequency_dict(listed).items():
            frequency[normalize(word)] += share
    return frequency


def _lemmas(
    code: str, normalize: Callable[[str], str], only: Iterable[str] | None
) -> dict[str, Spellings]:
    """By the form's key. The million forms that have one lemma share that lemma's value."""
    lemmas: dict[str, Spellings] = {}
    alone = cache(lambda lemma: {normalize(lemma): lemma})
    for form, lemma in _lemma_pairs(code, only):
        key, own = normalize(form) if only is None else form, alone(lemma)
        if (known := lemmas.setdefault(key, own)) is not own:
            lemmas[key] = known | {each: min(lemma, known.get(each, lemma)) for each in own}
    return lemmas


def _rows(
    code: str, normalize: Callable[[str], str], with_lemmas: bool, listed_only: bool
) -> Iterator[tuple[object, ...]]:
    frequency = _frequencies(code, normalize)
    lemmas = _lemmas(code, normalize, frequency if listed_only else None) if with_lemmas else {}
    family: dict[str, float] = defaultdict(float)
    inflecting = set()
    for form, own in lemmas.items():
        share = frequency.get(form, 0.0) / len(own)
        for lemma in own:
            family[lemma] += share
            if lemma not in inflecting and form not in (lemma, f"{lemma}s"):
                inflecting.add(lemma)

    def spelled(own: Spellings) -> str:
        return "\t".join(own[key] for key in sorted(own, key=lambda key: (-family[key], key)))

    # The forms come nearly sorted, which a set would undo. SQLite takes an int sooner than a bool.
    for key in sorted([*lemmas, *(key for key in frequency if key not in lemmas)]):
        own, share = lemmas.get(key, _NO_LEMMAS), frequency.get(key, 0.0)
        text = spelled(own) if len(own) > 1 else "".join(own.values())
        if key in family:
            yield key, share, max(share, family[key]), text, 1, int(key in inflecting)
        else:
            yield key, share, share, text, 0, 0
