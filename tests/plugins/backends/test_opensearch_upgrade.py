"""An OpenSearch index of format 1, written here as the release wrote it."""

import json

import pytest

from clirsearch import Document, Engine
from clirsearch.folder.config import FORMAT
from clirsearch.folder.generations import State, next_generation
from clirsearch.plugin import document_to_json
from helpers import ids, on_opensearch

pytestmark = on_opensearch
DOCUMENTS = [
    Document("shirt", "A red T-Shirt today.", language="en"),
    Document("library", "市立图书馆星期一休馆。", language="zh"),
]
FORMAT_1 = {
    "settings": {
        "number_of_replicas": 0,
        "analysis": {
            "filter": {"gaps": {"type": "stop", "stopwords": ["_"]}},
            "analyzer": {"terms": {"tokenizer": "whitespace", "filter": ["gaps"]}},
        },
    },
    "mappings": {
        "dynamic": "strict",
        "properties": {
            "id": {"type": "keyword"},
            "filters": {"type": "keyword", "doc_values": False},
            "text": {"type": "text", "analyzer": "terms"},
            "document": {"type": "keyword", "index": False, "doc_values": False},
            "added": {"type": "long"},
            "deleted": {"type": "long"},
        },
    },
}


@pytest.fixture
def engine(opensearch, tmp_path):
    folder = tmp_path / "index"
    backend = {"name": "opensearch", "nodes": [opensearch.url], "replicas": 0}
    engine = Engine.create(folder, ["zh", "en"], backend=backend)
    with next_generation(folder, "opensearch", format=1) as data:
        for each in DOCUMENTS:
            name, language = f"old-{each.language}", engine.language(each.language)
            flat = " ".join(token.term for token in language.index_tokens(each.text))
            record = {"id": each.id, "text": [flat], "document": document_to_json(each), "added": 1}
            opensearch.call("PUT", name, FORMAT_1)
            opensearch.call("PUT", f"{name}/_doc/{each.id}?refresh", record)
            path = data / each.language / "search" / "opensearch.json"
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps({"name": name, "write": 1, "format": 1}))
    return engine


def test_an_upgrade_builds_a_new_index_and_drops_the_old_one_later(opensearch, engine, monkeypatch):
    def state():
        queries = ('"图书馆星期一"', '"red T-Shirt today"', "tshirt")
        found = [engine.search(each, strategy="untranslated", correct=False) for each in queries]
        return engine.info()["format"], list(map(ids, found))

    def indexes():
        return sorted(opensearch.call("GET", "old-*"))

    assert state() == (1, [["library"], ["shirt"], []])
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(State, "following", lambda *_: 1 / 0)  # leaves what a late kill would
        engine.upgrade()
    both = ["old-en", "old-en-v2", "old-zh", "old-zh-v2"]
    assert (state(), indexes()) == ((1, [["library"], ["shirt"], []]), both)

    assert engine.upgrade()
    assert (state(), indexes()) == ((FORMAT, [["library"], ["shirt"], ["shirt"]]), both)
    assert [engine.get(each.id) for each in DOCUMENTS] == DOCUMENTS

    engine.add([Document("cat", "A cat.", language="en"), Document("猫", "猫", language="zh")])
    assert state() == (FORMAT, [["library"], ["shirt"], ["shirt"]])
    assert indexes() == ["old-en-v2", "old-zh-v2"]
