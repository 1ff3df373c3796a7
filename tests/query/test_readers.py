"""Queries in languages that the index lacks."""

import subprocess
import sys

import pytest

from clirsearch import Document, Engine
from helpers import choices, ids, word

PRODUCTS = {
    "towel": "Striped beach towels in cotton",
    "coffee": "Drip coffee maker with a glass jug",
    "runner": "Linen table runner",
    "boots": "Yellow rain boots for children",
    "umbrella": "Folding umbrella",
    "bread": "Bread from the oven",
    "pan": "Frying pan in cast iron",
    "clock": "Wall clock by Zorbax KD4410",
    "library": "A library ladder",
    "cafetiere": "Steel cafetiere",
    "blade": "Circular saw blades",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("readers") / "index"
    documents = (Document(id, text, language="en") for id, text in PRODUCTS.items())
    Engine.create(folder, ["en"]).add(documents)
    return folder


@pytest.fixture(scope="module")
def shop(folder):
    return Engine.open(folder)


UMBRELLAS = """ar مظلة;cs deštníky;de Regenschirme;es paraguas;fr parapluies;hi छाता;id payung
    ;it ombrelli;ja 傘;ko 우산을;nl paraplu;pl parasole;pt guarda-chuva;ru зонты;sv paraplyer;th ร่ม
    ;tr şemsiyeler;uk парасольки;vi cái ô;zh 雨伞"""


@pytest.mark.parametrize(("code", "query"), [e.strip().split(" ", 1) for e in UMBRELLAS.split(";")])
def test_each_shipped_language_is_read_with_no_set_up(shop, own_home, code, query):
    assert ids(shop.search(query, reader=code))[:1] == ["umbrella"]


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("toallas de playa", "towel"),
        ("커피 메이커", "coffee"),
        ("ekspres do kawy", "coffee"),
        ("пляжні рушники", "towel"),
        ("นาฬิกาแขวนผนัง", "clock"),
        ("ビーチタオル", "towel"),
    ],
)
def test_the_language_is_found_without_a_hint(shop, query, first):
    assert ids(shop.search(query))[:1] == [first]


def test_the_readers_language_is_a_prior_and_no_filter(shop):
    assert ids(shop.search("pan"))[0] == "pan"
    assert "bread" in ids(shop.search("pan", reader="es"))
    assert "bread" in ids(shop.search("pan", prefer="es-MX"))
    assert ids(shop.search("frying pan", reader="es"))[0] == "pan"
    assert ids(shop.search("雨伞", reader="es"))[0] == "umbrella"
    assert ids(shop.search("umbrella", reader="tlh")) == ["umbrella"]


def test_a_foreign_word_is_no_typo_and_a_typo_no_foreign_word(shop):
    found = shop.search("cafetera")
    assert (found.corrections, word(found, "cafetera").language) == ((), "es")
    assert "coffee" in ids(found)
    assert [each.corrected for each in shop.search("libary").corrections] == ["library"]


@pytest.mark.parametrize("reader", [None, "es", "de"])
def test_brands_and_codes_stay_as_typed(shop, reader):
    shown = shop.search("reloj Zorbax KD4410", reader=reader).translations["en"].text
    assert shown == "clock Zorbax KD4410"


def test_an_owner_limits_the_languages(tmp_path):
    Engine.create(tmp_path, ["en"]).add([Document("a", "Folding umbrella", language="en")])
    config = tmp_path / "clirsearch.toml"
    config.write_text(config.read_text().replace('# readers = ["es", "de"]', 'readers = ["es"]'))
    engine = Engine.open(tmp_path)
    assert ids(engine.search("paraguas")) == ["a"]
    assert ids(engine.search("우산", reader="ko")) == []
    assert (engine.reads("es"), engine.reads("ko")) == (True, False)


@pytest.mark.parametrize(
    ("query", "reader", "shown"),
    [
        ("bordslöpare", "sv", "table runner"),
        ("레인부츠", "ko", "rain boots"),
        ("зорбакс", "ru", "Zorbax"),
        ("toallas de playa", "es", "beach towel"),
    ],
)
def test_compounds_loan_words_and_noun_phrases(shop, query, reader, shown):
    text = shop.translate(query, reader=reader).translations["en"].text
    assert text.removesuffix("s") == shown.removesuffix("s")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("pared", "wall"), ("correas", "strap"), ("toallas", "towel"), ("abejas", "bee")],
)
def test_words_with_one_stem_keep_their_own_senses(shop, typed, meant):
    assert meant in choices(shop.translate(typed, reader="es"), typed)[:2]


def test_a_japanese_query_needs_no_extra_and_nothing_is_compiled(folder, own_home):
    """It runs in a new process, where the Japanese libraries cannot be imported."""
    script = f"""
import sys
sys.modules.update(sudachipy=None, jaconv=None, simplemma=None, wordfreq=None)
from clirsearch import Engine
engine = Engine.open({str(folder)!r})
for query in ("子供の長靴", "Regenschirme", "зонты"):
    print(engine.search(query).hits[0].id)"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["boots", "umbrella", "umbrella"], done.stderr


def test_the_command_line_and_http_take_a_reader(cli, folder, shop):
    from fastapi.testclient import TestClient

    from clirsearch.server import create_app

    (row,) = cli("search", "pan", "--reader", "es", "--index", folder, "--json").rows
    reply = TestClient(create_app(shop)).get("/api/search", params={"q": "pan", "reader": "es"})
    assert reply.json() == row
    assert "bread" in [hit["id"] for hit in row["hits"]]
    assert "nothing translates xx" in cli("search", "pan", "--reader", "xx", "--index", folder).err
