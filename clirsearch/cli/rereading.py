"""Documents that are needed twice: for a new index's languages, and then to be added."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from clirsearch.values import Document

log = logging.getLogger("clirsearch")
_KEPT_CHARACTERS = 30_000_000  # more are read again, which takes longer but no memory
_DOCUMENT_CHARACTERS = 1_000  # what a document costs beside its content


class Rereading:
    """The warnings of reading come once, with the second use."""

    def __init__(self, read: Callable[[], Iterable[Document]]) -> None:
        self._read = read
        self._kept: list[Document] | None = None
        self._held: list[logging.LogRecord] = []

    def __iter__(self) -> Iterator[Document]:
        kept, self._kept = self._kept, None
        for record in self._held if kept is not None else ():
            log.handle(record)
        yield from self._read() if kept is None else kept

    @contextmanager
    def previewed(self) -> Iterator[Iterator[Document]]:
        log.addFilter(self._hold)
        try:
            yield self._keeping()
        finally:
            log.removeFilter(self._hold)

    def _hold(self, record: logging.LogRecord) -> bool:
        if record.levelno < logging.ERROR:
            self._held.append(record)
        return record.levelno >= logging.ERROR

    def _keeping(self) -> Iterator[Document]:
        kept, size = [], 0
        for document in self._read():
            others = f"{document.fields}{document.translations}"
            size += _DOCUMENT_CHARACTERS + len(document.text) + len(others)
            kept.append(document)
            if size > _KEPT_CHARACTERS:
                kept.clear()
                self._held.clear()
            yield document
        self._kept = kept if size <= _KEPT_CHARACTERS else None
