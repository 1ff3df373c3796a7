"""Polite HTTP with bounds on time and size, for the crawler and the web sources."""

import re
import threading
import time
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar
from urllib.parse import urlsplit

from clirsearch.errors import WebError
from clirsearch.files.encodings import decoded

T = TypeVar("T")

_MAX_RETRIES = 3  # more outlast a busier server, and keep the caller waiting
_BUSY = (429, 503)  # Too Many Requests, Service Unavailable
_LONGEST_WAIT = 120.0  # seconds; a host that wants more patience gives an error
_turns: dict[str, float] = {}  # when each host may next be asked, by any client of this process
_turns_lock = threading.Lock()


class Reply(NamedTuple):
    """What a server answered. `body` is decompressed, and `is_whole` unless it was too long."""

    status: int
    headers: Mapping[str, str]
    body: bytes
    is_whole: bool

    @property
    def media_type(self) -> str:
        """Such as `text/html`, which is also the default."""
        return (self.headers.get("Content-Type") or "text/html").partition(";")[0].strip().lower()

    @property
    def is_redirect(self) -> bool:
        return 300 <= self.status < 400 and "Location" in self.headers

    def text(self, language: str = "") -> str:
        """The body in the encoding that the header or the page declares, or else the likeliest."""
        from bs4.dammit import EncodingDetector

        in_header = re.findall(
            r"""(?i)charset=["']?([\w-]+)""", self.headers.get("Content-Type", "")
        )
        in_page = EncodingDetector.find_declared_encoding(self.body, is_html=True)
        return decoded(self.body, filter(None, (*in_header, in_page)), language)


@dataclass(frozen=True)
class WebClient:
    """Asks each host in turn, waits while it is busy, and follows no redirect.

    Attributes:
        user_agent: How it names itself.
        delay: Seconds between two requests to one origin.
        timeout: Seconds for one request, from its start to the last byte.
        max_bytes: The most to read of one reply, after decompression.
        crawl_delays: Longer delays, by origin.
    """

    user_agent: str
    delay: float
    timeout: float
    max_bytes: int
    crawl_delays: dict[str, float] = field(default_factory=dict, kw_only=True)

    def ask(
        self,
        url: str,
        headers: Mapping[str, str] | None = None,
        *,
        media_types: Collection[str] = (),
        prepare: Callable[[Any], None] = lambda session: None,
    ) -> Reply:
        """One GET request, made again while the server is busy.

        Args:
            url: An http or https address.
            headers: More request headers.
            media_types: If given, the body of any other type is not read.
            prepare: Sets up the `requests.Session`, as with credentials or an adapter.

        Raises:
            WebError: There is no answer in time, or the server stays busy.
        """
        site = origin(url)
        for attempt in range(_MAX_RETRIES + 1):
            _take_turn(site, max(self.delay, self.crawl_delays.get(site, 0.0)))
            try:  # a socket's own time-out starts again with every byte of the headers
                asked = in_background(lambda: self._once(url, headers or {}, media_types, prepare))
                reply = asked.result(self.timeout)
            except TimeoutError:
                raise WebError(f"{site} did not answer (Timeout)") from None
            if not self.is_busy(reply):
                return reply
            wait = _retry_after(reply.headers.get("Retry-After"), self.delay * 2**attempt)
            with _turns_lock:
                _turns[site] = max(_turns[site], time.monotonic() + wait)
        raise WebError(f"{site} is still busy (HTTP {reply.status}); try later, or raise delay")

    def is_busy(self, reply: Reply) -> bool:
        """Whether to wait and ask again."""
        return reply.status in _BUSY

    def _once(
        self,
        url: str,
        headers: Mapping[str, str],
        media_types: Collection[str],
        prepare: Callable[[Any], None],
    ) -> Reply:
        import requests
        import urllib3

        class Session(requests.Session):
            def get_redirect_target(self, resp: requests.Response) -> None:
                """requests would follow a redirect unchecked, and read its body without a cap."""

        headers, body = {"User-Agent": self.user_agent, **headers}, bytearray()
        deadline = time.monotonic() + self.timeout
        try:
            with Session() as session:
                prepare(session)
                with session.get(url, headers=headers, timeout=self.timeout, stream=True) as answer:
                    reply = Reply(answer.status_code, answer.headers, b"", False)
                    if media_types and reply.media_type not in media_types:
                        return reply
                    while len(body) <= self.max_bytes and (more := answer.raw.read1(65_536, True)):
                        body += more
                        if time.monotonic() > deadline:
                            raise requests.Timeout
        except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
            # The error's own text would show the address, which may hold a key.
            raise WebError(f"{origin(url)} did not answer ({type(error).__name__})") from None
        is_whole = len(body) <= self.max_bytes
        return reply._replace(body=bytes(body[: self.max_bytes]), is_whole=is_whole)


def origin(url: str) -> str:
    """The scheme, host and port of an http or https address.

    Raises:
        WebError: It is another kind of address.

    Example:
        >>> origin("https://me:secret@Docs.example:8443/guide/?page=2")
        'https://docs.example:8443'
    """
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and "\\" not in parts.netloc:
            host = f"[{parts.hostname}]" if ":" in parts.hostname else parts.hostname
            return f"{parts.scheme}://{host}{f':{parts.port}' if parts.port else ''}"
    except ValueError:
        pass
    without_secrets = re.sub(r"(?s)//.*@", "//", url).partition("?")[0]
    raise WebError(f"{without_secrets!r:.80} is not an http or https address")


def in_background(work: Callable[[], T]) -> Future[T]:
    """Start `work` on a daemon thread, since a pool's would keep a finished command from exiting.

    Example:
        >>> in_background(lambda: 6 * 7).result()
        42
    """
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def http_time(header: str | None) -> float | None:
    """An HTTP date in seconds since 1970, if it is one."""
    from email.utils import parsedate_to_datetime

    try:
        return parsedate_to_datetime(header or "").timestamp()
    except (ValueError, OverflowError):
        return None


def _take_turn(site: str, delay: float) -> None:
    with _turns_lock:
        wait = max(_turns.get(site, 0.0) - time.monotonic(), 0.0)
        if wait > _LONGEST_WAIT:
            raise WebError(f"{site} asks for a pause of {wait:.0f} seconds; try later")
        _turns[site] = time.monotonic() + wait + delay
    time.sleep(wait)


def _retry_after(header: str | None, otherwise: float) -> float:
    """Seconds, or an HTTP date."""
    if (text := (header or "").strip()).isdecimal():
        return float(text)
    return otherwise if (until := http_time(text)) is None else until - time.time()
