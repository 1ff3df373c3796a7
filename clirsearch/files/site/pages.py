"""A site's page as it was found, on disk or on the web."""

from typing import Literal, NamedTuple


class SourcePage(NamedTuple):
    id: str
    """A file's id, or a live page's address."""
    url: str
    """Percent-encoded, and without `index.html`."""
    text: str
    format: Literal["html", "markdown"] = "html"
    path: str = ""
    """The file, if it is one."""
    robots: str = ""
    """A live page's X-Robots-Tag header."""


def is_address(source: object) -> bool:
    return isinstance(source, str) and source.lower().startswith(("http://", "https://"))
