"""Which of a record's fields are a document's id, text, title, language and date."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from clirsearch import limits
from clirsearch.document import Document, Text
from clirsearch.errors import ConfigError, unknown
from clirsearch.files.cells import cell_text
from clirsearch.files.names import (
    Place,
    keys_by_name,
    language_after,
    language_at_end,
    language_of_tag,
    places,
    places_by_language,
    plain_name,
)
from clirsearch.files.tables import plain_text
from clirsearch.files.text import composed
from clirsearch.text.scripts import has_unspaced
from clirsearch.text.tags import language_code

log = logging.getLogger("clirsearch")

USUAL_NAMES = {
    "id": ("id", "_id", "doc_id", "docid", "docno", "query_id", "qid", "topic_id"),
    "text": ("text", "contents", "content", "body", "query"),
    "title": ("title",),
    "lang": ("lang", "language"),
    "date": ("date",),
}
TOO_DEEP = f"it nests more than {limits.NESTING} deep"
_JOINERS = {"text": "\n", "title": " "}
_SOURCE = "_source"  # where Elasticsearch keeps a document


class _Found(NamedTuple):
    place: Place
    language: str = ""


class _Piece(NamedTuple):
    role: str
    language: str
    text: str


class Columns:
    """Which field is a document's id, text, title, lang and date. Letter case does not count."""

    def __init__(self, chosen: Mapping[str, str | Sequence[str]], needs_id: bool = True) -> None:
        for role in chosen.keys() - USUAL_NAMES.keys():
            raise ConfigError(unknown("column", role, USUAL_NAMES))
        self._chosen = {role: _checked_names(role, names) for role, names in chosen.items()}
        self._unmet = {role: list(own.values()) for role, own in self._chosen.items()}
        self._needs_id, self._has_warned = needs_id, False
        codes = [{n: language_at_end(n) for n in self._chosen.get(role, ())} for role in _JOINERS]
        are_languages = any(len({*own.values()} - {""}) > 1 for own in codes)
        self._languages = codes[0] | codes[1] if are_languages else {}

    @property
    def unmet(self) -> dict[str, str]:
        """For each role, a chosen name that no record has had yet."""
        return {role: names[0] for role, names in self._unmet.items() if names}

    def is_header(self, cells: list[str], strictly: bool = False) -> bool:
        names = set(map(plain_name, cells))

        def has(role: str, plainly: bool = True) -> bool:
            wanted = self._chosen.get(role) or USUAL_NAMES[role]
            return (plainly and not names.isdisjoint(wanted)) or (
                role in _JOINERS and any(language_after(w, n) for w in wanted for n in names)
            )

        has_text = has("text") or (
            "text" not in self._chosen and has("title", plainly="title" in self._chosen)
        )
        return has_text and (has("id") or not (strictly or (self._needs_id and len(cells) == 1)))

    def document(self, record: Any, line: int) -> Document:
        if isinstance(record, ValueError):
            raise record
        if not isinstance(record, dict):
            raise ValueError("expected a JSON object")
        fields = _composed(record, 0)
        found = self._find(fields)
        values = {role: list(_taken(own)) for role, own in found.items()}
        id, lang, date = (_single(role, values[role]) for role in ("id", "lang", "date"))
        pieces = [p for r in _JOINERS for code, each in values[r] for p in _pieces(r, code, each)]
        if self._needs_id and not id:
            raise _lacking("id", record)
        if not values["text"]:
            self._check_title_suffices(pieces, record)
        fields = {key: value for key, value in fields.items() if value not in (None, "")}
        lang, (title, text), others = _by_language(pieces, lang)
        own = (id or str(line), text, title, lang or None, date or None)
        return Document(*own, fields, line=line, translations=others)

    def _find(self, fields: dict[str, Any]) -> dict[str, list[_Found]]:
        keys = keys_by_name(fields)
        found = {
            role: self._find_chosen(fields, role)
            if role in self._chosen
            else [_Found(Place(fields, keys[name])) for name in usual if name in keys][:1]
            for role, usual in USUAL_NAMES.items()
        }
        if found["text"] and found["text"][0].place.above is None and not found["text"][0].language:
            return found
        # The text is nested or in several languages, so the other roles may be too.
        beside = found["text"][0].place.above if found["text"] else None
        beside = beside or (Place(fields, keys[_SOURCE]) if _SOURCE in keys else None)
        for role in (role for role in USUAL_NAMES if not (found[role] or role in self._chosen)):
            homes = [(fields, None), *([(beside.value, beside)] if beside else [])]
            tried = (_named(own, role, n, above) for own, above in homes for n in USUAL_NAMES[role])
            found[role] = next(filter(None, tried), [])
        return found

    def _find_chosen(self, fields: dict[str, Any], role: str) -> list[_Found]:
        found = []
        for name, as_given in self._chosen[role].items():
            own = _named(fields, role, name)
            if own and as_given in self._unmet[role]:
                self._unmet[role].remove(as_given)
            found += [_Found(place, code or self._languages.get(name, "")) for place, code in own]
        return found

    def _check_title_suffices(self, pieces: list[_Piece], record: dict[str, Any]) -> None:
        if not any(each.language or "title" in self._chosen for each in pieces):
            raise _lacking("text", record)
        if not (self._has_warned or "text" in self._chosen):
            self._has_warned = True
            log.warning("a record has only a title; to add a text, pass --column text=NAME")


def _checked_names(role: str, names: str | Sequence[str]) -> dict[str, str]:
    """Each as it is compared, and as it was given."""
    listed = [names] if isinstance(names, str) else names
    if not (listed and isinstance(listed, Sequence) and all(isinstance(n, str) for n in listed)):
        raise ConfigError(f"the column {role} takes a name or a list of names, not {names!r}")
    own = {plain_name(name): name for name in listed}
    if len(own) > 1 and role not in _JOINERS:
        raise ConfigError(
            f"the {role} is one column, not {' and '.join(own.values())};"
            " only text and title can be joined"
        )
    return own


def _named(holder: Any, role: str, name: str, above: Place | None = None) -> list[_Found]:
    if (found := places(holder, name, above)) or role not in _JOINERS:
        return list(map(_Found, found))
    return [_Found(place, code) for code, place in places_by_language(holder, name, above).items()]


def _taken(found: list[_Found]) -> Iterator[tuple[str, Any]]:
    """Each language and value, out of the record. A field has only its first role."""
    for place, language in found:
        if isinstance(place.holder, list) or place.key in place.holder:
            yield language, place.value
            place.remove()


def _single(role: str, values: list[tuple[str, Any]]) -> str:
    if len(values) > 1 or any(isinstance(value, dict | list) for _, value in values):
        raise ValueError(f"its {role} must be text, not a list or an object")
    return plain_text(values[0][1]).strip() if values else ""


def _pieces(role: str, language: str, value: Any) -> Iterator[_Piece]:
    if isinstance(value, list):
        for each in value:
            yield from _pieces(role, language, each)
    elif not isinstance(value, dict):
        text = cell_text(plain_text(value))
        if text.strip() or (text and role == "text" and not language):
            yield _Piece(role, language, text.strip() if role == "title" else text)
    elif "rendered" in value:  # WordPress
        yield from _pieces(role, language, value["rendered"])
    else:
        tags = list(map(plain_name, value))
        codes = [language_of_tag(tag, is_expected=True) for tag in tags]
        if value and not (all(codes) and any(map(language_of_tag, tags))):
            raise ValueError(
                f"its {role} must be text, not an object; name a field in it,"
                f" as in --column {role}=NAME.{next(iter(value)):.50}"
            )
        for code, each in zip(codes, value.values(), strict=True):
            yield from _pieces(role, code, each)


def _by_language(pieces: list[_Piece], tag: str) -> tuple[str, Text, dict[str, Text]]:
    """The document's language, its title and text, and their translations."""

    def joined(*languages: str) -> Text:
        own = [each for each in pieces if each.language in languages]
        return Text(**{r: j.join(p.text for p in own if p.role == r) for r, j in _JOINERS.items()})

    codes = list(dict.fromkeys(each.language for each in pieces if each.language))
    if not codes:
        return tag, joined(""), {}
    unmarked = "".join(joined("")).strip()
    if not (tag and (unmarked or language_code(tag) in codes)):
        # What names no language goes with the first language that is written like it.
        alike = (c for c in codes if has_unspaced("".join(joined(c))) == has_unspaced(unmarked))
        tag = next(alike, codes[0]) if unmarked else codes[0]
    main = language_code(tag)
    return tag, joined("", main), {code: joined(code) for code in codes if code != main}


def _lacking(role: str, record: dict[str, Any]) -> ValueError:
    names = ", ".join(
        f"{key}.{inner}" if inner else key
        for key, value in record.items()
        for inner in (value if value and isinstance(value, dict) else [""])
    )
    return ValueError(f"it has no {role}; pass --column {role}=NAME (it has: {names:.200})")


def _composed(value: Any, depth: int) -> Any:
    """JSON's escapes get past the normalising of the file's text."""
    if depth > limits.NESTING:
        raise ValueError(TOO_DEEP)
    if isinstance(value, dict):
        return {composed(key): _composed(each, depth + 1) for key, each in value.items()}
    if isinstance(value, list):
        return [_composed(each, depth + 1) for each in value]
    return composed(value) if isinstance(value, str) else value
