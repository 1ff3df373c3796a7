"""Tables of word weights, which are computed from text where dictionaries are written by people."""

import gzip
import zlib
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple

from clirsearch.errors import StorageError, check_format
from clirsearch.files.home import data_home
from clirsearch.files.output import replacing, writing
from clirsearch.kinds.language import Language

FORMAT = 1
SUFFIX = ".tsv.gz"
Kind = Literal["sentence-model", "interface-strings", "learned"]
KINDS: tuple[Kind, ...] = ("sentence-model", "interface-strings", "learned")
"""From the least trusted to the most. A kind is also its candidates' origin."""


class Row(NamedTuple):
    """How often a word or phrase was seen translated as `text`."""

    term: str
    """What its forms have in common: see `table_term`."""
    key: str
    """Its normalised spelling."""
    text: str
    count: float  # type: ignore[assignment]


def table_term(text: str, language: Language) -> str:
    return " ".join(language.terms(text)) if language.spaced else language.normalize(text)


def table_folders() -> list[Path]:
    """The user's own tables go before those that come with the package."""
    return [data_home() / "tables", Path(__file__).with_name("tables")]


class Table(ABC):
    """One kind of evidence, from one language into another. It serves many threads."""

    kind: Kind
    source: str
    target: str

    @abstractmethod
    def rows(self, term: str) -> list[Row]: ...

    @abstractmethod
    def starting(self, prefix: str) -> Iterator[Row]:
        """The rows whose terms start with `prefix`, in the order of their terms."""

    def has_prefix(self, prefix: str) -> bool:
        return any(self.starting(prefix))


class FileTable(Table):
    """`SOURCE-TARGET.KIND.tsv.gz`: a line of `# format N`, then sorted lines of a term, a key
    (empty if it is the term) and each translation with its count. It is read on first use."""

    def __init__(self, path: Path, kind: Kind, source: str, target: str) -> None:
        self._path, self.kind, self.source, self.target = path, kind, source, target

    @classmethod
    def find(cls, folders: Sequence[Path], source: str, target: str) -> Iterator["FileTable"]:
        """Of each kind, the table in the first folder that has one."""
        for kind in KINDS:
            paths = (folder / f"{source}-{target}.{kind}{SUFFIX}" for folder in folders)
            if path := next(filter(Path.exists, paths), None):
                yield cls(path, kind, source, target)

    @staticmethod
    def write(folder: Path, kind: Kind, source: str, target: str, rows: Iterable[Row]) -> Path:
        lines = [f"# format {FORMAT}"]
        ordered = sorted(rows, key=lambda row: (f"{row.term}\t", row.key, -row.count, row.text))
        for (term, key), own in groupby(ordered, key=lambda row: row[:2]):
            cells = (cell for row in own for cell in (row.text, f"{row.count:.3g}"))
            lines.append("\t".join([term, "" if key == term else key, *cells]))
        path = folder / f"{source}-{target}.{kind}{SUFFIX}"
        with writing(path), replacing(path) as draft:
            draft.write_bytes(gzip.compress("\n".join(lines).encode(), mtime=0))
        return path

    def rows(self, term: str) -> list[Row]:
        return list(self.starting(f"{term}\t")) if self.has_prefix(f"{term}\t") else []

    def has_prefix(self, prefix: str) -> bool:
        wanted, lines = prefix.encode(), self._lines
        row = bisect_left(lines, wanted)
        return row < len(lines) and lines[row].startswith(wanted)

    def starting(self, prefix: str) -> Iterator[Row]:
        wanted, lines = prefix.encode(), self._lines
        row = bisect_left(lines, wanted)
        while row < len(lines) and lines[row].startswith(wanted):
            term, key, *cells = lines[row].decode().split("\t")
            for text, count in zip(cells[0::2], cells[1::2], strict=True):
                yield Row(term, key or term, text, float(count))
            row += 1

    @cached_property
    def _lines(self) -> list[bytes]:
        return _read(self._path, self._path.stat().st_mtime_ns)


@lru_cache(maxsize=64)
def _read(path: Path, version: int) -> list[bytes]:
    """Kept for the process, since every commit opens the lexicon anew."""
    try:
        header, *lines = gzip.decompress(path.read_bytes()).split(b"\n")
        check_format(int(header.removeprefix(b"# format ")), FORMAT, path)
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise StorageError(f"the table {path} is damaged ({error}); build it again") from error
    return lines
