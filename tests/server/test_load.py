"""Lanes, a full server, readers who leave, and warming. A plugin holds requests, not a clock."""

import socket
import threading
import time
from contextlib import ExitStack, contextmanager
from queue import Queue
from urllib.parse import urlencode, urlsplit

import pytest
import requests
from fastapi import FastAPI
from fastapi.routing import APIRoute

from clirsearch import ConfigError, Document, Engine
from clirsearch.plugin import Generator, Reranker, hookimpl
from clirsearch.server import api, create_app
from clirsearch.server.lanes import Lane
from servers import serving

LONG = "hold " + "cat " * 40


class Gate:
    """A plugin that notes each query, and holds those that start with `hold`."""

    def __init__(self):
        self.seen, self.reranked = [], []
        self.held, self.opened = Queue(), threading.Event()

    @hookimpl
    def clirsearch_generators(self):
        gate = self

        class Holding(Generator):
            name = "holding"

            def generate(self, words, context):
                gate.seen.append(context.query)
                if context.query.startswith("hold") and not gate.opened.is_set():
                    gate.held.put(context.query)
                    assert gate.opened.wait(30)
                return words

        return [Holding]

    @hookimpl
    def clirsearch_rerankers(self):
        gate = self

        class Telling(Reranker):
            name = "telling"

            def rerank(self, word, context):
                gate.reranked.append(word.source)
                return word

        return [Telling]


@pytest.fixture
def gate():
    return Gate()


@pytest.fixture
def gated(make_engine, tmp_path, gate):
    make_engine({"a": "A cat."})
    config = tmp_path / "index" / "clirsearch.toml"
    stages = 'generators = ["holding", "dictionary"]\nrerankers = ["telling"]'
    config.write_text(f"{config.read_text()}\n[strategies.default]\n{stages}\n")
    return Engine.open(config.parent, plugins=[gate])


@pytest.fixture
def waiting(monkeypatch):
    """Says `came` when a request asks for a place in a queue, and `went` when it has left."""
    events, wait = Queue(), Lane._wait

    async def noted(self, request):
        events.put("came")
        try:
            await wait(self, request)
        finally:
            events.put("went")

    monkeypatch.setattr(Lane, "_wait", noted)
    return lambda: events.get(timeout=30)


@contextmanager
def loaded(engine, gate, queue):
    """The address, and a function that sends a search and returns its socket."""
    with serving(create_app(engine, queue=queue)) as url, ExitStack() as stack:
        stack.callback(gate.opened.set)

        def send(query):
            address = "127.0.0.1", urlsplit(url).port
            client = stack.enter_context(socket.create_connection(address, 30))
            target = f"/api/search?{urlencode({'q': query})}"
            client.sendall(f"GET {target} HTTP/1.1\r\nHost: test\r\n\r\n".encode())
            return client

        yield url, send


def status(client):
    return int(client.recv(4096).split()[1])


def get(url, path="/api/search", **parameters):
    return requests.get(url + path, parameters, timeout=30)


def test_costly_requests_hold_up_only_each_other(gated, gate):
    with loaded(gated, gate, queue=0) as (url, send):
        running = send(LONG)
        gate.held.get(timeout=30)
        assert get(url, q="猫").json()["total"] == 1
        assert get(url, "/api/translate", q="cat " * 25).status_code == 200
        costly = [
            get(url, q="猫" * 61),
            get(url, q="cat", k=51),
            get(url, q="cat", offset=201),
            get(url, q="cat " * 25, explain=True),
            get(url, q="cat", override="cat=" + "dog " * 499),
            *(get(url, f"/api/{n}", q=LONG, format="lucene") for n in ("translate", "render")),
            get(url, "/api/passages", q=LONG),
        ]
        assert {(each.status_code, each.headers["Retry-After"]) for each in costly} == {(503, "5")}
        gate.opened.set()
        assert status(running) == 200
        assert get(url, q="cat", k=51).json()["total"] == 1


def test_a_full_server_refuses_and_stays_healthy(gated, gate, waiting):
    with loaded(gated, gate, queue=1) as (url, send):
        clients = [send(f"hold {number}") for number in range(4)]
        assert len({gate.held.get(timeout=30) for _ in clients}) == 4
        clients.append(send("cat"))
        assert waiting() == "came"
        refused = get(url, q="cat")
        assert (refused.status_code, refused.headers["Retry-After"]) == (503, "1")
        assert "busy" in refused.json()["error"]
        assert get(url, "/healthz").status_code == 200
        gate.opened.set()
        assert list(map(status, clients)) == [200] * 5
    with pytest.raises(ConfigError, match="queue"):
        create_app(gated, queue=-1)


def test_an_abandoned_request_never_runs_and_frees_its_place(gated, gate, waiting):
    with loaded(gated, gate, queue=1) as (_, send):
        running = send(LONG)
        gate.held.get(timeout=30)
        leaver = send(f"leaver {LONG}")
        assert waiting() == "came"
        leaver.close()
        assert waiting() == "went"
        stayer = send(f"stayer {LONG}")
        assert waiting() == "came"
        gate.opened.set()
        assert (status(running), status(stayer)) == (200, 200)
    assert {query.split()[0] for query in gate.seen} == {"hold", "stayer"}


def test_the_quick_route_answers_as_fastapi_does(demo, monkeypatch):
    asked = ["", "q=", "q=电影&q=bank&k=1&k=2", "q=bank&k=", "q=bank&k=0&prefix=maybe", "q=%FF%00"]
    asked += ["q=libr&prefix=on&explain=1&correct=no&x=1", "q=bank&k=2.0&language=&prefer=zh"]
    asked += ["q=电影&override=电影=film&override=a=b", "q=a" + "&filter=a=b" * 101, "sort=date"]
    asked += ["q=" + "a" * 2001, "q=a&prefer=" + "a" * 36, "q=a&engine=1&request=1", "q=a&correct="]

    def replies():
        with serving(create_app(demo)) as url:
            paths = ["/openapi.json", *(f"/api/search?{each}" for each in asked)]
            return [(r.status_code, r.json()) for r in (get(url, path) for path in paths)]

    quick = replies()
    monkeypatch.setattr(api, "QuickRoute", APIRoute)
    assert quick == replies()
    assert {code for code, _ in quick} == {200, 400}


def test_warming_asks_titles_once_a_commit_and_tells_no_reranker(gated, gate):
    assert (gated.warm_up(), gated.warm_up()) == (True, False)
    assert "A cat." in gate.seen
    assert any("猫" in query for query in gate.seen)
    assert gate.reranked == []
    gated.delete(["a"])
    assert gated.warm_up()


def eventually(is_so):
    deadline = time.monotonic() + 30
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_commit_is_warmed_unasked_and_no_thread_is_left(gated, gate):
    before, host = set(threading.enumerate()), FastAPI()
    with serving(create_app(gated, keep_warm=True)):
        eventually(lambda: "A cat." in gate.seen)
        gated.add([Document("a", "A dog.")])
        eventually(lambda: "A dog." in gate.seen)
    host.mount("/find", create_app(gated, keep_warm=True))
    with serving(host) as url:
        assert get(url, "/find/api/search", q="dog").json()["total"] == 1
    eventually(lambda: set(threading.enumerate()) <= before)
