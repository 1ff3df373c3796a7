"""Changes the search indexes and the statistics together."""

import logging
import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from itertools import islice
from pathlib import Path

from clirsearch.files.output import writing
from clirsearch.folder.analyzer import Analyzer
from clirsearch.folder.catalogue.segments import CatalogueWriter
from clirsearch.folder.generations import next_generation, write_lock
from clirsearch.folder.records import Part, joined, split
from clirsearch.folder.revision import Follower, Revision
from clirsearch.folder.searched import SearchedFields
from clirsearch.folder.snapshot import Snapshot, background_folder, collection_folder, search_folder
from clirsearch.folder.sources import FileIds
from clirsearch.folder.upgrade import upgrade
from clirsearch.kinds.backend import Backend, IndexWriter
from clirsearch.progress import track
from clirsearch.statistics.counter import TextCounter
from clirsearch.statistics.counts import ADDED, REMOVED, Counts
from clirsearch.values import Changes, Document

log = logging.getLogger("clirsearch")
_BATCH = 500  # documents looked up at once: more save requests and cost memory


@contextmanager
def updating(
    folder: Path,
    codes: Iterable[str],
    analyzer: Callable[[str], Analyzer],
    backend: Backend,
    follower: Follower,
    searched: SearchedFields,
) -> Iterator["Update"]:
    """An update that takes effect whole when the block ends, or not at all.

    A folder of an older format is first upgraded, in a commit of its own."""
    languages = {code: analyzer(code) for code in codes}
    with writing(folder), write_lock(folder):
        upgrade(folder, languages, analyzer, backend, follower)
        before = Snapshot.open(folder, languages, backend)
        with next_generation(folder, backend.name) as data:
            update = Update(data, before, languages, backend, searched)
            try:
                yield update
                update.commit()
                if update.has_added or update.changed:
                    follower(
                        Revision(data, languages, backend, update.changed, not update.has_added)
                    )
            except BaseException:
                update.abort()
                raise


class Update:
    def __init__(
        self,
        data: Path,
        before: Snapshot,
        languages: Mapping[str, Analyzer],
        backend: Backend,
        searched: SearchedFields,
    ) -> None:
        self.before, self.data = before, data
        self.changed, self.has_added = set[str](), False
        self._languages, self._backend, self._searched = languages, backend, searched
        self._writers: dict[str, IndexWriter] = {}
        self._counters = {
            (code, sign): TextCounter(language, collection_folder(data, code) / sign)
            for code, language in languages.items()
            for sign in (ADDED, REMOVED)
        }
        self._catalogues = {c: CatalogueWriter(collection_folder(data, c)) for c in languages}
        self._files = FileIds(data)
        self._tally: Counter[str] = Counter()

    @property
    def changes(self) -> Changes:
        return Changes(**self._tally)

    def add(self, documents: Iterable[Document], prune: Sequence[Path] = ()) -> None:
        """Add or replace documents that have distinct ids and known languages, and delete the
        others that came from the files or folders in `prune`."""
        remaining, seen = map(self._files.named, track(documents, "Indexing")), dict[str, str]()
        clashes, self.has_added = [], True
        while batch := list(islice(remaining, _BATCH)):
            seen.update((document.id, document.path) for document in batch if prune)
            known = self.before.records([document.id for document in batch])
            for document in batch:
                old, new = known.get(document.id, []), self._split(document)
                if old == new:
                    self._tally["unchanged"] += 1
                    continue
                if old and (path := old[0].path) and path != document.path and Path(path).exists():
                    clashes.append((document.id, path))
                self._remove(old)
                self._insert(new)
                self._tally["replaced" if old else "added"] += 1
        if clashes:
            log.warning(
                "ids from other files are replaced (%d), such as %r of %s",
                len(clashes),
                *clashes[0],
            )
        if prune:
            self._prune(prune, seen)

    def delete(self, ids: Iterable[str]) -> None:
        """Ids that are unknown, or that this update has written, are passed over."""
        remaining = iter(ids)
        while batch := list(islice(remaining, _BATCH)):
            for id, records in self.before.records(batch).items():
                if id not in self.changed:
                    self._remove(records)
                    self._files.forget(id)
                    self._tally["deleted"] += 1

    def train(self, texts: Iterable[str], code: str, replace: bool) -> int:
        folder = background_folder(self.data, code) / ADDED
        if replace and folder.exists():
            shutil.rmtree(folder)
        counter = TextCounter(self._languages[code], folder, with_vocabulary=False)
        for text in track(texts, "Counting"):
            counter.add(text)
        counter.save()
        return counter.tokens

    def recount(self, code: str, most: int | None = None) -> int:
        """Replace the collection's statistics by those of its first `most` documents, or all."""
        folder = collection_folder(self.data, code)
        language = self._languages[code].of_format(self.before.format)
        shutil.rmtree(folder, ignore_errors=True)
        counter = TextCounter(language, folder / ADDED)
        reader = self._backend.reader(search_folder(self.data, code), language)
        catalogue = CatalogueWriter(folder)
        for record in track(islice(reader.documents(), most), "Counting"):
            counter.add(record.full_text)
            catalogue.add(record)
        counter.save()
        if self.before.format > 1 and not self._backend.is_attached:
            catalogue.save()
        return counter.tokens

    def drop_strays(self) -> None:
        """Remove the further languages of documents whose first record was lost."""
        readers = [
            self._backend.reader(search_folder(self.data, code), language)
            for code, language in self._languages.items()
        ]
        further = (
            record
            for reader in readers
            for record in reader.documents()
            if (part := Part.of(record)).id != record.id and not part.sections
        )
        strays = list[Document]()
        while batch := list(islice(further, _BATCH)):
            ids = list({Part.of(record).id for record in batch})
            kept = {each.id for reader in readers for each in reader.get(ids)}
            strays += [record for record in batch if Part.of(record).id not in kept]
        self._remove(strays)

    def commit(self) -> None:
        if self._searched != self.before.searched and not self._backend.is_attached:
            self._index_again()
        self._files.save()
        for counter in self._counters.values():
            counter.save()
        for catalogue in self._catalogues.values():
            catalogue.save()
        for code in track(list(self._writers), "Writing"):
            self._writers[code].commit()
            del self._writers[code]
            self._recount_if_mostly_deleted(code)

    def abort(self) -> None:
        for writer in self._writers.values():
            with suppress(Exception):  # the first error is the one to report
                writer.abort()

    def _prune(self, places: Sequence[Path], seen: Mapping[str, str]) -> None:
        """A file that is still there but gave nothing, as after a failed export, keeps its own."""
        read = set(seen.values())

        @cache
        def is_settled(path: str) -> bool:
            is_inside = path and any(map(Path(path).is_relative_to, places))
            return bool(is_inside) and (path in read or not Path(path).exists())

        def is_gone(document: Document) -> bool:
            if document.path.endswith(f"/{document.id}") and not Path(document.path).exists():
                # If the project has moved, a file's id still says where it would be.
                return is_settled(document.path) or is_settled(str(Path(document.id).absolute()))
            return is_settled(document.path)

        stored = track((own[0] for own in self.before.all_records()), "Pruning")
        self.delete([each.id for each in stored if each.id not in seen and is_gone(each)])

    def _split(self, document: Document) -> list[Document]:
        return split(document, self._searched, self._languages)

    def _index_again(self) -> None:
        """Other fields are searched now, so the documents that have them are written anew."""
        for old in track(self.before.all_records(), "Indexing fields"):
            if old[0].id not in self.changed and old != (new := self._split(joined(old))):
                self._remove(old)
                self._insert(new)
                self.has_added = True
        self._searched.save(self.data)

    def _insert(self, records: Sequence[Document]) -> None:
        self.changed.update(record.id for record in records if not Part.of(record).number)
        for record in records:
            self._writer(record).add(record)
            self._counters[record.language or "", ADDED].add(record.full_text)
            self._catalogues[record.language or ""].add(record)

    def _remove(self, records: Sequence[Document]) -> None:
        self.changed.update(record.id for record in records if not Part.of(record).number)
        for record in records:
            self._writer(record).delete(record.id)
            self._counters[record.language or "", REMOVED].add(record.full_text)
            self._catalogues[record.language or ""].delete(record)

    def _writer(self, document: Document) -> IndexWriter:
        code = document.language or ""
        if code not in self._writers:
            folder = search_folder(self.data, code)
            self._writers[code] = self._backend.writer(folder, self._languages[code])
        return self._writers[code]

    def _recount_if_mostly_deleted(self, code: str) -> None:
        """Deleted text is subtracted, not dropped, so now and then the live text is recounted."""
        counts = Counts.load(collection_folder(self.data, code))
        if counts.removed_tokens > counts.tokens:
            self.recount(code)
