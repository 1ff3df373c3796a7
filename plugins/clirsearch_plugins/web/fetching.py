"""Follows redirects, and keeps a stranger's address from reaching the user's own network."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urljoin

from clirsearch.plugin import Reply, WebClient, WebError, origin
from clirsearch_plugins.web.guard import PublicOnly

_MAX_REDIRECTS = 5


@dataclass(frozen=True)
class Fetcher(WebClient):
    allow_private: bool
    final_statuses: tuple[int, ...] = ()
    """Refusals that a short wait does not mend, unless they come with Retry-After."""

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
            reply = self.ask(url, secrets) if is_home else self.ask(url, prepare=self._distrust)
            if not reply.is_redirect:
                return reply
            try:
                url = urljoin(url, reply.headers["Location"])
            except ValueError:
                raise WebError(f"{origin(url)} redirects to a broken address") from None
        raise WebError(f"{origin(url)} redirects more than {_MAX_REDIRECTS} times")

    def is_busy(self, reply: Reply) -> bool:
        """MediaWiki answers 200 when it is lagging, with the same header."""
        if reply.status in self.final_statuses and "Retry-After" not in reply.headers:
            return False
        return super().is_busy(reply) or (reply.status == 200 and "Retry-After" in reply.headers)

    def _distrust(self, session: Any) -> None:
        session.auth = lambda request: request  # keeps .netrc out
        if not self.allow_private:
            for scheme in ("http://", "https://"):
                session.mount(scheme, PublicOnly())
