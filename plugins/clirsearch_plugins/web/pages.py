"""The main text of the pages that a search links to."""

import logging
import time
from dataclasses import replace

from clirsearch.plugin import Robots, WebError, html_text, method_cache, origin
from clirsearch_plugins.web.fetching import Fetcher

log = logging.getLogger("clirsearch")
_HTML = ("text/html", "application/xhtml+xml")
_NOTHING_ALLOWED = "User-agent: *\nDisallow: /"
_ROBOTS_BYTES = 512_000  # RFC 9309: at least 500 KiB are read
_ROBOTS_SECONDS = 3600  # RFC 9309: a copy serves for at most a day


class Pages:
    def __init__(self, fetcher: Fetcher) -> None:
        self._fetcher = fetcher
        self._robots = method_cache(self._read_robots, 2_000)

    def text(self, url: str, language: str) -> str:
        reply = self._fetcher.get(url, check=self._check_robots)
        kind = reply.media_type
        if reply.status != 200 or kind not in (*_HTML, "text/plain"):
            raise WebError(f"{origin(url)} gave no text (HTTP {reply.status}, {kind})")
        text = reply.text(language)
        return "\n".join(html_text(text)).strip() if kind in _HTML else text

    def _check_robots(self, url: str) -> None:
        if not self._robots(origin(url), time.time() // _ROBOTS_SECONDS).allows(url):
            raise WebError(f"the robots.txt of {origin(url)} keeps crawlers out")

    def _read_robots(self, site: str, period: float) -> Robots:
        """RFC 9309: a missing file allows everything, and a server's error nothing."""
        reply = replace(self._fetcher, max_bytes=_ROBOTS_BYTES).get(f"{site}/robots.txt")
        rules = reply.body.decode("utf-8-sig", "replace") if reply.status < 300 else ""
        robots = Robots(_NOTHING_ALLOWED) if reply.status >= 500 else Robots(rules, reply.is_whole)
        self._fetcher.crawl_delays[site] = robots.delay
        return robots
