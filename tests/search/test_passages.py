"""Passages are whole sentences around the best matches, and never pass their limit."""

from itertools import combinations

import pytest
import requests

from clirsearch import Document, Engine, QueryError, Section
from clirsearch.server import create_app, schemas
from servers import serving

FILLER = "The weather was mild that year. Nobody spoke of it.  " * 100
FIRST = "Dr. Lee cleans the kettle with\nvinegar every month."
SECOND = "Never leave vinegar in a hot kettle."
WEAK = "A kettle stood on the shelf."
CHINESE = "每个月用醋清洁水壶。"
TOP, OWN = "It browns bread.\n", "Shake the crumbs out. Then wipe it."
DOCUMENTS = [
    Document("book", FILLER.join(["", f"{WEAK} ", f"{FIRST} ", f"{SECOND} ", ""]), "Notes", "en"),
    Document("zh", f"{'今天天气很好。' * 300}{CHINESE}{'今天天气很好。' * 300}", language="zh"),
    Document("endless", f"{'word ' * 900}teapot {'word ' * 900}", language="en"),
    Document("titled", "It opens here. It goes on.", "Samovar", "en", fields={"shelf": "top"}),
    Document("empty", "", "Samovar samovar", "en"),
    Document(
        "toaster",
        f"{TOP}Care\n{OWN}",
        "Toaster",
        "en",
        url="https://docs.example/toaster/",
        sections=[Section(0), Section(len(TOP), "care", ("Care",))],
    ),
]


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    engine = Engine.create(tmp_path_factory.mktemp("passages") / "index", ["zh", "en"])
    engine.add(DOCUMENTS)
    return engine


def test_a_long_document_gives_the_passages_that_deserve_it(engine):
    found = engine.passages("kettle vinegar", languages="en", max_characters=600)
    assert [(FIRST in each.text, SECOND in each.text) for each in found] == [(1, 0), (0, 1)]
    assert all(each.text[0].isupper() and each.text.endswith(".") for each in found)
    assert sum(len(each.text) for each in found) > 550


def test_a_tight_limit_keeps_the_best_sentence_whole_in_any_language(engine):
    def texts(query, language, most):
        return [p.text for p in engine.passages(query, languages=language, max_characters=most)]

    assert texts("清洁 水壶", "en", len(FIRST)) == [FIRST]
    assert texts("vinegar kettle", "zh", len(CHINESE) + 2) == [CHINESE]


def test_a_sentence_that_cannot_fit_is_cut_between_words(engine):
    (found,) = engine.passages("teapot", languages="en", max_characters=100)
    assert set(found.text.split(" ")) == {"word", "teapot"}


@pytest.mark.parametrize(("most", "k"), [(1, 2), (7, 3), (60, 5), (333, 1), (1_000, 6), (9_000, 4)])
def test_the_limits_hold_and_nothing_overlaps(engine, most, k):
    found = engine.passages("kettle vinegar teapot", k=k, max_characters=most)
    assert 1 <= len(found) <= k
    assert sum(len(each.text) for each in found) <= most
    assert [each.score for each in found] == sorted((each.score for each in found), reverse=True)
    for each in found:
        assert each.text == each.text.strip() == engine.get(each.id).text[each.start : each.end]
    assert all(
        a.id != b.id or a.end <= b.start or b.end <= a.start for a, b in combinations(found, 2)
    )


def test_a_match_in_the_title_gives_the_opening_and_filters_hold(engine):
    assert [each.text for each in engine.passages("samovar")] == ["It opens here. It goes on."]
    assert engine.passages("samovar", filters={"shelf": "low"}) == engine.passages("") == []


@pytest.mark.parametrize("bad", [{"k": 0}, {"max_characters": 0}])
def test_bad_limits_are_named(engine, bad):
    with pytest.raises(QueryError, match=f"{next(iter(bad))} must be at least 1"):
        engine.passages("kettle", **bad)


def test_a_section_has_its_address_over_http(engine):
    with serving(create_app(engine)) as url:
        reply = requests.get(f"{url}/api/passages?q=crumbs&max_characters=25", timeout=30).json()
        refused = requests.get(f"{url}/api/passages?q=crumbs&max_characters=0", timeout=30)
    assert schemas.Passages(**reply).model_dump(mode="json") == reply
    assert [(p["text"], p["headings"], p["url"], p["start"]) for p in reply["passages"]] == [
        ("Shake the crumbs out.", ["Care"], "https://docs.example/toaster/#care", 0)
    ]
    assert "max_characters" in refused.json()["error"]


def test_langchain_gives_passages_only_when_asked(engine):
    from clirsearch.adapters.langchain import Retriever

    whole = Retriever(engine=engine, k=1, settings={"languages": "en"})
    assert whole.invoke("vinegar")[0].page_content == DOCUMENTS[0].text
    (short,) = whole.invoke("cleans vinegar", max_characters=len(FIRST))
    assert (short.page_content, short.metadata["source"]) == (FIRST, "book")
    (section,) = Retriever(engine=engine, max_characters=500).invoke("crumbs")
    assert section.page_content == OWN
    assert section.metadata["source"] == section.metadata["url"] == f"{DOCUMENTS[-1].url}#care"
