"""The contract between the engine and whatever holds the documents."""

import json
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from hashlib import blake2b
from pathlib import Path
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clirsearch.document import storable
from clirsearch.errors import ConfigError, QueryError
from clirsearch.kinds.component import Component
from clirsearch.kinds.language import Language
from clirsearch.kinds.places import Located
from clirsearch.kinds.selection import Selection, field_values, label
from clirsearch.tree import Alternative, Boolean, Group
from clirsearch.values import Document, Hit

Filters = Mapping[str, Sequence[str]]
"""For each named field, the values of which a document must have one."""
Keys = NDArray[np.uint64]

_FIELD_GAP = 100  # positions between title and text, so that no phrase spans them


@dataclass(frozen=True)
class Ranking:
    """The best hits, without snippets, and how many documents match.

    A score is the document's BM25 score over the sum of boost x IDF of the query's groups. That
    takes the collection's size and the translation's length out, so languages can be merged."""

    hits: Sequence[Hit]
    total: int


SortValue = float | str | None


@dataclass(frozen=True)
class Selected(Ranking):
    """The first hits in the order that was asked for, with the facets of all matches."""

    sort_values: Sequence[tuple[SortValue, ...]] = ()
    """For each hit, a value for each order, by which languages are merged. None if it lacks one."""
    facets: Mapping[str, Mapping[str, int]] = field(default_factory=dict)


class Scores(NamedTuple):
    """Every document that matches, in any order: its `id_key`, and its score as in `Ranking`."""

    keys: Keys
    values: NDArray[np.float64]


class IndexReader(ABC):
    """One language's documents at one moment. It serves many threads."""

    knows_places: ClassVar[bool] = False
    """It has `locate` and a fast `scores`, so a search reads only the documents that it shows."""

    @abstractmethod
    def count(self) -> int:
        """How many documents there are."""

    @abstractmethod
    def search(self, query: Boolean, limit: int, filters: Filters) -> Ranking:
        """The best `limit` documents for `query`, among those that pass all `filters`."""

    def scores(self, query: Boolean, filters: Filters) -> Scores:
        """All matches, for a search that groups or counts them. The default reads each document,
        so a faster way pays."""
        hits = self.search(query, max(self.count(), 1), filters).hits
        keys = np.array([id_key(hit.id) for hit in hits], np.uint64)
        return Scores(keys, np.array([hit.score for hit in hits], np.float64))

    def locate(self, keys: Keys, terms: Sequence[str]) -> Located | None:
        """Where the terms stand in the documents with these keys, each as a title and a text.

        The default is None, and then the engine analyses the stored text again."""
        return None

    def select(self, query: Boolean | None, limit: int, selection: Selection) -> Selected:
        """A search with ranges, a sort or facets. Without a query, every document matches.

        Only an attached index is asked: for its own, the engine keeps the fields' values."""
        if query is not None and (equalities := selection.equalities) is not None:
            found = self.search(query, limit, equalities)
            return Selected(found.hits, found.total)
        raise QueryError("this back end can filter by equality only, and cannot sort or count")

    def get_passing(self, ids: Sequence[str], selection: Selection) -> list[Document]:
        """`get`, for those that pass the filters. An attached index that can filter on fields
        which it does not store must ask its engine."""
        return list(filter(selection.passes, self.get(ids)))

    def field_names(self) -> set[str] | None:
        """The fields that an attached index can filter on, or None if it cannot tell."""
        return None

    def holding(self, alternatives: Sequence[Alternative]) -> list[int]:
        """How many documents hold each. Every search asks, so a faster way than this pays."""
        plain = (Group((each._replace(weight=1.0),)) for each in alternatives)
        return [self.search(Boolean(should=(group,)), 1, {}).total for group in plain]

    @abstractmethod
    def get(self, ids: Sequence[str]) -> list[Document]:
        """Those of the documents that are there."""

    @abstractmethod
    def documents(self) -> Iterator[Document]:
        """All of them. An attached index gives them in random order, so the first are a sample."""


class IndexWriter(ABC):
    """Changes one language's documents. The engine deletes an id before it adds it again."""

    @abstractmethod
    def add(self, document: Document) -> None:
        """Index a document whose id is not in the index."""

    @abstractmethod
    def delete(self, id: str) -> None:
        """Remove the document with this id."""

    @abstractmethod
    def commit(self) -> None:
        """Finish the write, so that a new reader of the folder sees all of it."""

    @abstractmethod
    def abort(self) -> None:
        """Drop the changes and release what the writer holds."""


class Backend(Component, ABC):
    """Stores and searches documents, an index per language.

    `folder` is the back end's own, and is missing until the first write. A writer gets a copy
    made of hard links: it may add, rename and remove files, but never change one in place."""

    kind = "back end"
    is_attached: ClassVar[bool] = False
    """Someone else writes the index, so its statistics come from a sample of `documents`."""

    @abstractmethod
    def reader(self, folder: Path, language: Language) -> IndexReader:
        """The documents in `folder` as they are now. `language` turns a query's text into terms."""

    def serving_warnings(self) -> list[str]:
        """What to warn of when a server starts, such as a setting that gives out too much."""
        return []

    def writer(self, folder: Path, language: Language) -> IndexWriter:
        """A writer for `folder`. The default, for a read-only back end, raises `ConfigError`."""
        raise ConfigError(
            f"the back end {self.name!r} is read-only; change the index at its source"
        )

    def fresh_writer(self, folder: Path, language: Language) -> IndexWriter:
        """A writer that starts from no documents, with which an upgrade rebuilds the index.

        Until the engine commits, the earlier copy of `folder` must stay readable. The default
        deletes every document through `writer`."""
        ids = [document.id for document in self.reader(folder, language).documents()]
        writer = self.writer(folder, language)
        try:
            for id in ids:
                writer.delete(id)
        except BaseException:
            writer.abort()
            raise
        return writer


def id_key(id: str) -> int:
    """A document's id as 64 bits, by which `Scores` names it and equal scores are ordered."""
    return int.from_bytes(blake2b(id.encode(errors="surrogatepass"), digest_size=8).digest())


def idf(frequency: float, documents: int) -> float:
    """BM25's inverse document frequency, in Lucene's form, which is never negative."""
    return math.log(1 + (max(documents - frequency, 0) + 0.5) / (frequency + 0.5))


def positioned_terms(document: Document, language: Language) -> list[tuple[str, int]]:
    """What to index for a document: terms and positions. The title counts twice."""
    terms: list[tuple[str, int]] = []
    title = language.index_tokens(document.title)
    for tokens in (title, title, language.index_tokens(document.text)):
        base = terms[-1][1] + _FIELD_GAP if terms else 0
        terms += [(token.term, base + token.position) for token in tokens]
    return terms


def filter_term(name: str, value: object) -> str:
    """The keyword under which a field's value is indexed and filtered."""
    return f"{name}={label(value)}"


def filter_terms(document: Document) -> list[str]:
    """A document's keywords: its date and each short value of its extra fields."""
    return sorted({f"{name}={text}" for name, text in field_values(document)})


def document_to_json(document: Document) -> str:
    plain = {**document.to_dict(), "path": document.path}
    return json.dumps(plain, ensure_ascii=False, default=storable)


def document_from_json(text: str) -> Document:
    return Document.from_dict(json.loads(text))
