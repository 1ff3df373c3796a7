"""Calls to OpenSearch or Elasticsearch, and what their errors mean."""

import json
import logging
from collections.abc import Sequence
from typing import Any

import requests

from clirsearch.plugin import StorageError
from clirsearch_plugins.backends.cluster import BUSY, REASON_CHARACTERS, Cluster, pause

log = logging.getLogger("clirsearch")
_OVERLOADS = ("rejected_execution_exception", "circuit_breaking_exception")  # 429, from a shard


class Refusal(StorageError):
    """A node answered with an error."""

    status = 0
    kind = ""
    """The server's name for the error."""
    was_repeated = False
    """An earlier attempt may have done the work."""


class Client(Cluster):
    engine, example_node = "OpenSearch", "https://search.example.org:9200"
    token_variable, token_scheme = "API_KEY", "ApiKey"

    def call(
        self, method: str, path: str, body: object = None, lines: Sequence[object] = ()
    ) -> Any:
        """Send `body` as JSON or `lines` as NDJSON.

        A call whose answer is lost is sent again, so it must be safe to repeat. A scroll is not."""
        data = "".join(json.dumps(each) + "\n" for each in lines or [body] if each is not None)
        headers = {"Content-Type": "application/x-ndjson" if lines else "application/json"}
        return self._content(*self._send(method, path, data=data.encode() or None, headers=headers))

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


def reason(error: Any) -> str:
    if not isinstance(error, dict):
        return str(error)
    root = (error.get("root_cause") or [error])[0]
    return " ".join(f"{root.get('type', 'error')}: {root.get('reason', root)}".split())[
        :REASON_CHARACTERS
    ]


def is_partial(answer: Any) -> bool:
    """Some shards failed or are missing, or the search ran out of time."""
    shards = answer.get("_shards", {})
    return bool(answer.get("timed_out")) or shards.get("successful", 0) < shards.get("total", 0)
