import base64
import json
import re
import shutil
from http.server import BaseHTTPRequestHandler

import pytest
import requests
from hypothesis import given
from hypothesis import strategies as st

from clirsearch import ConfigError, Document, Engine, QueryError, StorageError
from clirsearch.testing import check_attached_backend
from helpers import ROOT, ids
from servers import handling
from solr_nodes import on_solr, running_solr

pytestmark = on_solr
NAMES = ("id", "body", "price", "stock", "day", "brand", "tags", "draft")
ROWS = [
    ("1", "A small lamp", 9.99, 3, "2024-01-05T00:00:00Z", "Aro", ["red"], False),
    ("2", "A tall lamp", 120, 0, "2024-03-01T10:00:00Z", "Bel", ["red", "white"], False),
    ("3", "Oil for a lamp", 0.05, None, "2023-12-31T00:00:00Z", "Aro Home", None, False),
    ("4", "It hides a lamp", None, -2, None, None, None, None),
    ("5", "A zorbelin lamp", 5, 1, None, "Secret", None, True),
]
SHOP = [{n: v for n, v in zip(NAMES, row, strict=True) if v is not None} for row in ROWS]
SHOP[0] |= {"shelf-mark_s": "b", "codes_ls": [2**62 + 1, 1], "note": "fragile"}
SHOP[1] |= {"shelf-mark_s": "a ${q}", "codes_ls": [2**62, 2]}
SHOP[3] |= {"only_here_s": "x"}
ARTICLES = [
    {"id": "film", "body": "Two new movies open", "sub-title": "A festival"},
    {"id": "old", "body": "An old movie", "sub-title": "Mustard"},
    {"id": "stall", "body": "A hot dog with mustard, 7 each"},
    {"id": "rows", "body": "Rows of seats"},
]


@pytest.fixture(scope="module")
def solr(tmp_path_factory):
    with running_solr(tmp_path_factory.mktemp("solr")) as solr:
        solr.core("articles", ARTICLES)
        solr.core("shop", SHOP)
        solr.collection("shop", SHOP)
        yield solr


def backend(nodes, index="shop", fields=("body",), table=(), **options):
    english = {"index": index, "fields": list(fields), **dict(table)}
    return {"name": "solr-attached", "nodes": nodes, "indexes": {"en": english}, **options}


def attach(folder, *arguments, **options):
    return Engine.create(folder / "index", "zh,en", backend=backend(*arguments, **options))


@pytest.fixture(scope="module", params=["lone", "cloud"])
def shop(request, solr, tmp_path_factory):
    nodes = [solr.lone] if request.param == "lone" else solr.cloud
    return attach(tmp_path_factory.mktemp("shop"), nodes, handler="tuned")


@pytest.mark.parametrize("is_cloud", [False, True])
def test_it_conforms(solr, tmp_path, is_cloud):
    def build(records):
        (solr.collection if is_cloud else solr.core)("checked", records)
        return backend(solr.cloud if is_cloud else [solr.lone], "checked", ["title", "body"])

    check_attached_backend(build, tmp_path / "index")


def test_filters(shop):
    expected = {
        "price<=9,99": "135",
        "price=9,99": "1",
        "price!=120": "1345",
        "price=cheap": "",
        "stock>0.5": "15",
        "stock<=-1.5": "4",
        "stock=0.5": "",
        "stock=-2": "4",
        "stock<99999999999": "1245",
        f"codes_ls={2**62 + 1}": "1",
        "day<=2024-03-01": "123",
        "day>2023": "12",
        "day!=2024-03-01": "1345",
        "day=soon": "",
        "draft=maybe": "",
        "brand=Aro": "13",
        "brand=the": "",
        "brand=": "",
        "shelf-mark_s=a ${q}": "2",
        "only_here_s!=x": "1235",
        "_query_=*:*": "",
    }
    assert {f: "".join(sorted(ids(shop.search("", filters=f)))) for f in expected} == expected


def test_what_lacks_the_field_is_sorted_last(shop):
    expected = {
        "price": "35124",
        "stock": "42513",
        "stock:desc": "15243",
        "day:desc": "21345",
        "brand:desc": "52314",
        "draft:desc": "51234",
        "shelf-mark_s": "21345",
        "codes_ls": "12345",
        "tags:desc": "21345",
    }
    assert {sort: "".join(ids(shop.search("", sort=sort))) for sort in expected} == expected


def test_a_translated_query_is_filtered_sorted_and_counted(shop):
    facets = ["brand", "tags", "price", "draft", "day"]
    found = shop.search("灯", filters="price>6", sort="price", facets=facets, k=1)
    assert (ids(found), found.total) == (["1"], 2)
    assert found.facets == {
        "brand": {"Aro": 1, "Bel": 1},
        "tags": {"red": 2, "white": 1},
        "price": {"9.99": 1, "120": 1},
        "draft": {"false": 2},
        "day": {"2024-01-05T00:00:00Z": 1, "2024-03-01T10:00:00Z": 1},
    }
    for name, counts in found.facets.items():
        assert all(shop.search("lamp", filters={name: value}).total for value in counts), name
    assert shop.get("4") == Document(
        "4", "It hides a lamp", "", "en", None, {"stock": -2, "only_here_s": "x"}
    )


def test_languages_merge_by_a_sort(solr, tmp_path):
    chinese = {"body_txt_cjk": "台灯", "price": 50, "day": "2024-02-01T00:00:00Z", "brand": "B"}
    solr.core("chinese", [{"id": "6", **chinese}])
    both = backend([solr.lone])
    both["indexes"]["zh"] = {"index": "chinese", "fields": ["body_txt_cjk"]}
    engine = Engine.create(tmp_path / "index", "zh,en", backend=both)
    expected = {"price": "351624", "day": "3162", "brand": "136254", "stock": "4251"}
    for sort, first in expected.items():
        assert "".join(ids(engine.search("", sort=sort))).startswith(first), sort
    assert ids(engine.search("台灯", languages="zh")) == ["6"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"filters": "brand>1"}, "holds no numbers or dates"),
        ({"filters": "price>2024-03-01"}, "numbers, not dates"),
        ({"filters": "day>7"}, "dates, not numbers"),
        ({"filters": "note=fragile"}, "only stored"),
        ({"sort": "body"}, "'body'.* cannot be sorted"),
        ({"facets": "body"}, "'body'.* cannot be counted"),
        ({"sort": "prise"}, "did you mean 'price'"),
        ({"facets": "brand_str"}, "unknown field"),
    ],
)
def test_what_a_field_cannot_do_is_named(shop, options, cause):
    with pytest.raises(QueryError, match=cause):
        shop.search("lamp", **options)


@pytest.mark.parametrize(
    ("forced", "visible"), [("draft!=true", "1234"), ("brand=Aro", "1"), ("body=the", "")]
)
def test_a_forced_filter(shop, forced, visible):
    visitor = shop.restricted(forced)
    assert "".join(id for id in "12345" if visitor.get(id)) == visible
    assert "".join(sorted(each.id for each in visitor.documents())) == visible
    assert "".join(sorted(ids(visitor.search("lamp")))) == visible
    assert not visitor.search("zorbelni").corrections


def test_the_filter_and_the_returned_fields(solr, tmp_path):
    table = {"filter": "-draft:true", "returned": ["price"]}
    engine = attach(tmp_path, [solr.lone.removesuffix("/solr")], table=table)
    hits = engine.search("lamp", sort="stock:desc").hits
    assert [(hit.id, dict(hit.document.fields)) for hit in hits] == [
        ("1", {"price": 9.99}),
        ("2", {"price": 120}),
        ("4", {}),
        ("3", {"price": 0.05}),
    ]
    assert engine.get("5") is None
    with pytest.raises(QueryError, match="not in `returned`"):
        engine.search("lamp", facets="tags")


@pytest.mark.parametrize("cache", ["Local", "Exact"])
def test_shards_score_as_one_node_does(solr, tmp_path, cache):
    records = [{"id": str(n), "body": f"lamp{' zorbelin' * (n == 7)} w{n}"} for n in range(1_200)]
    shared = {"property.statsCache": f"org.apache.solr.search.stats.{cache}StatsCache"}
    solr.core(cache, records)
    solr.collection(cache, records, **shared)
    lone, cloud = attach(tmp_path / "a", [solr.lone], cache), attach(tmp_path, solr.cloud, cache)
    alone, sharded = (each.search("zorbelin").hits[0].score for each in (lone, cloud))
    assert sharded == pytest.approx(alone, rel=0.02)
    listed = [int(each.id) for each in cloud.documents()]
    assert sorted(listed) == list(range(1_200))
    assert {n // 300 for n in listed[:100]} == {0, 1, 2, 3}


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"index": "shpo"}, StorageError, "has no shpo"),
        ({"fields": ["bdy"]}, ConfigError, "did you mean 'body'"),
        ({"fields": ["note"]}, ConfigError, "not indexed"),
        ({"handler": "nothing"}, StorageError, "has no shop/nothing"),
        ({"table": {"filter": "nope:1"}}, StorageError, "undefined field"),
        ({"table": {"filter": {"term": 1}}}, ConfigError, "Solr's syntax"),
    ],
)
def test_a_wrong_setting_is_named(solr, tmp_path, options, error, cause):
    with pytest.raises(error, match=cause):
        attach(tmp_path, [solr.lone], **options).search("lamp")


def proxy(url, refusal):
    """In front of the real node. `refusal(request)` gives a status to answer with, or None."""

    class Proxy(BaseHTTPRequestHandler):
        def do_POST(self):
            data = self.rfile.read(int(self.headers["Content-Length"] or 0))
            headers = {"Content-Type": self.headers["Content-Type"]}
            target = url.removesuffix("/solr") + self.path
            reply = requests.request(self.command, target, data=data, headers=headers, timeout=60)
            status = refusal(self)
            self.send_response(status or reply.status_code)
            self.end_headers()
            self.wfile.write(b"" if status else reply.content)

        do_GET = do_POST

    return Proxy


def test_busy_nodes_are_retried_and_passed_over(solr, tmp_path):
    statuses = [503, None, 429]
    with (
        handling(proxy(solr.lone, lambda _: statuses.pop() if statuses else None)) as flaky,
        handling(proxy(solr.lone, lambda _: 503)) as down,
    ):
        assert attach(tmp_path / "a", [down, flaky]).search("灯").total == 5
        with pytest.raises(StorageError, match=r"no Solr node answers.*503"):
            attach(tmp_path, [down], retries=0).search("灯")


def test_credentials_come_from_the_environment(solr, tmp_path, monkeypatch):
    valid = ("Basic " + base64.b64encode("ann:pä55".encode()).decode(), "Bearer abc")
    guard = proxy(solr.lone, lambda asked: None if asked.headers["Authorization"] in valid else 401)
    with handling(guard) as url:
        with pytest.raises(StorageError, match="check SOLR_USER"):
            attach(tmp_path / "a", [url]).search("灯")
        for name, value in {"SOLR_USER": "ann", "SOLR_PASSWORD": "pä55", "X_TOKEN": "abc"}.items():
            monkeypatch.setenv(name, value)
        assert attach(tmp_path / "b", [url]).search("灯").total == 5
        assert attach(tmp_path / "c", [url], credentials="X").search("灯").total == 5


def test_a_missing_shard_warns_on_a_search_and_fails_a_read(solr, tmp_path, caplog):
    solr.collection("halved", SHOP)
    engine = attach(tmp_path, solr.cloud, "halved", retries=0)
    assert engine.search("lamp").total == 5
    admin = f"{solr.cloud[0]}/admin/collections"
    state = solr.call(admin, data={"action": "CLUSTERSTATUS"})["cluster"]["collections"]["halved"]
    (replica,) = state["shards"]["shard2"]["replicas"]
    gone = {"collection": "halved", "shard": "shard2", "replica": replica}
    solr.call(admin, data={"action": "DELETEREPLICA", **gone})
    assert 0 < engine.search("lamp").total < 5
    assert "hits may be missing" in caplog.text
    with pytest.raises(StorageError, match="shard2"):
        engine.get("1")


PARSERS = [{"defType": "lucene"}, {"defType": "edismax", "qf": "body", "mm": "0"}]


@pytest.mark.parametrize("sow", ["true", "false"])
@pytest.mark.parametrize("parser", PARSERS, ids=["standard", "edismax"])
def test_rendered_queries(solr, demo, parser, sow):
    def found(query, fields="body", **options):
        rendered = demo.render(query, "lucene", to="en", fields=fields, **options)
        return set(solr.ids("articles", rendered, rows=7, df="body", sow=sow, **parser))

    assert found("电影 -old") == found("电影 -old", ()) == {"film"}
    assert found('"热狗" AND 芥末') == {"stall"}
    assert found("-电影") == found("") == set()
    assert found("芥末", "sub-title") == {"old"}
    assert found("芥末", ["sub-title^2", "body"]) == {"old", "stall"}
    for fields in ("body", ()):
        assert found('"${rows}"', fields) == {"rows"}
        assert found("电影", fields, overrides={"电影": "${rows}"}) == {"rows"}
        for text in ("{!lucene}*:*", "{!func}1", '_query_:"{!lucene}*:*"', "x id:stall y"):
            assert found(text, fields) == set()
            assert found("电影", fields, overrides={"电影": text}) == set()


PIECES = [*'+-&|!(){}[]^"~*?:\\/$ \n', " AND ", " NOT ", "${rows}", "{!", "电影", "a", "id:"]
odd = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@given(odd, odd)
def test_any_text_parses_and_stays_text(solr, demo, query, override):
    options = {"to": "en", "fields": "body", "overrides": {"电影": override}}
    rendered = demo.render(f"seats {query}", "lucene", **options)
    standard, edismax = (set(solr.ids("articles", rendered, rows=7, **each)) for each in PARSERS)
    assert standard == edismax
    assert standard <= {"rows", "film", "old"}


def test_a_long_query_stays_under_the_clause_limit(solr, demo, tmp_path):
    query = "电影 " + " ".join("打行发上生起下得过点面头道分" * 4)
    rendered = demo.render(query, "lucene", to="en", fields=["title", "body"])
    assert all("film" in solr.ids("articles", rendered, **each) for each in PARSERS)
    assert "film" in ids(attach(tmp_path, [solr.lone], "articles", ["title", "body"]).search(query))


def test_the_manuals_field_type_translates_with_the_export(solr, tmp_path, cli):
    attach(tmp_path, [solr.lone], "articles")
    own = shutil.copytree(solr.home / "configsets/_default", solr.home / "configsets/translated")
    file = own / "conf" / "translations.txt"
    cli(
        *[
            "dict",
            "export",
            "--from",
            "zh",
            "--to",
            "en",
            "--for-queries",
            "--index",
            "index",
            "-o",
        ],
        file,
    )
    assert not [line for line in file.read_text("utf-8").splitlines() if line.isascii()]
    manual = (ROOT / "docs" / "solr.md").read_text("utf-8")
    field_type = json.loads(re.findall(r"```json\n(.*?)```", manual, re.DOTALL)[0])
    field = {"add-field": {"name": "text", "type": "text_en_translated"}}
    solr.core("translated", [], "translated")
    solr.call(f"{solr.lone}/translated/schema", json=field_type | field)
    solr.add(solr.lone, "translated", ({"id": e["id"], "text": e["body"]} for e in ARTICLES))
    expected = {"电影": {"film", "old"}, "電影": {"film", "old"}, "芥末seats": {"stall", "rows"}}
    for query, wanted in expected.items():
        assert set(solr.ids("translated", query, defType="edismax", qf="text")) == wanted
