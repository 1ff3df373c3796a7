"""The paper's methods in the form that keeps the other translations."""

import pytest

from clirsearch.plugin import Candidate, Clue, Pruner, Word
from helpers import word

ROWS = [(2.0, 1.9, 0.1, 9.0), (1.0, 1.2, 0.1, 9.0), (1.0, 1.1, 0.2, 9.0), (0.2, 0.1, 0.9, 9.0)]


def pruned(registry, choice, rows):
    """The fourth candidate goes best with every word, but is too unlikely to be chosen."""
    columns = zip("abcd", (0.3, 0.4, 0.29, 0.01), zip(*rows, strict=True), strict=True)
    candidates = tuple(Candidate(text, weight, "test", scores) for text, weight, scores in columns)
    clues = tuple(Clue(f"e{n}", n) for n in range(1, len(rows) + 1))
    made = Word(0, 1, "字", {"zh": 1.0}, candidates, clues=clues)
    return registry.create(Pruner, choice).prune(made)


@pytest.mark.parametrize(
    ("name", "order"),
    [("soft-nearest", "abcd"), ("soft-voting", "bacd"), ("soft-one-best", "cbad")],
)
def test_the_method_chooses_and_the_rest_are_still_searched(registry, name, order):
    assert "".join(c.text for c in pruned(registry, name, ROWS).candidates) == order


def test_the_choice_leads_in_the_search(registry):
    found = pruned(registry, {"name": "soft-nearest", "lead": 2, "keep": 2}, ROWS)
    assert [(c.text, c.weight) for c in found.candidates] == [("a", 0.8), ("b", 0.4)]
    assert [c.text for c in found.rejected] == ["c", "d"]


def test_without_evidence_the_heaviest_is_shown(registry):
    found = pruned(registry, "soft-voting", [(0, 0, 0, 9)])
    assert (found.candidates[0].text, found.reason) == ("b", "it has the highest weight")


@pytest.mark.parametrize("name", ["soft-nearest", "soft-voting", "soft-one-best"])
def test_a_query_needs_no_word_in_the_target_language(make_engine, name):
    engine = make_engine(
        {"a": "A film festival. " * 5, "b": "The movie ticket. " * 5, "c": "It rains. " * 20}
    )
    for other, clue, shown in (("节日", "festival", "film"), ("票", "ticket", "movie")):
        found = word(engine.translate(f"电影 {other}", strategy=name), "电影")
        assert (found.candidates[0].text, [c.text for c in found.clues]) == (shown, [clue])
        assert {"film", "movie"} <= {c.text for c in found.candidates}
