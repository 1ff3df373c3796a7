"""Attached indexes with nested objects, `copy_to` and ids of their own, on both engines."""

import json

import pytest

from clirsearch import Engine, QueryError
from helpers import ids
from opensearch_nodes import proxy
from servers import handling

KEYWORD = {"fields": {"keyword": {"type": "keyword"}}}
ENGLISH = {"type": "text", "analyzer": "english"}
PROPERTIES = {
    "title": {"type": "text", "copy_to": "all"},
    "about": {"type": "text", "copy_to": "all", "fields": {"stemmed": ENGLISH}},
    "all": ENGLISH,
    "grade": {**ENGLISH, **KEYWORD},
    "shelf": {"type": "text", "index": False, **KEYWORD},
    "day": {"type": "date"},
    "meta": {"properties": {"sku": {"type": "text", **KEYWORD}, "code": {"type": "text"}}},
    "reviews": {
        "type": "nested",
        "properties": {
            "text": ENGLISH,
            "stars": {"type": "integer"},
            "replies": {"type": "nested", "properties": {"text": ENGLISH}},
        },
    },
}
RECORDS = [
    {
        "title": "Lamp",
        "about": "Good for movies",
        "grade": "A",
        "shelf": "Top left",
        "day": "2024-01-05",
        "meta": {"sku": "a-1", "code": "x-1", "cost": 3},
        "reviews": [
            {"text": "My cat loves it", "stars": 5, "email": "ann@example.org"},
            {"text": "Bright", "stars": 5, "replies": [{"text": "Like a river"}]},
        ],
    },
    {
        "title": "Cat",
        "about": "A toy",
        "grade": "B",
        "meta.sku": "a-1-2",
        "meta.code": "x-1-2",
        "reviews": {"text": "Dull", "stars": 2},
    },
    {"title": "Desk", "about": "Of oak", "meta": {"sku": "b", "code": "y"}},
]


@pytest.fixture(scope="module")
def goods(cluster):
    settings = {"number_of_replicas": 0}
    cluster.call("PUT", "goods", {"settings": settings, "mappings": {"properties": PROPERTIES}})
    for record in RECORDS:
        cluster.call("POST", "goods/_doc?refresh", record)
    return cluster


def attach(folder, url, fields=("all", "reviews.text", "reviews.replies.text"), **table):
    indexes = {"en": {"index": "goods", "fields": list(fields), "id": "meta.sku", **table}}
    backend = {"name": "opensearch-attached", "nodes": [url], "indexes": indexes}
    return Engine.create(folder / "index", "zh,en", backend=backend)


@pytest.fixture(scope="module")
def shop(goods, tmp_path_factory):
    return attach(tmp_path_factory.mktemp("goods"), goods.url)


def test_nested_and_copied_fields_are_searched_and_shown(shop):
    assert sorted(ids(shop.search("猫"))) == ["a-1", "a-1-2"]
    assert ids(shop.search("河")) == ids(shop.search("电影")) == ["a-1"]
    assert ids(shop.search("猫 AND 电影")) == ["a-1"]
    assert ids(shop.search("猫 -河")) == ["a-1-2"]
    assert shop.get("a-1").text == "Good for movies\nMy cat loves it\nBright\nLike a river"


def test_filters_on_nested_fields_and_keywords(shop):
    expected = {
        "reviews.stars>3": ["a-1"],
        "reviews.stars=2": ["a-1-2"],
        "reviews.stars!=5": ["a-1-2", "b"],
        "reviews.replies.text=river": ["a-1"],
        "grade=A": ["a-1"],  # a stop word
        "grade!=A": ["a-1-2", "b"],
        "shelf=Top left": ["a-1"],
        "meta.sku.keyword=a-1": ["a-1"],
        "day=2024-01-05": ["a-1"],
        "day=soon": [],
    }
    assert {each: sorted(ids(shop.search("", filters=each))) for each in expected} == expected


def test_nested_fields_are_sorted_and_counted_by_document(shop):
    assert ids(shop.search("", sort="reviews.stars")) == ["a-1-2", "a-1", "b"]
    assert ids(shop.search("", sort="reviews.stars:desc")) == ["a-1", "a-1-2", "b"]
    assert shop.search("", facets="reviews.stars").facets == {"reviews.stars": {"2": 1, "5": 1}}


def test_a_dotted_id_names_one_document(shop, goods, tmp_path):
    assert [shop.get(id).title for id in ("a-1", "a-1-2")] == ["Lamp", "Cat"]
    assert shop.get("a") is None
    analysed = attach(tmp_path, goods.url, id="meta.code")
    assert (analysed.get("x-1").title, analysed.get("x")) == ("Lamp", None)


def test_only_what_is_returned_leaves_the_cluster_and_the_mapping_is_kept(goods, tmp_path):
    paths, replies = [], []

    def watch(request, body, forward):
        paths.append(request.path)
        replies.append(forward(body))
        return replies[-1]

    with handling(proxy(goods.url, watch)) as url:
        engine = attach(tmp_path, url, ["about.stemmed"], returned=["grade", "reviews.stars"])
        document = engine.search("电影", filters="grade=A").hits[0].document
        assert (document.id, document.title, document.text) == ("a-1", "Lamp", "Good for movies")
        assert document.fields == {"grade": "A", "reviews": [{"stars": 5}, {"stars": 5}]}
        assert "ann@example.org" not in json.dumps(replies)
        with pytest.raises(QueryError, match="not in `returned`"):
            engine.search("电影", facets="meta.cost")
        paths.clear()
        for each in ("grade=B", "reviews.stars>1", "absent=1"):
            engine.search("电影", filters=each)
        assert sum("_field_caps" in path for path in paths) <= 1


def test_a_user_who_may_not_read_the_mapping_can_search(goods, tmp_path):
    def guard(request, body, forward):
        return (403, {}) if request.path.endswith("_mapping") else forward(body)

    with handling(proxy(goods.url, guard)) as url:
        assert ids(attach(tmp_path, url, text="about").search("电影")) == ["a-1"]
