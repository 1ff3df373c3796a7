"""What the release wrote opens whole. `format-1/write.py` says what is in each folder."""

import json
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from released_folders import contents, sizes

from clirsearch import Changes, Dictionaries, Document, Engine, StorageError, Strategy
from clirsearch.folder.config import FORMAT
from helpers import ROOT, choices, ids

FIXTURES = Path(__file__).with_name("format-1")
WRITTEN = runpy.run_path(str(FIXTURES / "write.py"))["FOLDERS"]
pytestmark = pytest.mark.usefixtures("own_home")  # `check` reads every installed dictionary

# Documents, words and background words.
SIZES = {
    "whoosh": {"de": (3, 17, 6), "fr": (2, 13, 4), "ru": (2, 9, 3), "en": (3, 17, 5)},
    "tantivy": {"zh": (2, 9, 3), "en": (3, 15, 5)},
}
HITS = {
    "whoosh": {
        "printer": {"printer-en", "printer-de", "printer-fr", "printer-ru"},
        "KD-4410": {"printer-en", "printer-de"},
        "Übersicht": {"printer-de"},
        "Größe": {"pages-de"},
        "door": {"printer-de"},
        "Seitenvorlage": {"pages-de"},
        "template": {"pages-de"},
        "résumé": {"printer-fr"},
        "fenêtre": {"printer-fr", "view-en"},
        "coast": {"school-fr"},
        "ёлка": {"tree-ru", "view-en"},
        "invoice": {"printer-ru"},
        '"зелёная ёлка"': {"tree-ru"},
        "Leuchtturm": {"replaced"},
        "Walross": set(),
        "pingouin": set(),
    },
    "tantivy": {
        "图书馆": {"library-en", "library-zh"},
        "云盘": {"drive-en", "drive-zh"},
        '"cloud drive"': {"drive-en", "drive-zh"},
        "KD-4410": {"drive-en"},
        "timetable": {"library-en"},
        "通知": {"library-zh"},
        "灯塔": {"replaced"},
        "walrus": set(),
        "企鹅": set(),
    },
}
FILTERED = {
    "whoosh": [
        ("printer", {"date": "2020-01-02"}, ["printer-en"]),
        ("printer", {"tag": "a"}, ["printer-ru"]),
        ("ёлка", {"floor": 2}, ["view-en"]),
        ("côte", {"tag": "b"}, ["school-fr"]),
    ],
    "tantivy": [
        ("图书馆", {"date": "2020-01-02"}, ["library-en"]),
        ("library", {"floor": 2}, ["library-zh"]),
        ("云盘", {"tag": "b"}, ["drive-zh"]),
    ],
}
each_backend = pytest.mark.parametrize("backend", WRITTEN)


@pytest.fixture(params=[1, FORMAT], ids=["as-written", "upgraded"])
def opened(request, tmp_path):
    def open_copy(name):
        engine = Engine.open(shutil.copytree(FIXTURES / name, tmp_path / name))
        if request.param == FORMAT:
            assert engine.upgrade()
        assert engine.info()["format"] == request.param
        return engine

    return open_copy


def hits(engine, queries, tables=()):
    """The release had no tables, which also join Übersicht to résumé."""
    strategy = Strategy(tables=tables)
    return {query: set(ids(engine.search(query, strategy=strategy))) for query in queries}


@each_backend
def test_documents_and_counts_are_whole(opened, backend):
    engine, written = opened(backend), WRITTEN[backend]
    documents = {each.id: each for each in (*written["documents"], written["replacement"])}
    assert {id: engine.get(id) for id in documents} == {**documents, "deleted": None}
    assert (engine.info()["backend"], sizes(engine)) == (backend, SIZES[backend])
    assert engine.check() == []


@each_backend
def test_searches_find_what_they_found(opened, backend):
    engine = opened(backend)
    assert hits(engine, HITS[backend]) == HITS[backend]
    by_default = hits(engine, HITS[backend], tables=None)
    assert [query for query, found in HITS[backend].items() if found - by_default[query]] == []
    for query, filters, expected in FILTERED[backend]:
        assert ids(engine.search(query, filters=filters)) == expected


@each_backend
def test_glossaries_translate_both_ways(opened, backend):
    engine = opened(backend)
    for code, pairs in WRITTEN[backend]["glossaries"].items():
        for source, target in (line.split("\t") for line in pairs.splitlines()):
            assert choices(engine.translate(source, strategy="narrow"), source)[0] == target
            assert choices(engine.translate(target), target, code)[0] == source


@each_backend
def test_a_write_keeps_the_rest(opened, backend, tmp_path):
    engine, replacement = opened(backend), WRITTEN[backend]["replacement"]
    assert engine.add([replacement, Document("new", "A zebra.", language="en")]) == Changes(
        added=1, unchanged=1
    )
    assert ids(engine.search("zebra")) == ["new"]
    assert engine.delete(["new", "replaced"]) == Changes(deleted=2)
    engine.add([replacement])
    engine = Engine.open(tmp_path / backend)
    assert (sizes(engine), engine.check(), engine.info()["format"]) == (SIZES[backend], [], FORMAT)
    assert hits(engine, HITS[backend]) == HITS[backend]


@pytest.mark.parametrize("name", [*WRITTEN, "minimal"])
def test_an_upgrade_touches_only_the_index_and_its_counts(cli, tmp_path, name):
    def rest(folder):
        rebuilt = re.compile(r"/(search|collection)/|state\.json|learned\.sqlite|^\.write")
        return {name: data for name, data in contents(folder).items() if not rebuilt.search(name)}

    folder = shutil.copytree(FIXTURES / name, tmp_path / name)
    before = sizes(Engine.open(folder))
    assert (
        cli("upgrade", "--index", name).out
        == f"The index was rebuilt, and now has format {FORMAT}.\n"
    )
    assert cli("upgrade", "--index", name).out == f"The index already has format {FORMAT}.\n"
    assert re.search(rf"format +{FORMAT}", cli("info", "--index", name).out)
    assert (rest(folder), sizes(Engine.open(folder))) == (rest(FIXTURES / name), before)


def test_other_spellings_are_found_after_the_upgrade(tmp_path):
    engine = Engine.open(shutil.copytree(FIXTURES / "whoosh", tmp_path / "index"))

    def found():
        return ids(engine.search("limprimante", strategy="untranslated", correct=False))

    assert (found(), engine.upgrade(), found()) == ([], True, ["printer-fr"])
    assert ids(engine.search('"limprimante est près"', correct=False)) == ["printer-fr"]
    assert set(ids(engine.search("KD4410"))) == {"printer-en", "printer-de"}


def test_a_language_that_is_left_out_is_upgraded_too(tmp_path):
    folder = shutil.copytree(FIXTURES / "tantivy", tmp_path / "index")
    path = folder / "clirsearch.toml"
    whole = path.read_text("utf-8")
    path.write_text(whole.replace('languages = ["zh", "en"]', 'languages = ["en"]'), "utf-8")
    engine = Engine.open(folder)
    assert (engine.languages, engine.upgrade()) == (("en",), True)
    path.write_text(whole, "utf-8")
    engine = Engine.open(folder)
    assert sizes(engine) == SIZES["tantivy"]
    engine.add([Document("new", "一件 T-Shirt", language="zh")])
    assert hits(engine, ["tshirt", "通知"]) == {"tshirt": {"new"}, "通知": {"library-zh"}}


@each_backend
def test_a_repair_leaves_format_1_whole(tmp_path, backend):
    folder = shutil.copytree(FIXTURES / backend, tmp_path / "index")
    next(folder.glob("data/*/en/collection/*/*/terms.npy")).unlink()
    (folder / "state.json").unlink()
    engine = Engine.open(folder)
    assert engine.check(repair=True) == []
    assert (engine.info()["format"], sizes(engine)) == (1, SIZES[backend])
    assert hits(engine, HITS[backend]) == HITS[backend]


@each_backend
def test_a_read_only_folder_is_searched(tmp_path, backend):
    folder = shutil.copytree(FIXTURES / backend, tmp_path / "index")
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o555)
    obeying_modes = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    command = [*obeying_modes, "clirsearch", "search", "KD-4410", "--index", folder, "--json"]
    found = json.loads(subprocess.check_output(command))["hits"]
    assert {hit["id"] for hit in found} == HITS[backend]["KD-4410"]


@pytest.mark.slow
def test_a_killed_first_write_leaves_either_format_whole(format_1, tmp_path):
    outcomes = set()
    script = ROOT / "tests" / "interrupted_writer.py"
    subprocess.run([sys.executable, script, format_1, "kill"], check=True)
    for folder in tmp_path.glob("stopped-*"):
        engine = Engine.open(folder)
        outcomes.add((format := engine.info()["format"], engine.get("new") is not None))
        assert (engine.get("library-en").language, engine.check()) == ("en", [])
        assert {"library-en", "library-zh"} <= set(ids(engine.search("library")))
        before = sizes(engine)
        assert (engine.upgrade(), sizes(engine)) == (format == 1, before)
    assert outcomes == {(1, False), (FORMAT, False), (FORMAT, True)}


def test_a_compiled_dictionary_in_the_data_home_is_whole(opened, own_home):
    shutil.copytree(FIXTURES / "home", own_home, dirs_exist_ok=True)
    dictionaries = Dictionaries()
    (info,) = (each for each in dictionaries.installed() if each.name == "small-fr")
    assert (info.source, info.target, info.pairs, info.is_glossary) == ("fr", "en", 6, False)

    def senses(word, source="fr", target="en"):
        found = dictionaries.lookup(word, source)[source, target]
        return [s.text for s in found if "small-fr" in [each.source for each in s.evidence]]

    assert set(senses("élève")) == {"pupil", "student"}
    assert (senses("pêche")[0], senses("péché")[0]) == ("peach", "sin")
    assert senses("forest", "en", "fr") == ["forêt"]
    assert choices(Engine.translator(["fr", "en"]).translate("forêts"), "forêts")[0] == "forest"
    engine = opened("whoosh")
    assert set(ids(engine.search("élève"))) == {"school-en", "school-fr"}
    assert engine.check() == []


@pytest.fixture
def format_1(tmp_path):
    return shutil.copytree(FIXTURES / "minimal", tmp_path / "old")


def test_a_folder_of_format_1_opens_whole(format_1):
    engine = Engine.open(format_1)
    assert engine.check() == []
    assert ids(engine.search("图书馆", filters={"floor": 2})) == ["library-en"]
    assert set(ids(engine.search("library", strategy="narrow"))) == {"library-en", "library-zh"}
    assert choices(engine.translate("云盘"), "云盘") == ["cloud drive"]
    assert engine.info()["languages"]["en"] == {"documents": 1, "words": 6, "background_words": 4}
    assert engine.add([Document("library-en", "Closed.")]) == Changes(replaced=1)


def test_reading_changes_nothing(format_1):
    before = contents(format_1)
    engine = Engine.open(format_1)
    assert (engine.search("library").total, engine.check(), engine.info()["format"]) == (2, [], 1)
    assert contents(format_1) == before


@pytest.mark.parametrize(
    ("name", "mark"), [("clirsearch.toml", "format = "), ("state.json", '"format": ')]
)
def test_a_newer_format_is_refused(format_1, name, mark):
    path = format_1 / name
    path.write_text(path.read_text().replace(f"{mark}1", f"{mark}{FORMAT + 1}"))
    for use in (lambda engine: engine.search("a"), lambda engine: engine.check(repair=True)):
        with pytest.raises(
            StorageError, match=f"format {FORMAT + 1}, newer than {FORMAT}; upgrade"
        ):
            use(Engine.open(format_1))
