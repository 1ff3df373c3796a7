"""The title and running text of HTML and Markdown."""

import re

_HIDDEN = ("script", "style", "noscript", "template", "nav", "aside", "footer", "svg", "title")
_BLOCKS = (
    *("p", "div", "li", "dt", "dd", "tr", "td", "th", "pre", "blockquote", "br", "hr"),
    *("section", "article", "header", "figcaption", "h1", "h2", "h3", "h4", "h5", "h6"),
)
_BREAK = "\N{PARAGRAPH SEPARATOR}"
_FRONT_MATTER = re.compile(r"\A---\n(.*?)\n---\n", re.DOTALL)


def html_text(html: str) -> tuple[str, str]:
    """A page's title, and its main text with a line for each block."""
    from bs4 import BeautifulSoup

    page = BeautifulSoup(f"{html}<br>", "html.parser")  # the tag spares a warning on bare text
    heading = page.title or page.h1
    title = " ".join(heading.get_text().split()) if heading else ""
    for hidden in page.find_all(_HIDDEN):
        hidden.extract()
    main = page.main or page
    for block in main.find_all(_BLOCKS):
        block.insert(0, _BREAK)
        block.append(_BREAK)
    lines = [line for raw in main.get_text().split(_BREAK) if (line := " ".join(raw.split()))]
    return title, "\n".join(lines[1:] if lines[:1] == [title] else lines)


def markdown_text(markdown: str) -> tuple[str, str]:
    from markdown_it import MarkdownIt

    front = _FRONT_MATTER.match(markdown)
    named = front and re.search(r"^title:[ \t]*(.+)$", front[1], re.MULTILINE)
    html = MarkdownIt().enable("table").render(markdown[front.end() if front else 0 :])
    if named:
        return named[1].strip("\"' "), html_text(f"<title></title>{html}")[1]
    return html_text(html)
