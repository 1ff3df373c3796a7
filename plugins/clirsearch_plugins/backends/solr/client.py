"""Calls to Solr, and what its errors mean."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlsplit

import requests

from clirsearch.plugin import StorageError
from clirsearch_plugins.backends.cluster import REASON_CHARACTERS, Cluster

log = logging.getLogger("clirsearch")
Parameters = Mapping[str, Any]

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


class Client(Cluster):
    """It only reads, and a cursor keeps no state on the server, so every call is safe to repeat."""

    engine, example_node = "Solr", "https://example.org:8983/solr"
    token_variable, token_scheme = "TOKEN", "Bearer"

    def call(self, method: str, path: str, parameters: Parameters) -> Any:
        sent: dict[str, Any] = {"params" if method == "GET" else "data": {**parameters, **_ALWAYS}}
        reply, node, _ = self._send(method, path, **sent)
        return self._content(reply, node, path)

    def _base(self, node: str) -> str:
        node = node.rstrip("/")
        return node if urlsplit(node).path else f"{node}/solr"

    def _why_busy(self, reply: requests.Response) -> str:
        return f"status {reply.status_code} {_reason(reply)}".strip()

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


def _reason(reply: requests.Response) -> str:
    try:
        error = reply.json()["error"]
        return " ".join((error.get("msg") or error["trace"]).split())[:REASON_CHARACTERS]
    except (ValueError, LookupError, TypeError, AttributeError):
        return ""
