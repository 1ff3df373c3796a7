"""What the release of format 2 wrote opens whole. `format-2/write.py` says what is in each folder.

No test names a weight or a score, or needs a word of the shipped tables."""

import runpy
import shutil
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from released_folders import contents, sizes

from clirsearch import Changes, Document, Engine
from clirsearch.folder.config import FORMAT
from clirsearch.server import create_app
from helpers import choices, ids, word

FIXTURES = Path(__file__).with_name("format-2")
WRITTEN = runpy.run_path(str(FIXTURES / "write.py"))
pytestmark = pytest.mark.usefixtures("own_home")  # `check` reads every installed dictionary

# A query in the language of the one document that it finds.
AS_TYPED = {
    "ko-0": ["도서관", "도서관은"],
    "ko-1": ["비밀번호"],
    "ar-0": ["٤٢٧", "المكتبة"],
    "ar-1": ["كتب الطالب", "رسالةً"],
    "ar-2": ["أحمد"],
    "hi-0": ["ज\u093cमीन", "\u095bमीन"],
    "hi-1": ["फ\u093cिल्म", "\u095eिल्म"],
    "he-0": ["שָׁלוֹם"],
    "he-1": ["הספרייה"],
    "uk-0": ["компʼютер"],
    "uk-1": ["памʼять"],
    "uk-2": ["ґанок"],
    "sv-1": ["båtarna", "båt"],
    "fi-0": ["kirjastossa"],
    "fi-1": ["järvessä"],
    "es-0": ["canción", "niños"],
    "es-1": ["pingüino"],
    "de-0": ["Straße", "Strasse"],
    "de-2": ["Haustürschlüssel"],
    "tr-0": ["İstanbul"],
    "tr-1": ["ışık"],
    "vi-0": ['"thư viện"'],
    "vi-1": ["đường"],
    "en-0": ["ห้องสมุดเปิดทุกวัน"],
    "en-1": ["KD-4410", "KD4410"],
}


def found(engine, query, **options):
    return set(ids(engine.search(query, correct=False, **options)))


def origins(engine, source, target="en", **options):
    result = engine.translate(source, to=target, correct=False, **options)
    return {each.text: each.origin for each in word(result, source, target).candidates}


def manual(engine):
    assert origins(engine, "Zwirbel")["sprocket"] == "learned"
    assert "spares" in found(engine, "Zwirbel")
    assert "ersatz" in found(engine, "grommet")
    for source, target, _ in WRITTEN["TAUGHT"]:
        assert origins(engine, source)[target] == "learned"
        assert target in found(engine, source)
    assert origins(engine, "Drucker") == {"platenizer": "terms"}
    assert found(engine, "Drucker") == {"platenizer"}
    assert found(engine, "Fenster") == {"porthole"}
    assert choices(engine.translate("Knarz", correct=False), "Knarz")[0] == "ratchet"
    assert engine.info()["learning"]["pairs"] == 3
    assert {code: size[2] for code, size in sizes(engine).items()} == {"de": 6, "en": 5}


def shop(engine):
    for query, expected in {
        "Arovik": {"desk", "kettle"},
        "dimmable": {"floor"},
        "客厅": {"floor"},
        "保修": {"kettle"},
        "Tesmond": {"kettle"},
    }.items():
        assert found(engine, query) == expected, query
    result = engine.search("", filters=["price>=10"], sort="price:desc", facets=["brand"])
    assert (ids(result), result.facets) == (
        ["floor", "desk"],
        {"brand": {"Arovik": 1, "Belmur": 1}},
    )
    assert [hit.title for hit in engine.search("kettle", prefer="zh").hits] == ["水壶"]
    (hit,) = TestClient(create_app(engine)).get("/api/search?q=Tesmond").json()["hits"]
    assert hit["fields"] == {"brand": "Arovik", "price": 9.5}


def site(engine):
    def sections(query, **options):
        return {(hit.url, hit.headings) for hit in engine.search(query, **options).hits}

    chinese = ("/zh/backup.html#huifu", ("恢复",))
    assert sections("undelete") == {("/en/backup.html#restore", ("Restore",)), chinese}
    assert sections("undelete", prefer="zh") == {chinese}
    (hit,) = engine.search("undelete", prefer="en").hits
    assert [version.url for version in hit.translations] == [chinese[0]]
    (hit,) = engine.search("cartridge", prefer="zh").hits
    assert (hit.url, hit.untranslated) == ("/en/printers.html#toner", True)


def languages(engine):
    missed = [
        query
        for id, queries in AS_TYPED.items()
        for query in queries
        if found(engine, query, languages=id[:2], strategy="untranslated") != {id}
    ]
    assert missed == []


def tables(engine):
    for (_, _, kind), entries in WRITTEN["TABLES"].items():
        for source, target, _ in entries:
            assert origins(engine, source, strategy="own").get(target) == kind
            assert target in found(engine, source, strategy="own")
    assert found(engine, "cachivache pădure", strategy="strings") == {"sprocket"}


# A new data home takes minutes to build the word lists of twelve languages.
@pytest.mark.parametrize(
    "answers", [manual, shop, site, tables, pytest.param(languages, marks=pytest.mark.slow)]
)
def test_a_folder_answers_as_written_and_after_writes(answers, tmp_path, own_home):
    name = answers.__name__
    documents = {each.id: each for each in WRITTEN["FOLDERS"][name]["documents"]}
    shutil.copytree(FIXTURES / "home", own_home, dirs_exist_ok=True)

    def is_whole(folder, format):
        with Engine.open(folder) as engine:
            assert (engine.info()["format"], engine.check()) == (format, [])
            assert {each.id: each for each in engine.documents()} == documents
            answers(engine)

    folder = shutil.copytree(FIXTURES / name, tmp_path / "written-to")
    is_whole(folder, 2)
    assert contents(folder) == contents(FIXTURES / name)
    with Engine.open(folder) as engine:
        added = [Document("new", "A zebra.", language="en"), *documents.values()]
        assert engine.add(added) == Changes(added=1, unchanged=len(documents))
        assert found(engine, "zebra", languages="en", strategy="untranslated") == {"new"}
        assert engine.delete(["new"]) == Changes(deleted=1)
    is_whole(folder, FORMAT)

    folder = shutil.copytree(FIXTURES / name, tmp_path / "upgraded")
    with Engine.open(folder) as engine:
        assert engine.upgrade() == (FORMAT > 2)
    is_whole(folder, FORMAT)
