"""Tables of word weights, which are computed from text where dictionaries are written by people."""

import gzip
import struct
import zlib
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from clirsearch.errors import StorageError, check_format
from clirsearch.files.home import data_home
from clirsearch.files.output import replacing, writing
from clirsearch.kinds.language import Language

FORMAT = 1
SUFFIX = ".tsv.gz"
_BLOCK = 1024  # bytes; a search splits a block into lines, and a start finds each block's first
_WORTH_KEEPING = 100_000  # bytes of text; less is unpacked at once
LEARNED, SHOP_TERMS = "learned", "shop-terms"
KINDS = (
    *("open-dictionaries", "translation-graph", "wiktionary-senses", "wordnets"),
    *("related-languages", "everyday-names", "keywords", "interface-strings", "sentence-model"),
    *(SHOP_TERMS, LEARNED),
)
"""The kinds of evidence that a strategy's `tables` may name. Each is its candidates' origin."""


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
    """Where the user's own tables and the installed shop terms are."""
    return [data_home() / "tables"]


class Table(ABC):
    """One kind of evidence, from one language into another. It serves many threads."""

    kind: str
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

    def __init__(self, path: Path, kind: str, source: str, target: str) -> None:
        self._path, self.kind, self.source, self.target = path, kind, source, target

    @classmethod
    def find(cls, folders: Sequence[Path], source: str, target: str) -> Iterator["FileTable"]:
        """Of each kind, the table in the first folder that has one."""
        for kind in KINDS:
            paths = (folder / f"{source}-{target}.{kind}{SUFFIX}" for folder in folders)
            if path := next(filter(Path.exists, paths), None):
                yield cls(path, kind, source, target)

    @staticmethod
    def write(folder: Path, kind: str, source: str, target: str, rows: Iterable[Row]) -> Path:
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
        return list(self.starting(f"{term}\t"))

    def has_prefix(self, prefix: str) -> bool:
        return any(self._lines.starting(prefix.encode()))

    def starting(self, prefix: str) -> Iterator[Row]:
        for line in self._lines.starting(prefix.encode()):
            term, key, *cells = line.decode().split("\t")
            for text, count in zip(cells[0::2], cells[1::2], strict=True):
                yield Row(term, key or term, text, float(count))

    @cached_property
    def _lines(self) -> "_SortedLines":
        return _read(self._path, self._path.stat().st_mtime_ns)


class _SortedLines:
    """A text that is split only where it is searched."""

    def __init__(self, text: bytes, start: int) -> None:
        self._blocks: list[bytes] = []
        self._split: dict[int, list[bytes]] = {}
        while start < len(text):
            end = text.find(b"\n", start + _BLOCK) % (len(text) + 1)
            self._blocks.append(text[start:end])
            start = end + 1

    def starting(self, prefix: bytes) -> Iterator[bytes]:
        for block in range(max(bisect_left(self._blocks, prefix) - 1, 0), len(self._blocks)):
            if not (lines := self._split.get(block)):
                lines = self._split[block] = self._blocks[block].split(b"\n")
            for line in lines[bisect_left(lines, prefix) :]:
                if not line.startswith(prefix):
                    return
                yield line


@lru_cache(maxsize=64)
def _read(path: Path, version: int) -> _SortedLines:
    """Kept for the process, since a commit may open the lexicon anew."""
    try:
        text = _unpacked(path)
        header = text[:_BLOCK].partition(b"\n")[0]
        check_format(int(header.removeprefix(b"# format ")), FORMAT, path)
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise StorageError(f"the table {path} is damaged ({error}); build it again") from error
    return _SortedLines(text, len(header) + 1)


def _unpacked(path: Path) -> bytes:
    """A large table's text is kept in the cache. A gzip file ends with its checksum and size."""
    packed, copy = path.read_bytes(), data_home() / "cache" / path.stem
    with suppress(OSError):
        text = copy.read_bytes()
        if packed.endswith(struct.pack("<II", zlib.crc32(text), len(text))):
            return text
    text = gzip.decompress(packed)
    if len(text) >= _WORTH_KEEPING:
        with suppress(OSError), replacing(copy) as draft:  # a read-only home costs only time
            draft.write_bytes(text)
    return text
