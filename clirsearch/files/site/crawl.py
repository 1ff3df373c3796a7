"""Reads a live site from its sitemaps and its links."""

import logging
import re
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from clirsearch import limits
from clirsearch.errors import ConfigError, InputError, WebError
from clirsearch.files.site.links import links_of, resolved
from clirsearch.files.site.mirror import Copy, Mirror
from clirsearch.files.site.pages import SourcePage
from clirsearch.files.site.server import Server, redirect_target
from clirsearch.files.site.sitemaps import TOO_LARGE, sitemap_entries
from clirsearch.progress import track

log = logging.getLogger("clirsearch")
_HTML = ("text/html", "application/xhtml+xml")
_GONE = (404, 410)
_NO_PAGE = re.compile(
    r"(?i)\.(png|jpe?g|gif|svg|webp|avif|ico|pdf|epub|zip|gz|tgz|bz2|xz|whl|exe|dmg|iso|mp[34]|webm"
    r"|woff2?|docx|xlsx|pptx)$"
)
_INDEX_FILE = re.compile(r"(?<=/)index\.html$")
_MAX_REDIRECTS = 10
_MAX_REPEATS = 4  # of one name in a path: more come from a relative link on a catch-all page
_REQUESTS_PER_PAGE = 5  # bounds a site of endless redirects, errors or downloads
_MAX_SILENCES = 5  # requests in a row without an answer, after which the server is left alone
_MAX_WARNINGS = 10


class Crawl(NamedTuple):
    pages: list[SourcePage]
    is_complete: bool
    """False if a page failed or a limit was reached. A page that is not here may then exist."""
    left_out: Counter[str]
    """How many addresses gave no page, by reason."""
    start: str
    """The named address, spelt as the ids are and without credentials."""
    folder: str
    """What the address of every page below `start` begins with. No other was sought."""


def crawl(
    url: str,
    mirror: Path,
    *,
    max_pages: int = limits.CRAWL_PAGES,
    max_bytes: int = limits.CRAWL_PAGE_BYTES,
    delay: float = 0.2,
    timeout: float = 30.0,
) -> Crawl:
    """The HTML pages of `url`'s origin that are in its folder, as robots.txt allows.

    Args:
        url: The first page. A user name and password in it are sent, but not kept.
        mirror: A file that keeps the pages, so that the next crawl fetches only what changed.
        max_pages: The crawl stops after this many.
        max_bytes: A larger page is left out.
        delay: Seconds between two requests, unless robots.txt asks for more.
        timeout: Seconds for one page.

    Raises:
        WebError: The first page or robots.txt cannot be fetched, or robots.txt forbids the page.
        ConfigError: A limit is not positive, or the delay is negative.
    """
    if not (min(max_pages, max_bytes, timeout) > 0 and delay >= 0):
        raise ConfigError("a crawl's limits must be above 0, and its delay at least 0")
    server = Server(url, delay, timeout)
    with closing(Mirror(mirror)) as copies:
        return _Crawler(server, copies, max_pages, max_bytes).run()


class _NoPage(Exception):
    """After a failure the page may still exist, so the crawl is not complete."""

    def __init__(self, reason: str, detail: str = "", *, is_failure: bool = False) -> None:
        super().__init__(f"{reason} ({detail})" if detail else reason)
        self.reason, self.is_failure = reason, is_failure


class _Crawler:
    def __init__(self, server: Server, mirror: Mirror, max_pages: int, max_bytes: int) -> None:
        self._server, self._mirror = server, mirror
        self._max_pages, self._max_bytes = max_pages, max_bytes
        self._max_requests = max_pages * _REQUESTS_PER_PAGE + 100
        self._folder = _path(server.start).rpartition("/")[0] + "/"
        self._pages: dict[str, SourcePage] = {}
        self._seen, self._asked, self._read = {server.start}, set[str](), set[str]()
        # Addresses with a query wait, so that a page is found under its plain address first.
        self._plain, self._with_query = deque[str](), deque[str]()
        self._queries = Counter[str]()
        self._contents: set[tuple[str, str]] = set()
        self._left_out = Counter[str]()
        self._failures = self._silences = 0

    def run(self) -> Crawl:
        links = self._start()
        self._read_sitemaps()
        self._follow(links)
        for url in track(self._waiting(), "Crawling"):
            try:
                self._follow(self._visit(url))
            except _NoPage as why:
                self._leave_out(url, why)
        if not self._failures:
            self._mirror.keep_only(self._read)
        pages = list(self._pages.values())
        return Crawl(pages, not self._failures, self._left_out, self._server.start, self._folder)

    def _start(self) -> list[str]:
        start = self._server.start
        try:
            links = self._visit(start)
        except _NoPage as why:
            raise WebError(f"{_path(start)} cannot be crawled: {why}") from None
        # `/docs` is a folder too, if it leads to anything below it.
        inside = f"{_path(start)}/"
        if any(each.startswith(inside) for each in (*self._asked, *links)):
            self._folder = inside
        return links

    def _read_sitemaps(self) -> None:
        usual = [f"{self._folder}sitemap.xml", f"{self._server.origin}/sitemap.xml"]
        named = self._server.sitemaps
        sitemaps = list(dict.fromkeys([*named, *usual]))
        for number, url in enumerate(sitemaps):  # which grows meanwhile
            if not (self._server.has(url) and self._server.allows(url)):
                continue
            try:
                if number >= limits.CRAWL_SITEMAPS or self._silences >= _MAX_SILENCES:
                    self._leave_out(url, _NoPage("sitemaps not read", is_failure=True))
                    return
                for other in self._sitemap(url, is_guess=url in usual and url not in named):
                    if other not in sitemaps and len(sitemaps) <= limits.CRAWL_SITEMAPS:
                        sitemaps.append(other)
            except (WebError, InputError) as error:
                self._silences += isinstance(error, WebError)
                self._leave_out(url, _NoPage("unreadable sitemap", str(error), is_failure=True))

    def _sitemap(self, url: str, is_guess: bool) -> Iterator[str]:
        """Queues its pages, and gives the sitemaps that it leads to."""
        reply = self._server.ask(url, limits.EXPANDED_BYTES)
        if reply.is_redirect:
            yield from filter(None, [redirect_target(reply, url)])
        # An object store answers 403 for a file that it lacks.
        elif reply.status not in _GONE and not (is_guess and 400 <= reply.status < 500):
            if reply.status != 200 or not reply.is_whole:
                raise InputError(TOO_LARGE if reply.status == 200 else f"HTTP {reply.status}")
            for entry in sitemap_entries(reply.body):
                if (address := resolved(entry.address, url)) and entry.is_sitemap:
                    yield address
                elif address:
                    self._queue(address, is_listed=True)

    def _follow(self, links: list[str]) -> None:
        for link in links:
            self._queue(link, is_listed=False)

    def _queue(self, url: str, is_listed: bool) -> None:
        if url in self._seen or not self._is_inside(url):
            return
        if len(self._seen) > 2 * self._max_requests:  # bounds memory
            self._leave_out(url, _NoPage("over the page limit", is_failure=True))
            return
        self._seen.add(url)
        path = _path(url)
        self._queries[path] += path != url and not is_listed
        if _NO_PAGE.search(urlsplit(url).path):
            self._leave_out(url, _NoPage("not HTML"))
        elif path == url:
            self._plain.append(url)
        elif is_listed or self._queries[path] <= limits.CRAWL_QUERIES:
            self._with_query.append(url)
        else:
            self._leave_out(url, _NoPage("too many query strings", is_failure=True))

    def _waiting(self) -> Iterator[str]:
        while queue := self._plain or self._with_query:
            if (url := queue.popleft()) in self._asked or _page_id(url) in self._pages:
                continue
            if len(self._pages) >= self._max_pages or len(self._asked) >= self._max_requests:
                self._leave_out(url, _NoPage("over the page limit", is_failure=True))
            elif self._silences >= _MAX_SILENCES:
                self._leave_out(url, _NoPage("failed", "no more is asked", is_failure=True))
            else:
                yield url

    def _visit(self, url: str) -> list[str]:
        """Keeps the page at `url` or where it redirects, and gives its links."""
        chain = [url]
        while isinstance(found := self._fetch(url), str):
            if found in chain or len(chain) > _MAX_REDIRECTS:
                raise _NoPage("failed", "it redirects without end", is_failure=True)
            if not self._is_inside(found):
                raise _NoPage("redirects elsewhere", f"to {_path(found)}")
            if found in self._asked or _page_id(found) in self._pages:
                return []
            chain.append(url := found)
        id, content = _page_id(url), (_page_id(_path(url)), found.text)
        self._read.add(url)
        if content in self._contents:  # the server ignores this query
            raise _NoPage("duplicate")
        self._contents.add(content)
        self._pages[id] = SourcePage(id, id, found.text, robots=found.robots)
        return links_of(found.text, url, found.robots)

    def _fetch(self, url: str) -> Copy | str:
        """The page, or the address that it redirects to."""
        repeats = Counter(urlsplit(url).path.split("/")[1:])
        if len(url) > limits.ID_BYTES or max(repeats.values()) > _MAX_REPEATS:
            raise _NoPage("address too long")
        if not self._server.allows(url):
            raise _NoPage("forbidden by robots.txt")
        self._asked.add(url)
        old = self._mirror.get(url)
        try:
            reply = self._server.ask(url, self._max_bytes, old.conditions if old else {}, _HTML)
        except WebError as error:
            self._silences += 1
            raise _NoPage("failed", str(error), is_failure=True) from None
        self._silences = 0
        if reply.status == 304 and old:
            return old._replace(robots=reply.headers.get("X-Robots-Tag", old.robots))
        if reply.is_redirect and (target := redirect_target(reply, url)):
            return target
        if reply.is_redirect:
            raise _NoPage("redirects elsewhere", "to no http or https address")
        if reply.status in _GONE:
            raise _NoPage("not found", f"HTTP {reply.status}")
        if reply.status not in (200, 203):
            raise _NoPage("failed", f"HTTP {reply.status}", is_failure=True)
        if reply.media_type not in _HTML:
            raise _NoPage("not HTML", f"{reply.media_type!r:.80}")
        if not reply.is_whole:
            raise _NoPage("too large", f"over {self._max_bytes:,} bytes", is_failure=True)
        self._mirror.put(url, copy := Copy.of(reply))
        return copy

    def _is_inside(self, url: str) -> bool:
        # Some servers read `..%2F` as a step up.
        steps = re.split(r"[/\\;]", unquote(_path(url)))
        return url.startswith(self._folder) and ".." not in steps

    def _leave_out(self, url: str, why: _NoPage) -> None:
        self._left_out[why.reason] += 1
        self._failures += why.is_failure
        if why.is_failure and self._left_out[why.reason] <= _MAX_WARNINGS:
            log.warning("%s: %s", _path(url), why)


def _path(url: str) -> str:
    """Without its query, which may hold a key."""
    return url.partition("?")[0]


def _page_id(url: str) -> str:
    path, mark, query = url.partition("?")
    return _INDEX_FILE.sub("", path) + mark + query
