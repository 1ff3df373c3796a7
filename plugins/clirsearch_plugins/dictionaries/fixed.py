"""Formats that always hold the same two languages."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import ClassVar

from clirsearch.plugin import DictionaryFormat, Entry, InputFile, Skipped


class FixedPairFormat(DictionaryFormat, ABC):
    languages: ClassVar[tuple[str, str]]

    @abstractmethod
    def entries(self, file: InputFile) -> Iterable[Entry | Skipped]: ...

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        if {source, target} != set(self.languages):
            near, far = self.languages
            raise file.error(f"{self.name} files hold {near}-{far}; pass --from {near} --to {far}")
        for entry in self.entries(file):
            if isinstance(entry, Skipped) or source == self.languages[0]:
                yield entry
            elif not entry.is_alias:
                yield replace(entry, source=entry.target, target=entry.source, reading="")
