"""Small searches with known right results, one for each kind of fault."""

import json
import math

import pytest

from clirsearch import Document, Engine
from helpers import ROOT, ids, marks

SETS = {
    path.stem: json.loads(path.read_text("utf-8"))
    for path in sorted((ROOT / "tests" / "cases").glob("*.json"))
}


@pytest.fixture(scope="module")
def engine_for(tmp_path_factory, install):
    engines = {}

    def engine(pair):
        if pair not in engines:
            install(pair[:2])
            engines[pair] = Engine.create(tmp_path_factory.mktemp(pair), pair.split("-"))
            documents = SETS[pair]["documents"]
            engines[pair].add(Document(d["id"], d["text"], language=d["lang"]) for d in documents)
        return engines[pair]

    return engine


@pytest.mark.parametrize(
    ("pair", "case"),
    [
        pytest.param(pair, case, id=f"{pair}: {case['kind']}")
        for pair, spec in SETS.items()
        for case in spec["cases"]
    ],
)
def test_case(engine_for, pair, case):
    result = engine_for(pair).search(case["query"])
    found = ids(result)
    assert found
    assert set(case.get("finds", [])) <= set(found)
    assert not set(case.get("never", [])) & set(found)
    assert found[:1] == case.get("first", found[:1])
    if "above" in case:
        better, worse = (found.index(id) if id in found else math.inf for id in case["above"])
        assert better < worse
    if "marks" in case:
        id, *marked = case["marks"]
        assert marks(result.hits[found.index(id)]) == marked
