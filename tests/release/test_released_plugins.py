import hashlib
from pathlib import Path

from clirsearch import Dictionaries, Document, Engine, Strategy, testing
from clirsearch.folder.generations import next_generation
from clirsearch.hooks.registry import Registry
from clirsearch.plugin import Backend
from helpers import choices, ids, marks

FILE = Path(__file__).with_name("released_plugins.py")
PLUGINS = [FILE]


def test_the_plugins_are_as_they_were_written():
    digest = hashlib.sha256(FILE.read_bytes()).hexdigest()
    assert digest[:16] == "6abf4035d1075064", "change the base class, not the plugin"


def test_the_back_end_conforms(tmp_path):
    testing.check_backend("json-file", tmp_path / "index", plugins=PLUGINS)


def test_the_back_end_is_upgraded(tmp_path):
    folder = tmp_path / "index"
    engine = Engine.create(folder, ["en"], backend="json-file", plugins=PLUGINS)
    with next_generation(folder, "json-file", format=1) as data:
        backend = Registry.of(PLUGINS).create(Backend, "json-file")
        writer = backend.writer(data / "en" / "search", engine.language("en"))
        writer.add(Document("shirt", "A red T-Shirt.", language="en"))
        writer.commit()

    def found():
        return ids(engine.search("tshirt", strategy="untranslated", correct=False))

    assert (found(), engine.upgrade(), found()) == ([], True, ["shirt"])
    assert engine.info()["languages"]["en"] == {"documents": 1, "words": 4, "background_words": 0}


def test_the_language_conforms():
    testing.check_language("tok", "soweli li moku e kili.", plugins=PLUGINS)


def test_the_generator_conforms():
    testing.check_generator("released-slang", plugins=PLUGINS)


def test_the_pruner_conforms():
    testing.check_pruner({"name": "released-longest", "keep": 2}, plugins=PLUGINS)


def test_all_four_serve_one_search(tmp_path):
    folder, terms = tmp_path / "index", tmp_path / "terms.tsv"
    backend = {"name": "json-file", "k1": 1.5}
    engine = Engine.create(folder, ["tok", "en"], backend=backend, plugins=PLUGINS)
    terms.write_text("kili\tfruit\ntelo\twater\n")
    Dictionaries(folder, plugins=PLUGINS).add(terms, "tok", "en")
    engine.add(
        [
            Document("meal", "soweli li moku e kili.", language="tok"),
            Document("critter", "A critter sleeps.", language="en", fields={"shelf": 1}),
            Document("fruit", "Fresh fruit is sold here.", "Market", "en", fields={"shelf": 2}),
        ]
    )
    engine = Engine.open(folder, plugins=PLUGINS)
    assert {hit.id: marks(hit) for hit in engine.search("fruit").hits} == {
        "meal": ["kili"],
        "fruit": ["fruit"],
    }
    assert ids(engine.search("kili", filters={"shelf": 2})) == ["fruit"]
    strategy = Strategy(generators=["dictionary", "released-slang"], pruner="released-longest")
    result = engine.search("soweli", strategy=strategy)
    assert (set(ids(result)), choices(result, "soweli")) == ({"meal", "critter"}, ["critter"])
    assert engine.check() == []
