"""HTTP to Solr: credentials, failing over between nodes, and back-off."""

import logging
import os
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any
from urllib.parse import quote, urlsplit

import requests

from clirsearch.plugin import ConfigError, StorageError

log = logging.getLogger("clirsearch")
Parameters = Mapping[str, Any]

_BUSY = (429, 502, 503, 504)
_FIRST_PAUSE, _LONGEST_PAUSE = 0.25, 10.0  # seconds before a retry, doubling in between
_REST = 30.0  # seconds for which a node that failed is asked last
_REASON_CHARACTERS = 300  # of a server's error, which can quote the whole query
_ALWAYS = {"wt": "json", "json.nl": "flat", "indent": "false", "expandMacros": "false"}
# A handler's own defaults must not change what a query means or the shape of the answer.
_PLAIN_SEARCH = {
    "defType": "lucene",
    "q.op": "OR",
    "sow": "false",
    "start": 0,
    "sort": "score desc",
    "echoParams": "none",
    "omitHeader": "false",
    **dict.fromkeys(("facet", "group", "hl", "spellcheck"), "false"),
}


class Client:
    """It only reads, and a cursor keeps no state on the server, so every call is safe to repeat."""

    def __init__(
        self,
        nodes: Sequence[str],
        timeout: float,
        retries: int,
        credentials: str,
        ca_file: str | None,
    ) -> None:
        if not nodes or not all(str(node).startswith(("http://", "https://")) for node in nodes):
            raise ConfigError('nodes must be a list such as ["https://example.org:8983/solr"]')
        if any("@" in urlsplit(node).netloc for node in nodes):
            raise ConfigError(
                f"a node's address holds a password; set {credentials}_USER and _PASSWORD instead"
            )
        if ca_file and not os.path.exists(ca_file):  # noqa: PTH110
            raise ConfigError(f"ca_file: {ca_file} does not exist")
        self._failed_at = dict.fromkeys(map(_base, nodes), -_REST)
        self._timeout, self._retries = timeout, retries
        self._credentials, self._ca_file = credentials, ca_file
        self._turn, self._per_thread = count(), threading.local()

    def call(self, method: str, path: str, parameters: Parameters) -> Any:
        sent: dict[str, Any] = {"params" if method == "GET" else "data": {**parameters, **_ALWAYS}}
        causes = {}
        for attempt in range(self._retries + 1):
            pause = _FIRST_PAUSE * 2**attempt
            for node in self._nodes():
                try:
                    reply = self._session().request(
                        method,
                        f"{node}/{path}",
                        timeout=self._timeout,
                        verify=self._ca_file or True,
                        allow_redirects=False,
                        **sent,
                    )
                except requests.exceptions.SSLError as error:
                    raise StorageError(f"{node} is not trusted; set ca_file ({error})") from None
                except requests.RequestException as error:
                    causes[node], self._failed_at[node] = type(error).__name__, time.monotonic()
                    continue
                if reply.status_code not in _BUSY:
                    return self._content(reply, node, path)
                causes[node] = f"status {reply.status_code} {_reason(reply)}".strip()
                after = reply.headers.get("Retry-After", "")
                pause = max(pause, float(after) if after.isdecimal() else 0.0)
            if attempt < self._retries:
                time.sleep(min(pause, _LONGEST_PAUSE))
        failures = "; ".join(f"{node}: {cause}" for node, cause in causes.items())
        raise StorageError(f"no Solr node answers ({failures}); check [backend] nodes")

    def _nodes(self) -> list[str]:
        nodes, now = list(self._failed_at), time.monotonic()
        first = next(self._turn) % len(nodes)
        return sorted(nodes[first:] + nodes[:first], key=lambda n: now - self._failed_at[n] < _REST)

    def _session(self) -> requests.Session:
        if not hasattr(self._per_thread, "session"):
            session = self._per_thread.session = requests.Session()
            user, password, token = (
                os.environ.get(f"{self._credentials}_{name}", "")
                for name in ("USER", "PASSWORD", "TOKEN")
            )
            if token:
                session.headers["Authorization"] = f"Bearer {token.strip()}"
            elif user:
                session.auth = (user.encode(), password.encode())  # type: ignore[assignment]
        return self._per_thread.session  # type: ignore[no-any-return]

    def _content(self, reply: requests.Response, node: str, path: str) -> Any:
        if reply.status_code in (401, 403):
            raise StorageError(
                f"{node} refuses access to {path} (status {reply.status_code});"
                f" check {self._credentials}_USER and _PASSWORD, or _TOKEN"
            )
        # Jetty answers a POST to an unknown path with 405.
        if reply.status_code in (404, 405) and not _reason(reply):
            raise StorageError(f"{node} has no {path}; check the index's name, nodes and handler")
        if reply.status_code >= 300:
            raise StorageError(f"{node} says: {_reason(reply) or f'status {reply.status_code}'}")
        try:
            content = reply.json()
        except ValueError:
            content = None
        if not isinstance(content, dict):
            raise StorageError(f"{node} does not answer as Solr does; check [backend] nodes")
        return content


@dataclass(frozen=True)
class Collection:
    """A core, a collection or an alias."""

    client: Client
    name: str
    handler: str

    def call(self, method: str, path: str, parameters: Parameters) -> Any:
        return self.client.call(method, f"{quote(self.name, safe=',')}/{path}", parameters)

    def search(self, parameters: Parameters, *, whole: bool = False) -> Any:
        """With a shard missing it warns or, if the answer must be `whole`, fails."""
        asked = {**_PLAIN_SEARCH, "shards.tolerant": str(not whole).lower(), **parameters}
        answer = self.call("POST", self.handler.strip("/"), asked)
        if "response" not in answer:
            raise StorageError(f"the handler {self.handler!r} of {self.name} gives no documents")
        if is_partial(answer):
            message = f"only a part of {self.name} answered"
            if whole:
                raise StorageError(f"{message}; try again when the cluster is whole")
            log.warning("%s, so hits may be missing", message)
        return answer


def is_partial(answer: Any) -> bool:
    """A shard is missing, or the search ran out of time."""
    return bool(answer.get("responseHeader", {}).get("partialResults"))


def _base(node: str) -> str:
    node = node.rstrip("/")
    return node if urlsplit(node).path else f"{node}/solr"


def _reason(reply: requests.Response) -> str:
    try:
        error = reply.json()["error"]
        return " ".join((error.get("msg") or error["trace"]).split())[:_REASON_CHARACTERS]
    except (ValueError, LookupError, TypeError, AttributeError):
        return ""
