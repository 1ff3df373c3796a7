"""Synonyms within one language."""

import pytest

from clirsearch import ConfigError, Dictionaries, Document, Engine, InputError
from helpers import ids

TEXTS = {
    "sofa": "A green sofa here.",
    "couch": "A green couch here.",
    "laptop": "A thin laptop here.",
    "notebook": "A thin notebook here.",
    "set": "A flat television set here.",
    "telly": "A flat telly here.",
    "lounger": "A folding lounger here.",
    "沙发": "这是绿色的沙发。",
    "梳化": "这是绿色的梳化。",
}
ENGLISH = "# shop\nsofa, couch, loungar\ntelly, television set\nnotebook => laptop\nalone\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("synonyms")
    Engine.create(root / "index", "zh,en").add(Document(*each) for each in TEXTS.items())
    (root / "words.txt").write_text(ENGLISH)
    (root / "chinese.txt").write_text("沙发，长沙发，梳化\n", "utf-8")
    Dictionaries(root / "index").add(root / "words.txt", "en", "en")
    Dictionaries(root / "index").add(root / "chinese.txt", "zh", "zh-CN")
    return root / "index"


@pytest.fixture(scope="module")
def shop(folder):
    return Engine.open(folder)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("sofa", ["sofa", "couch"]),
        ("Couches", ["couch", "sofa"]),
        ("notebook", ["notebook", "laptop"]),
        ("laptop", ["laptop"]),
        ("telly", ["telly", "set"]),
        ("television sets", ["set", "telly"]),
        ("flat AND telly", ["telly", "set"]),
        ("green -sofa", []),
        ('"sofa"', ["sofa"]),
    ],
)
def test_the_typed_word_comes_first_and_stays_the_shown_text(shop, query, expected):
    found = shop.search(query, languages="en")
    assert (ids(found), found.translations["en"].text) == (expected, query)


def test_chinese_synonyms(shop):
    assert ids(shop.search("沙发", languages="zh")) == ["沙发", "梳化"]
    assert set(ids(shop.search("长沙发", languages="zh"))) == {"沙发", "梳化"}
    assert "sofa" in ids(shop.search("梳化", languages="en"))


@pytest.mark.parametrize("strategy", ["default", "first", "all", "one-best", "nearest"])
@pytest.mark.parametrize("correct", [True, None])
def test_a_synonym_is_translated_and_not_corrected(shop, strategy, correct):
    found = shop.search("loungar", strategy=strategy, correct=correct)
    assert {"sofa", "couch", "沙发"} <= set(ids(found))
    assert "lounger" not in ids(found)
    assert (found.corrections, found.translations["en"].text) == ((), "loungar")
    origins = {c.text: c.origin for c in found.translations["zh"].words[0].candidates}
    assert origins["沙发"].startswith("words>")


def test_an_override_chooses_among_synonyms(shop):
    for chosen in ("sofa", "couch"):
        assert ids(shop.search("sofa", languages="en", overrides={"sofa": chosen})) == [chosen]


def test_explain_list_lookup_and_export(cli, folder):
    assert "its synonyms are searched" in cli("search", "sofa", "--explain", "--index", folder).out
    assert "synonyms" in cli("dict", "list", "--index", folder).out
    assert "couch" in cli("dict", "lookup", "sofas", "--index", folder).out
    exported = cli("dict", "export", "words", "--format", "solr", "--index", folder).out
    assert {"sofa => couch, loungar", "notebook => laptop"} <= set(exported.splitlines())
    assert "laptop =>" not in exported


@pytest.mark.parametrize("header", ["", "en,en\n", "term,synonym\n"])
def test_a_table_runs_both_ways_unless_one_way(cli, make_engine, tmp_path, header):
    engine, own = make_engine({id: TEXTS[id] for id in ("sofa", "couch")}), tmp_path / "index"
    (tmp_path / "t.csv").write_text(f"{header}sofa,couch\n")
    add = ["dict", "add", tmp_path / "t.csv", "--from", "en", "--to", "en", "--index", own]

    def totals():
        return [engine.search(word).total for word in ("sofa", "couch")]

    cli(*add)
    assert totals() == [2, 2]
    cli(*add, "--one-way")
    assert totals() == [2, 1]
    cli("dict", "export", "t", "--index", own, "-o", tmp_path / "t.csv")
    assert "1 pair" in cli(*add, "--one-way").out
    cli("dict", "remove", "t", "--index", own)
    assert totals() == [1, 1]


def test_a_glossarys_rules_still_hold(make_engine, tmp_path):
    engine, own = make_engine({"沙发": TEXTS["沙发"]}), Dictionaries(tmp_path / "index")
    (tmp_path / "s.txt").write_text("sofa, zorbo, quux, blarg\n")
    (tmp_path / "g.csv").write_text("zorbo,沙发,block\nquux,椅子,pin\n", "utf-8")
    own.add(tmp_path / "s.txt", "en", "en")
    own.add(tmp_path / "g.csv", "en", "zh")
    assert [engine.search(word).total for word in ("blarg", "zorbo", "quux")] == [1, 0, 0]
    with pytest.raises(ConfigError, match="--one-way is for synonyms"):
        own.add(tmp_path / "g.csv", "en", "zh", one_way=True)
    with pytest.raises(InputError, match="are for translations"):
        own.add(tmp_path / "g.csv", "en", "en", name="other")
