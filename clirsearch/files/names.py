"""How a record's fields are named: in any letter case, by a dotted path, or with a language."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from clirsearch.files.text import composed
from clirsearch.text.tags import language_code

_TAG = r"[a-z]{2,10}(?:_(?:han[st]|latn|cyrl))?(?:_[a-z]{2})?"
_SUFFIXED = re.compile(rf"_?[_.:(\[]({_TAG})[)\]]?")
# Most three letters are some language's code: text_raw, title_new.
_LONG_CODES = ("chi", "deu", "eng", "fra", "fre", "ger", "jpn", "nld", "rus", "spa", "zho")
_WORDS = ("id", "no", "to")  # likelier than Indonesian, Norwegian and Tongan
_CACHED = 4096


class Place(NamedTuple):
    """Where a value stands in a record."""

    holder: Any
    key: str | int
    above: "Place | None" = None

    @property
    def value(self) -> Any:
        return self.holder[self.key]

    def remove(self) -> None:
        """With the objects that this leaves empty. A list keeps its items."""
        if isinstance(self.holder, dict):
            self.holder.pop(self.key, None)
            if self.above and not self.holder:
                self.above.remove()


@lru_cache(_CACHED)
def plain_name(name: str) -> str:
    return re.sub(r"[\s-]+", "_", composed(name).strip().casefold())


def keys_by_name(fields: dict[str, Any]) -> dict[str, str]:
    """The keys that have a value, in their order. The first of two alike wins."""
    keys: dict[str, str] = {}
    for key, value in fields.items():
        if value is not None:
            keys.setdefault(plain_name(key), key)
    return keys


def places(holder: Any, path: str, above: Place | None = None) -> list[Place]:
    """A key with a dot wins over a path. In a list, a number names one item and a key all."""
    if isinstance(holder, list):
        head, _, rest = path.partition(".")
        if not head.isdecimal():
            items = [Place(holder, number, above) for number in range(len(holder))]
            return [found for item in items for found in places(item.value, path, item)]
        if int(head) >= len(holder) or (item := Place(holder, int(head), above)).value is None:
            return []
        return places(item.value, rest, item) if rest else [item]
    if not isinstance(holder, dict):
        return []
    if path in (keys := keys_by_name(holder)):
        return [Place(holder, keys[path], above)]
    inside = (places(each.value, rest, each) for each, rest in _steps(holder, keys, path, above))
    return next(filter(None, inside), [])


def places_by_language(holder: Any, path: str, above: Place | None = None) -> dict[str, Place]:
    """`name_en` and `name_zh-CN` for `name`. The first of a language wins."""
    if not isinstance(holder, dict):
        return {}
    keys, found = keys_by_name(holder), dict[str, Place]()
    for name, key in keys.items():
        if code := language_after(path, name):
            found.setdefault(code, Place(holder, key, above))
    steps = _steps(holder, keys, path, above)
    inside = (places_by_language(each.value, rest, each) for each, rest in steps)
    return found or next(filter(None, inside), {})


def language_after(base: str, name: str) -> str:
    """The language, if `name` is `base` and a language's tag."""
    found = name.startswith(base) and _SUFFIXED.fullmatch(name, len(base))
    return language_of_tag(found[1]) if found else ""


def language_at_end(name: str) -> str:
    return next(filter(None, (language_after(name[:end], name) for end in range(len(name)))), "")


@lru_cache(_CACHED)
def language_of_tag(tag: str, is_expected: bool = False) -> str:
    """Empty for any other word."""
    first = tag.partition("_")[0]
    if not re.fullmatch(_TAG, tag) or (len(first) == 3 and first not in _LONG_CODES):
        return ""
    if len(code := language_code(first)) != 2 or (first in _WORDS and not is_expected):
        return ""
    import langcodes

    return code if langcodes.tag_is_valid(code) else ""


def _steps(
    holder: dict[str, Any], keys: dict[str, str], path: str, above: Place | None
) -> Iterator[tuple[Place, str]]:
    """Each key that the path starts with, the longest first, and the rest of the path."""
    end = len(path)
    while (end := path.rfind(".", 0, end)) > 0:
        if path[:end] in keys:
            yield Place(holder, keys[path[:end]], above), path[end + 1 :]
