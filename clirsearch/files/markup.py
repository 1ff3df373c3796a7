"""The title and running text of HTML and Markdown, outside a site."""

from typing import Literal

from clirsearch.document import Document
from clirsearch.files.site.pages import SourcePage

ALTERNATES = "alternates"
"""The field in which a page keeps the address of each of its translations, by language tag."""


def html_text(html: str) -> tuple[str, str]:
    """A page's title, and its main text with a line for each block."""
    document = _read(html, "html")[0]
    return document.title, document.text


def page_document(text: str, format: Literal["html", "markdown"]) -> Document | None:
    """The page as one document, without an id. A redirect is none."""
    document, is_redirect = _read(text, format)
    return None if is_redirect else document


def _read(text: str, format: Literal["html", "markdown"]) -> tuple[Document, bool]:
    from clirsearch.files.site.content import Selectors
    from clirsearch.files.site.reading import REDIRECT, read_page

    page = read_page(SourcePage("", "", text, format), Selectors())
    title = page.title or next((line.text for line in page.lines if line.level == 1), "")
    lines = [line.text for line in page.lines]
    document = Document(
        "",
        "\n".join(lines[1:] if lines[:1] == [title] else lines),
        title,
        date=page.date,
        fields={ALTERNATES: page.alternates} if page.alternates else {},
        claimed_language=page.claim,
    )
    return document, page.unwanted == REDIRECT
