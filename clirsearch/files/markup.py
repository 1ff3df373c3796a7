"""The title and running text of HTML and Markdown, outside a site."""

import json
import re
from collections.abc import Iterator
from typing import Any, Literal

from clirsearch.document import Document, storable
from clirsearch.files.site.pages import SourcePage

ALTERNATES = "alternates"
"""The field in which a page keeps the address of each of its translations, by language tag."""
# Searchers see fields, and some site builders keep a page's password in its front matter.
_NO_FIELD = re.compile(rf"^(?:title|lang|date|{ALTERNATES})$|password|secret|token", re.IGNORECASE)
_LONGEST_FIELD = 10_000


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
    alternates = {ALTERNATES: page.alternates} if page.alternates else {}
    document = Document(
        "",
        "\n".join(lines[1:] if lines[:1] == [title] else lines),
        title,
        language=(page.claim or None) if "lang" in page.front else None,
        date=page.date,
        fields=dict(_fields(page.front)) | alternates,
        claimed_language=page.claim,
    )
    return document, page.unwanted == REDIRECT


def _fields(front: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The other settings that are a value or a list of values."""
    for name, value in front.items():
        values = value if isinstance(value, list) else [value]
        if _NO_FIELD.search(name) or any(isinstance(each, dict | list) for each in values):
            continue
        if 0 < sum(len(str(each)) for each in values) <= _LONGEST_FIELD:
            yield name, json.loads(json.dumps(value, default=storable), parse_constant=str)
