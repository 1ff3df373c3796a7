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


def problems(engine, case):
    result = engine.search(case["query"], prefix="--prefix" in case.get("flags", []))
    found = ids(result)
    better, worse = (found.index(id) if id in found else math.inf for id in case.get("above", "  "))
    id, *marked = case.get("marks", [None])
    holds = {
        "finds": set(case.get("finds", [])) <= set(found),
        "never": not set(case.get("never", [])) & set(found),
        "first": found[:1] == case.get("first"),
        "above": better < worse,
        "marks": [marks(hit) for hit in result.hits if hit.id == id] == [marked],
    }
    return [
        f"{case['query']} ({case['kind']}): {rule} {found}"
        for rule in holds
        if rule in case and not holds[rule]
    ]


@pytest.mark.parametrize("name", SETS)
def test_cases(name, backend, tmp_path, install):
    install(name[:2])
    engine = Engine.create(tmp_path, [name[:2], "en"], backend=backend)
    engine.add(
        Document(each["id"], each["text"], each.get("title", ""), each.get("lang"))
        for each in SETS[name]["documents"]
    )
    assert [each for case in SETS[name]["cases"] for each in problems(engine, case)] == []
