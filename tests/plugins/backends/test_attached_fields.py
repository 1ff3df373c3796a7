"""Ranges, sorts, facets and forced filters on indexes that someone else built."""

from datetime import datetime
from decimal import Decimal

import pytest
from whoosh import columns, fields, index

from clirsearch import Engine, QueryError
from helpers import ids, on_elasticsearch, on_opensearch

NAMES = ("body", "price", "stock", "day", "brand", "tags", "draft")
ROWS = {
    "1": ("A small lamp", 9.99, 3, "2024-01-05T00:00:00", "Aro", ["red"], False),
    "2": ("A tall lamp", 120, 0, "2024-03-01T10:00:00", "Bel", ["red", "white"], False),
    "3": ("Oil for a lamp", 0.05, None, "2023-12-31T00:00:00", "Aro Home", None, False),
    "4": ("It hides a lamp", None, -2, None, None, None, None),
    "5": ("A zorbelin lamp", 5, 1, None, "Secret", None, True),
}
RECORDS = {
    id: {name: value for name, value in zip(NAMES, row, strict=True) if value is not None}
    for id, row in ROWS.items()
}
CHINESE = {"body": "台灯", "price": 50}


def whoosh_index(folder, records, **schema):
    folder.mkdir()
    own = {"id": fields.ID(stored=True, unique=True), "body": fields.TEXT()}
    created = index.create_in(folder, fields.Schema(**own, **schema))
    for id, record in records.items():
        convert = {"day": datetime.fromisoformat, "tags": " ".join, "price": str}
        writer = created.writer()
        writer.update_document(
            id=id, **{n: convert.get(n, lambda x: x)(v) for n, v in record.items()}
        )
        writer.commit(merge=False)
    return str(folder)


def attached(folder, backend, english, chinese=None):
    named = {"en": english, "zh": chinese}
    indexes = {code: {"index": each, "fields": ["body"]} for code, each in named.items() if each}
    return Engine.create(folder / "index", "zh,en", backend={**backend, "indexes": indexes})


@pytest.fixture(
    scope="module",
    params=[
        "whoosh",
        pytest.param("opensearch", marks=on_opensearch),
        pytest.param("elasticsearch", marks=on_elasticsearch),
    ],
)
def shop(request, tmp_path_factory):
    """The Chinese index has only a price. Whoosh stores only the brand."""
    folder = tmp_path_factory.mktemp("attached")
    if request.param == "whoosh":
        price = fields.NUMERIC(Decimal, decimal_places=2)
        english = whoosh_index(
            folder / "en",
            RECORDS,
            price=price,
            stock=fields.NUMERIC(sortable=True),
            day=fields.DATETIME(),
            brand=fields.TEXT(stored=True),
            tags=fields.KEYWORD(),
            draft=fields.BOOLEAN(),
        )
        chinese = whoosh_index(folder / "zh", {"6": CHINESE}, price=price)
        return attached(folder, {"name": "whoosh-attached"}, english, chinese)
    node = request.getfixturevalue(request.param)
    types = {"body": "text", "price": "float", "stock": "integer"}
    mappings = {
        "properties": {name: {"type": kind} for name, kind in types.items()},
        "_source": {"excludes": ["draft"]},
    }
    for name, records in (("shop-en", RECORDS), ("shop-zh", {"6": CHINESE})):
        node.call("PUT", name, {"settings": {"number_of_replicas": 0}, "mappings": mappings})
        for id, record in records.items():
            node.call("PUT", f"{name}/_doc/{id}?refresh", record)
    backend = {"name": "opensearch-attached", "nodes": [node.url]}
    return attached(folder, backend, "shop-en", "shop-zh")


def test_an_empty_query_browses(shop):
    expected = {
        "price<=9,99": "135",
        "price<0.1": "3",
        "price=9,99": "1",
        "price!=120": "13456",
        "price=cheap": "",
        "stock>0.5": "15",
        "stock<99999999999": "1245",
        "day<=2024-03-01": "123",
        "day>2023": "12",
        "day!=2024-03-01": "13456",
        "tags=white": "2",
        "brand=Aro": "13",
    }
    assert {f: "".join(sorted(ids(shop.search("", filters=f)))) for f in expected} == expected


def test_languages_merge_and_what_lacks_the_field_comes_last(shop):
    expected = {"price": "351624", "price:desc": "261534", "stock": "4251", "day:desc": "213"}
    for sort, first in (expected | {"brand:desc": "5231"}).items():
        assert "".join(ids(shop.search("", sort=sort))).startswith(first), sort
    assert "".join(ids(shop.search("", sort=["draft:desc", "price:desc"]))) == "521364"


def test_a_translated_query_is_filtered_sorted_and_counted(shop):
    facets = ["brand", "tags", "price", "draft", "day"]
    found = shop.search("灯", languages="en", filters="price>6", sort="price", facets=facets, k=1)
    assert (ids(found), found.total) == (["1"], 2)
    assert found.facets["brand"] == {"Aro": 1, "Bel": 1}
    assert found.facets["tags"] == {"red": 2, "white": 1}
    assert found.facets["draft"] == {"false": 2}
    assert found.facets["price"]["9.99"] == 1
    for name, counts in found.facets.items():
        assert all(shop.search("lamp", filters={name: value}).total for value in counts), name


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"filters": "brand>1"}, "holds no numbers or dates"),
        ({"filters": "price>2024-03-01"}, "numbers, not dates"),
        ({"filters": "day>7"}, "dates, not numbers"),
        ({"sort": "body"}, "'body'.* cannot be"),
        ({"facets": "body"}, "'body'.* cannot be"),
        ({"sort": "prise"}, "did you mean 'price'"),
    ],
)
def test_what_a_field_cannot_do_is_named(shop, options, cause):
    with pytest.raises(QueryError, match=cause):
        shop.search("lamp", **options)


def test_an_equality_on_an_unknown_field_warns(shop):
    found = shop.search("lamp", filters={"prise": 5})
    assert (found.total, "did you mean 'price'" in found.warnings[0]) == (0, True)


@pytest.mark.parametrize(
    ("forced", "visible"),
    [("draft!=true", "12346"), ("draft=false", "123"), ("price>6", "126"), ("brand=Aro", "1")],
)
def test_a_forced_filter_holds_on_fields_that_are_not_stored(shop, forced, visible):
    visitor = shop.restricted(forced)
    assert "".join(id for id in "123456" if visitor.get(id)) == visible
    assert "".join(sorted(each.id for each in visitor.documents())) == visible
    assert "".join(sorted(ids(visitor.search("lamp", languages="en")))) == visible.rstrip("6")
    assert "Secret" not in visitor.search("lamp", facets="brand").facets["brand"]
    assert not visitor.search("zorbelni").corrections


def test_a_hidden_field_hides_its_sub_fields(shop):
    with pytest.raises(QueryError, match="unknown field"):
        shop.restricted(hidden=["brand"]).search("lamp", facets="brand.keyword")


def test_whoosh_columns_and_stored_values_follow_a_commit(tmp_path):
    schema = {
        "name": fields.TEXT(sortable=True),
        "rank": fields.COLUMN(columns.NumericColumn("i")),
        "size": fields.STORED(),
    }
    records = {
        "1": {"body": "lamp", "name": "Zed lamp", "rank": 1, "size": "9,50"},
        "2": {"body": "lamp", "name": "apt lamp", "rank": 2, "size": [3, 20]},
    }
    theirs = whoosh_index(tmp_path / "en", records, **schema)
    engine = attached(tmp_path, {"name": "whoosh-attached"}, theirs)
    for sort in ("name", "rank:desc", "size", "size:desc"):
        assert ids(engine.search("lamp", sort=sort)) == ["2", "1"], sort
    assert ids(engine.search("lamp", filters={"size": 9.5})) == ["1"]
    with index.open_dir(theirs).writer() as writer:
        writer.update_document(id="2", body="lamp", size=4)
    assert engine.search("lamp", facets="size").facets == {"size": {"4": 1, "9,50": 1}}
