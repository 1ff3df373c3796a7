"""The main text of the pages that a search links to."""

import logging
from functools import lru_cache

from protego import Protego

from clirsearch.plugin import WebError, html_text, origin
from clirsearch_plugins.web.fetching import Fetcher

log = logging.getLogger("clirsearch")
_HTML = ("text/html", "application/xhtml+xml")
_NOTHING_ALLOWED = "User-agent: *\nDisallow: /"


class Pages:
    def __init__(self, fetcher: Fetcher) -> None:
        self._fetcher = fetcher
        self._robots = lru_cache(maxsize=2_000)(self._read_robots)

    def text(self, url: str, language: str) -> str:
        reply = self._fetcher.get(url, check=self._check_robots)
        kind = reply.media_type
        if reply.status != 200 or kind not in (*_HTML, "text/plain"):
            raise WebError(f"{origin(url)} gave no text (HTTP {reply.status}, {kind})")
        text = reply.text(language)
        return "\n".join(html_text(text)).strip() if kind in _HTML else text

    def _check_robots(self, url: str) -> None:
        if not self._robots(origin(url)).can_fetch(url, self._fetcher.user_agent):
            raise WebError(f"the robots.txt of {origin(url)} keeps crawlers out")

    def _read_robots(self, site: str) -> Protego:
        """RFC 9309: a missing file allows everything, and a server's error nothing."""
        reply = self._fetcher.get(f"{site}/robots.txt")
        rules = reply.body.decode("utf-8-sig", "replace") if reply.status < 300 else ""
        robots = Protego.parse(_NOTHING_ALLOWED if reply.status >= 500 else rules)
        self._fetcher.crawl_delays[site] = robots.crawl_delay(self._fetcher.user_agent) or 0.0
        return robots
