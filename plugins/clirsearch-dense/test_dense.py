import pytest

from clirsearch import Document, Engine, MissingError, Strategy
from clirsearch.testing import check_result_ranker, check_strategy
from clirsearch_dense.ranker import Dense

TEXTS = {
    "words": "Doctor Who: the doctor, the doctor again and the hospital.",
    "meaning": "Physicians at the hospital cure sick patients every day, and their families visit.",
    "other": "A hospital was painted blue.",
}
QUERY = "医生在医院里治疗病人"


@pytest.fixture(scope="module", autouse=True)
def home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CLIRSEARCH_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture
def engine(tmp_path):
    engine = Engine.create(tmp_path / "index", ["zh", "en"])
    engine.add(Document(*each) for each in TEXTS.items())
    return engine


def test_it_conforms():
    check_result_ranker("dense")
    check_strategy("dense")


def test_the_model_decides_as_far_as_its_weight_says(engine):
    def first(weight):
        strategy = Strategy(extends="first", result_rankers=[{"name": "dense", "weight": weight}])
        return engine.search("医生 医院 sickness cured", strategy=strategy).hits[0].id

    plain = engine.search("医生 医院 sickness cured", strategy="first").hits[0].id
    assert (first(0), first(1)) == (plain, "meaning")


def test_only_new_text_is_encoded(engine, monkeypatch):
    before, encoded, encode = engine.search(QUERY, strategy="dense"), [], Dense._encode
    monkeypatch.setattr(Dense, "_encode", lambda self, t: encoded.extend(t) or encode(self, t))
    assert engine.search(QUERY, strategy="dense") == before
    engine.add([Document("other", "A hospital was painted red.")])
    engine.search(QUERY, strategy="dense")
    assert encoded == [QUERY, "A hospital was painted red.", QUERY]


def test_a_missing_model_is_named(engine, tmp_path):
    with pytest.raises(MissingError, match="cannot load the model"):
        engine.search(QUERY, strategy=Strategy(result_rankers=[{"name": "dense", "model": "data"}]))
