"""Markdown as HTML with anchors, and its front matter."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any

import regex
from markdown_it import MarkdownIt

_FRONT_MATTER = re.compile(r"\A\n*(---|\+\+\+)[ \t]*\n(.*?)(?<=\n)\1[ \t]*(?:\n|\Z)", re.DOTALL)
_SETTING = re.compile(r"^(\w+)[ \t]*[:=][ \t]*(.+)$", re.MULTILINE)
_FENCE = re.compile(r"\s*(`{3,}(?!.*`)|~{3,})")
_NOTE = re.compile(r"""\s*(?::{3,}|(?:!!!|\?\?\?\+?)(?= \w))\s*[\w-]*\s*["\[]?(.*?)["\]]?$""")
_ATTRIBUTES = re.compile(r"\{:?\s*(?:\.[\w-]+\s+)*#([^\s{}]+)[^{}]*\}$")
_TARGET = re.compile(r"<a\s+(?:id|name)=|</a>")
_NOT_IN_SLUG = regex.compile(r"[^\w\- ]")


def rendered(markdown: str) -> tuple[str, dict[str, Any]]:
    """The HTML, and the front matter's settings."""
    front = _FRONT_MATTER.match(markdown)
    parser = _parser()
    tokens = parser.parse("\n".join(_without_note_marks(markdown[front.end() if front else 0 :])))
    used = Counter[str]()
    for number, token in enumerate(tokens):
        if token.type != "heading_open" or not (words := tokens[number + 1].children):
            continue
        if words[-1].type == "text" and (named := _ATTRIBUTES.search(words[-1].content)):
            words[-1].content = words[-1].content[: named.start()]
            token.attrSet("id", named[1])
            continue
        text = "".join(each.content for each in words if each.type in ("text", "code_inline"))
        slug = _NOT_IN_SLUG.sub("", text.strip().lower()).replace(" ", "-")  # as on GitHub
        token.attrSet("id", f"{slug}-{used[slug]}" if used[slug] else slug)
        used[slug] += 1
    html = parser.renderer.render(tokens, parser.options, {})
    return html, _settings(front[1], front[2]) if front else {}


@cache
def _parser() -> MarkdownIt:
    def inline_html(_: Any, tokens: Any, number: int, *rest: Any) -> str:
        # A tag in a sentence is often only mentioned, and an open <script> would hide all the rest.
        return str(tokens[number].content) if _TARGET.match(tokens[number].content) else " "

    parser = MarkdownIt().enable("table")
    parser.add_render_rule("html_inline", inline_html)
    return parser


def _without_note_marks(markdown: str) -> Iterator[str]:
    """Of `::: tip Title` and `!!! note "Title"`, only the title is text."""
    fence = ""
    for line in markdown.split("\n"):
        if found := _FENCE.match(line):
            fence = "" if fence and found[1].startswith(fence) else fence or found[1]
        note = None if fence else _NOTE.match(line.rstrip())
        yield f"\n{note[1]}" if note else line


def _settings(mark: str, text: str) -> dict[str, Any]:
    """Scalars stay text, so that `lang: no` is Norwegian and `title: 1.10` keeps its zero."""
    import yaml

    try:
        found = tomllib.loads(text) if mark == "+++" else yaml.load(text, yaml.BaseLoader)
    except (tomllib.TOMLDecodeError, yaml.YAMLError, RecursionError):
        return {name: value.strip("\"' ") for name, value in _SETTING.findall(text)}
    return found if isinstance(found, dict) else {}
