"""HTML as a tree, as a browser would build it."""

import re
from collections import Counter
from collections.abc import Iterable

from selectolax.lexbor import LexborHTMLParser, SelectolaxError

from clirsearch.errors import ConfigError

# XHTML's <a id="x"/>, which HTML leaves open. In <a href=/docs/> the slash is the address's.
_SELF_CLOSED = re.compile(
    r"""<(a|script|style|title|div|span|iframe|textarea|i|b)(\s[^<>]*["'\s]|\s?)/>"""
)
_TAG = re.compile(r"<(/?)([a-zA-Z][^\s<>/]*+)[^<>]*+>")
_NEVER_NESTED = frozenset(
    ["p", "li", "dt", "dd", "tr", "td", "th", "option", "br", "hr", "img", "input", "meta", "link"]
)
_FEW_TAGS = 30_000
_DEEPEST = 200


def parse(html: str) -> LexborHTMLParser:
    if "/>" in html:
        html = _SELF_CLOSED.sub(r"<\1\2></\1>", html)
    return LexborHTMLParser(_flattened(html) if html.count("<") > _FEW_TAGS else html)


def check_selectors(selectors: Iterable[str]) -> None:
    for selector in selectors:
        try:
            LexborHTMLParser("").css(selector)
        except SelectolaxError:
            raise ConfigError(f"{selector!r} is not a CSS selector") from None


def _flattened(html: str) -> str:
    """Without tags that nest very deep, since parsing takes the square of the depth."""
    depths = Counter[str]()

    def kept(tag: re.Match[str]) -> str:
        if (name := tag[2].lower()) in _NEVER_NESTED or tag[0].endswith("/>"):
            return tag[0]
        before = depths[name]
        depths[name] = max(before - 1, 0) if tag[1] else before + 1
        return tag[0] if max(before, depths[name]) <= _DEEPEST else "<br>"

    return _TAG.sub(kept, html)
