"""An index as what the learners read: its documents, and the translations that it knows."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from itertools import permutations
from pathlib import Path
from typing import cast

from clirsearch.errors import ConfigError, InputError, unknown
from clirsearch.folder.records import Documents
from clirsearch.kinds.language import Language, language_code
from clirsearch.lexicon.learned import Learned
from clirsearch.lexicon.library import Library
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.lexicon.table import KINDS, Row, Table
from clirsearch.values import Document


class IndexedCorpus:
    """Two languages of an index, to learn from. Get one from `Engine.corpus`."""

    def __init__(
        self,
        folder: Path,
        languages: tuple[Language, Language],
        readers: Mapping[str, Documents],
        library: Library,
    ) -> None:
        self._folder, self._readers, self._library = folder, readers, library
        self._languages = {language.name: language for language in languages}
        self._learned = cast(_Seeds, _Seeds.open(folder))

    def documents(self, language: str) -> Iterator[Document]:
        """The documents in one of the two languages, for `Articles`.

        Raises:
            ConfigError: `language` is neither of the two.
            InputError: The index has no document in it.
        """
        if (code := language_code(language)) not in self._languages:
            raise ConfigError(unknown("language", language, self._languages))
        if not self._readers[code]:
            raise InputError(f"{self._folder} has no {code} documents; index some, or name files")
        return iter(self._readers[code])

    def texts(self, language: str) -> Iterator[str]:
        """The texts of `documents`, for `learn_unrelated`."""
        return (document.full_text for document in self.documents(language))

    def segments(self) -> Iterator[tuple[str, str]]:
        """The texts of the documents that translate each other, for `learn_parallel`.

        Lines that both have were not translated, and are left out.

        Raises:
            InputError: The index has paired no documents in these languages.
        """
        source, target = self._languages
        is_empty = True
        for document in self.documents(source):
            others = self._learned.translations([document.id]).get(document.id, ())
            for partner in self._readers[target].get(
                [o.id for o in others if o.language == target]
            ):
                is_empty = False
                yield _without(document, partner), _without(partner, document)
        if is_empty:
            raise InputError(
                f"{self._folder} has paired no {source} document with one in {target};"
                " try `learn comparable`, or pass --source and --target"
            )

    def lexicon(self, without: str | None = None) -> Lexicon:
        """The index's dictionaries, glossaries and tables, as a learner's seed.

        Args:
            without: The name of a stored result to leave out. A learner passes over the words of
                its seed, so a run that replaces a result would otherwise lose them.

        Raises:
            MissingError: Nothing translates between the two languages.
        """
        tables = [
            self._learned.table(near, far, without) for near, far in permutations(self._languages)
        ]
        return self._library.lexicon(self._languages, None, KINDS, [t for t in tables if t.size])


def _without(document: Document, other: Document) -> str:
    shared = set(map(str.strip, other.full_text.splitlines()))
    return "\n".join(line for line in document.full_text.splitlines() if line.strip() not in shared)


class _Listed(Table):
    def __init__(self, source: str, target: str, rows: list[Row]) -> None:
        self.kind, self.source, self.target = "learned", source, target
        self._rows, self.size = sorted(rows), len(rows)

    def rows(self, term: str) -> list[Row]:
        return self._rows[
            bisect_left(self._rows, (term,)) : bisect_left(self._rows, (f"{term}\0",))
        ]

    def starting(self, prefix: str) -> Iterator[Row]:
        for number in range(bisect_left(self._rows, (prefix,)), self.size):
            if not self._rows[number].term.startswith(prefix):
                return
            yield self._rows[number]


class _Seeds(Learned):
    def table(self, source: str, target: str, without: str | None) -> _Listed:
        query = """SELECT term, key, text, count FROM words
            WHERE source = ? AND target = ? AND learner IS NOT ?"""
        rows = self._rows(query, source, target, without)
        return _Listed(source, target, list(map(Row._make, rows)))
