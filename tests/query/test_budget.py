"""A long query is searched within a budget, and says so."""

import itertools

import pytest

from clirsearch import limits
from helpers import ids

FILLER = "put set turn point go take run make cut line " * 20
RARE = ["".join(each) for each in itertools.product("bdfgk", "aeiou", "lmnrs", ["ox"])]


@pytest.fixture
def engine(make_engine):
    return make_engine({"cat": "A cat sleeps.", "dog": "A dog and a cat run.", "猫": "猫在睡觉。"})


def test_a_short_query_has_no_warning(engine):
    assert engine.search("cat " * limits.WORDS_IN_FULL).warnings == ()


def test_repeats_go_first_and_the_telling_word_is_still_translated(engine):
    found = engine.search(f"{FILLER} 猫")
    assert set(ids(found)) == {"cat", "dog", "猫"}
    assert "most telling words" in found.to_dict()["warnings"][0]
    assert len(list(found.translations["en"].tree.groups())) <= 12


def test_operators_hold_however_long_the_query(engine):
    excluded = " ".join(f"-{word}" for word in RARE)
    assert ids(engine.search(f'{excluded} -dog {FILLER} "cat"', languages="en")) == ["cat"]


def test_translating_alone_has_no_budget(engine):
    found = engine.translate("猫 " * 200, to="en")
    assert (len(found.translations["en"].words), found.warnings) == (200, ())


def test_many_alternatives_are_thinned(engine, monkeypatch):
    monkeypatch.setattr(limits, "SEARCHED_ALTERNATIVES", 6)
    found = engine.search("cat run take make", languages="zh")
    assert {len(each.alternatives) for each in found.translations["zh"].tree.groups()} == {2}
    assert ("likeliest translations" in found.warnings[0], ids(found)) == (True, ["猫"])
