"""Dictionary formats, and the published dictionaries that `dict install` knows."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Literal

from clirsearch.errors import ConfigError
from clirsearch.files.text import InputFile
from clirsearch.kinds.component import Component

Rule = Literal["", "pin", "block", "keep"]


@dataclass(slots=True)
class Entry:
    """A word and one of its translations."""

    source: str
    target: str
    weight: float = 1.0
    """How much the file speaks for the pair. The weights of a repeated pair add up."""
    is_name: bool = False
    is_alias: bool = False
    """`source` is only another spelling: it is looked up, but never offered."""
    reading: str = ""
    """The source's sound: pinyin without tones, or kana."""
    rule: Rule = ""


@dataclass(frozen=True, slots=True)
class Skipped:
    """An entry that gives no pair. Reasons are counted, so keep them general."""

    reason: str


class DictionaryFormat(Component, ABC):
    """Reads one file format. For a damaged file, raise `file.error(cause, line)`.

    Example:
        >>> class Arrows(DictionaryFormat):
        ...     name = "arrows"
        ...
        ...     def recognises(self, file):
        ...         return file.suffix == ".arrows"
        ...
        ...     def read(self, file, source, target):
        ...         for _, line in file.lines():
        ...             left, arrow, right = line.strip().partition(" -> ")
        ...             yield Entry(left, right) if arrow else Skipped("no arrow")
    """

    kind = "dictionary format"
    suffixes: ClassVar[tuple[str, ...]] = ()
    """Those by which `dict export` chooses this format."""
    is_glossary: ClassVar[bool] = True
    """It holds a user's own terms, which outrank the dictionaries, and not a general dictionary."""

    @abstractmethod
    def recognises(self, file: InputFile) -> bool:
        """Whether the file's name or first bytes show that it is in this format."""

    @abstractmethod
    def read(self, file: InputFile, source: str, target: str) -> Iterable[Entry | Skipped]:
        """The file's pairs from `source` to `target`, the likelier translations first."""

    def write(self, entries: Iterable[Entry], source: str, target: str) -> Iterable[str]:
        """A text that `read` gives the same pairs for. A source's entries come together."""
        raise ConfigError(f"the format {self.name!r} cannot be written; try tsv, csv, tbx or solr")


@dataclass(frozen=True)
class PublishedDictionary:
    """Where to find a dictionary, and under what licence."""

    name: str
    source: str
    target: str
    format: str
    licence: str
    url: str
    system_paths: tuple[Path, ...] = ()
    debian_package: str = ""
    automatic: bool = False
    """It comes with a dependency, so it is compiled on first use."""

    @property
    def description(self) -> str:
        return f"{self.source}-{self.target}, {self.licence}"
