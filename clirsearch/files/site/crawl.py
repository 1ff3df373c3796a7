"""Reads a live site from its sitemaps and its links."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from clirsearch.files.site.pages import SourcePage


class Crawl(NamedTuple):
    pages: list[SourcePage]
    is_complete: bool
    """False if a page failed or a limit was reached. A page that is not here may then exist."""
    left_out: Counter[str]
    """How many addresses gave no page, by reason."""


def crawl(
    url: str,
    mirror: Path,
    *,
    max_pages: int = 10_000,
    max_bytes: int = 10_000_000,
    delay: float = 0.2,
) -> Crawl:
    """The pages under `url`. `mirror` is a file that keeps them for the next crawl."""
    raise NotImplementedError
