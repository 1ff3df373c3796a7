"""The file format of a lexicon, and what the package's own must be like."""

import random
import zlib

import pytest

from clirsearch import Engine, StorageError
from clirsearch.lexicon import compiled
from clirsearch.lexicon.compiled import CompiledLexicon, Contents, compiled_languages
from clirsearch.lexicon.table import KINDS
from clirsearch.lexicon.words import Listing, Morphology
from helpers import choices

SHIPPED = [
    "ar",
    "cs",
    "de",
    "es",
    "fr",
    "hi",
    "id",
    "it",
    "ja",
    "ko",
    "nl",
    "pl",
    "pt",
    "ru",
    "sv",
    "th",
    "tr",
    "uk",
    "vi",
    "zh",
]
SMALL = Contents(
    {"casă": "casă", "case": "case", "iași": "Iași", "masă": "masă", "ue": "UE"},
    {
        "casă": Listing(1e-4, 3e-4, "casă", True, True),
        "case": Listing(2e-4, 0.0, "casă"),
        "masă": Listing(1e-5, 1e-5, "masă", True, True),
    },
    Morphology({"sei": {"să": 40}}, [], {"a": ["ă"]}),
    {"house": "house", "home": "home", "table": "table"},
    {
        "wordnets": {("casă", "house"): 3.0, ("casă", "home"): 1.0, ("masă", "table"): 2.0},
        "keywords": {("casă", "house"): 1.0},
    },
)


@pytest.fixture
def small(tmp_path):
    return CompiledLexicon(SMALL.write(tmp_path, "ro"))


def test_a_pair_is_read_in_both_directions(small):
    shares = {(e.text, e.source): round(e.share, 1) for e in small.attested("casă", False)}
    assert shares == {
        ("house", "wordnets"): 0.7,
        ("home", "wordnets"): 0.3,
        ("house", "keywords"): 1,
    }
    (back,) = small.attested("home", True)
    assert (back.text, back.share, round(back.back_share, 1)) == ("casă", 1, 0.3)
    assert small.attested("case", False) == small.attested("nimic", False) == []


def test_every_form_has_a_way_to_its_lemma(small):
    assert small.words.get("case").lemmas == "casă"
    assert small.words.guessed_lemmas("masei") == ["masă"]
    assert small.words.accented("masa") == ["masă"]
    assert small.words.get("casă").family_frequency == pytest.approx(3e-4, rel=0.05)


def test_any_spellings_and_lemmas_read_back(tmp_path):
    chance = random.Random(7)
    texts = {
        "".join(chance.choices("abéß Ж漢", k=chance.randint(1, 6))).strip() for _ in range(500)
    }
    spellings = {
        text.lower(): chance.choice([text, text.title(), text.upper()])
        for text in sorted(texts)
        if text
    }
    lemmas = {key: chance.sample(sorted(spellings), 2) for key in spellings}
    listings = {key: Listing(lemmas="\t".join(own)) for key, own in lemmas.items()}
    words = CompiledLexicon(Contents(spellings, listings).write(tmp_path, "xx")).words
    for key, own in lemmas.items():
        assert words.get(key).lemmas.split("\t") == [spellings[each] for each in own]


def test_a_users_own_lexicon_makes_its_language_a_readers(own_home):
    SMALL.write(own_home / "lexicons", "ro")
    assert choices(Engine.translator(["en"]).translate("casă", reader="ro"), "casă")[:2] == [
        "house",
        "home",
    ]


def test_a_damaged_or_newer_lexicon_is_refused(tmp_path, monkeypatch):
    path = SMALL.write(tmp_path, "ro")
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(StorageError, match=r"ro-en\.lexicon is damaged"):
        CompiledLexicon(path)
    monkeypatch.setattr(compiled, "FORMAT", compiled.FORMAT + 1)
    path = SMALL.write(tmp_path, "ro")
    monkeypatch.undo()
    with pytest.raises(StorageError, match="format"):
        CompiledLexicon(path)


def test_twenty_languages_are_shipped_and_fit_in_the_wheel():
    assert compiled_languages() == SHIPPED
    files = compiled.lexicon_folders()[-1].iterdir()
    assert sum(len(zlib.compress(path.read_bytes(), 4)) for path in files) < 45_000_000
    assert {kind for code in SHIPPED for kind in CompiledLexicon.of(code).sources} < set(KINDS)
