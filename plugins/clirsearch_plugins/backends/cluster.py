"""HTTP to any of a cluster's nodes: failing over between them, and back-off."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import Any, ClassVar, NamedTuple
from urllib.parse import urlsplit

import requests

from clirsearch.plugin import ConfigError, StorageError

BUSY = (429, 502, 503, 504)
REASON_CHARACTERS = 300  # of a server's error, which can quote the whole query
_FIRST_PAUSE, _LONGEST_PAUSE = 0.25, 10.0  # seconds before a retry, doubling in between
_REST = 30.0  # seconds for which a node that failed is asked last


class Answer(NamedTuple):
    reply: requests.Response
    node: str
    was_repeated: bool
    """An earlier attempt may have done the work."""


class Cluster:
    """The base of each engine's client. `credentials` starts the environment variables' names."""

    engine: ClassVar[str]
    example_node: ClassVar[str]
    token_variable: ClassVar[str]
    token_scheme: ClassVar[str]

    def __init__(
        self,
        nodes: Sequence[str],
        timeout: float,
        retries: int,
        credentials: str,
        ca_file: str | None,
        signer: Callable[[Any], Any] | None = None,
    ) -> None:
        if not nodes or not all(str(node).startswith(("http://", "https://")) for node in nodes):
            raise ConfigError(f'nodes must be a list such as ["{self.example_node}"]')
        if any("@" in urlsplit(node).netloc for node in nodes):
            raise ConfigError(
                f"a node's address holds a password; set {credentials}_USER and _PASSWORD instead"
            )
        uses_tls = any(node.startswith("https://") for node in nodes)
        if uses_tls and ca_file and not Path(ca_file).exists():
            raise ConfigError(f"ca_file: {ca_file} does not exist")
        self._failed_at = dict.fromkeys(map(self._base, nodes), -_REST)
        self._timeout, self.retries = timeout, retries
        self._credentials, self._ca_file, self._signer = credentials, ca_file, signer
        self._turn, self._per_thread = count(), threading.local()

    def _base(self, node: str) -> str:
        return node.rstrip("/")

    def _why_busy(self, reply: requests.Response) -> str:
        return f"status {reply.status_code}"

    def _send(self, method: str, path: str, **content: Any) -> Answer:
        """The first reply that does not say "busy". A request whose reply is lost is sent again."""
        causes: dict[str, str] = {}
        for attempt in range(self.retries + 1):
            asked_for = 0.0
            for node in self._nodes():
                try:
                    reply = self._session().request(
                        method,
                        f"{node}/{path}",
                        timeout=self._timeout,
                        verify=self._ca_file or True,
                        allow_redirects=False,
                        **content,
                    )
                except requests.exceptions.SSLError as error:
                    raise StorageError(f"{node} is not trusted; set ca_file ({error})") from None
                except requests.RequestException as error:
                    causes[node], self._failed_at[node] = type(error).__name__, time.monotonic()
                    continue
                if reply.status_code not in BUSY:
                    return Answer(reply, node, was_repeated=bool(causes))
                causes[node] = self._why_busy(reply)
                after = reply.headers.get("Retry-After", "")
                asked_for = max(asked_for, float(after) if after.isdecimal() else 0.0)
            if attempt < self.retries:
                pause(attempt, asked_for)
        failures = "; ".join(f"{node}: {cause}" for node, cause in causes.items())
        raise StorageError(f"no {self.engine} node answers ({failures}); check [backend] nodes")

    def _nodes(self) -> list[str]:
        nodes, now = list(self._failed_at), time.monotonic()
        first = next(self._turn) % len(nodes)
        return sorted(nodes[first:] + nodes[:first], key=lambda n: now - self._failed_at[n] < _REST)

    def _session(self) -> requests.Session:
        if not hasattr(self._per_thread, "session"):
            session = self._per_thread.session = requests.Session()
            user, password, token = (
                os.environ.get(f"{self._credentials}_{name}", "")
                for name in ("USER", "PASSWORD", self.token_variable)
            )
            if self._signer:
                session.auth = self._signer
            elif token:
                session.headers["Authorization"] = f"{self.token_scheme} {token.strip()}"
            elif user:
                session.auth = (user.encode(), password.encode())  # type: ignore[assignment]
        return self._per_thread.session  # type: ignore[no-any-return]


def pause(attempt: int, at_least: float = 0.0) -> None:
    time.sleep(min(max(_FIRST_PAUSE * 2**attempt, at_least), _LONGEST_PAUSE))
