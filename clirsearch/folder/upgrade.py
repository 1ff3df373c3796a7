"""Rebuilds a folder of an older format from its stored documents."""

import logging
import tempfile
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path

from clirsearch import limits
from clirsearch.errors import ConfigError
from clirsearch.folder.analyzer import Analyzer
from clirsearch.folder.catalogue.segments import CatalogueWriter
from clirsearch.folder.config import FORMAT
from clirsearch.folder.generations import State, next_generation
from clirsearch.folder.revision import Follower, Revision
from clirsearch.folder.snapshot import Snapshot, collection_folder, search_folder
from clirsearch.kinds.backend import Backend, IndexReader, document_from_json, document_to_json
from clirsearch.progress import track
from clirsearch.statistics.counter import TextCounter
from clirsearch.statistics.counts import ADDED
from clirsearch.values import Document

log = logging.getLogger("clirsearch")


def upgrade(
    folder: Path,
    configured: Collection[str],
    analyzer: Callable[[str], Analyzer],
    backend: Backend,
    follower: Follower,
) -> bool:
    """Bring the folder to the current format in one commit. The caller holds the write lock.

    Args:
        folder: The index folder.
        configured: The codes of its languages. Any other that has documents is rebuilt too, or it
            would be read wrongly once it is put back.
        analyzer: Gives a code's analyzer.
        backend: The folder's back end.
        follower: Is called before the commit.

    Returns:
        Whether the folder had an older format.
    """
    state = State.read(folder)
    if state.format == FORMAT:
        return False
    indexed = state.languages("search")
    codes = sorted({*configured, *indexed, *state.languages("collection")})
    try:
        languages = {code: analyzer(code) for code in codes}
    except ConfigError as error:
        raise ConfigError(f"{folder} cannot be upgraded without its languages: {error}") from error
    readers = Snapshot.open(folder, languages, backend).readers
    log.info("Upgrading %s from format %d to %d.", folder, state.format, FORMAT)
    recounted = tuple(f"{code}/collection/" for code in codes)
    with next_generation(folder, backend.name, without=recounted, format=FORMAT) as data:
        for code, language in languages.items():
            counter = TextCounter(language, collection_folder(data, code) / ADDED)
            if backend.is_attached:
                sample = islice(readers[code].documents(), limits.SAMPLE_DOCUMENTS)
                for document in track(sample, f"Counting {code}"):
                    counter.add(document.full_text)
            elif code in indexed:
                _rebuild(readers[code], data, language, backend, counter)
            counter.save()
        follower(Revision(data, {code: languages[code] for code in configured}, backend))
    return True


def _rebuild(
    old: IndexReader, data: Path, language: Analyzer, backend: Backend, counter: TextCounter
) -> None:
    total, folder = old.count(), search_folder(data, language.name)
    catalogue = CatalogueWriter(collection_folder(data, language.name))
    with _set_aside(track(old.documents(), f"Reading {language.name}", total), folder) as documents:
        writer = backend.fresh_writer(folder, language)
        try:
            for document in track(documents, f"Upgrading {language.name}", total):
                writer.add(document)
                counter.add(document.full_text)
                catalogue.add(document)
            writer.commit()
            catalogue.save()
        except BaseException:
            with suppress(Exception):  # the first error is the one to report
                writer.abort()
            raise


@contextmanager
def _set_aside(documents: Iterable[Document], beside: Path) -> Iterator[Iterator[Document]]:
    """All are read before any is deleted, since a back end's reader may see its writer's work."""
    with tempfile.TemporaryFile(dir=beside.parent) as file:
        file.writelines(f"{document_to_json(each)}\n".encode() for each in documents)
        file.seek(0)
        yield (document_from_json(line.decode()) for line in file)
