import base64
import ssl
import time

import pytest
import trustme
from hypothesis import given
from hypothesis import strategies as st

from clirsearch import ConfigError, Document, Engine, StorageError
from helpers import ids, on_opensearch
from opensearch_nodes import Node, proxy
from servers import handling

ARTICLES = {
    "film": {"title": "Festival", "body": "Two new movies open", "site": "news"},
    "titled": {"title": "Movie", "body": "A new festival opens", "site": "blog"},
    "stall": {"title": "Lunch", "body": "A hot dog with mustard", "site": "news"},
    "walk": {"title": "Summer", "body": "Walk your dog early on a hot day", "site": "news"},
    "draft": {"title": "Draft", "body": "An old movie", "site": "draft"},
}


@pytest.fixture(scope="module")
def articles(cluster):
    mappings = {"properties": {"body": {"type": "text", "analyzer": "english"}}}
    cluster.call("PUT", "articles", {"settings": {"number_of_replicas": 0}, "mappings": mappings})
    for id, record in ARTICLES.items():
        cluster.call("PUT", f"articles/_doc/{id}?refresh", record)

    def search(query):
        found = cluster.call("POST", "articles/_search", {"query": query})
        return [hit["_id"] for hit in found["hits"]["hits"]]

    return search


def attach(folder, nodes, fields=("title^3", "body"), **options):
    index = {"index": "articles", "fields": list(fields), "filter": "-site:draft"}
    backend = {"name": "opensearch-attached", "nodes": nodes, "indexes": {"en": index}, **options}
    return Engine.create(folder / "index", ["zh", "en"], backend=backend)


def test_an_attached_index(cluster, articles, tmp_path):
    engine = attach(tmp_path, [cluster.url])
    assert ids(engine.search("电影")) == ["titled", "film"]
    assert ids(engine.search("电影", filters={"site": "news"})) == ["film"]
    assert engine.get("film") == Document(
        "film", "Two new movies open", "Festival", "en", None, {"site": "news"}
    )
    assert engine.info()["languages"]["en"] == {"documents": 4, "words": 25, "background_words": 0}
    with pytest.raises(ConfigError, match="read-only"):
        engine.add([Document("new", "A text.")])
    with pytest.raises(ConfigError, match="no field 'bdy'; it has body"):
        attach(tmp_path / "other", [cluster.url], ["bdy"]).search("电影")


@pytest.mark.parametrize("format", ["lucene", "opensearch"])
@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("电影 -old", {"film", "titled"}),
        ('"热狗" AND 芥末', {"stall"}),
        ("-电影", set()),
        ("", set()),
    ],
)
def test_rendered_queries_find_the_right_documents(demo, articles, format, query, expected):
    rendered = demo.render(query, format, to="en", fields=["title^2", "body"])
    assert (
        set(articles({"query_string": {"query": rendered}} if format == "lucene" else rendered))
        == expected
    )


PIECES = [
    *'+-=&|><!(){}[]^"~*?:\\/ \n\t\u3000',
    " AND ",
    " OR ",
    " NOT ",
    "TO",
    "电影",
    "C++",
    "a",
    "1e-5",
]
hostile = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@given(hostile, hostile)
def test_every_lucene_string_parses_and_stays_text(demo, articles, query, override):
    rendered = demo.render(
        f"芥末 {query}", "lucene", to="en", fields="body", overrides={"电影": override}
    )
    found = articles({"query_string": {"query": rendered}})
    assert set(found) <= set(articles({"match": {"body": "mustard a an movie"}}))


def test_a_long_query_stays_under_the_clause_limit(demo, articles):
    query = '"电影" ' + " ".join(
        ["打开", "行", "发", "上", "生", "起", "下", "得", "过", "点", "面", "头", "道", "分"] * 50
    )
    for format in ("lucene", "opensearch"):
        rendered = demo.render(query, format, to="en", fields=["title", "body"])
        assert "film" in articles(
            {"query_string": {"query": rendered}} if format == "lucene" else rendered
        )


def test_tls_and_credentials_from_the_environment(cluster, articles, tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    secret = f"Basic {base64.b64encode('ann:pässword'.encode()).decode()}"

    def guarded(request, body, forward):
        return forward(body) if request.headers["Authorization"] == secret else (401, {})

    with handling(proxy(cluster.url, guarded), context) as url:
        with pytest.raises(StorageError, match="set ca_file"):
            attach(tmp_path / "a", [url]).search("电影")
        with pytest.raises(StorageError, match="OPENSEARCH_USER"):
            attach(tmp_path / "b", [url], ca_file="../../ca.pem").search("电影")
        monkeypatch.setenv("OPENSEARCH_USER", "ann")
        monkeypatch.setenv("OPENSEARCH_PASSWORD", "pässword")
        assert Engine.open(tmp_path / "b" / "index").search("电影").total == 2


def test_a_slow_node_times_out(cluster, tmp_path):
    slow = proxy(cluster.url, lambda *_: time.sleep(2))
    with handling(slow) as url, pytest.raises(StorageError, match="ReadTimeout"):
        attach(tmp_path, [url], timeout=0.1, retries=0).search("电影")


def test_busy_answers_are_retried_and_each_item_is_checked(cluster, make_engine):
    faults = [503, 429, "item 429"]

    def flaky(request, body, forward):
        fault = faults.pop(0) if faults and "_bulk" in request.path else None
        if fault == "item 429":
            status, content = forward(b"\n".join(body.split(b"\n")[2:]))
            content["items"].insert(0, {"index": {"status": 429, "error": {"type": "rejected"}}})
            return status, content
        if fault:
            return fault, {}
        return forward(body.replace(b'"id": "bad"', b'"unmapped": 1'))

    with handling(proxy(cluster.url, flaky)) as url:
        engine = make_engine(
            {"a": "A cat.", "b": "A cat."}, backend={"name": "opensearch", "nodes": [url]}
        )
        assert (faults, engine.search("猫").total) == ([], 2)
        with pytest.raises(StorageError, match="refused 'bad': strict_dynamic_mapping"):
            engine.add([Document("good", "A cat."), Document("bad", "A cat.")])
        assert engine.search("猫").total == 2


@on_opensearch
def test_searches_go_on_after_a_node_stops(opensearch, make_engine, caplog):
    texts = {str(n): f"The cat number {n}." for n in range(30)}
    with Node(opensearch) as second:
        opensearch.wait("wait_for_nodes=2")
        backend = {"name": "opensearch", "nodes": [second.url, opensearch.url], "shards": 4}
        safe = make_engine(texts, backend={**backend, "prefix": "safe"})
        bare = make_engine(texts, name="bare", backend={**backend, "prefix": "bare", "replicas": 0})
        opensearch.call("GET", "_cluster/health/safe-*?wait_for_status=green&timeout=100s")
    assert [safe.search("猫").total for _ in range(3)] == [30] * 3
    assert "shards" not in caplog.text
    assert bare.search("猫").total < 30
    assert "of 4 shards" in caplog.text
