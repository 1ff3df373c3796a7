"""The Whoosh indexes that clirsearch writes itself."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from whoosh import analysis, columns, fields, formats, index

from clirsearch.plugin import (
    Alternative,
    Boolean,
    Document,
    Filters,
    Hit,
    IndexReader,
    IndexWriter,
    Language,
    Pattern,
    Ranking,
    Scores,
    document_from_json,
    document_to_json,
    filter_term,
    filter_terms,
    id_key,
    positioned_terms,
)
from clirsearch_plugins.backends.whoosh.postings import Field, Postings, Segments
from clirsearch_plugins.backends.whoosh.scoring import Mask, Scorer

_WRITER_MEGABYTES = 256  # of postings in memory: less spills to disk more often


def _schema() -> Any:
    """Only Whoosh's own classes, because a schema is stored as a pickle."""
    return fields.Schema(
        id=fields.ID(),
        document=fields.STORED(),
        text=fields.FieldType(formats.Positions(), analysis.SpaceSeparatedTokenizer()),
        filters=fields.FieldType(formats.Existence(), analysis.IDTokenizer()),
        length=fields.COLUMN(columns.NumericColumn("I")),
        # Equal scores are ordered by this, so the order does not depend on the index's history.
        tiebreak=fields.COLUMN(columns.NumericColumn("Q")),
    )


class Writer(IndexWriter):
    def __init__(self, folder: Path, language: Language) -> None:
        self._language = language
        folder.mkdir(parents=True, exist_ok=True)
        opened = (
            index.open_dir(folder)
            if index.exists_in(folder)
            else index.create_in(folder, _schema())
        )
        self._ids = Field(Segments(opened.reader()), "id")
        self._writer = opened.writer(limitmb=_WRITER_MEGABYTES)
        self._writer.codec.length_stats = False  # or Whoosh looks for a file at every posting

    def add(self, document: Document) -> None:
        terms = positioned_terms(document, self._language)
        places: dict[str, list[int]] = {}
        for term, position in terms:
            places.setdefault(term, []).append(position)
        # Straight into Whoosh's pool, since its analyzers cannot put two terms at one position.
        number, post = self._writer.docnum, self._writer.pool.add
        encode = self._writer.schema["text"].format.encode
        for term, positions in places.items():
            post(("text", term.encode(), number, float(len(positions)), encode(positions)))
        self._writer.add_document(
            id=document.id,
            document=document_to_json(document),
            filters=filter_terms(document) or None,
            length=len({position for _, position in terms}),
            tiebreak=id_key(document.id),
        )

    def delete(self, id: str) -> None:
        for number in self._ids.postings(id)[0].tolist():
            self._writer.delete_document(number)

    def commit(self) -> None:
        self._writer.commit()

    def abort(self) -> None:
        if not self._writer.is_closed:
            self._writer.cancel()


class Reader(IndexReader):
    def __init__(self, folder: Path, language: Language, k1: float, b: float) -> None:
        self._segments = segments = Segments(index.open_dir(folder).reader())
        self._ids, self._filters = Field(segments, "id"), Field(segments, "filters")
        self._tiebreak = segments.column("tiebreak", np.uint64)
        text = Field(segments, "text")

        def pattern(each: Alternative) -> tuple[Pattern, int]:
            return language.pattern(each.text, not each.slop), each.slop

        self._find: Callable[[Alternative], Postings] = lambda each: text.matches(*pattern(each))
        self._scorer = Scorer(
            self._find,
            *(segments.live, segments.column("length", np.uint32).astype(float), k1, b),
            places=lambda each, docs: text.places(*pattern(each), docs),
        )

    def count(self) -> int:
        return int(self._segments.live.sum())

    def search(self, query: Boolean, limit: int, filters: Filters) -> Ranking:
        allowed = self._allowed(filters)
        docs, scores, total = self._scorer.best(query, limit, allowed, self._tiebreak)
        return Ranking(list(map(Hit, map(self._document, docs.tolist()), scores.tolist())), total)

    def scores(self, query: Boolean, filters: Filters) -> Scores:
        docs, scores = self._scorer.matching(query, self._allowed(filters), self._tiebreak)
        return Scores(self._tiebreak[docs], scores)

    def holding(self, alternatives: Sequence[Alternative]) -> list[int]:
        return [len(self._find(each)[0]) for each in alternatives]

    def get(self, ids: Sequence[str]) -> list[Document]:
        return [self._document(n) for id in ids for n in self._ids.postings(id)[0].tolist()]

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
