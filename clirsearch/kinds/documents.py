"""Formats of the files that hold documents."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar

from clirsearch.document import Document
from clirsearch.files.documents import record_documents
from clirsearch.files.records import Columns, Record
from clirsearch.files.text import InputFile
from clirsearch.kinds.component import Component
from clirsearch.kinds.dictionary import Skipped


class DocumentFormat(Component, ABC):
    """Reads documents from one file format. For a damaged file, raise `file.error(cause, line)`.

    Example:
        >>> class Notes(DocumentFormat):
        ...     name, suffixes = "notes", (".note",)
        ...
        ...     def read(self, file):
        ...         title, _, text = file.text().partition("\\n")
        ...         yield Document("", text, title)
    """

    kind = "document format"
    suffixes: ClassVar[tuple[str, ...]] = ()
    """In lower case, with the dot. Files with one of them are in this format."""
    shared_suffixes: ClassVar[tuple[str, ...]] = ()
    """Such as `.xml`. Files with one of them are in this format if `recognises` says so."""
    precedence: ClassVar[int] = 0
    """Of two formats that fit a file, the higher reads it. The built-in ones are below 0."""

    def recognises(self, file: InputFile) -> bool:
        """Whether the first bytes show this format. It is asked where the suffix does not say."""
        return False

    @abstractmethod
    def read(self, file: InputFile) -> Iterable[Document | Skipped]:
        """The file's documents. One with an empty id is the whole file, and gets the file's id."""


class RecordFormat(DocumentFormat):
    """A format of records with named fields, so that `--column` and `--skip-bad` apply to it.

    Example:
        >>> class Pairs(RecordFormat):
        ...     name, suffixes = "pairs", (".pairs",)
        ...
        ...     def records(self, file, columns):
        ...         for number, line in file.lines():
        ...             yield number, dict(pair.partition("=")[::2] for pair in line.split(";"))
    """

    @abstractmethod
    def records(self, file: InputFile, columns: Columns) -> Iterable[Record]:
        """Each record's line, with its fields by name or the ValueError that says what is wrong."""

    def read(self, file: InputFile) -> Iterable[Document | Skipped]:
        """The records as documents, by the usual names of the columns."""
        columns = Columns({})
        return record_documents(file, self.records(file, columns), columns)
