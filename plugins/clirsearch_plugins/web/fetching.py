"""Polite HTTP with bounds on time and size."""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from typing import NamedTuple
from urllib.parse import urljoin

import requests
import urllib3

from clirsearch.plugin import WebError
from clirsearch_plugins.web.background import in_background
from clirsearch_plugins.web.guard import PublicOnly, origin

_MAX_REDIRECTS = 5
_MAX_RETRIES = 3  # more outlast a busier server, and keep the caller waiting
_BUSY = (429, 503)  # Too Many Requests, Service Unavailable
_LONGEST_WAIT = 120.0  # seconds; a host that wants more patience gives an error
_turns: dict[str, float] = {}  # when each host may next be asked, by any source of this process
_turns_lock = threading.Lock()


class Reply(NamedTuple):
    status: int
    headers: Mapping[str, str]
    body: bytes
    is_whole: bool


@dataclass(frozen=True)
class Fetcher:
    user_agent: str
    delay: float
    timeout: float
    max_bytes: int
    allow_private: bool
    crawl_delays: dict[str, float] = field(default_factory=dict)

    def get(
        self,
        url: str,
        *,
        trusted: bool = False,
        secrets: Mapping[str, str] | None = None,
        check: Callable[[str], None] = lambda url: None,
    ) -> Reply:
        """A `trusted` address is the user's own choice. Only its origin may be private and gets the
        `secrets` headers. `check` sees each address before it is fetched."""
        home = origin(url) if trusted else None
        for _ in range(_MAX_REDIRECTS + 1):
            is_home = origin(url) == home
            check(url)
            reply = self._patiently(url, is_home, secrets if is_home else None)
            if not (300 <= reply.status < 400 and "Location" in reply.headers):
                return reply
            try:
                url = urljoin(url, reply.headers["Location"])
            except ValueError:
                raise WebError(f"{origin(url)} redirects to a broken address") from None
        raise WebError(f"{origin(url)} redirects more than {_MAX_REDIRECTS} times")

    def _patiently(self, url: str, trusted: bool, secrets: Mapping[str, str] | None) -> Reply:
        site = origin(url)
        for attempt in range(_MAX_RETRIES + 1):
            _take_turn(site, max(self.delay, self.crawl_delays.get(site, 0.0)))
            try:  # a socket's own time-out starts again with every byte of the headers
                asked = in_background(lambda: self._once(url, trusted, secrets or {}))
                reply = asked.result(self.timeout)
            except TimeoutError:
                raise WebError(f"{site} did not answer (Timeout)") from None
            # MediaWiki answers 200 when it is lagging, with the same header.
            if reply.status not in _BUSY and (
                reply.status != 200 or "Retry-After" not in reply.headers
            ):
                return reply
            wait = _retry_after(reply.headers.get("Retry-After"), self.delay * 2**attempt)
            with _turns_lock:
                _turns[site] = max(_turns[site], time.monotonic() + wait)
        raise WebError(f"{site} is still busy (HTTP {reply.status}); try later, or raise delay")

    def _once(self, url: str, trusted: bool, secrets: Mapping[str, str]) -> Reply:
        headers, deadline = (
            {"User-Agent": self.user_agent, **secrets},
            time.monotonic() + self.timeout,
        )
        try:
            with _Session() as session:
                if not (trusted or self.allow_private):
                    for scheme in ("http://", "https://"):
                        session.mount(scheme, PublicOnly())
                reply = session.get(
                    url,
                    headers=headers,
                    auth=None if trusted else lambda request: request,  # keeps .netrc out
                    timeout=self.timeout,
                    stream=True,
                )
                with reply:
                    body = bytearray()
                    while len(body) <= self.max_bytes and (more := reply.raw.read1(65_536, True)):
                        body += more
                        if time.monotonic() > deadline:
                            raise requests.Timeout
        except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
            # The error's own text would show the address, which may hold a key.
            raise WebError(f"{origin(url)} did not answer ({type(error).__name__})") from None
        is_whole = len(body) <= self.max_bytes
        return Reply(reply.status_code, reply.headers, bytes(body[: self.max_bytes]), is_whole)


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """requests would follow a redirect unchecked, and read its body without a cap."""


def _take_turn(site: str, delay: float) -> None:
    with _turns_lock:
        wait = max(_turns.get(site, 0.0) - time.monotonic(), 0.0)
        if wait > _LONGEST_WAIT:
            raise WebError(f"{site} asks for a pause of {wait:.0f} seconds; try later")
        _turns[site] = time.monotonic() + wait + delay
    time.sleep(wait)


def _retry_after(header: str | None, otherwise: float) -> float:
    """Seconds, or an HTTP date."""
    try:
        text = (header or "").strip()
        return (
            float(text)
            if text.isdecimal()
            else parsedate_to_datetime(text).timestamp() - time.time()
        )
    except (ValueError, OverflowError):
        return otherwise
