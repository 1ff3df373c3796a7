"""Real nodes, started by .ci/opensearch and .ci/elasticsearch."""

import json
import socket
import subprocess
import time
from contextlib import ExitStack, suppress
from http.server import BaseHTTPRequestHandler

import requests

from helpers import ROOT, need


class Node:
    def __init__(self, first=None, engine="opensearch"):
        need(list(ROOT.glob(f".cache/{engine}-*.zip")), f".ci/{engine} fetch")
        self.port = _two_free_ports()
        self.url = f"http://127.0.0.1:{self.port}"
        command = [ROOT / ".ci" / engine, str(self.port), str((first or self).port)]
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
        raise AssertionError(f"the node did not reach {condition}")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.terminate()
        self._process.wait()


def proxy(url, answer):
    """A handler in front of the real node. `answer(request, body, forward)` gives the reply."""

    class Proxy(BaseHTTPRequestHandler):
        def do_POST(self):
            def forward(data):
                headers = {"Content-Type": self.headers["Content-Type"]}
                reply = requests.request(
                    self.command, url + self.path, data=data, headers=headers, timeout=60
                )
                return reply.status_code, reply.json()

            status, content = answer(
                self, self.rfile.read(int(self.headers["Content-Length"] or 0)), forward
            )
            self.send_response(status)
            self.end_headers()
            self.wfile.write(json.dumps(content).encode())

        do_GET = do_PUT = do_DELETE = do_POST

    return Proxy


def _two_free_ports():
    while True:
        with ExitStack() as held, suppress(OSError):
            port = held.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
            held.enter_context(socket.create_server(("127.0.0.1", port + 1)))
            return port
