"""How the configuration describes an index that someone else built."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from clirsearch.plugin import (
    Alternative,
    Boolean,
    ConfigError,
    Document,
    Filters,
    IndexReader,
    Ranking,
    Selected,
    Selection,
    boosts_by_field,
    unknown,
)

INDEXES_HELP = "for each language, a table of index, fields, id, title, text and filter"


@dataclass(frozen=True)
class Attachment:
    language: str
    index: str
    fields: Mapping[str, float]
    """The fields to search, with their boosts."""
    id: str = ""
    title: str = "title"
    text: str = ""
    """The stored field to show. By default, all searched ones but the title."""
    filter: Any = None

    @classmethod
    def of(cls, indexes: Mapping[str, Any], language: str) -> "Attachment | None":
        where = f"[backend.indexes.{language}]"
        if not indexes:
            raise ConfigError(
                f"no index is attached; add {where} with index and fields to clirsearch.toml"
            )
        if (table := indexes.get(language)) is None:
            return None
        if not (isinstance(table, dict) and table.get("index") and table.get("fields")):
            raise ConfigError(f'{where} needs index = "..." and fields = ["title^2", "body"]')
        valid = set(cls.__annotations__) - {"language"}
        for key, value in table.items():
            if key not in valid:
                raise ConfigError(f"{where}: {unknown('key', key, valid)}")
            if key not in ("fields", "filter") and not isinstance(value, str):
                raise ConfigError(f"{where}: {key} must be text")
        return cls(language, **{**table, "fields": boosts_by_field(table["fields"])})

    def document(self, id: object, stored: Mapping[str, Any]) -> Document:
        shown = [self.text] if self.text else [name for name in self.fields if name != self.title]
        texts = (_text(stored, name) for name in shown)
        used = {*shown, self.title, self.id}
        others = {name: _plain(value) for name, value in stored.items() if name not in used}
        text, title = "\n".join(filter(None, texts)), _text(stored, self.title)
        return Document(str(id), text, title, self.language, fields=others)


class NoDocuments(IndexReader):
    """A language that is only typed in."""

    def count(self) -> int:
        return 0

    def search(self, query: Boolean, limit: int, filters: Filters) -> Ranking:
        return Ranking((), 0)

    def select(self, query: Boolean | None, limit: int, selection: Selection) -> Selected:
        return Selected((), 0)

    def field_names(self) -> set[str]:
        return set()

    def holding(self, alternatives: Sequence[Alternative]) -> list[int]:
        return [0] * len(alternatives)

    def get(self, ids: Sequence[str]) -> list[Document]:
        return []

    def documents(self) -> Iterator[Document]:
        return iter(())


def _text(stored: Any, name: str) -> str:
    """A field's text. In `author.name` the dot goes into an object; `body.stemmed` is `body`."""
    if isinstance(stored, list):
        return "\n".join(_text(each, name) for each in stored)
    if not isinstance(stored, Mapping):
        return "" if stored is None else str(stored)
    head, _, rest = (name, "", "") if name in stored else name.partition(".")
    return _text(stored.get(head), rest)


def _plain(value: Any) -> Any:
    """Whoosh stores any Python object, and a hit must go into JSON."""
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return value if isinstance(value, str | int | float | None) else str(value)
