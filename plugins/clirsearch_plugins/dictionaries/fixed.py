"""Formats that always hold the same two languages."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import ClassVar

from clirsearch.plugin import DictionaryFormat, Entry, InputFile, Skipped, language_code


class FixedPairFormat(DictionaryFormat, ABC):
    is_glossary = False
    languages: ClassVar[tuple[str, str]]

    @abstractmethod
    def entries(self, file: InputFile) -> Iterable[Entry | Skipped]: ...

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        if {source, target} != set(self.languages):
            near, far = self.languages
            raise file.error(f"{self.name} files hold {near}-{far}; pass --from {near} --to {far}")
        if source == self.languages[0]:
            yield from self.entries(file)
            return
        for entry in self.entries(file):
            if isinstance(entry, Skipped) or not entry.is_alias:
                yield directed(entry, *self.languages, source, target)


def directed(
    entry: Entry | Skipped, near: str | None, far: str | None, source: str, target: str
) -> Entry | Skipped:
    """An entry from `source` to `target`, of a file that says that it runs from `near` to `far`."""
    near, far = (tag and language_code(tag) for tag in (near, far))
    if isinstance(entry, Skipped) or ((near or source) == source and (far or target) == target):
        return entry
    if (near or target) == target and (far or source) == source:
        return replace(entry, source=entry.target, target=entry.source, reading="")
    return Skipped(f"from {near or 'another language'} to {far or 'another language'}")
