import re

import pytest
from tables import sources, weighing
from tables.weighing import Line

from clirsearch.learn.parallel.counting import Vote
from clirsearch.lexicon.table import Row
from helpers import ROOT


@pytest.fixture
def weigh(registry, monkeypatch):
    """The counts into Spanish and out of it, where each line votes for the given pair."""

    def run(*given):
        lines, cast = [], []
        for n, (key, text, program, is_offered) in enumerate(given):
            lines.append(Line((f"{key} {n}", f"{text} {n}"), [program], is_offered))
            cast += [Vote(n, True, Row(key, key, text, 1)), Vote(n, False, Row(text, text, key, 1))]
        monkeypatch.setattr(weighing, "votes", lambda *_: cast)
        tables = weighing.weighed(lines, *registry.pair("es", "en"))
        return [{(row.key, row.text): row.count for row in rows} for rows in tables]

    return run


def test_many_programs_outweigh_one_that_repeats_itself(weigh):
    agreeing = [("hoja", "sheet", program, True) for program in "bcdefghijk"]
    forward, _ = weigh(*[("hoja", "leaf", "a", True)] * 256, *agreeing)
    assert forward == {("hoja", "sheet"): 10, ("hoja", "leaf"): 9}


def test_a_stray_vote_is_dropped(weigh):
    forward, _ = weigh(*[("red", "network", "a", True)] * 8, ("red", "error", "b", True))
    assert list(forward) == [("red", "network")]


def test_a_phrase_is_short_and_is_repeated_or_a_name(weigh):
    forward, _ = weigh(
        ("abra esto", "open this", "a", True),
        ("manzana roja", "red apple", sources.CLDR, True),
        *[("disco duro", "hard disk", "a", True), ("no se pudo abrir", "failed", "a", True)] * 2,
    )
    assert {key for key, _ in forward} == {"manzana roja", "disco duro"}


def test_another_regions_words_are_understood_but_not_offered(weigh):
    assert weigh(("celular", "phone", "a", False)) == [{("celular", "phone"): 1}, {}]


def test_the_notice_credits_the_sources_and_no_others():
    notice = (ROOT / "NOTICE").read_text("utf-8").lower()
    rows = [line for line in notice.splitlines() if re.search(" (debian|pypi|npm): ", line)]
    names = {*sources.SOURCES, "firefox", "thunderbird"} - {"mozilla"}
    credited = [max((name for name in names if name in row), key=len, default=row) for row in rows]
    assert sorted(credited) == sorted(names)
    assert [row for row in rows if "gpl" in row] == []
