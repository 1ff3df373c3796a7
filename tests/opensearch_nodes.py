"""Real OpenSearch nodes, started by .ci/opensearch."""

import socket
import subprocess
import time
from contextlib import ExitStack, suppress

import requests

from helpers import ROOT, need


class Node:
    def __init__(self, first=None):
        need(list(ROOT.glob(".cache/opensearch-*.zip")), ".ci/opensearch fetch")
        self.port = _two_free_ports()
        self.url = f"http://127.0.0.1:{self.port}"
        command = [ROOT / ".ci" / "opensearch", str(self.port), str((first or self).port)]
        self._process = subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )

    def call(self, method, path, body=None):
        reply = requests.request(method, f"{self.url}/{path}", json=body, timeout=120)
        assert reply.ok, reply.text
        return reply.json()

    def wait(self, condition="wait_for_nodes=1"):
        deadline = time.monotonic() + 180
        while time.monotonic() < deadline and self._process.poll() is None:
            with suppress(requests.ConnectionError, AssertionError):
                return self.call("GET", f"_cluster/health?{condition}&timeout=5s")
            time.sleep(0.3)
        raise AssertionError(f"OpenSearch did not reach {condition}")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.terminate()
        self._process.wait()


def _two_free_ports():
    while True:
        with ExitStack() as held, suppress(OSError):
            port = held.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
            held.enter_context(socket.create_server(("127.0.0.1", port + 1)))
            return port
