"""Writes Whoosh segments from arrays, which is many times faster than through Whoosh's pool."""

import pickle
import struct
import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from whoosh import analysis, fields, formats, index
from whoosh.codec.whoosh3 import WHOOSH3_HEADER_MAGIC, W3Codec, W3TermInfo

from clirsearch.plugin import (
    Document,
    IndexWriter,
    Language,
    Scanner,
    document_from_json,
    document_to_json,
    filter_terms,
    id_key,
    save_arrays,
)
from clirsearch_plugins.backends.whoosh.positions import Positions, positions_path
from clirsearch_plugins.backends.whoosh.postings import Segments
from clirsearch_plugins.backends.whoosh.storage import Storage

_BATCH_CHARACTERS = 500_000  # scanned together
_SEGMENT_TOKENS, _SEGMENT_DOCUMENTS = 8_000_000, 1_000_000  # these bound a write's memory
_GROWTH = 4  # a segment is left alone while it is this many times as large as the next
_MERGED_TOKENS = 2_000_000  # merging analyses the text again, so larger segments stay apart
_COMPRESSED_FROM = 100  # bytes of a block
Term = tuple[str, Sequence[int], Sequence[int] | None]
"""Its text, the gaps between its documents' numbers, and its counts unless all are 1."""


def _schema() -> Any:
    """Only Whoosh's own classes, because a schema is stored as a pickle."""
    return fields.Schema(
        document=fields.STORED(),
        text=fields.FieldType(formats.Frequency(), analysis.SpaceSeparatedTokenizer()),
        filters=fields.FieldType(formats.Existence(), analysis.IDTokenizer()),
    )


class Writer(IndexWriter):
    """The folder is a draft, so a large write may commit a segment at a time."""

    def __init__(self, folder: Path, language: Language) -> None:
        self._folder, self._language = folder, language
        folder.mkdir(parents=True, exist_ok=True)
        if not index.exists_in(folder):
            index.create_in(folder, _schema())
        self._index = Storage(folder).open_index()
        self._before = Segments(self._index.reader())
        self._deleted: list[int] = []
        self._segment = _Segment(self._index, language)

    def add(self, document: Document) -> None:
        if self._segment.is_full:
            self._segment.commit(self._folder)
            self._segment = _Segment(self._index, self._language)
        self._segment.add(document)

    def delete(self, id: str) -> None:
        self._deleted.append(id_key(id))

    def commit(self) -> None:
        before, writer = self._before, self._segment.writer
        positions = Positions(self._folder, before)
        gone = positions.numbers(np.array(self._deleted, np.uint64))
        for number in gone[gone >= 0].tolist():
            writer.delete_document(number)
            before.live[number] = False
        merged = set()
        for leaf, base in self._to_merge(positions.column("lengths", np.uint32)):
            merged.add(leaf.segment().segment_id())
            for number in np.flatnonzero(before.live[base : base + leaf.doc_count_all()]).tolist():
                self._segment.add(document_from_json(before.stored(base + number)["document"]))
        before.close()
        self._segment.commit(self._folder, merged)

    def abort(self) -> None:
        self._before.close()
        if not self._segment.writer.is_closed:
            self._segment.writer.cancel()

    def _to_merge(self, lengths: NDArray[np.uint32]) -> Iterator[tuple[Any, int]]:
        """The last segments while they are of the new one's size, and any that is mostly gone."""
        size, is_last = self._segment.size(), True
        for leaf, base in reversed(self._before.leaves):
            span = slice(base, base + leaf.doc_count_all())
            live = self._before.live[span]
            own = int(lengths[span][live].sum() + live.sum())
            is_last = is_last and own <= _GROWTH * size and own + size <= _MERGED_TOKENS
            if is_last or (2 * live.sum() < len(live) and own + size <= _SEGMENT_TOKENS):
                size += own
                yield leaf, base


class _Segment:
    def __init__(self, opened: Any, language: Language) -> None:
        self.writer = opened.writer(codec=W3Codec())
        self.writer.codec.length_stats = False  # or Whoosh looks for a file at every posting
        self._terms: dict[str, int] = defaultdict(count().__next__)
        self._scanner = Scanner(language, self._terms.__getitem__)
        self._keys, self._filters = array("Q"), defaultdict[str, list[int]](list)
        self._texts: list[str] = []
        self._characters = self._tokens = 0
        self._columns: dict[str, list[NDArray[Any]]] = defaultdict(list)

    @property
    def is_full(self) -> bool:
        return self._tokens >= _SEGMENT_TOKENS or len(self._keys) >= _SEGMENT_DOCUMENTS

    def size(self) -> int:
        self._scan()
        return self._tokens + len(self._keys)

    def add(self, document: Document) -> None:
        for term in filter_terms(document):
            self._filters[term].append(len(self._keys))
        self._keys.append(id_key(document.id))
        self.writer.add_document(document=document_to_json(document))
        self._texts += [document.title, document.text]
        self._characters += len(document.title) + len(document.text)
        if self._characters > _BATCH_CHARACTERS:
            self._scan()

    def commit(self, folder: Path, without: Iterable[str] = ()) -> None:
        self._scan()
        arrays, gone = self._write_postings() if self._keys else None, set(without)
        self.writer.commit(lambda _, all: [s for s in all if s.segment_id() not in gone])
        if arrays:  # only now, or Whoosh would pack the file into its own
            save_arrays(positions_path(folder, self.writer.newsegment), arrays)

    def _scan(self) -> None:
        if not self._texts:
            return
        found, first = self._scanner.scan(self._texts), 2 * len(self._keys) - len(self._texts)
        lengths = np.zeros(len(self._texts), np.int64)
        lengths[found.sentence_ends >> 32] = found.sentence_ends & 0xFFFFFFFF  # the last stays
        for name, values, kind in (
            ("numbers", found.terms, np.uint32),
            ("owners", (found.places >> 32) + first << 8 | found.surfaces, np.uint32),
            ("positions", found.places & 0xFFFFFFFF, np.uint32),
            ("starts", found.starts, np.uint32),
            ("widths", np.minimum(found.ends - found.starts, 255), np.uint8),
            ("sentence_ends", found.sentence_ends + (first << 32), np.int64),
            ("lengths", 2 * lengths[0::2] + lengths[1::2], np.uint32),
        ):
            self._columns[name].append(values.astype(kind))
        self._texts, self._characters, self._tokens = [], 0, self._tokens + len(found.terms)

    def _write_postings(self) -> dict[str, NDArray[Any]]:
        """Returns what `Positions` reads."""

        def column(name: str) -> NDArray[Any]:
            return np.concatenate(self._columns.pop(name))

        term_keys = np.array(list(map(id_key, self._terms)), np.uint64)
        by_key = term_keys.argsort()
        rank = by_key.argsort().astype(np.uint64)
        ordered = rank[column("numbers")] << np.uint64(32) | np.arange(
            self._tokens, dtype=np.uint64
        )
        ordered.sort()
        starts = ordered.searchsorted(np.arange(len(rank) + 1, dtype=np.uint64) << np.uint64(32))
        order = ordered.astype(np.uint32)
        del ordered
        keys, owners = np.array(self._keys, np.uint64), column("owners")[order]
        arrays = {
            "terms": term_keys[by_key],
            "term_starts": _narrow(starts),
            "owners": owners,
            **{name: _narrow(column(name))[order] for name in ("positions", "starts", "widths")},
            "sentence_ends": np.unique(np.concatenate([[-1], column("sentence_ends")])),
            "lengths": column("lengths"),
            "keys": keys,
            "key_order": keys.argsort().astype(np.uint32),
            "ordered_keys": np.sort(keys),
        }
        texts = list(self._terms)
        self._write_field("text", _postings([texts[n] for n in by_key.tolist()], starts, owners))
        filters = (
            (t, np.diff(docs, prepend=0).tolist() if len(docs) > 1 else docs, None)
            for t, docs in self._filters.items()
        )
        self._write_field("filters", filters)
        return arrays

    def _write_field(self, name: str, terms: Iterable[Term]) -> None:
        """Each term is one block in the form of Whoosh's `W3PostingsWriter`."""
        writer = self.writer.fieldwriter
        writer.start_field(name, self.writer.schema[name])
        file, prefix = writer._postfile, struct.pack("!H", writer._fieldid)
        offset, entries = file.tell(), []
        for text, gaps, counts in terms:
            last, most = sum(gaps), float(max(counts)) if counts else 1.0
            data = pickle.dumps((_packed(gaps), counts and _packed(counts), None), 4)
            level = int(len(data) >= _COMPRESSED_FROM)
            block = pickle.dumps((len(gaps), last, most, level, 0, 0), 2)
            block += zlib.compress(data, level) if level else data
            block = WHOOSH3_HEADER_MAGIC + struct.pack("!i", -len(block)) + block
            weight = sum(counts) if counts else len(gaps)
            info = W3TermInfo._struct.pack(0, weight, len(gaps), 0, 0, most, gaps[0], last)
            entries.append((prefix + text.encode(), info + struct.pack("!qi", offset, len(block))))
            file.write(block)
            offset += len(block)
        for key, value in sorted(entries):
            writer._tindex.add(key, value)
        writer.finish_field()


def _postings(texts: Sequence[str], starts: NDArray[Any], owners: NDArray[Any]) -> Iterator[Term]:
    """A title's words count twice."""
    docs = (owners >> 9).astype(np.int32)
    is_new = np.ones(len(docs), bool)
    is_new[1:] = docs[1:] != docs[:-1]
    is_new[starts[starts < len(docs)]] = True
    firsts = is_new.nonzero()[0]
    counts = np.add.reduceat(2 - (owners >> 8 & 1), firsts) if len(firsts) else firsts
    edges, docs = firsts.searchsorted(starts), docs[firsts]
    gaps = np.diff(docs, prepend=0)
    gaps[edges[edges < len(docs)]] = docs[edges[edges < len(docs)]]
    for text, (first, last) in zip(texts, pairwise(edges.tolist()), strict=True):
        if first < last:
            own = counts[first:last].tolist()
            yield text, gaps[first:last].tolist(), own if sum(own) > len(own) else None


def _packed(numbers: Sequence[int]) -> Sequence[int]:
    """Whoosh takes any sequence. These kinds become arrays without a step for each number."""
    if max(numbers) < 256:
        return bytes(numbers)
    return array("I", numbers) if len(numbers) > 30 else tuple(numbers)


def _narrow(numbers: NDArray[Any]) -> NDArray[Any]:
    return numbers.astype(np.min_scalar_type(int(numbers.max(initial=0))))
