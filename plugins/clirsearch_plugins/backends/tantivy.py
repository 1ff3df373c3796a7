import json
import os
import shutil
import tempfile
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from operator import itemgetter
from pathlib import Path
from typing import Any

import numpy as np

from clirsearch.plugin import (
    Alternative,
    Backend,
    Boolean,
    Document,
    Filters,
    Floats,
    Group,
    Hit,
    IndexReader,
    IndexWriter,
    Keys,
    Language,
    Pattern,
    Ranking,
    Rarity,
    Scores,
    balance,
    document_from_json,
    document_to_json,
    filter_term,
    filter_terms,
    id_key,
    idf,
    import_extra,
    method_cache,
    positioned_terms,
)
from clirsearch_plugins.backends.attachment import NoDocuments
from clirsearch_plugins.backends.layout import flat_layout, stacked_layout
from clirsearch_plugins.renderers.opensearch import TIE_BREAKER

_MOST_CLAUSES = 10_000  # beyond it the lightest alternatives are dropped, to bound the time
_TERMS, _FLAT_TERMS = "terms", "text"  # the searched field in format 2, and in format 1
_ROUNDING = 5e-7  # of a score: its 32-bit parts are added in an order that depends on the segment
_SPARE_HITS = 16  # asked for beyond the limit, so that most ties there take no second search


class Tantivy(Backend):
    """A Tantivy index per language, for large collections. Needs the extra `tantivy`."""

    name = "tantivy"

    def reader(self, folder: Path, language: Language) -> IndexReader:
        import_extra("tantivy", "tantivy")
        return _Reader(folder, language) if folder.exists() else NoDocuments()

    def writer(self, folder: Path, language: Language) -> IndexWriter:
        return _Writer(folder, language)

    def fresh_writer(self, folder: Path, language: Language) -> IndexWriter:
        if folder.exists():
            shutil.rmtree(folder)
        return self.writer(folder, language)


@contextmanager
def _as_os_error() -> Iterator[None]:
    """Tantivy reports a full disk as a ValueError."""
    try:
        yield
    except ValueError as error:
        raise OSError(str(error)) from error


@contextmanager
def _lockable(folder: Path) -> Iterator[Path]:
    """Tantivy writes a lock file even to read, so a read-only index is opened through links."""
    locks = set(folder.glob("*.lock"))
    if all(os.access(path, os.W_OK) for path in (folder, *locks)):
        yield folder
        return
    with tempfile.TemporaryDirectory() as links:
        for path in set(folder.iterdir()) - locks:
            Path(links, path.name).symlink_to(path.absolute())
        yield Path(links)


def _follow_umask(folder: Path) -> None:
    """Tantivy writes its JSON as temporary files, which only their owner may read."""
    probe = folder / ".mode"  # `os.umask` cannot be read without changing it for every thread
    probe.touch()
    for path in folder.glob("*.json"):
        with suppress(PermissionError):  # another user's file, or a file system without modes
            shutil.copymode(probe, path)
    probe.unlink()


def _levelled(hits: Sequence[tuple[float, Any]]) -> Floats:
    """The falling scores of `hits`, made equal where only rounding sets them apart."""
    scores = np.array([score for score, _ in hits], float)
    is_lower = np.ones(len(scores), bool)
    is_lower[1:] = scores[1:] < scores[:-1] * (1 - _ROUNDING)
    levelled: Floats = scores[is_lower][is_lower.cumsum() - 1]
    return levelled


class _Writer(IndexWriter):
    def __init__(self, folder: Path, language: Language) -> None:
        self._tantivy, self._language = import_extra("tantivy", "tantivy"), language
        self._folder, schema = folder, self._tantivy.SchemaBuilder()
        schema.add_text_field("id", tokenizer_name="raw", index_option="basic")
        schema.add_text_field("filters", tokenizer_name="raw", index_option="basic")
        schema.add_text_field(_TERMS, tokenizer_name="whitespace")
        schema.add_unsigned_field("key", fast=True)
        schema.add_bytes_field("document", stored=True)
        folder.mkdir(parents=True, exist_ok=True)
        with _as_os_error():
            index = self._tantivy.Index(schema.build(), str(folder))
            index.config_reader("manual")
            self._writer = index.writer(num_threads=1)

    def add(self, document: Document) -> None:
        tokens = [
            {"text": term, "position": at, "position_length": 1, "offset_from": 0, "offset_to": 0}
            for term, at in sorted(positioned_terms(document, self._language), key=itemgetter(1))
        ]
        record = {
            "id": document.id,
            "key": id_key(document.id),
            "document": b64encode(document_to_json(document).encode()).decode(),
            "filters": filter_terms(document),
            _TERMS: {"text": "", "tokens": tokens},  # no tokenizer puts two terms at one position
        }
        with _as_os_error():
            self._writer.add_json(json.dumps(record))

    def delete(self, id: str) -> None:
        self._writer.delete_documents_by_term("id", id)

    def commit(self) -> None:
        with _as_os_error():
            self._writer.commit()
            self._writer.garbage_collect_files()
            self._writer.wait_merging_threads()
        _follow_umask(self._folder)

    def abort(self) -> None:
        del self._writer  # stops its threads; the engine throws the folder away


class _Reader(IndexReader):
    def __init__(self, folder: Path, language: Language) -> None:
        tantivy = import_extra("tantivy", "tantivy")
        self._query, self._occur = tantivy.Query, tantivy.Occur
        with _lockable(folder) as place:
            index = tantivy.Index.open(str(place))
            index.config_reader("manual")
            self._schema, self._searcher = index.schema, index.searcher()
        meta = json.loads((folder / "meta.json").read_bytes())
        is_flat = any(field["name"] == _FLAT_TERMS for field in meta["schema"])
        self._field = _FLAT_TERMS if is_flat else _TERMS
        self._layout = (flat_layout if is_flat else stacked_layout)(language)
        self._has_deleted = any(segment["deletes"] for segment in meta["segments"])
        self._rarity = method_cache(self._measure, 50_000)

    def count(self) -> int:
        return int(self._searcher.num_docs)

    def search(self, query: Boolean, limit: int, filters: Filters) -> Ranking:
        asked, weight = self._asked(query, filters)
        found = self._searcher.search(asked, min(limit, self.count()) + _SPARE_HITS)
        hits, scores = found.hits, _levelled(found.hits)
        # Tantivy cuts a tie by the documents' places in its segments, so the whole tie is fetched.
        while limit and len(hits) < found.count and scores[-1] == scores[limit - 1]:
            hits = self._searcher.search(asked, min(len(hits) * 32, found.count)).hits
            scores = _levelled(hits)
        if 0 < limit < len(hits):
            scores = scores[scores >= scores[limit - 1]]
        best = np.lexsort((self._keys(hits[: len(scores)]), -scores))[:limit].tolist()
        return Ranking(
            [Hit(self._document(hits[n][1]), float(scores[n]) / weight) for n in best], found.count
        )

    def scores(self, query: Boolean, filters: Filters) -> Scores:
        if self._field == _FLAT_TERMS:  # format 1 has no keys
            return super().scores(query, filters)
        asked, weight = self._asked(query, filters)
        hits = self._searcher.search(asked, max(self.count(), 1), count=False).hits
        return Scores(self._keys(hits), _levelled(hits) / weight)

    def _keys(self, hits: Sequence[tuple[float, Any]]) -> Keys:
        if self._field == _FLAT_TERMS:
            return np.array([id_key(self._document(at).id) for _, at in hits], np.uint64)
        return np.array(self._searcher.fast_field_values("key", [at for _, at in hits]), np.uint64)

    def _asked(self, query: Boolean, filters: Filters) -> tuple[Any, float]:
        rarity = {each: self._rarity(*self._layout(each)) for each in query.alternatives()}
        tree, weight = balance(query, rarity, self.count(), _MOST_CLAUSES)
        required = [self._node(tree)] + [
            self._query.const_score_query(
                self._any_of("filters", [filter_term(name, v) for v in values]), 0
            )
            for name, values in filters.items()
        ]
        return self._query.boolean_query([(self._occur.Must, each) for each in required]), weight

    def holding(self, alternatives: Sequence[Alternative]) -> list[int]:
        return [int(self._rarity(*self._layout(each)).documents) for each in alternatives]

    def get(self, ids: Sequence[str]) -> list[Document]:
        return list(self._all(self._any_of("id", ids), len(ids)))

    def documents(self) -> Iterator[Document]:
        return self._all(self._query.all_query(), self.count())

    def _all(self, query: Any, most: int) -> Iterator[Document]:
        return (self._document(at) for _, at in self._searcher.search(query, most or 1).hits)

    def _any_of(self, field: str, terms: Sequence[str]) -> Any:
        return self._query.term_set_query(self._schema, field, list(terms))

    def _document(self, address: Any) -> Document:
        return document_from_json(self._searcher.doc(address).get_first("document").decode())

    def _measure(self, pattern: Pattern, slop: int) -> Rarity:
        frequencies = [self._searcher.doc_freq(self._field, term) for _, term in pattern]
        holding = min(frequencies, default=0)
        if holding and (len(pattern) > 1 or self._has_deleted):  # `doc_freq` counts the deleted
            holding = self._searcher.search(self._leaf(pattern, slop), 1).count
        return Rarity(holding, sum(idf(each, self.count()) for each in frequencies))

    def _leaf(self, pattern: Pattern, slop: int) -> Any:
        if len(pattern) == 1:
            return self._query.term_query(self._schema, self._field, pattern[0][1], "freq")
        return self._query.phrase_query(self._schema, self._field, list(pattern), slop)

    def _boosted(self, alternative: Alternative) -> Any:
        return self._query.boost_query(self._leaf(*self._layout(alternative)), alternative.weight)

    def _node(self, node: Group | Boolean) -> Any:
        if isinstance(node, Group):
            return self._query.disjunction_max_query(
                list(map(self._boosted, node.alternatives)), TIE_BREAKER
            )
        occur = self._occur
        clauses = (
            (occur.Must, node.must),
            (occur.Should, node.should),
            (occur.MustNot, node.must_not),
        )
        return self._query.boolean_query(
            [(how, self._node(n)) for how, nodes in clauses for n in nodes]
        )
