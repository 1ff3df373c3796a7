"""Compiled gettext catalogues. `gettext` itself drops the original of a plural, and lists none."""

import re
import struct
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from unicodedata import normalize

from clirsearch.plugin import DictionaryFormat, Entry, InputFile, Skipped, language_code
from clirsearch_plugins.dictionaries.fixed import directed
from clirsearch_plugins.dictionaries.po import header_languages, without_access_key

_BYTE_ORDERS = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}
_SUFFIXES = (".mo", ".gmo")
_NEWEST_REVISION = 1
_MOST_OVERLAP = 4  # strings may share bytes, but not add up to this many times the file
_DAMAGED = "the catalogue is damaged or cut short; compile it again with msgfmt"
_ABOUT_TRANSLATORS = re.compile(r"translator[-_ ]credits|Your (names|emails)")


class Mo(DictionaryFormat):
    """A compiled gettext catalogue, or a folder of them. Its originals are taken as English."""

    name = "mo"

    def recognises(self, file: InputFile) -> bool:
        with file.open() as stream:
            return stream.read(4) in _BYTE_ORDERS or file.suffix in _SUFFIXES

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        if not file.path.is_dir():
            yield from _catalogue(file, "en" if "en" in (source, target) else None, source, target)
            return
        paths = [
            path
            for path in sorted(file.path.rglob("*"))
            if path.suffix.lower() in _SUFFIXES
            and path.is_file()
            and not path.name.startswith(".")
            and _locale(path) in (None, source, target)
        ]
        if not paths:
            raise file.error(f"this folder holds no .mo catalogue for {source} or {target}")
        for path in paths:
            yield from _catalogue(replace(file, path=path), "en", source, target)


def _locale(path: Path) -> str | None:
    """The language in `de/LC_MESSAGES/name.mo`."""
    folder = path.absolute().parent
    tag = re.match("[A-Za-z]+", folder.parent.name) if folder.name == "LC_MESSAGES" else None
    return language_code(tag[0]) if tag else None


def _catalogue(
    file: InputFile, original: str | None, source: str, target: str
) -> Iterator[Entry | Skipped]:
    messages = dict(_messages(file))
    header = messages.pop(b"", b"").decode("latin-1")
    near, far = header_languages(header, original)
    declared = re.search(r"charset=(?!CHARSET)([\w.:-]+)", header)
    encoding = file.encoding or (declared[1] if declared else "utf-8")
    far = _locale(file.path) or far  # gettext goes by the folder, so headers are often wrong
    for message in messages.items():
        try:
            left, right = (normalize("NFC", side.decode(encoding)) for side in message)
        except (LookupError, UnicodeError):
            raise file.error(f"the text cannot be read as {encoding}; pass --encoding") from None
        # A context stands before U+0004, and NUL parts the singular from the plurals.
        for forms in zip(left.rpartition("\x04")[2].split("\0"), right.split("\0"), strict=False):
            yield directed(_entry(*forms), near, far, source, target)


def _entry(left: str, right: str) -> Entry | Skipped:
    if _ABOUT_TRANSLATORS.fullmatch(left):
        return Skipped("about the translators")
    for mark in "_&~":
        # An access key may be inside a word, where only its change tells it from file_name.
        these, those = (re.findall(rf"\w*{mark}\w+;?", side) for side in (left, right))
        if left.count(mark) == 1 == len(these) and these != those and _is_label(these[0], mark):
            left = left.replace(mark, "")
            right = re.sub(rf"[(（]{mark}\w[)）]|{mark}(?=\w)", "", right, count=1)
    left, right = map(without_access_key, (left, right))
    return Entry(left, right) if right else Skipped("not translated")


def _is_label(word: str, mark: str) -> bool:
    """Not an entity such as `&amp;`, nor a name such as `R&D` or `LC_ALL`."""
    return not word.endswith(";") and (word.startswith(mark) or not word.isupper())


def _messages(file: InputFile) -> Iterator[tuple[bytes, bytes]]:
    data = file.data()
    if (order := _BYTE_ORDERS.get(data[:4])) is None:
        raise file.error("this is not a compiled gettext catalogue; for its source, use the .po")
    room = _MOST_OVERLAP * len(data)

    def string(table: int, number: int) -> bytes:
        nonlocal room
        size, start = struct.unpack_from(f"{order}2I", data, table + 8 * number)
        room -= size
        if data[start + size : start + size + 1] != b"\0" or room < 0:
            raise file.error(_DAMAGED)
        return data[start : start + size]

    try:
        revision, count, originals, translations = struct.unpack_from(f"{order}4I", data, 4)
        if revision >> 16 > _NEWEST_REVISION:
            raise file.error(f"revision {revision >> 16} of the format is unknown; use the .po")
        for number in range(count):
            yield string(originals, number), string(translations, number)
    except struct.error:
        raise file.error(_DAMAGED) from None
