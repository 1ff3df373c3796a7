"""The title and running text of HTML and Markdown."""

import re
from collections.abc import Sequence
from typing import Any

_HIDDEN = ("script", "style", "noscript", "template", "nav", "aside", "footer", "svg", "title")
_BLOCKS = (
    *("p", "div", "li", "dt", "dd", "tr", "td", "th", "pre", "blockquote", "br", "hr"),
    *("section", "article", "header", "figcaption", "h1", "h2", "h3", "h4", "h5", "h6"),
)
_BREAK = "\N{PARAGRAPH SEPARATOR}"
ALTERNATES = "alternates"
"""The field in which a page keeps the address of each of its translations, by language tag."""
_FRONT_MATTER = re.compile(r"\A---\n(.*?)\n---\n", re.DOTALL)


def html_text(html: str) -> tuple[str, str]:
    """A page's title, and its main text with a line for each block."""
    return html_page(html)[:2]


def html_page(html: str) -> tuple[str, str, dict[str, Any]]:
    """As `html_text`, and the page's fields."""
    from bs4 import BeautifulSoup

    page = BeautifulSoup(f"{html}<br>", "html.parser")  # the tag spares a warning on bare text
    heading = page.title or page.h1
    title = " ".join(heading.get_text().split()) if heading else ""
    mains = [each for each in page.find_all("main") if not each.find_parent("main")]
    lines = _lines(mains) or _lines([page])
    alternates = {
        str(link["hreflang"]): str(link["href"])
        for link in page.find_all("link", hreflang=True, href=True)
        if "alternate" in str(link.get("rel")).lower() and link["hreflang"] != "x-default"
    }
    text = "\n".join(lines[1:] if lines[:1] == [title] else lines)
    return title, text, {ALTERNATES: alternates} if alternates else {}


def _lines(roots: Sequence[Any]) -> list[str]:
    """Without recursion or changes to the tree, since unclosed tags nest it very deep."""
    from bs4.element import CData, NavigableString, Tag

    pieces, waiting = [], [part for root in reversed(roots) for part in (_BREAK, root)]
    while waiting:
        node = waiting.pop()
        if type(node) in (str, NavigableString, CData):
            pieces.append(str(node))
        elif isinstance(node, Tag) and node.name not in _HIDDEN:
            edge = [_BREAK] * (node.name in _BLOCKS)
            waiting += [*edge, *reversed(node.contents), *edge]
    return [line for raw in "".join(pieces).split(_BREAK) if (line := " ".join(raw.split()))]


def markdown_text(markdown: str) -> tuple[str, str]:
    from markdown_it import MarkdownIt

    front = _FRONT_MATTER.match(markdown)
    named = front and re.search(r"^title:[ \t]*(.+)$", front[1], re.MULTILINE)
    parser = MarkdownIt().enable("table")
    # A tag in a sentence is often only mentioned, and an open <script> would hide all the rest.
    parser.add_render_rule("html_inline", lambda *_: " ")
    html = parser.render(markdown[front.end() if front else 0 :])
    if named:
        return named[1].strip("\"' "), html_text(f"<title></title>{html}")[1]
    return html_text(html)
