import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch import Changes, Document, Engine, InputError, MissingError, QueryError
from clirsearch.demo import EXAMPLES
from helpers import choices, ids, marks

PETS = {
    "cat": "The cat sleeps on the sofa.",
    "dog": "The dog barks at night.",
    "both": "A black cat chases a white dog.",
    "other": "A white cat watches the birds and a big old black horse.",
    "猫": "猫在沙发上睡觉。",
    "猫狗": "黑猫和白狗一起玩。",
}


@pytest.fixture(scope="module")
def pets(tmp_path_factory):
    engine = Engine.create(tmp_path_factory.mktemp("pets") / "index", ["zh", "en"])
    engine.add(Document(id, text) for id, text in PETS.items())
    return engine


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("猫 AND dog", {"both", "猫狗"}),
        ("沙发 OR 狗", {"cat", "dog", "both", "猫", "猫狗"}),
        ("cat NOT 狗", {"cat", "other", "猫"}),
        ("cat -狗", {"cat", "other", "猫"}),
        ("cat AND NOT dog", {"cat", "other", "猫"}),
        ("猫 AND 沙发 OR dog AND night", {"cat", "猫", "dog"}),
        ('"black cat"', {"both", "猫狗"}),
        ("“black 猫”", {"both", "猫狗"}),
        ('cat -"black cat"', {"cat", "other", "猫"}),
        ('"cat black"', {"猫狗"}),  # order counts as typed; a translation may reorder
        ('sofa "', {"cat", "猫"}),
        ("(sofa*:^~[", {"cat", "猫"}),
        ("sofa OR", {"cat", "猫"}),
        ("NOT cat", set()),
        ("", set()),
    ],
)
def test_operators_survive_translation(pets, query, expected):
    assert set(ids(pets.search(query))) == expected


pieces = st.sampled_from(['"', " ", " AND ", " OR ", " NOT ", "-", "猫", "cat", "😀", "𠮷", "の"])


@given(st.lists(pieces | st.text(max_size=4), max_size=10).map("".join))
def test_no_query_is_an_error_and_offsets_hold(pets, query):
    result = pets.search(query)
    for translation in result.translations.values():
        assert all(query[word.start : word.end] == word.source for word in translation.words)
    for hit in result.hits:
        assert hit.snippet in PETS[hit.id]
        assert all(0 <= start < end <= len(hit.snippet) for start, end in hit.highlights)


def test_languages_are_detected(pets):
    assert (pets.get("猫").language, pets.get("cat").language, pets.get("no")) == ("zh", "en", None)


def test_a_small_collection_is_not_buried_by_a_large_one(make_engine):
    english = {f"en{n}": f"Report number {n} on the weather." for n in range(300)}
    weak = {f"weak{n}": f"A library with {n} windows." for n in range(12)}
    engine = make_engine({**english, **weak, "zh": "图书馆的咖啡很好。", "zh2": "今天下雨。"})
    assert ids(engine.search("library 咖啡"))[0] == "zh"


def test_a_rare_translation_does_not_win_on_its_idf(make_engine):
    movies = {f"movie{n}": "a movie review" for n in range(20)}
    engine = make_engine({**movies, "film": "a film review", "more": "movie and movie"})
    assert ids(engine.search("电影", strategy="all"))[0] == "more"


def test_paging_and_one_language(demo):
    everything = ids(demo.search("bank 利率 water", k=12))
    assert ids(demo.search("bank 利率 water", k=5, offset=5)) == everything[5:10]
    assert {hit.language for hit in demo.search("bank", languages="zh").hits} == {"zh"}
    with pytest.raises(QueryError, match="k must be at least 1"):
        demo.search("bank", k=0)


def test_the_snippet_is_the_best_passage_of_the_original(make_engine):
    filler = "Nothing happens in this sentence. " * 40
    engine = make_engine({"d": f"A cat. {filler}😀 The ＣＡＴＳ love the library. {filler}"})
    (hit,) = engine.search("猫 图书馆").hits
    assert marks(hit) == ["ＣＡＴＳ", "library"]
    assert hit.snippet.startswith("😀 The")


def test_replace_delete_and_move_between_languages(make_engine):
    engine = make_engine({"a": "a cat", "b": "a dog", "c": "a fish"})
    changes = engine.add([Document("a", "一只鸟"), Document("b", "a dog"), Document("d", "a cow")])
    assert changes == Changes(added=1, replaced=1, unchanged=1)
    assert (ids(engine.search("cat")), ids(engine.search("bird"))) == ([], ["a"])
    with pytest.raises(InputError, match="no document has the id 'x'"):
        engine.delete(["b", "x"])
    assert engine.delete(["b"]) == Changes(deleted=1)
    assert ids(engine.search("dog")) == []


def test_a_copied_folder_works_and_an_open_engine_sees_commits(make_engine, tmp_path):
    engine = make_engine({"a": "a cat"})
    assert ids(engine.search("狗")) == []
    shutil.copytree(tmp_path / "index", tmp_path / "copy")
    Engine.open(tmp_path / "index").add([Document("b", "a dog")])
    assert ids(engine.search("狗")) == ["b"]
    assert ids(Engine.open(tmp_path / "copy").search("猫 狗")) == ["a"]


def test_filters(make_engine):
    engine = make_engine()
    engine.add(
        Document(str(year), "a cat", fields={"year": year, "tags": ["pet", f"t {year}"]})
        for year in (2020, 2021, 2022)
    )
    assert ids(engine.search("猫", filters={"year": 2021})) == ["2021"]
    assert ids(engine.search("猫", filters={"year": ["2020", 2021], "tags": "t 2020"})) == ["2020"]


def test_overrides(demo):
    assert ids(demo.search("mouse", languages="zh", overrides={"mouse": "鼠标"})) == [
        "mouse-computer-zh"
    ]
    assert choices(demo.translate("电影", overrides={"电影": "电影"}), "电影") == ["电影"]


def test_threads_get_the_same_answers(demo, demo_folder):
    queries = list(EXAMPLES) * 8
    fresh = Engine.open(demo_folder)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(fresh.search, queries)) == [demo.search(q) for q in queries]


def test_a_translator_needs_no_index_and_cannot_search():
    engine = Engine.translator(["zh", "en"])
    assert engine.translate("the 图书馆").translations["en"].text == "the library"
    with pytest.raises(MissingError, match="only translates"):
        engine.search("library")
