"""HTTP to a cluster: credentials, failing over between nodes, and back-off."""

import json
import logging
import os
import threading
import time
from collections.abc import Sequence
from itertools import count
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.auth import AuthBase

from clirsearch.plugin import ConfigError, StorageError

log = logging.getLogger("clirsearch")
BUSY = (429, 502, 503, 504)
_FIRST_PAUSE, _LONGEST_PAUSE = 0.25, 10.0  # seconds before a retry, doubling in between
_REASON_CHARACTERS = 300  # of a server's error, which can quote the whole query
_REST = 30.0  # seconds for which a node that failed is asked last
_OVERLOADS = ("rejected_execution_exception", "circuit_breaking_exception")  # 429, from a shard


class Refusal(StorageError):
    """A node answered with an error."""

    status = 0
    kind = ""
    """The server's name for the error."""
    was_repeated = False
    """An earlier attempt may have done the work."""


class Client:
    def __init__(
        self,
        nodes: Sequence[str],
        timeout: float,
        retries: int,
        credentials: str,
        ca_file: str | None,
        signer: AuthBase | None = None,
    ) -> None:
        if not nodes or not all(str(node).startswith(("http://", "https://")) for node in nodes):
            raise ConfigError('nodes must be a list such as ["https://search.example.org:9200"]')
        if any("@" in urlsplit(node).netloc for node in nodes):
            raise ConfigError(
                f"a node's address holds a password; set {credentials}_USER and _PASSWORD instead"
            )
        self._failed_at = dict.fromkeys((node.rstrip("/") for node in nodes), -_REST)
        self._timeout, self.retries = timeout, retries
        self._credentials, self._ca_file, self._signer = credentials, ca_file, signer
        self._turn, self._per_thread = count(), threading.local()

    def call(
        self, method: str, path: str, body: object = None, lines: Sequence[object] = ()
    ) -> Any:
        """Send `body` as JSON or `lines` as NDJSON.

        A call whose answer is lost is sent again, so it must be safe to repeat. A scroll is not."""
        data = "".join(json.dumps(each) + "\n" for each in lines or [body] if each is not None)
        headers = {"Content-Type": "application/x-ndjson" if lines else "application/json"}
        causes: dict[str, str] = {}
        for attempt in range(self.retries + 1):
            asked_for = 0.0
            for node in self._nodes():
                try:
                    reply = self._session().request(
                        method,
                        f"{node}/{path}",
                        data=data.encode() or None,
                        headers=headers,
                        timeout=self._timeout,
                        verify=self._ca_file or True,
                        allow_redirects=False,
                    )
                except requests.exceptions.SSLError as error:
                    raise StorageError(f"{node} is not trusted; set ca_file ({error})") from None
                except requests.RequestException as error:
                    causes[node], self._failed_at[node] = type(error).__name__, time.monotonic()
                    continue
                if reply.status_code not in BUSY:
                    return self._content(reply, node, was_repeated=bool(causes))
                causes[node] = f"status {reply.status_code}"
                after = reply.headers.get("Retry-After", "")
                asked_for = float(after) if after.isdecimal() else 0.0
            if attempt < self.retries:
                pause(attempt, asked_for)
        failures = "; ".join(f"{node}: {cause}" for node, cause in causes.items())
        raise StorageError(f"no OpenSearch node answers ({failures}); check [backend] nodes")

    def search(self, path: str, body: object) -> Any:
        """A search, sent again while a shard is too busy for it."""
        for attempt in range(self.retries + 1):
            answer = self.call("POST", path, body)
            if not _is_busy(answer) or attempt == self.retries:
                break
            pause(attempt)
        return answer

    def multi_search(self, path: str, bodies: Sequence[object]) -> list[Any]:
        """The reply succeeds even if its searches fail, so the busy ones are sent again."""
        answers: list[Any] = [None] * len(bodies)
        waiting = list(range(len(bodies)))
        for attempt in range(self.retries + 1 if bodies else 0):
            lines = [line for number in waiting for line in ({}, bodies[number])]
            replies = self.call("POST", path, lines=lines)["responses"]
            for number, answer in zip(waiting, replies, strict=True):
                answers[number] = answer
            waiting = [number for number in waiting if _is_busy(answers[number])]
            if not waiting or attempt == self.retries:
                break
            pause(attempt)
        return answers

    def _nodes(self) -> list[str]:
        nodes, now = list(self._failed_at), time.monotonic()
        first = next(self._turn) % len(nodes)
        return sorted(nodes[first:] + nodes[:first], key=lambda n: now - self._failed_at[n] < _REST)

    def _session(self) -> requests.Session:
        if not hasattr(self._per_thread, "session"):
            session = self._per_thread.session = requests.Session()
            user, password, key = (
                os.environ.get(f"{self._credentials}_{name}", "")
                for name in ("USER", "PASSWORD", "API_KEY")
            )
            if self._signer:
                session.auth = self._signer
            elif key:
                session.headers["Authorization"] = f"ApiKey {key.strip()}"
            elif user:
                session.auth = (user.encode(), password.encode())  # type: ignore[assignment]
        return self._per_thread.session  # type: ignore[no-any-return]

    def _content(self, reply: requests.Response, node: str, was_repeated: bool) -> Any:
        if reply.status_code in (401, 403):
            advice = f"{self._credentials}_USER and _PASSWORD, or _API_KEY"
            if self._signer:
                advice = "the AWS credentials, aws_region, aws_service and the access policy"
            refusal = Refusal(f"{node} refuses access (status {reply.status_code}); check {advice}")
        else:
            try:
                content = reply.json()
            except ValueError:
                raise StorageError(f"{node} sent no JSON (status {reply.status_code})") from None
            if reply.status_code < 300:
                return content
            error = content.get("error", content)
            refusal = Refusal(f"{node} says: {reason(error)}")
            refusal.kind = error.get("type", "") if isinstance(error, dict) else ""
        refusal.status, refusal.was_repeated = reply.status_code, was_repeated
        raise refusal


def _is_busy(answer: Any) -> bool:
    failures = answer.get("_shards", {}).get("failures", ())
    kinds = (each.get("reason", {}).get("type", "") for each in failures)
    return answer.get("status") in BUSY or any(kind.endswith(_OVERLOADS) for kind in kinds)


def pause(attempt: int, at_least: float = 0.0) -> None:
    time.sleep(min(max(_FIRST_PAUSE * 2**attempt, at_least), _LONGEST_PAUSE))


def reason(error: Any) -> str:
    if not isinstance(error, dict):
        return str(error)
    root = (error.get("root_cause") or [error])[0]
    return " ".join(f"{root.get('type', 'error')}: {root.get('reason', root)}".split())[
        :_REASON_CHARACTERS
    ]


def is_partial(answer: Any) -> bool:
    """Some shards failed or are missing, or the search ran out of time."""
    shards = answer.get("_shards", {})
    return bool(answer.get("timed_out")) or shards.get("successful", 0) < shards.get("total", 0)
