"""Reads the Whoosh indexes that clirsearch writes itself."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from clirsearch.plugin import (
    Alternative,
    Boolean,
    Document,
    Filters,
    Hit,
    IndexReader,
    Keys,
    Language,
    Located,
    Pattern,
    Ranking,
    Scores,
    array_cache,
    document_from_json,
    filter_term,
    id_key,
)
from clirsearch_plugins.backends.whoosh.positions import Positions
from clirsearch_plugins.backends.whoosh.postings import (
    CACHED_BYTES,
    NOTHING,
    Docs,
    Field,
    Postings,
    Segments,
)
from clirsearch_plugins.backends.whoosh.scoring import Mask, Scorer
from clirsearch_plugins.backends.whoosh.storage import Storage


def open_reader(folder: Path, language: Language, k1: float, b: float) -> IndexReader:
    segments = Segments(Storage(folder).open_index().reader())
    if segments.leaves and "id" in segments.reader.schema:
        return _Format1(segments, language, k1, b)
    return _Format2(Positions(folder, segments), segments, language, k1, b)


class _Reader(IndexReader):
    _keys: Keys
    _scorer: Scorer
    _find: Callable[[Alternative], Postings]

    def __init__(self, segments: Segments) -> None:
        self._segments, self._filters = segments, Field(segments, "filters")
        self._count = int(segments.live.sum())

    @abstractmethod
    def _numbers(self, ids: Sequence[str]) -> list[int]: ...

    def count(self) -> int:
        return self._count

    def search(self, query: Boolean, limit: int, filters: Filters) -> Ranking:
        docs, scores, total = self._scorer.best(query, limit, self._allowed(filters), self._keys)
        return Ranking(list(map(Hit, map(self._document, docs.tolist()), scores.tolist())), total)

    def scores(self, query: Boolean, filters: Filters) -> Scores:
        docs, scores = self._scorer.matching(query, self._allowed(filters), self._keys)
        return Scores(self._keys[docs], scores)

    def holding(self, alternatives: Sequence[Alternative]) -> list[int]:
        return [len(self._find(each)[0]) for each in alternatives]

    def get(self, ids: Sequence[str]) -> list[Document]:
        return list(map(self._document, self._numbers(ids)))

    def documents(self) -> Iterator[Document]:
        return map(self._document, np.flatnonzero(self._segments.live).tolist())

    def _allowed(self, filters: Filters) -> Mask | None:
        allowed = None
        for name, values in filters.items():
            having = np.zeros(self._segments.size, bool)
            for value in values:
                having[self._filters.postings(filter_term(name, value))[0]] = True
            allowed = having if allowed is None else allowed & having
        return allowed

    def _document(self, number: int) -> Document:
        return document_from_json(self._segments.stored(number)["document"])


class _Format2(_Reader):
    knows_places = True

    def __init__(
        self, positions: Positions, segments: Segments, language: Language, k1: float, b: float
    ) -> None:
        super().__init__(segments)
        self._positions, self._keys = positions, positions.column("keys", np.uint64)
        text, pattern = Field(segments, "text"), _patterns(language)

        def find(terms: Pattern, slop: int) -> Postings:
            if len(terms) > 1:
                return positions.phrase(terms, slop)
            return text.postings(terms[0][1]) if terms and positions.has(terms[0][1]) else NOTHING

        def places(alternatives: Sequence[Alternative], docs: Docs) -> tuple[Docs, Docs]:
            return positions.places(list(map(pattern, alternatives)), docs)

        matches = array_cache(find, CACHED_BYTES)
        self._find = lambda each: matches(*pattern(each))
        lengths = positions.column("lengths", np.uint32).astype(float)
        self._scorer = Scorer(self._find, segments.live, lengths, k1, b, places)

    def locate(self, keys: Keys, terms: Sequence[str]) -> Located:
        return self._positions.locate(keys, terms)

    def _numbers(self, ids: Sequence[str]) -> list[int]:
        numbers = self._positions.numbers(np.array(list(map(id_key, ids)), np.uint64))
        found: list[int] = numbers[numbers >= 0].tolist()
        return found


class _Format1(_Reader):
    """Its positions, ids and lengths are in Whoosh's own files."""

    def __init__(self, segments: Segments, language: Language, k1: float, b: float) -> None:
        super().__init__(segments)
        self._ids, self._keys = Field(segments, "id"), segments.column("tiebreak", np.uint64)
        text, pattern = Field(segments, "text"), _patterns(language)

        def places(alternatives: Sequence[Alternative], docs: Docs) -> tuple[Docs, Docs]:
            found = [text.places(*pattern(each), docs) for each in alternatives]
            return np.repeat(np.arange(len(found)), list(map(len, found))), np.concatenate(found)

        self._find = lambda each: text.matches(*pattern(each))
        lengths = segments.column("length", np.uint32).astype(float)
        self._scorer = Scorer(self._find, segments.live, lengths, k1, b, places)

    def _numbers(self, ids: Sequence[str]) -> list[int]:
        return [number for id in ids for number in self._ids.postings(id)[0].tolist()]


def _patterns(language: Language) -> Callable[[Alternative], tuple[Pattern, int]]:
    return lambda each: (language.pattern(each.text, not each.slop), each.slop)
