"""`learn --index`: the text and the seed come from an index, and the result can go back."""

import pytest

from clirsearch import Dictionaries, Document, Engine
from helpers import ROOT, choices

ENGLISH = ["the cat eats fish", "the zorblat drinks milk", "a dog eats meat"]
SPANISH = ["el gato come pescado", "el quirlo bebe leche", "un perro come carne"]
RAPP = ("--method", "rapp", "--min-count", 2, "--candidates", 1)
DIRECTION = ("--from", "es", "--to", "en")


@pytest.fixture
def engine(tmp_path, own_home):
    engine = Engine.create(tmp_path / "index", ["es", "en"])
    sides = (("es", SPANISH), ("en", ENGLISH))
    engine.add(Document(t, f"{t}. " * 5, language=code) for code, texts in sides for t in texts)
    return engine


def test_the_shipped_tables_are_the_seed_and_a_second_run_loses_nothing(engine, cli):
    for _ in range(2):
        done = cli("learn", "unrelated", "--index", "index", *DIRECTION, *RAPP, "--store")
        assert "stored in index as unrelated-es-en" in done.out
        assert choices(engine.translate("quirlo"), "quirlo")[0] == "zorblat"


def test_the_indexs_glossary_is_in_the_seed(engine, tmp_path):
    (tmp_path / "own.tsv").write_text("quirlo\tzorblat\n")
    Dictionaries(tmp_path / "index").add(tmp_path / "own.tsv", "es", "en")
    assert engine.corpus("es", "en").lexicon().lookup("quirlo", "es", "en")[0].text == "zorblat"


def test_articles_pair_up_without_a_dictionary(engine, cli, tmp_path):
    flags = ("--min-count", 2, "--pairs", "pairs.tsv", "-o", "out.tsv")
    cli("learn", "comparable", "--index", "index", *DIRECTION, *flags)
    pairs = (tmp_path / "pairs.tsv").read_text()
    assert all(f"{near}\t{far}" in pairs for near, far in zip(SPANISH, ENGLISH, strict=True))
    assert "quirlo bebe leche\tzorblat drinks milk" in (tmp_path / "out.tsv").read_text()


def test_parallel_reads_the_paired_documents(tmp_path, own_home, cli):
    engine, kept = Engine.create(tmp_path / "index", ["nl", "en"]), "This line was left in English."
    for code in ("nl", "en"):
        text = (ROOT / "examples" / f"help.{code}.txt").read_text("utf-8")
        engine.add([Document(f"{code}/help", f"{text}\n{kept}", language=code)])
    ((dutch, english),) = engine.corpus("nl", "en").segments()
    assert ("keuzelijst" in dutch, "list box" in english, kept in dutch) == (True, True, False)
    cli("learn", "parallel", "--index", "index", "--from", "nl", "--to", "en", "-o", "out.tsv")
    assert "keuzelijst\tlist box" in (tmp_path / "out.tsv").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        (("unrelated", "--index", "index"), "--output is required, or --store"),
        (("unrelated", "--source", "a", "-o", "b"), "--target is required, or --index"),
        (("parallel", "--source", "a", "--store"), "--store needs --index"),
        (("parallel", "--index", "index", "--target", "a", "--store"), "need --source"),
        (("unrelated", "--index", "index", *RAPP, "--threshold", 99, "--store"), "left as it was"),
    ],
)
def test_what_is_missing_is_named(engine, cli, flags, advice):
    assert advice in cli("learn", *flags, *DIRECTION, status=2).err
