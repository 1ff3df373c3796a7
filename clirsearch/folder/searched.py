"""The fields that are searched beside a document's title and text."""

import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from clirsearch.document import Document
from clirsearch.errors import StorageError, check_format
from clirsearch.files.output import write_text
from clirsearch.kinds.selection import by_path, label

RECORD_MARK = "\x1f"  # what follows the document's id in a record's
_NAME, _FORMAT = "searched.json", 1
_MOST_REPEATS = 5  # BM25 gains little from more


@dataclass(frozen=True)
class SearchedFields:
    """A field such as `name_zh` is searched only in its language, and `name` stands for it too.

    `id` is the document's id, unless a field has that name."""

    boosts: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def stored(cls, data: Path) -> "SearchedFields":
        """Those with which a generation's documents were indexed."""
        if not (path := data / _NAME).exists():
            return cls()
        try:
            stored = json.loads(path.read_bytes())
        except ValueError as error:
            raise StorageError(f"{_NAME} is damaged; run: clirsearch check --repair") from error
        check_format(stored["format"], _FORMAT, path)
        return cls(stored["boosts"])

    def save(self, data: Path) -> None:
        write_text(data / _NAME, json.dumps({"format": _FORMAT, "boosts": dict(self.boosts)}))

    def texts(self, document: Document, codes: Collection[str]) -> list[tuple[str, float]]:
        """What is searched in the document's own language, with each boost."""
        found = self._found(document, codes)
        return [(text, boost) for code, _, text, boost in found if code in ("", document.language)]

    def lines(self, document: Document, codes: Collection[str]) -> list[str]:
        """What a back end gets. It knows no boosts, so a text is repeated instead."""
        return [
            text
            for text, boost in self.texts(document, codes)
            for _ in range(min(max(round(boost), 1), _MOST_REPEATS))
        ]

    def languages(self, document: Document, codes: Collection[str]) -> list[str]:
        return [code for code, *_ in self._found(document, codes) if code]

    def own_text(self, document: Document, codes: Collection[str]) -> str:
        """Of the fields that are in the document's language alone."""
        found = self._found(document, codes)
        return "\n".join(text for code, _, text, _ in found if code == document.language)

    def parallel(self, document: Document, near: str, far: str) -> list[tuple[str, str]]:
        """The texts of the fields that the document has in both languages."""
        texts = {(code, base): text for code, base, text, _ in self._found(document, (near, far))}
        return [
            (text, texts[far, base])
            for (code, base), text in texts.items()
            if code == near and (far, base) in texts
        ]

    def _found(
        self, document: Document, codes: Collection[str]
    ) -> Iterator[tuple[str, str, str, float]]:
        """Each field's language if it has one, its name without that, its text and its boost."""
        own = {"id": document.id.partition(RECORD_MARK)[0]}
        for name, value in {**own, **by_path(document.fields)}.items() if self.boosts else ():
            base, _, code = name.rpartition("_")
            base, code = (base, code) if base and code in codes else (name, "")
            if (boost := self.boosts.get(name) or self.boosts.get(base)) and (text := _text(value)):
                yield code, base, text, boost


def _text(value: object) -> str:
    values = value if isinstance(value, list | tuple) else [value]
    return "; ".join(label(each) for each in values if isinstance(each, str | int | float))
