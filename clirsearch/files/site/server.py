"""One origin's server, asked as its robots.txt allows."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from importlib import metadata
from typing import Any
from urllib.parse import unquote_to_bytes, urlsplit

from clirsearch.errors import WebError
from clirsearch.files.robots import Robots
from clirsearch.files.site.links import ROBOT, resolved
from clirsearch.files.web import Reply, WebClient, origin

_MAX_REDIRECTS = 5  # as RFC 9309 asks for robots.txt
_ROBOTS_BYTES = 512_000  # RFC 9309: at least 500 KiB are read


class Server:
    """Credentials in `url` go to its origin, and are in no address or message.

    Raises:
        WebError: The address is not http or https, or its robots.txt cannot be read.
    """

    def __init__(self, url: str, delay: float, timeout: float) -> None:
        named = origin(url := url.strip())
        if (start := resolved(url)) is None:
            raise WebError(f"the address at {named} is not valid")
        self.start, self.origin = start, origin(start)
        parts = urlsplit(url)
        user, password = (unquote_to_bytes(each or "") for each in (parts.username, parts.password))
        self._credentials = (user, password) if user or password else None
        self._client = WebClient(_user_agent(), delay, timeout, _ROBOTS_BYTES)
        self._robots = self._rules()
        self._client.crawl_delays[self.origin] = self._robots.delay

    @property
    def sitemaps(self) -> list[str]:
        """Those that robots.txt names."""
        return list(filter(None, (resolved(each, self.start) for each in self._robots.sitemaps)))

    def has(self, url: str) -> bool:
        return url.startswith(f"{self.origin}/")

    def allows(self, url: str) -> bool:
        return self._robots.allows(url)

    def ask(
        self,
        url: str,
        max_bytes: int,
        headers: Mapping[str, str] | None = None,
        media_types: Collection[str] = (),
    ) -> Reply:
        client = replace(self._client, max_bytes=max_bytes)
        return client.ask(url, headers, media_types=media_types, prepare=self._sign_in)

    def _sign_in(self, session: Any) -> None:
        session.auth = self._credentials

    def _rules(self) -> Robots:
        """RFC 9309: a missing file allows everything, and one that is out of reach nothing."""
        url = f"{self.origin}/robots.txt"
        for _ in range(_MAX_REDIRECTS + 1):
            reply = self.ask(url, _ROBOTS_BYTES)
            if reply.status >= 500:
                raise WebError(f"{url} cannot be read (HTTP {reply.status}), so no page may be")
            if not reply.is_redirect:
                return Robots(reply.text() if reply.status < 300 else "", reply.is_whole)
            if (target := redirect_target(reply, url)) is None:
                break
            if not self.has(target):
                raise WebError(
                    f"{url} redirects to {origin(target)}, which is not followed;"
                    " if the site is there, index that address"
                )
            url = target
        return Robots("")


def redirect_target(reply: Reply, url: str) -> str | None:
    """Headers are read as Latin-1, but servers put UTF-8 there."""
    raw = reply.headers["Location"].encode("latin-1", "replace")
    return resolved("".join(chr(byte) if byte < 128 else f"%{byte:X}" for byte in raw), url)


def _user_agent() -> str:
    try:
        return f"{ROBOT}/{metadata.version('clirsearch')}"
    except metadata.PackageNotFoundError:
        return ROBOT
