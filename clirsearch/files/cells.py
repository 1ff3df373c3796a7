"""The text of a cell or JSON value that may hold HTML."""

import re
from html import unescape
from html.entities import html5

from clirsearch.files.text import composed

_BLOCKS = "p|div|ul|ol|li|dl|dt|dd|h[1-6]|table|tr|td|th|blockquote|pre|section|article|figure|body"
_INLINE = "a|b|i|u|s|em|strong|span|font|small|big|sub|sup|code|mark|del|ins|center|iframe|style"
_TAG = re.compile(r"<(/?)([a-z][\w:-]*+)(\s[^<>]*+|/)?>", re.IGNORECASE)
_KNOWN = re.compile(f"{_BLOCKS}|{_INLINE}|br|hr|wbr|img|meta|html|head|tbody|thead")
_STARTS_AS_HTML = re.compile(r"\s*<(?:p|div|ul|ol|!doctype html)(?:>|\s[^<>]*=)", re.IGNORECASE)
# Prose has spaces on both sides of a tag that it speaks of.
_LONE_TAG = re.compile(r"<br ?/>|[^\s`'\"(]<br>|<br>[^\s`'\".,)]|<img\s[^<>]*src=[\"']", re.I)
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|(\w{2,32}));")
_WRITTEN_BREAK = re.compile(r"(?<=[>\r\n])(?:\\n)++|\\n(?=<)")  # as WooCommerce exports one


def cell_text(value: str) -> str:
    """HTML loses its tags and entities. `a < b` and `<foo>` in prose stay."""
    if "<" in value and (html := _as_html(value)):
        from clirsearch.files.markup import html_text

        title, text = html_text(f"<main>{html}</main>")
        lines = text.split("\n")
        return composed("\n".join(filter(None, lines if title in lines else [title, *lines])))
    return composed(_ENTITY.sub(_character, value)) if "&" in value else value


def _as_html(value: str) -> str:
    """Empty for plain text."""
    tags = [(slash, name.lower()) for slash, name, _ in _TAG.findall(value)]
    closed = {name for slash, name in tags if slash}
    is_paired = any(not slash and name in closed and _KNOWN.fullmatch(name) for slash, name in tags)
    if not (is_paired or _STARTS_AS_HTML.match(value) or _LONE_TAG.search(value)):
        return ""

    def tag_or_text(tag: re.Match[str]) -> str:
        is_tag = tag[3] or tag[2].lower() in closed or _KNOWN.fullmatch(tag[2].lower())
        return tag[0] if is_tag else f"&lt;{tag[0][1:]}"

    return _TAG.sub(tag_or_text, _WRITTEN_BREAK.sub("\n", value))


def _character(entity: re.Match[str]) -> str:
    return html5.get(f"{entity[1]};", entity[0]) if entity[1] else unescape(entity[0])
