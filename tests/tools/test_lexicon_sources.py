"""How tools/build_lexicons.py reads and counts its sources."""

import re

import pytest
from lexicons import aligning, assembling, programs
from lexicons.aligning import Line
from lexicons.graph import wikdict_edges
from lexicons.relatives import relative_counts
from lexicons.transliterations import trained_sounds

from clirsearch.learn.parallel.counting import Vote
from clirsearch.lexicon.table import KINDS, Row
from helpers import ROOT


@pytest.fixture
def align(registry, monkeypatch):
    """The counts of each kind, where each line votes for the given pair."""

    def run(*given):
        lines, cast = [], []
        for n, (key, text, program) in enumerate(given):
            lines.append(Line((f"{key} {n}", f"{text} {n}"), [program]))
            cast += [Vote(n, True, Row(key, key, text, 1)), Vote(n, False, Row(text, text, key, 1))]
        monkeypatch.setattr(aligning, "votes", lambda *_: cast)
        found = aligning.aligned(lines, *registry.pair("es", "en"))
        return {kind: {(a, b): n for a, b, n in rows} for kind, rows in found.items() if rows}

    return run


def test_many_programs_outweigh_one_that_repeats_itself(align):
    agreeing = [("hoja", "sheet", program) for program in "bcdefghijk"]
    counts = align(*[("hoja", "leaf", "a")] * 256, *agreeing)
    assert counts == {"interface-strings": {("hoja", "sheet"): 10, ("hoja", "leaf"): 9}}


def test_a_stray_vote_is_dropped(align):
    counts = align(*[("red", "network", "a")] * 8, ("red", "error", "b"))
    assert list(counts["interface-strings"]) == [("red", "network")]


def test_a_phrase_is_short_and_is_repeated_or_an_everyday_name(align):
    counts = align(
        ("abra esto", "open this", "a"),
        ("manzana roja", "red apple", "emoji"),
        *[("disco duro", "hard disk", "a"), ("no se pudo abrir esto", "failed", "a")] * 2,
    )
    assert {kind: [word for word, _ in own] for kind, own in counts.items()} == {
        "interface-strings": ["disco duro"],
        "everyday-names": ["manzana roja"],
    }


def test_a_wikdict_article_gives_its_translations_and_not_its_definitions():
    numbered = (
        "Hahn /haːn/ <n>\n1. coq 2.\nein Vogel\n 3.\nWetterfahne\n2. robinet, vanne\nVentil\n"
    )
    assert list(wikdict_edges(numbered)) == [
        ("Hahn", "coq", 1.0),
        ("Hahn", "robinet", 0.5),
        ("Hahn", "vanne", 0.333),
    ]
    assert list(wikdict_edges("Tee <n>\nча́й\nein Getränk, heiß\n")) == [("Tee", "чай", 1.0)]


def test_a_word_takes_the_meanings_of_its_cognate(tmp_path):
    russian = {"холодильник": {"fridge": 1.0}, "хомяк": {"hamster": 1.0}}
    counts = relative_counts("uk", ["холодильник", "хмара"], {"ru": russian}, tmp_path)
    assert counts == {("холодильник", "fridge"): 1.0}


def test_a_script_is_learned_from_loan_words_among_translations():
    loans = """банан banana;бар bar;салат salad;сорт sort;торт tort;робот robot;рота rota;нота nota
        ;лото loto;табло tablo;болт bolt;барон baron
        ;салон salon;талант talant;старт start;борт bort"""
    pairs = [tuple(each.split()) for each in loans.split(";")]
    sounds = trained_sounds([*pairs, ("собака", "dog"), ("стол", "desk")])
    assert [max(sounds[letter], key=sounds[letter].get) for letter in "блрт"] == list("blrt")


def test_every_source_is_a_kind_that_a_strategy_can_name():
    assert set(assembling.LISTED) < set(KINDS)


def test_the_notice_credits_the_programs_and_no_others():
    notice = (ROOT / "NOTICE").read_text("utf-8").lower()
    rows = [line for line in notice.splitlines() if re.search("  (debian|pypi|npm): ", line)]
    names = {*programs.SOURCES, "firefox", "thunderbird"} - {"mozilla"}
    credited = [max((name for name in names if name in row), key=len, default=row) for row in rows]
    assert sorted(credited) == sorted(names)
    assert "gpl" not in notice
