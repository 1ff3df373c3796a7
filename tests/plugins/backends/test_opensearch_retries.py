"""The own back end on both engines, and what is sent again after a fault."""

import pytest

from clirsearch import ConfigError, Document, Engine, StorageError
from clirsearch_plugins.backends.opensearch import client, searching
from helpers import ids
from opensearch_nodes import proxy
from servers import handling

TEXTS = {f"{n:02}": f"The cat number {n}." for n in range(12)}
REJECTED = {"type": "es_rejected_execution_exception", "reason": "the queue is full"}


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr("clirsearch_plugins.backends.cluster._FIRST_PAUSE", 0)


def own(url, **options):
    return {"name": "opensearch", "nodes": [url], "shards": 2, "replicas": 0, **options}


def test_the_own_back_end_finds_phrases_and_stacked_terms(cluster, make_engine):
    texts = {"stall": "A hot dog.", "walk": "A dog on a hot day.", "zh": "我在北京大学读书。"}
    engine = make_engine(texts, backend=own(cluster.url))
    assert ids(engine.search('"hot dog"', languages="en")) == ["stall"]
    assert ids(engine.search("university")) == ids(engine.search("北京大学")) == ["zh"]
    engine.add([Document("walk", "A cat.", fields={"site": "news"})])
    assert ids(engine.search("狗")) == ["stall"]
    assert ids(engine.search("猫", filters={"site": "news"})) == ["walk"]


def test_busy_searches_inside_a_reply_are_sent_again(cluster, make_engine, caplog):
    faults = {"_msearch": 0, "_search": 0}

    def busy(request, body, forward):
        status, content = forward(body)
        kind = request.path.partition("?")[0].rpartition("/")[2]
        if faults.get(kind):
            faults[kind] -= 1
            if kind == "_msearch":
                content["responses"][-1] = {"status": 429, "error": REJECTED}
            else:
                content["_shards"] |= {"successful": 1, "failures": [{"reason": REJECTED}]}
                content["hits"] = {"total": {"value": 0}, "hits": []}
        return status, content

    with handling(proxy(cluster.url, busy)) as url:
        engine = make_engine(TEXTS, backend=own(url, retries=2))
        faults.update(_msearch=2, _search=2)
        assert (engine.search("猫").total, faults) == (12, {"_msearch": 0, "_search": 0})
        assert "shards" not in caplog.text
        faults.update(_msearch=3)
        with pytest.raises(StorageError, match="the queue is full"):
            engine.search("狗")


def test_every_request_may_lose_its_answer_once(cluster, make_engine, tmp_path, monkeypatch):
    """The node does the work, and then a gateway times out."""
    monkeypatch.setattr(searching, "_PAGE_DOCUMENTS", 5)
    paths = []

    def lossy(request, body, forward):
        paths.append(request.path)
        reply = forward(body)
        return (504, {}) if len(paths) % 2 else reply

    with handling(proxy(cluster.url, lossy)) as url:
        engine = make_engine(TEXTS, backend=own(url, prefix="lossy"))
        engine.add([Document("00", "A dog.")])
        assert sorted(each.id for each in engine.documents()) == list(TEXTS)
        assert (engine.search("猫").total, ids(engine.search("狗"))) == (11, ["00"])

        table = {"index": "lossy-en-*", "fields": ["text"], "id": "id", "filter": "added:1"}
        backend = {"name": "opensearch-attached", "nodes": [url], "indexes": {"en": table}}
        attached = Engine.create(tmp_path / "attached", "zh,en", backend=backend)
        listed = [each.id for each in attached.documents()]
        assert sorted(listed) == list(TEXTS) != listed


def test_an_index_that_was_there_before_is_not_taken_over(cluster, make_engine):
    def taken(request, body, forward):
        if request.command == "PUT":
            forward(body)
        return forward(body)

    refused = pytest.raises(StorageError, match="already_exists")
    with handling(proxy(cluster.url, taken)) as url, refused:
        make_engine(TEXTS, backend=own(url))


def test_a_missing_ca_file_is_named_only_where_it_would_be_used(tmp_path):
    missing = str(tmp_path / "ca.pem")
    assert client.Client(["http://127.0.0.1:9200"], 1, 0, "OPENSEARCH", missing).retries == 0
    with pytest.raises(ConfigError, match=r"ca\.pem does not exist"):
        client.Client(["https://127.0.0.1:9200"], 1, 0, "OPENSEARCH", missing)
