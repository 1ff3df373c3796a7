"""Fields and records stay right through deletions, repairs and calls made for the release."""

import pickle
import shutil
from dataclasses import asdict, replace

import pytest

from clirsearch import Document, Engine, InputError, Section, Text, read_documents
from helpers import ROOT, ids, write_jsonl

LAMP = Document("a", "A desk lamp.", "Lamp", "en", translations={"zh": Text("台灯", "一盏台灯。")})


def cup(id, date=None, **fields):
    return Document(id, "A cup.", language="en", date=date, fields=fields)


def configured(folder, settings):
    with (folder / "clirsearch.toml").open("a") as file:
        file.write(settings)
    return Engine(folder)


@pytest.fixture(scope="module")
def cups(tmp_path_factory):
    engine = Engine.create(tmp_path_factory.mktemp("cups") / "index", ["zh", "en"])
    engine.add(
        [
            cup("a", "1999", price="9,50", variants=[{"cost": 3, "size": "S"}]),
            cup("b", "1985-03-01", price=1200, **{"a>b": "c"}),
            cup("c", "2024-05-01", price=9.5),
            cup("d", "2010-01-01", price=999),
            *(cup(f"plain-{number}") for number in range(4)),
        ]
    )
    engine.delete("c")
    return engine


def test_a_number_is_found_whatever_was_deleted_or_is_asked_beside_it(cups):
    assert ids(cups.search("cup", filters={"price": 9.5})) == ["a"]
    assert sorted(ids(cups.search("cup", filters={"price": [9.5, 1200]}))) == ["a", "b"]


def test_a_year_is_a_date_among_dates_and_a_number_among_numbers(cups):
    assert ids(cups.search("", sort="date", k=3)) == ["b", "a", "d"]
    assert sorted(ids(cups.search("", filters="date>=1990-01-01"))) == ["a", "d"]
    assert ids(cups.search("", sort="price", k=3)) == ["a", "d", "b"]


def test_a_hidden_field_is_hidden_in_a_list_too(cups):
    visitor = cups.restricted(hidden="variants.cost")
    (hit,) = visitor.search("cup", filters={"price": "9,50"}).hits
    assert hit.fields["variants"] == visitor.get("a").fields["variants"] == [{"size": "S"}]


def test_released_filters_with_odd_names_do_not_raise(cups):
    found = cups.search("cup", filters={"lang": "en"})
    assert (found.total, "--in" in found.warnings[0]) == (0, True)
    assert ids(cups.search("cup", filters="a>b=c")) == ["b"]


def test_a_sort_and_facets_go_by_the_version_that_is_shown(make_engine, tmp_path):
    make_engine()
    engine = configured(tmp_path / "index", '[learning]\npair_by = "sku"\nenabled = false\n')
    engine.add(
        Document(f"{sku}-{code}", text, language=code, fields={"sku": sku, "price": price})
        for sku, prices in {"x": (1, 90), "y": (2, 80)}.items()
        for code, text, price in zip(("en", "zh"), ("A cup.", "杯子。"), prices, strict=True)
    )
    for query in ("cup", ""):
        for code, shown in {"zh": [80, 90], "en": [1, 2]}.items():
            found = engine.search(query, prefer=code, sort="price", facets="price")
            assert [hit.fields["price"] for hit in found.hits] == shown
            assert found.facets["price"] == dict.fromkeys(map(str, shown), 1)


@pytest.mark.usefixtures("own_home")
def test_a_translation_that_outlives_a_repair_is_replaced_or_deleted(make_engine, tmp_path):
    engine = make_engine()
    engine.add([LAMP, replace(LAMP, id="b"), replace(LAMP, id="c")])
    next(tmp_path.glob("index/data/*/en/search/*.positions")).unlink()
    assert engine.check(repair=True) == []
    engine.add([LAMP, replace(LAMP, id="b", translations={})])
    assert ids(engine.search("台灯", languages="zh")) == ["a"]
    assert engine.info()["languages"]["zh"]["documents"] == 1


def test_stored_rows_of_one_file_keep_their_ids_when_added_again(make_engine, tmp_path):
    engine, path = make_engine(), tmp_path / "rows.jsonl"
    write_jsonl(path, [{"id": id, "text": "A cat."} for id in "abc"])
    engine.add(read_documents(path))
    for id in "ab":
        engine.add([replace(engine.get(id), title=id)])
    assert {each.id: each.title for each in engine.documents()} == {"a": "a", "b": "b", "c": ""}


def test_a_nested_field_can_be_searched_and_hidden(make_engine, tmp_path):
    make_engine()
    engine = configured(tmp_path / "index", '[fields]\nsearched = ["maker.name"]\n')
    engine.add([cup("a", maker={"name": "Zorbelin"})])
    assert ids(engine.search("zorbelin")) == ["a"]
    assert "zorbelin" not in str(engine.restricted(hidden="maker").search("zorbelni").to_dict())


@pytest.mark.parametrize("odd", [cup("a\x1f1"), cup("a\x1fzh"), cup("e", **{"\x1f": "x"})])
def test_what_would_pass_for_a_part_of_another_document_is_refused(cups, odd):
    with pytest.raises(InputError, match=r"U\+001F"):
        cups.add([odd])


def test_a_lone_surrogate_matches_nothing(cups, tmp_path):
    assert cups.update(delete=["\ud800"]).deleted == 0
    old = Engine(shutil.copytree(ROOT / "tests/release/format-1/whoosh", tmp_path / "old"))
    assert old.search("printer", languages="en", filters={"date": "\ud800"}).total == 0


def test_a_document_that_the_release_pickled_is_whole():
    old = Document("a", "A cup.")
    for name in ("url", "sections", "claimed_language", "translations"):
        del vars(old)[name]
    assert Document(**asdict(pickle.loads(pickle.dumps(old)))) == Document("a", "A cup.")


def test_one_heading_is_not_split_into_letters():
    page = Document("a", "Use vinegar.", sections=[Section(0, "care", "Care")])
    assert page.sections[0].headings == ("Care",)
