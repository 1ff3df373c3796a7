"""Exports of shops, search engines and sites."""

import json
from pathlib import Path

import pytest

from clirsearch import ConfigError, Engine, InputError, QueryError, read_documents, read_queries
from clirsearch.document import Text
from helpers import ids

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture
def read(tmp_path):
    def read(content, name=None, **columns):
        is_table = isinstance(content, str)
        path = tmp_path / (name or ("d.csv" if is_table else "d.json"))
        path.write_text(content if is_table else json.dumps(content), "utf-8")
        return list(read_documents(path, columns=columns))

    return read


def test_the_samples_answer_their_queries(make_engine, cli, tmp_path):
    engine = make_engine()
    engine.add(read_documents(SAMPLES / "shop-html-cell.csv"))
    for query, expected in {"strong": [], "red": ["2"], "café": ["1"], '"陶瓷"': ["3"]}.items():
        assert ids(engine.search(query)) == expected
    assert engine.search("café").hits[0].snippet == "A white cup from the café."

    index = ("--index", tmp_path / "index")
    columns = ("--column", "id=Handle", "--column", "text=Body (HTML)")
    cli("index", SAMPLES / "shop-variants.csv", *columns, *index)
    cli("index", SAMPLES / "lang-filter.jsonl", *index)
    engine = Engine.open(tmp_path / "index")
    (scarf,) = engine.search("merino", filters={"Option1 Value": "Blue"}).hits
    assert (scarf.id, scarf.document.title) == ("wool-scarf", "Wool scarf")
    assert scarf.fields == {"Option1 Value": ["Red", "Blue"], "Variant Price": "20"}
    assert "--in" in cli("search", "refund", "--filter", "lang=en", *index, status=2).err


@pytest.mark.parametrize(
    ("name", "text"), [("es-dump.jsonl", "_source.text"), ("wp-rest.json", "content.rendered")]
)
def test_dumps_with_and_without_a_path(name, text):
    for columns in ({}, {"text": text}):
        (kettle,) = read_documents(SAMPLES / name, columns=columns)
        assert (kettle.id, kettle.title, kettle.text) == ("1", "Kettle", "A steel kettle.")
        assert set(kettle.fields) <= {"_index"}


def test_topics_in_a_list():
    columns = {"text": ["topics.0.topic_title", "topics.topic_description"]}
    (topic,) = read_queries(SAMPLES / "hc4-topics.jsonl", columns=columns)
    assert (topic.id, topic.text) == ("1", "tea prices\nWhat does tea cost?")


def test_joined_columns(read):
    record = {"id": 1, "a.b": "key", "a": {"b": "path", "c": ["x", "y"]}, "e": ""}
    (found,) = read([record], text=["A.b", "e", "a.c"])
    assert (found.text, found.fields) == ("key\nx\ny", {"a": {"b": "path"}})
    with pytest.raises(InputError, match=r"no record has 'a\.z'"):
        read([record], text=["a.b", "a.z"])
    with pytest.raises(InputError, match=r"--column text=NAME\.b"):
        read([record], text="a")
    with pytest.raises(ConfigError, match="only text and title can be joined"):
        read([record], id=["id", "e"])


@pytest.mark.parametrize("name", ["d.json", "d.jsonl"])
def test_wrappers(read, name):
    plain = [{"id": 1, "text": "tea"}]
    for wrapped in (
        {"data": plain},
        {"took": 1, "hits": {"total": {"value": 1}, "hits": [{"_id": 1, "_source": plain[0]}]}},
        {"responseHeader": {}, "response": {"numFound": 1, "docs": plain}},
        {"data": {"allTeas": {"nodes": plain}}},
    ):
        assert [(each.id, each.text) for each in read(wrapped, name)] == [("1", "tea")]
    assert read({"hits": {"hits": []}}, name) == []


def test_bulk_lines_and_a_record_with_a_list(read):
    (found,) = read('{"index": {"_id": "7"}}\n{"text": "tea"}\n', "d.ndjson")
    assert (found.id, found.text) == ("7", "tea")
    (order,) = read({"sku": "a", "text": "tea", "items": [{"id": 1}]}, "d.jsonl", id="sku")
    assert order.fields == {"items": [{"id": 1}]}


def test_nested_fields_filter_count_and_hide(make_engine, read):
    sources = [{"text": "A lamp.", "price": price, "cost": 1} for price in (5, 20)]
    engine = make_engine()
    engine.add(read([{"_id": n, "_source": each} for n, each in enumerate(sources)]))
    found = engine.search("lamp", filters="_source.price>10", facets="_source.price")
    assert (ids(found), found.facets) == (["1"], {"_source.price": {"20": 1}})
    assert found.hits[0].fields == {"_source": {"price": 20, "cost": 1}}
    for hidden, left in (("_source.cost", {"_source": {"price": 20}}), ("_source", {})):
        visitor = engine.restricted(hidden=[hidden])
        assert visitor.get("1").fields == left
        with pytest.raises(QueryError):
            visitor.search("lamp", facets="_source.cost")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("<h1>Tea</h1><ul><li>un<b>cut</b></li><li>green</li></ul>", "Tea\nuncut\ngreen"),
        ("one<br>two", "one\ntwo"),
        ("<p>A List<String></p>\\n<p>a < b</p>", "A List<String>\na < b"),
        ("Tom &amp; Jerry&#8217;s", "Tom & Jerry’s"),
        ("a < b > c, <foo> and the <b> or <br> tag", None),
        ("R&D; see /?a=1&copy=2\n  <me@example.org>", None),
    ],
)
def test_html_becomes_text_and_prose_stays(read, value, text):
    assert read([{"id": 1, "text": value}])[0].text == (text or value)


def test_only_a_row_without_its_own_text_is_a_variant(read, tmp_path):
    found = read("id,title,text,size\n1,Hat,Warm.,S\n1,Hat,,M\n1,,,S\n2,Cap,Old.,S\n2,Cap,New.,L")
    assert [(each.text, each.fields["size"]) for each in found] == [
        ("Warm.", ["S", "M"]),
        ("Old.", "S"),
        ("New.", "L"),
    ]
    (tmp_path / "cut.json").write_text('[{"id": 1, "text": "a"}, {"id')
    assert [each.id for each in read_documents(tmp_path / "cut.json", skip_bad=True)] == ["1"]


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("id,title_en,title_zh,text_en,text_zh\n1,Lamp,台灯,Small.,小。", {}),
        (
            "id,Name (en),Name (zh),about_en,about_zh-CN,about_de\n1,Lamp,台灯,Small.,小。,",
            {"title": "name", "text": "about"},
        ),
        (
            "id,a_en,a_zh,b_en,b_zh\n1,Lamp,台灯,Small.,小。",
            {"title": ["a_en", "a_zh"], "text": ["b_en", "b_zh"]},
        ),
        (
            [
                {
                    "id": 1,
                    "lang": "en",
                    "title": {"zh": "台灯", "en": "Lamp"},
                    "text": {"zh-CN": "小。", "en": "Small.", "de": None},
                }
            ],
            {},
        ),
    ],
)
def test_a_record_in_several_languages(read, content, columns):
    (lamp,) = read(content, **columns)
    assert (lamp.language, lamp.title, lamp.text, lamp.fields) == ("en", "Lamp", "Small.", {})
    assert lamp.translations == {"zh": Text("台灯", "小。")}


def test_suffixes_that_are_not_translations(read):
    (plain,) = read("id,text,text_zh,title_zh\n1,tea,茶,茶")
    assert (plain.translations, plain.fields) == ({}, {"text_zh": "茶", "title_zh": "茶"})
    assert read("id,a_en\n1,tea", text="a_en")[0].language is None
    with pytest.raises(InputError, match="no column is text"):
        read("id,text_id,text_raw,body_md\n1,a,b,c")


def test_a_catalogue_of_names_gets_its_languages(cli, install, tmp_path):
    install("zh")
    (tmp_path / "d.csv").write_text("id,name_en,name_zh\n1,Lamp,台灯\n2,Kettle,\n", "utf-8")
    cli("index", "d.csv", "--column", "title=name")
    assert ids(Engine.open(tmp_path / "indexes/default").search("台灯")) == ["1"]
    cli("index", "d.csv", "--column", "text=name_en", "--column", "text=name_zh")
    lamp = Engine.open(tmp_path / "indexes/default").get("1")
    assert (lamp.text, lamp.translations) == ("Lamp", {"zh": Text("", "台灯")})
