"""Fung, Liu and Cheung (1999), against the paper's table and matrices worked out by hand."""

import math

import pytest

from clirsearch import Dictionaries, Engine
from clirsearch.plugin import Candidate, Clue, Pruner, Word
from helpers import choices, word


def matrix_word(rows, distances=None):
    """A word whose candidates c1, c2, ... are the columns, and whose clues are the rows."""
    distances = distances or range(1, len(rows) + 1)
    candidates = tuple(
        Candidate(f"c{number}", 1.0, "test", column)
        for number, column in enumerate(zip(*rows, strict=True), 1)
    )
    clues = tuple(Clue(f"e{number}", distance) for number, distance in enumerate(distances, 1))
    return Word(0, 1, "字", {"zh": 1.0}, candidates, clues=clues)


def winner(registry, pruner, rows, distances=None):
    (kept,) = registry.create(Pruner, pruner).prune(matrix_word(rows, distances)).candidates
    return kept.text


def test_table_2_elects_candidate_2(registry):
    table_2 = [(0, 1, 0, 0), (1, 0, 0, 0), (0, 0, 0, 1), (0, 1, 0, 0)]
    pruned = registry.create(Pruner, "voting").prune(matrix_word(table_2))
    assert [c.text for c in pruned.candidates] == ["c2"]
    assert pruned.reason == "it has 2 of 4 votes"
    assert [c.text for c in pruned.rejected] == ["c1", "c3", "c4"]


def test_the_three_pruners_read_one_matrix_differently(registry):
    rows = [(2.0, 1.9, 0.1), (1.0, 1.2, 0.1), (1.0, 1.1, 0.2), (0.2, 0.1, 0.9)]
    assert winner(registry, "nearest", rows) == "c1"
    assert winner(registry, "voting", rows) == "c2"
    assert winner(registry, "one-best", rows) == "c3"  # 0.9 / 0.2 is the largest ratio


@pytest.mark.parametrize(
    ("pruner", "rows", "distances", "expected"),
    [
        ("nearest", [(1, 0), (0, 2), (9, 0)], [-1, 1, 2], "c2"),  # the stronger neighbour
        ("nearest", [(0, 2), (2, 0)], [-1, 1], "c2"),  # equal neighbours: the left one
        ("nearest", [(0, 0), (0, 5)], [1, 2], "c1"),  # the neighbour is silent
        ("voting", [(0, 0, 1), (0, 1, 0)], None, "c2"),  # a tie goes to dictionary order
        ("voting", [(0, 0), (0, 0), (0, 1)], None, "c2"),  # rows of zeros cast no vote
        ("one-best", [(9, 1), (0, 0.5)], None, "c2"),  # an unseen rival beats any ratio
        ("one-best", [(1, 0), (0, 2)], None, "c2"),
        ("one-best", [(0, 0)], None, "c1"),
    ],
)
def test_ties_and_unseen_pairs(registry, pruner, rows, distances, expected):
    assert winner(registry, pruner, rows, distances) == expected


@pytest.fixture
def engine(tmp_path, own_home):
    glossary = tmp_path / "words.tsv"
    glossary.write_text("banco\tbench\nbanco\tbank\nrío\triver\nrío\tlaugh\n", "utf-8")
    engine = Engine.create(tmp_path / "index", ["es", "en"])
    Dictionaries(tmp_path / "index").add(glossary, "es", "en")
    sentences = ["bank loan", "bank loan", "bank park", "bench park", "river fish", "laugh"]
    engine.train([*sentences, "sun", "moon"], "en")
    return engine


def test_mutual_information_by_hand(engine):
    found = word(engine.translate("loan banco park", to="en", strategy="one-best"), "banco")
    scores = {c.text: c.scores for c in (*found.candidates, *found.rejected)}
    assert found.clues == (Clue("loan", -1), Clue("park", 1))
    # 8 sentences: bank in 3, bench in 1, loan in 2, park in 2.
    assert scores["bank"] == pytest.approx((math.log(2 * 8 / (3 * 2)), math.log(1 * 8 / (3 * 2))))
    assert scores["bench"] == pytest.approx((0, math.log(1 * 8 / (1 * 2))))
    assert found.candidates[0].text == "bank"


@pytest.mark.parametrize("strategy", ["nearest", "voting", "one-best"])
def test_several_foreign_words(engine, strategy):
    result = engine.translate("banco loan fish río", to="en", strategy=strategy)
    assert result.translations["en"].text == "bank loan fish river"


@pytest.mark.parametrize("strategy", ["nearest", "voting", "one-best"])
def test_into_chinese_too(demo, strategy):
    assert choices(demo.translate("无线 mouse", strategy=strategy), "mouse", "zh") == ["鼠标"]
    assert choices(demo.translate("厨房 mouse", strategy=strategy), "mouse", "zh") != ["鼠标"]


def test_first_and_all(engine):
    assert choices(engine.translate("loan banco", strategy="first"), "banco") == ["bench"]
    everything = word(engine.translate("río banco", strategy="all", to="en"), "banco").candidates
    assert [(c.text, c.weight) for c in everything] == [("bench", 0.5), ("bank", 0.5)]
