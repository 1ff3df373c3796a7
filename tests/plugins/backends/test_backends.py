"""What Whoosh, Tantivy and OpenSearch have in common."""

import pytest

from clirsearch import Dictionaries, Document, Engine
from clirsearch.folder.update import Update
from clirsearch.plugin import Alternative
from clirsearch.testing import check_backend
from helpers import ids


def test_conformance(backend, tmp_path):
    check_backend(backend, tmp_path / "index")


def test_holding_counts_only_live_documents(backend, make_engine):
    texts = {"a": "A red T-Shirt.", "b": "A red cat.", "c": "A red walrus."}
    engine = make_engine(texts, backend=backend)
    engine.delete(["c"])
    reader = engine._deployment.view().snapshot.readers["en"]
    wanted = [Alternative(text) for text in ("red", "tshirt", "red cat", "cat red", "walrus", "")]
    assert (reader.holding(wanted), reader.count()) == ([2, 1, 1, 0, 0, 0], 2)


def test_a_rare_alternative_does_not_win_on_its_idf(backend, make_engine, tmp_path):
    texts = {f"common-{n}": "one movie here" for n in range(20)}
    texts |= {"rare": "one flick here"} | {f"other-{n}": "one dog here" for n in range(20)}
    engine = make_engine(texts, backend=backend)
    (tmp_path / "g.tsv").write_text("电影\tmovie\t3\n电影\tflick\t1\n", "utf-8")
    Dictionaries(tmp_path / "index").add(tmp_path / "g.tsv", "zh", "en")
    assert ids(engine.search("电影", k=30))[-1] == "rare"


def test_a_write_that_fails_after_the_back_ends_commit_is_never_seen(
    backend, make_engine, tmp_path, monkeypatch
):
    engine = make_engine({"a": "A cat.", "b": "A dog."}, backend=backend)
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(Update, "_recount_if_mostly_deleted", lambda *_: 1 / 0)
        engine.add([Document("a", "A walrus."), Document("c", "A walrus.")])
    assert sorted(ids(Engine.open(tmp_path / "index").search("cat walrus"))) == ["a"]
    engine.add([Document("d", "A cat.")])
    assert sorted(ids(engine.search("cat walrus"))) == ["a", "d"]
    assert engine.get("a").text == "A cat."
