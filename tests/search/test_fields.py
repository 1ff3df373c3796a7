"""A shop: searched fields, ranges, sorts, facets, several languages in a record, restrictions."""

import random
from datetime import UTC, date, datetime
from decimal import Decimal
from uuid import UUID

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch import ConfigError, Document, Engine, QueryError, StorageError, Text
from clirsearch.text.quantities import as_number, as_period
from helpers import choices, ids

SETTINGS = '[fields]\nsearched = ["brand^4", "tags^0.5", "sku^3", "name"]\n'


def product(id, title, text, day, chinese=None, **fields):
    translations = {"zh": Text(*chinese)} if chinese else None
    return Document(id, text, title, "en", day, fields, translations=translations)


PRODUCTS = [
    product(
        1,
        "Desk lamp",
        "A small lamp.",
        "2024-01-05",
        ("台灯", "一盏小灯。"),
        price="9,50",
        brand="Aro",
    ),
    product(
        2, "Floor lamp", "A tall lamp.", "2024-03-01T10:00", price=120, brand="Bel", sku="FL-200"
    ),
    product(
        3, "Lamp oil", "Fuel for a lamp.", date(2023, 12, 31), price=Decimal("10.00"), brand="Aro"
    ),
    product(4, "Bel cover", "It hides a lamp.", None, brand="Cor", tags=["linen", "white"]),
    product(5, "Sheet", "Made of linen.", None, price="1.299,00", brand="Cor", cost=3),
    product(6, "Prototype", "The zorbelin lamp.", None, price=5, brand="Secret", draft=True),
]


def shop_at(folder, backend="whoosh"):
    Engine.create(folder, ["zh", "en"], backend=backend)
    with (folder / "clirsearch.toml").open("a") as file:
        file.write(SETTINGS)
    engine = Engine(folder)
    engine.add(PRODUCTS)
    return engine


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    return shop_at(tmp_path_factory.mktemp("shop") / "index")


def test_every_back_end_filters_sorts_and_counts_a_translated_query(backend, tmp_path):
    engine = shop_at(tmp_path / "index", backend)
    found = engine.search("灯", filters=["price>=9.5"], sort="price:desc", facets="brand")
    assert (ids(found), found.total) == (["2", "3", "1"], 3)
    assert found.to_dict()["facets"] == {"brand": {"Aro": 2, "Bel": 1}}
    assert ids(engine.search("FL-200")) == ["2"]


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ("price<10", "16"),
        (["price>9,50", "price<=120"], "23"),
        ("price!=10", "12456"),
        ("price=9.5", "1"),
        ({"price": Decimal("120")}, "2"),
        ("date<=2024-03-01", "123"),
        ("date>2023", "12"),
        ("date<2024-01", "3"),
        (["brand=Aro", "brand=Bel", "date!=2024-03-01"], "13"),
        ({"tags": "white"}, "4"),
    ],
)
def test_an_empty_query_browses(shop, filters, expected):
    assert "".join(sorted(ids(shop.search("", filters=filters)))) == expected


def test_an_empty_query_alone_finds_nothing(shop):
    assert shop.search(" ").total == shop.restricted("price>0").search("").total == 0


def test_what_lacks_the_field_comes_last(shop):
    assert "".join(ids(shop.search("", sort="price"))) == "613254"
    assert "".join(ids(shop.search("", sort="price:desc"))) == "523164"
    assert "".join(ids(shop.search("", sort=["brand", "date:desc"], k=3))) == "132"


def test_a_boost_decides_between_a_field_and_the_text(shop):
    assert ids(shop.search("Bel")) == ["2", "4"]
    assert ids(shop.search("linen")) == ["5", "4"]
    assert shop.search("Bel").hits[0].snippet == "A tall lamp."


def test_a_record_in_two_languages_is_one_hit(shop):
    assert ids(shop.search("台灯 desk")).count("1") == 1
    hit = shop.search("desk", prefer="zh").hits[0]
    assert (hit.id, hit.title, hit.language, hit.fields["brand"]) == ("1", "台灯", "zh", "Aro")
    assert shop.get(1) == PRODUCTS[0]
    assert sorted(each.id for each in shop.documents()) == list("123456")


def test_a_records_languages_teach_the_engine_and_go_with_it(tmp_path):
    engine = shop_at(tmp_path / "index")
    names = {"blanket": "毯子", "cup": "杯子", "chair": "椅子"}
    engine.add(
        Document(
            n, "In stock.", language="en", fields={"name_en": f"Zorbo {n}", "name_zh": f"佐博{c}"}
        )
        for n, c in names.items()
    )
    assert "zorbo" in choices(engine.translate("佐博"), "佐博")[0].lower()
    assert ids(engine.search("毯子", languages="zh")) == ["blanket"]
    engine.delete([1, *names])
    assert engine.info()["languages"]["zh"]["documents"] == 0


def test_an_unknown_field_names_those_that_exist(shop, caplog):
    for options in ({"filters": "prise>1"}, {"sort": "prise"}, {"facets": ["prise"]}):
        with pytest.raises(QueryError, match=r"did you mean 'price'.*brand, cost, date"):
            shop.search("lamp", **options)
    found = shop.search("lamp", filters={"prise": 1})
    assert found.total == 0
    assert "did you mean 'price'" in found.to_dict()["warnings"][0] in caplog.text


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"filters": "price>cheap"}, "needs a number or a date"),
        ({"filters": "brand>1"}, "holds no numbers or dates"),
        ({"filters": "price"}, "a filter is like"),
        ({"filters": "lang=en"}, "--in"),
        ({"sort": "price:up"}, "a sort is like"),
    ],
)
def test_a_bad_option_names_its_cause(shop, options, cause):
    with pytest.raises(QueryError, match=cause):
        shop.search("lamp", **options)


@pytest.mark.parametrize("forced", ["draft!=true", {"brand": ["Aro", "Bel", "Cor"]}])
def test_a_restricted_engine_gives_nothing_else_away(shop, forced):
    assert "zorbelin" in str(shop.search("zorbelni").to_dict())
    visitor = shop.restricted(forced, hidden=["cost"])
    for query, prefix in (("zorbelni", False), ("zorb", True), ("Zorbelyn", False)):
        found = visitor.search(query, prefix=prefix)
        assert found.total == 0
        assert "zorbelin" not in str(found.to_dict(explain=True)["translations"].get("en")).lower()
    assert "Secret" not in visitor.search("lamp", facets="brand").facets["brand"]
    assert visitor.search("lamp", filters="brand=Secret").total == 0
    assert visitor.get(6) is None
    assert "cost" not in {*visitor.get(5).fields, *visitor.search("sheet").hits[0].fields}
    assert visitor.search("sheet", filters="cost=3").total == 0
    with pytest.raises(QueryError, match="valid: brand, date"):
        visitor.search("sheet", sort="cost")


def test_a_change_of_the_searched_fields_is_applied_by_the_next_write(
    make_engine, tmp_path, caplog
):
    make_engine().add(PRODUCTS)
    with (tmp_path / "index" / "clirsearch.toml").open("a") as file:
        file.write(SETTINGS)
    engine = Engine.open(tmp_path / "index")
    assert (engine.search("Aro").total, "clirsearch upgrade" in caplog.text) == (0, True)
    assert (engine.upgrade(), engine.upgrade(), engine.search("Aro").total) == (True, False, 2)
    assert engine.add(PRODUCTS).unchanged == len(PRODUCTS)


def test_wrong_settings_are_named(make_engine, tmp_path):
    make_engine()
    with (tmp_path / "index" / "clirsearch.toml").open("a") as file:
        file.write('[fields]\nsearched = ["brand^x"]\n')
    with pytest.raises(ConfigError, match=r"\[fields\]: 'brand\^x' is not a field"):
        Engine.open(tmp_path / "index")


def test_an_applications_values_are_taken(make_engine):
    id, moment = UUID(int=7), datetime(2024, 5, 1, 12, tzinfo=UTC)
    fields = {"price": Decimal("19.90"), "sold": date(2024, 5, 2), "owner": id, "url": "/p/7"}
    with make_engine() as engine:
        engine.add([Document(id, "A kettle.", None, date=moment, fields=fields)])
        (hit,) = engine.search("kettle", filters={"owner": id, "sold": date(2024, 5, 2)}).hits
        assert (hit.id, hit.title, hit.date, hit.url) == (str(id), "", moment.isoformat(), "/p/7")
        assert hit.fields["price"] == 19.9
        assert engine.delete(id).deleted == 1
    with pytest.raises(StorageError, match="closed"):
        engine.search("kettle")


def test_facets_and_sorts_follow_many_small_writes(make_engine):
    engine, chance, prices = make_engine(), random.Random(1), {}
    for _ in range(12):
        new = {str(chance.randrange(15)): chance.randrange(5) for _ in range(3)}
        gone = str(chance.randrange(15))
        added = [Document(id, "A cup.", language="en", fields={"n": n}) for id, n in new.items()]
        engine.update(add=added, delete=[gone])
        prices = {id: n for id, n in prices.items() if id != gone} | new
        found = engine.search("cup", k=20, sort="n", facets="n")
        assert [hit.fields["n"] for hit in found.hits] == sorted(prices.values())
        assert found.facets["n"] == {str(n): [*prices.values()].count(n) for n in prices.values()}


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("9,50", 9.5), ("1,234", 1234), ("1.234", 1.234), ("0,125", 0.125), ("1.234,56", 1234.56),
        ("$1,234.50", 1234.5), ("1 234,5 €", 1234.5), ("1.234.567", 1234567), ("-3", -3),
        ("1e3", 1000), ("1,2,3", None), ("1.2.3", None), ("2024-01-05", None), ("nan", None),
        ("05.03.2024", None), ("", None),
    ],
)  # fmt: skip
def test_numbers_as_files_write_them(text, number):
    assert as_number(text) == number


def test_dates_as_files_write_them():
    days = ("2024-03-05", "05.03.2024", "2024/3/5", "2024年3月5日")
    moments = ("2024-03-05T01:00:00+01:00", "Tue, 05 Mar 2024 00:00:00 GMT")
    assert {as_period(text).start for text in (*days, *moments)} == {1709596800}
    assert as_period("2024-13-01") is None


@given(st.floats(allow_nan=False, allow_infinity=False), st.text("0123456789.,-e ", max_size=12))
def test_any_number_is_read_back_and_no_text_fails(number, text):
    assert as_number(repr(number)) == number
    as_number(text), as_period(text)


def test_browsing_shows_each_record_in_its_own_language(make_engine):
    engine = make_engine()
    engine.add(product(n, "Cup", "A cup.", None, ("杯子", "一个杯子。"), n=n) for n in range(9))
    assert {hit.language for hit in engine.search("", sort="n").hits} == {"en"}


def test_the_id_can_be_searched(make_engine, tmp_path, caplog):
    make_engine().add([product("KD-4410", "Cup", "A cup.", None, ("杯子", "一个杯子。"))])
    with (tmp_path / "index" / "clirsearch.toml").open("a") as file:
        file.write('[fields]\nsearched = ["id^3"]\n')
    engine = Engine.open(tmp_path / "index")
    assert (engine.upgrade(), caplog.text) == (True, "")
    assert (
        ids(engine.search("KD4410")) == ids(engine.search("KD4410", languages="zh")) == ["KD-4410"]
    )
