"""Keeps an index's pairs, and what they teach, in step with its documents."""

import json
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice
from typing import TypeVar

from clirsearch.folder.records import Documents, Part
from clirsearch.folder.revision import Revision
from clirsearch.folder.searched import SearchedFields
from clirsearch.learn.collection.keys import keys_of, named_partners
from clirsearch.learn.collection.lines import Alignment, align, align_versions
from clirsearch.learn.collection.sketches import mutual_best, sketch
from clirsearch.learn.collection.store import Pair, Store, changing
from clirsearch.learn.collection.teaching import Teacher
from clirsearch.learn.collection.words import Words
from clirsearch.lexicon.mixing import PIVOT
from clirsearch.progress import track
from clirsearch.values import Document

T = TypeVar("T")
_CONTENT = "content"
_AT_ONCE = 200  # documents read together: more save requests and cost memory
_PROBES = 150  # pages tried by content before the rest: more notice a rarer share of translations


def follow(
    revision: Revision, readers: Mapping[str, Documents], words: Words, pair_by: str, teach: bool
) -> None:
    """Pair what has changed. Unless `teach`, the new pairs wait for a write that does.

    `readers` are those of the languages that have documents."""
    with changing(revision.data) as store:
        if len(readers) < 2:
            store.start_listing(None)
            return
        searched = revision.searched or SearchedFields.stored(revision.data)
        pairing = _Pairing(store, readers, words, teach, searched)
        settings = json.dumps([sorted(readers), pair_by])
        documents: Iterable[Document]
        earlier: list[Pair] = []
        if revision.changed is None or store.listing != settings:
            earlier = store.pairs_found(_CONTENT)
            store.start_listing(settings)
            documents = (each for reader in readers.values() for each in reader)
            left = []
        else:
            left = [other for id in sorted(revision.changed) for other in store.remove_page(id)]
            documents = pairing.read(sorted(revision.changed))
        changed = {}
        for document in track(documents, "Listing"):
            changed[document.id] = code = document.language or ""
            store.add_page(document.id, code, keys_of(document, pair_by))
        changed |= {id: language for id in left if (language := store.language(id))}
        pairing.by_names(changed)
        pairing.again(earlier)
        pairing.by_content(changed)
        pairing.finish()


class _Pairing:
    def __init__(
        self,
        store: Store,
        readers: Mapping[str, Documents],
        words: Words,
        teach: bool,
        searched: SearchedFields,
    ) -> None:
        self._searched = searched
        self._store, self._readers, self._words = store, readers, words
        self._teacher = Teacher(store, words) if teach else None

    def read(self, ids: Iterable[str], code: str | None = None) -> Iterator[Document]:
        for some in _batches(ids):
            for reader in [self._readers[code]] if code else self._readers.values():
                yield from reader.get(some)

    def by_names(self, changed: Mapping[str, str]) -> None:
        """Each page with English, and those that find no English one with each other."""
        named: dict[tuple[str, str], Pair] = {}
        others: dict[tuple[str, str], Pair] = {}
        for id, code in changed.items():
            paired = {pair[:2] for pair in self._store.pairs_of(id) if pair.way != _CONTENT}
            for other, (language, way) in named_partners(self._store, id, code).items():
                is_near = _order(code) < _order(language)
                ids = (id, other) if is_near else (other, id)
                if ids not in paired:
                    (named if PIVOT in (code, language) else others)[ids] = Pair(*ids, way)
        self._keep(list(named.values()))
        self._keep([each for each in others.values() if not all(map(self._has_english, each[:2]))])

    def again(self, pairs: Iterable[Pair]) -> None:
        """Try pairs that content gave before, which a sample of all the pages could miss."""
        language = self._store.language

        def is_free(id: str, code: str) -> bool:
            return all(code not in map(language, each[:2]) for each in self._store.pairs_of(id))

        def is_open(pair: Pair) -> bool:
            near, far = language(pair.near), language(pair.far)
            if not (near and far and self._is_compared(near, far)):
                return False
            return is_free(pair.near, far) and is_free(pair.far, near)

        self._keep(list(filter(is_open, pairs)))

    def by_content(self, changed: Mapping[str, str]) -> None:
        for near, far in combinations(sorted(self._readers, key=_order), 2):
            if self._is_compared(near, far) and not {near, far}.isdisjoint(changed.values()):
                self._compare(near, far, changed)

    def finish(self) -> None:
        if self._teacher:
            for pair, codes, alignment in self._aligned(self._store.untaught()):
                self._teacher.add(pair, codes, alignment.lines)
            self._teacher.finish()

    def _is_compared(self, near: str, far: str) -> bool:
        return _order(near) < _order(far) and (far == PIVOT or PIVOT not in self._readers)

    def _compare(self, near: str, far: str, changed: Collection[str]) -> None:
        """Translating a sketch is the slow part, so a sample must first show that it pays."""
        ours, theirs = self._store.unpaired(near, far), self._store.unpaired(far, near)
        if not (ours and theirs) or not any(id in changed for id in (*ours, *theirs)):
            return
        these = {id: own for id, own in ours.items() if own is not None}
        those = {id: own for id, own in theirs.items() if own is not None}
        those |= self._sketches([id for id in theirs if id not in those], far)
        waiting = [id for id in ours if id not in these]
        fresh = set(changed)

        def suggested() -> list[Pair]:
            best = mutual_best(these, those)
            return [Pair(*ids, _CONTENT) for ids in best if not fresh.isdisjoint(ids)]

        tried = waiting if fresh & those.keys() else [id for id in waiting if id in fresh]
        sample = tried[:: len(tried) // _PROBES + 1]
        these |= self._sketches(sample, near)
        fresh.update(sample)
        if len(sample) < len(tried):
            if not any(alignment.is_pair for *_, alignment in self._aligned(suggested())):
                return
            these |= self._sketches([id for id in waiting if id not in these], near)
            fresh.update(waiting)
        self._keep(suggested())

    def _sketches(self, ids: Sequence[str], code: str) -> dict[str, bytes]:
        """All are in English terms, or with no way into English in those that stay as they are."""
        found = {}
        for document in track(self.read(ids, code), "Comparing", len(ids)):
            found[document.id] = sketch(document, self._words, PIVOT)
            self._store.set_sketch(document.id, found[document.id])
        return found

    def _keep(self, pairs: Sequence[Pair]) -> None:
        for pair, codes, alignment in self._aligned(pairs):
            if not alignment.is_pair:
                continue
            for id, code in zip(pair[:2], codes[::-1], strict=True):
                for old in self._store.pairs_of(id):  # a name says more than a guess
                    if old.way == _CONTENT and code in map(self._store.language, old[:2]):
                        self._store.remove_pair(old)
            self._store.add_pair(pair)
            if self._teacher:
                self._teacher.add(pair, codes, alignment.lines)

    def _aligned(self, pairs: Sequence[Pair]) -> Iterator[tuple[Pair, tuple[str, str], Alignment]]:
        for some in _batches(track(pairs, "Pairing")):
            ids = dict.fromkeys(id for pair in some for id in pair[:2])
            documents = {document.id: document for document in self.read(ids)}
            for pair in some:
                near, far = documents[pair.near], documents[pair.far]
                codes = near.language or "", far.language or ""
                if Part.document_id(near.id) == Part.document_id(far.id):
                    fields = self._searched.parallel(near, *codes)
                    yield pair, codes, align_versions(near, far, fields, self._words)
                else:
                    yield pair, codes, align(near, far, self._words, pair.way != _CONTENT)

    def _has_english(self, id: str) -> bool:
        return any(self._store.language(pair.far) == PIVOT for pair in self._store.pairs_of(id))


def _order(code: str) -> tuple[bool, str]:
    return code == PIVOT, code


def _batches(items: Iterable[T]) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, _AT_ONCE)):
        yield batch
