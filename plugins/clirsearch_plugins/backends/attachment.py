"""How the configuration describes an index that someone else built."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

from clirsearch.plugin import (
    Alternative,
    Boolean,
    ConfigError,
    Document,
    Filters,
    IndexReader,
    QueryError,
    Ranking,
    Selected,
    Selection,
    boosts_by_field,
    unknown,
)

INDEXES_HELP = "for each language, a table of index, fields, id, title, text, filter and returned"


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
    returned: Sequence[str] | None = None
    """The stored fields that go out beside the id, title and text. None is all of them.
    A dot goes into an object, and `*` stands for any characters."""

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
            if key == "returned":
                if not (isinstance(value, list) and all(isinstance(e, str) and e for e in value)):
                    raise ConfigError(f'{where}: returned must be a list such as ["url", "price"]')
            elif key not in ("fields", "filter") and not isinstance(value, str):
                raise ConfigError(f"{where}: {key} must be text")
        return cls(language, **{**table, "fields": boosts_by_field(table["fields"])})

    @property
    def shown(self) -> list[str]:
        """The fields that make a document's text."""
        return [self.text] if self.text else [name for name in self.fields if name != self.title]

    def needed(self) -> list[str] | None:
        """The stored fields to ask the engine for. None is all of them."""
        if self.returned is None:
            return None
        return sorted({self.id, self.title, *self.shown, *self.returned} - {""})

    def is_returned(self, name: str) -> bool:
        """Whether `returned` names the field, or an object or field that it lies within."""
        return self.returned is None or any(
            fnmatchcase(f"{name}.", f"{each.replace('[', '[[]')}.*") for each in self.returned
        )

    def check_facets(self, names: Iterable[str]) -> None:
        """Raise `QueryError` for a facet that would give out what `returned` keeps in."""
        for name in names:
            if not self.is_returned(name):
                raise QueryError(f"the field {name!r} is not in `returned`, so it has no facet")

    def document(self, id: object, stored: Mapping[str, Any]) -> Document:
        # A field and its sub-field, such as `body.stemmed`, have the same text.
        texts = dict.fromkeys(stored_text(stored, name) for name in self.shown)
        used = {*self.shown, self.title, self.id}
        others = self._returned({n: _plain(value) for n, value in stored.items() if n not in used})
        text, title = "\n".join(filter(None, texts)), stored_text(stored, self.title)
        return Document(str(id), text, title, self.language, fields=others)

    def _returned(self, value: Any, path: str = "") -> Any:
        """The parts of an object, or of a list of objects, that may go out."""
        if isinstance(value, list):
            return list(filter(None, (self._returned(each, path) for each in value)))
        kept = {}
        for key, each in value.items() if isinstance(value, dict) else ():
            if self.is_returned(path + key):
                kept[key] = each
            elif inner := self._returned(each, f"{path}{key}."):
                kept[key] = inner
        return kept


def exposure_warnings(indexes: Mapping[str, Any]) -> list[str]:
    """For `Backend.serving_warnings`: the attached indexes that give out all that they store."""
    tables = [
        f"[backend.indexes.{language}]"
        for language, table in indexes.items()
        if isinstance(table, dict) and "returned" not in table
    ]
    advice = 'name those that may in returned = ["url", "price"], or allow all with ["*"]'
    return [f"every stored field of {', '.join(tables)} goes out; {advice}"] if tables else []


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


def stored_text(stored: Any, name: str) -> str:
    """A field's text. In `author.name` the dot goes into an object; `body.stemmed` is `body`."""
    if isinstance(stored, list):
        return "\n".join(filter(None, (stored_text(each, name) for each in stored)))
    if not isinstance(stored, Mapping):
        return "" if stored is None else str(stored)
    if name in stored:
        return stored_text(stored[name], "")
    heads = (key for key in stored if name.startswith(f"{key}."))  # a key may hold dots itself
    return "\n".join(filter(None, (stored_text(stored[k], name[len(k) + 1 :]) for k in heads)))


def _plain(value: Any) -> Any:
    """Whoosh stores any Python object, and a hit must go into JSON."""
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return value if isinstance(value, str | int | float | None) else str(value)
