import pytest

from helpers import ids

TEXTS = {"both": "Play tents and tunnels.", "tents": "Camping tents.", "cats": "Cats and dogs."}


@pytest.mark.parametrize(
    ("code", "query"),
    [
        ("de", "Spielzelte & -tunnel"),
        ("de", "Spielzelte und -tunnel"),
        ("de", "Spielhäuser, -zelte oder -tunnel"),
        ("de", "Spiel-Zelte & -Tunnel"),
        ("nl", "speeltenten en -tunnels"),
    ],
)
def test_a_dash_for_a_compounds_repeated_part_excludes_nothing(make_engine, code, query):
    found = make_engine(TEXTS, code).search(query)
    assert ids(found)[0] == "both"
    assert all(query[w.start : w.end] == w.source for w in found.translations["en"].words)


@pytest.mark.parametrize(
    "query", ["Spielzelte -tunnel", "Spielzelte, -tunnel", "Zelte & -tunnel", "tents & -tunnel"]
)
def test_any_other_dash_still_excludes(make_engine, query):
    assert ids(make_engine(TEXTS, "de").search(query)) == ["tents"]
