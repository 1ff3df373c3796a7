"""A real Solr, started by .ci/solr: a lone node, and a SolrCloud of two."""

import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager, suppress
from os import environ

import pytest
import requests

from helpers import ROOT, need

on_solr = pytest.mark.xdist_group("solr")


class Solr:
    def __init__(self, home, ports):
        self.home = home
        self.lone, *self.cloud = (f"http://127.0.0.1:{port}/solr" for port in ports)

    def call(self, url, **options):
        reply = requests.post(url, timeout=120, **options)
        assert reply.ok, reply.text
        return reply.json()

    def core(self, name, records, configset="_default"):
        create = {"action": "CREATE", "name": name, "configSet": configset}
        self.call(f"{self.lone}/admin/cores", data=create)
        self.add(self.lone, name, records)

    def collection(self, name, records, **settings):
        create = {"action": "CREATE", "name": name, "collection.configName": "_default"}
        self.call(f"{self.cloud[0]}/admin/collections", data={**create, "numShards": 2, **settings})
        self.add(self.cloud[0], name, records)

    def add(self, url, name, records):
        self.call(f"{url}/{name}/update?commit=true", json=list(records))

    def ids(self, core, query, **parameters):
        found = self.call(f"{self.lone}/{core}/select", data={"q": query, **parameters})
        return [each["id"] for each in found["response"]["docs"]]


@contextmanager
def running_solr(home):
    need(list(ROOT.glob(".cache/solr-*[0-9]")), ".ci/solr fetch")
    with ExitStack() as held:
        listeners = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(3)]
        ports = [str(each.getsockname()[1]) for each in listeners]
    solr, deadline = Solr(home, ports), time.monotonic() + 180
    process = subprocess.Popen(
        [ROOT / ".ci" / "solr", *ports],
        env={**environ, "SOLR_HOME": str(home)},
        stdout=subprocess.DEVNULL,
    )
    try:
        while not _answers(solr.lone):
            assert process.poll() is None, "Solr stopped"
            assert time.monotonic() < deadline, "Solr did not start"
            time.sleep(0.3)
        yield solr
    finally:
        process.terminate()
        process.wait()


def _answers(url):
    with suppress(requests.RequestException):
        return requests.get(f"{url}/admin/cores", timeout=5).ok
    return False
