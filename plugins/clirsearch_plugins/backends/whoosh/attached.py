"""A Whoosh index with someone else's schema."""

import threading
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from whoosh import fields, index, qparser, query, searching

from clirsearch.plugin import (
    Alternative,
    Boolean,
    ConfigError,
    Document,
    Filter,
    Filters,
    Hit,
    IndexReader,
    MissingError,
    Pattern,
    QueryError,
    Ranking,
    Selected,
    Selection,
    method_cache,
    unknown,
)
from clirsearch_plugins.backends.attachment import Attachment
from clirsearch_plugins.backends.whoosh.attached_values import WHOLE_TERMS, Values, has_values
from clirsearch_plugins.backends.whoosh.postings import NOTHING, Field, Postings, Segments
from clirsearch_plugins.backends.whoosh.scoring import Mask, Scorer

_REBUILT_DOCUMENTS = 5_000  # whose unstored text is put together again, all in memory


class Reader(IndexReader):
    """Follows the index as its owner commits."""

    def __init__(self, root: Path, attachment: Attachment, k1: float, b: float) -> None:
        folder, _, name = attachment.index.partition("#")
        path = root / Path(folder).expanduser()
        if not (path.is_dir() and index.exists_in(path, name or None)):
            raise MissingError(
                f"no Whoosh index at {path}; check [backend.indexes.{attachment.language}]"
            )
        self._index = index.open_dir(path, name or None, readonly=True)
        self._attachment = attachment
        self._open = partial(_Commit, self._index, attachment, k1, b)
        self._lock, self._commit = threading.Lock(), self._open()

    def count(self) -> int:
        return int(self._latest().allowed.sum())

    def search(self, query: Boolean, limit: int, filters: Filters) -> Ranking:
        commit = self._latest()
        allowed = commit.allowed
        for name, values in filters.items():
            allowed = allowed & commit.having(name, values)
        docs, scores, total = commit.scorer.best(query, limit, allowed, commit.order)
        return Ranking(list(map(Hit, map(commit.document, docs.tolist()), scores.tolist())), total)

    def select(self, query: Boolean | None, limit: int, selection: Selection) -> Selected:
        commit = self._latest()
        self._attachment.check_facets(e for e in selection.facets if e in commit.field_names)
        allowed = commit.passing(selection.filters)
        if query is None:
            docs, scores = np.flatnonzero(allowed), np.zeros(allowed.sum())
        else:
            docs, scores = commit.scorer.matching(query, allowed, commit.order)
        orders = [(commit.values(each.field), each.descending) for each in selection.sort]
        ranks = [values.ranks(descending)[docs] for values, descending in reversed(orders)]
        first = np.lexsort((-scores, *ranks))[:limit]
        numbers, matched = docs[first].tolist(), np.zeros(len(allowed), bool)
        matched[docs] = True
        return Selected(
            list(map(Hit, map(commit.document, numbers), scores[first].tolist())),
            len(docs),
            [tuple(values.sort_value(n, way) for values, way in orders) for n in numbers],
            {name: commit.values(name).counts(matched) for name in selection.facets},
        )

    def field_names(self) -> set[str]:
        return self._latest().field_names

    def holding(self, alternatives: Sequence[Alternative]) -> list[int]:
        commit = self._latest()
        return [int(commit.allowed[commit.find(each)[0]].sum()) for each in alternatives]

    def get(self, ids: Sequence[str]) -> list[Document]:
        return self.get_passing(ids, Selection())

    def get_passing(self, ids: Sequence[str], selection: Selection) -> list[Document]:
        commit = self._latest()
        return commit.with_ids(ids, commit.passing(selection.filters))

    def documents(self) -> Iterator[Document]:
        commit = self._latest()
        numbers = np.random.default_rng(0).permutation(np.flatnonzero(commit.allowed)).tolist()
        return commit.texts(numbers)

    def _latest(self) -> "_Commit":
        with self._lock:
            if self._index.latest_generation() != self._commit.generation:
                self._commit = self._open()
            return self._commit


class _Commit:
    def __init__(self, opened: Any, attachment: Attachment, k1: float, b: float) -> None:
        self.generation = opened.latest_generation()
        self._segments = segments = Segments(opened.reader())
        self._schema, self._attachment = opened.schema, attachment
        for name in {*attachment.fields, attachment.id} - {"", *self._schema.names()}:
            raise ConfigError(f"{attachment.index}: {unknown('field', name, self._schema.names())}")
        keys = [name for name, field in self._schema.items() if field.stored and field.unique]
        named = [name for name in ("id", "path", "url") if name in self._schema.stored_names()]
        self._id = attachment.id or next(iter(keys + named), "")
        self._fields = {name: Field(segments, name) for name in attachment.fields}
        self.field_names = {*self._schema.names(), *segments.reader.indexed_field_names()}
        self.values = method_cache(self._values, 100)
        self._pattern = method_cache(self._analysed, 50_000)
        lengths = sum((segments.lengths(name) for name in self._fields), np.zeros(segments.size))
        find = method_cache(self.find, 0)  # the scorer must not hold its owner
        self.scorer = Scorer(find, segments.live, np.maximum(lengths, 1), k1, b)
        self.order, self.allowed = np.arange(segments.size, dtype=np.uint64), segments.live
        if attachment.filter:
            parser = qparser.MultifieldParser(list(attachment.fields), self._schema)
            self.allowed = self.allowed & self._matching(parser.parse(str(attachment.filter)))

    def passing(self, filters: Sequence[Filter]) -> Mask:
        allowed = self.allowed
        for each in filters:
            name, field = each.field, self._field(each.field)
            is_listed = field is None or has_values(field)
            if each.is_range:
                met = self.values(name).compared(each)
            elif each.operator == "!=":
                met = ~self.having(name, each.values)
                if is_listed:
                    met &= ~self.values(name).compared(each)
            elif each.is_forced and is_listed and not isinstance(field, WHOLE_TERMS):
                met = self.values(name).equal(each.values)
            else:
                met = self.having(name, each.values)
            allowed = allowed & met
        return allowed

    def having(self, name: str, values: Sequence[str]) -> Mask:
        """In a text field, a value is its words anywhere in it."""
        if name not in self._schema or not self._schema[name].indexed:
            return self.values(name).equal(values)
        parser = qparser.QueryParser(name, self._schema)
        terms = [parser.term_query(name, each, query.Term) for each in values if each]
        found = self._matching(query.Or(list(filter(None, terms))))
        if isinstance(self._schema[name], fields.NUMERIC) and values and not found.any():
            return self.values(name).equal(values)  # Whoosh reads neither 9,50 nor 10:30:00
        return found

    def with_ids(self, ids: Sequence[str], allowed: Mask) -> list[Document]:
        places = {id: place for place, id in enumerate(ids)}
        if self._id:
            numbers = np.flatnonzero(self.having(self._id, ids) & allowed).tolist()
        else:
            numbers = [int(id) for id in places if id.isdecimal() and allowed[int(id) :][:1].any()]
        found = (each for each in map(self.document, numbers) if each.id in places)
        return sorted(found, key=lambda each: places[each.id])

    def document(self, number: int) -> Document:
        stored = self._segments.stored(number)
        return self._attachment.document(stored.pop(self._id, number), stored)

    def texts(self, numbers: Sequence[int]) -> Iterator[Document]:
        """The documents, with the terms of their unstored fields put back in order as text."""
        unstored = [name for name in self._fields if not self._schema[name].stored]
        words: dict[int, list[tuple[str, int, str]]] = {n: [] for n in numbers[:_REBUILT_DOCUMENTS]}
        for name in unstored if not self._attachment.text else ():
            for term, number, position in self._fields[name].occurrences(sorted(words)):
                words[number].append((name, position, term))
        for number in numbers:
            rebuilt = " ".join(term for _, _, term in sorted(words.get(number, ())))
            document = self.document(number)
            yield Document(document.id, f"{document.text}\n{rebuilt}", document.title)

    def _field(self, name: str) -> Any:
        """Another language's index may have a field that this one lacks."""
        return self._schema[name] if name in self._schema else None  # noqa: SIM401

    def _values(self, name: str) -> Values:
        field = self._field(name)
        if field is not None and not has_values(field):
            raise QueryError(
                f"the text field {name!r} is neither stored nor sortable,"
                " so it cannot be compared, sorted or counted"
            )
        return Values(self._segments, name, field)

    def _matching(self, wanted: Any) -> Mask:
        mask = np.zeros(self._segments.size, bool)
        with self._segments.lock:
            searcher = searching.Searcher(self._segments.reader, closereader=False)
            mask[list(searcher.docs_for_query(wanted.normalize()))] = True
        return mask

    def _analysed(self, name: str, text: str) -> Pattern:
        with self._segments.lock:  # analyzers keep state
            tokens = self._schema[name].tokenize(text, positions=True, mode="query")
            placed = [(getattr(token, "pos", 0), token.text) for token in tokens]
        return tuple((position - placed[0][0], term) for position, term in placed)

    def find(self, alternative: Alternative) -> Postings:
        """The fields count as one, each with its boost (BM25F)."""
        docs, counts = [NOTHING[0]], [NOTHING[1]]
        for name, field in self._fields.items():
            found, times = field.matches(self._pattern(name, alternative.text), alternative.slop)
            docs.append(found)
            counts.append(times * self._attachment.fields[name])
        distinct, rows = np.unique(np.concatenate(docs), return_inverse=True)
        return distinct, np.bincount(rows, np.concatenate(counts)).astype(np.float64)
