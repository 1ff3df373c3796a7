"""Reads the formats in which programs keep their interface strings."""

import json
import re
import struct
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree

from clirsearch.errors import import_extra

Messages = dict[str, str]
"""Strings under ids that are the same in every language."""
Pair = tuple[str, str]
"""A translation and its English."""

_PAK_HEADER, _PAK_ENTRY = struct.Struct("<IB3xHH"), struct.Struct("<HI")
_PAK_VERSION, _PAK_UTF8 = 5, 1
_PROPERTY = re.compile(r"^[ \t]*([^#!\s=][^\s=]*)[ \t]*=[ \t]*(.*)", re.MULTILINE)
_ENTITY = re.compile(r"""<!ENTITY\s+(\S+)\s+(["'])(.*?)\2""", re.DOTALL)
_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|(.))")
_SCRIPT_TOKEN = re.compile(
    r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|[\w$]+|\S""",
    re.DOTALL,
)
_CALL = re.compile(r"""localize2?\((\d+), (["'])((?:\\.|[^\\])*?)\2""")
_QUOTES = "\"'`"
_CLDR_NAMES = {"language", "territory", "script", "exemplarCity", "displayName", "month", "day"}
_CLDR_SHORT = {"narrow", "short", "abbreviated"}


def paired(translated: Mapping[str, str], english: Mapping[str, str]) -> list[Pair]:
    return [(text, english[key]) for key, text in translated.items() if key in english]


def read_pak(data: bytes) -> Messages:
    """Chromium's resource packs. Compressed resources are whole pages, and are left out."""
    version, encoding, size, aliases = _PAK_HEADER.unpack_from(data)
    if (version, encoding) != (_PAK_VERSION, _PAK_UTF8):
        raise ValueError(f"cannot read a resource pack of version {version}, encoding {encoding}")
    end = _PAK_HEADER.size + (size + 1) * _PAK_ENTRY.size
    entries = list(_PAK_ENTRY.iter_unpack(data[_PAK_HEADER.size : end]))
    texts = [data[start:stop] for (_, start), (_, stop) in pairwise(entries)]
    places = [(key, place) for place, (key, _) in enumerate(entries[:-1])]
    places += struct.iter_unpack("<HH", data[end : end + 4 * aliases])
    messages = {}
    for key, place in places:
        with suppress(UnicodeDecodeError):
            messages[str(key)] = texts[place].decode()
    return messages


def read_gettext(data: bytes, is_compiled: bool) -> list[Pair]:
    """The finished translations of a `.po` or `.mo` file. Of plurals, the first form."""
    polib = import_extra("polib", "lexicons")
    entries = polib.mofile(data) if is_compiled else polib.pofile(data.decode(errors="replace"))
    return [
        (entry.msgstr or entry.msgstr_plural[0], entry.msgid)
        for entry in entries.translated_entries()
    ]


def read_fluent(text: str) -> Messages:
    """Each message and attribute, with the default variant wherever there is a choice."""
    messages = {}
    for entry in import_extra("fluent.syntax", "lexicons").parse(text, with_spans=False).body:
        if type(entry).__name__ == "Message":
            if entry.value:
                messages[entry.id.name] = _fluent_text(entry.value)
            for each in entry.attributes:
                messages[f"{entry.id.name}.{each.id.name}"] = _fluent_text(each.value)
    return messages


def _fluent_text(pattern: Any) -> str:
    def part(element: Any) -> str:
        if not hasattr(element, "expression"):
            return str(element.value)
        variants = getattr(element.expression, "variants", ())
        return next((_fluent_text(each.value) for each in variants if each.default), "{0}")

    return "".join(map(part, pattern.elements))


def read_properties(text: str) -> Messages:
    joined = re.sub(r"\\\n\s*", "", text)
    return {key: _unescaped(value) for key, value in _PROPERTY.findall(joined)}


def read_dtd(text: str) -> Messages:
    return {key: value for key, _, value in _ENTITY.findall(text)}


def read_script(text: str) -> Messages:
    """The strings that a JavaScript or JSON file gives names to, by their path of names."""
    tokens = [t for t in _SCRIPT_TOKEN.findall(text) if not t.startswith(("//", "/*"))]
    tokens = [token for token in tokens if token not in "[]"]  # messages["name"] = "text"
    messages, path = {}, list[str]()
    for before, sign, token in zip(["", "", *tokens], ["", *tokens], tokens, strict=False):
        name = before.strip(_QUOTES) if sign in (":", "=") else ""
        if token == "{":
            path.append(name if sign == ":" or name.isalpha() else "")  # not `de_DE_default = {`
        elif token == "}":
            path = path[:-1]
        elif name and token[0] in _QUOTES:
            messages[".".join(filter(None, [*path, name]))] = _unescaped(token[1:-1])
    return messages


def read_json(text: str) -> Messages:
    """The strings of nested JSON objects, by their path of names."""

    def leaves(value: Any, path: str) -> Iterator[tuple[str, str]]:
        if isinstance(value, str):
            yield path[1:], value
        elif isinstance(value, dict):
            for name, each in value.items():
                yield from leaves(each, f"{path}.{name}")

    return dict(leaves(json.loads(text), ""))


def read_list(text: str) -> Messages:
    """The strings of the first JSON list that a script assigns, by their places."""
    items, _ = json.JSONDecoder().raw_decode(text, text.index("=[") + 1)
    return {str(place): item for place, item in enumerate(items) if item}


def read_calls(text: str) -> Messages:
    """The strings of a script's calls such as `localize(7, "Find")`, by their numbers."""
    return {number: _unescaped(string) for number, _, string in _CALL.findall(text)}


def read_cldr(data: bytes) -> Messages:
    """The full names of languages, places, currencies, units, months and days."""
    return dict(_cldr_names(ElementTree.fromstring(data), ""))


def _cldr_names(parent: ElementTree.Element, path: str) -> Iterator[tuple[str, str]]:
    for element in parent:
        kind = element.get("type", "")
        is_other_calendar = element.tag == "calendar" and kind != "gregorian"
        if kind in _CLDR_SHORT or is_other_calendar or {"alt", "count"} & element.attrib.keys():
            continue
        own = f"{path}/{element.tag}:{kind}"
        if element.text and element.tag in _CLDR_NAMES:
            yield own, element.text
        elif element.tag == "zone":  # English names a city only where the zone's id does not
            yield f"{own}/exemplarCity:", kind.rpartition("/")[2].replace("_", " ")
        yield from _cldr_names(element, own)


def _unescaped(text: str) -> str:
    def plain(escape: re.Match[str]) -> str:
        if digits := escape[1] or escape[2]:
            return chr(int(digits, 16))
        return " " if escape[3] in "nrt" else escape[3]

    halves = _ESCAPE.sub(plain, text).encode("utf-16", "surrogatepass")
    return halves.decode("utf-16", "ignore")
