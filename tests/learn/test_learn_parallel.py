import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch import Engine, InputError, Strategy
from clirsearch.learn import align_sentences, learn_parallel, read_parallel
from clirsearch.learn.terms import Terms
from clirsearch.learn.text import Text
from corpora import DUTCH, dutch_and_english, firsts
from helpers import choices, ids, write_jsonl

PAIRS = dutch_and_english()
COMMAND = ("learn", "parallel", "--from", "nl", "--to", "en", "-o", "out.tsv")


def write_sides(folder, pairs, between="\n"):
    for name, side in zip(("nl.txt", "en.txt"), zip(*pairs, strict=True), strict=True):
        (folder / name).write_text(between.join(side), "utf-8")
    return "--source", "nl.txt", "--target", "en.txt"


def test_a_compound_maps_to_a_phrase():
    assert firsts(learn_parallel(PAIRS, "nl", "en", terms=list(DUTCH))) == DUTCH


def test_terms_are_found_and_a_threshold_trades_recall_for_precision():
    every, sure = (learn_parallel(PAIRS, "nl", "en", threshold=t) for t in (0, 0.5))
    assert DUTCH.items() <= firsts(every).items()
    assert 0 < len(sure) == len(firsts(sure)) < len(every)


def test_em_gives_word_probabilities():
    pairs = learn_parallel(PAIRS, "nl", "en", method="em", terms=["venster", "keuzelijst"])
    assert (pairs[0].target, pairs[0].score > 0.8) == ("window", True)
    assert {"list", "box"} == set([p.target for p in pairs if p.source == "keuzelijst"][:2])


@pytest.mark.parametrize("method", ["van-der-eijk", "mi", "gaussier", "phi2"])
@pytest.mark.parametrize("heads", [False, True])
def test_the_papers_methods(method, heads):
    terms = ["venster", "voetnoot", "tabel"]
    pairs = learn_parallel(PAIRS, "nl", "en", terms=terms, method=method, unit="words", heads=heads)
    assert firsts(pairs) == {term: DUTCH[term] for term in terms}


def test_local_over_global_frequency_with_threshold_and_position():
    pairs = [
        ("kat hond", "cat dog"),
        ("kat hond", "cat dog"),
        ("kat vis", "cat fish"),
        ("poes", "cat"),
    ]

    def scores(term, **settings):
        found = learn_parallel(
            pairs, "nl", "en", terms=[term], method="van-der-eijk", unit="words", **settings
        )
        return {pair.target: pair.score for pair in found}

    assert scores("kat", position=False) == {"dog": 1, "cat": 0.75}  # fish is in under half
    assert scores("kat", position=False, local_share=0.25)["fish"] == 1
    assert scores("kat") == {"cat": 0.75, "dog": 0.5}


def test_gaussiers_filter_drops_a_target_that_fits_another_source_better():
    pairs = [("kat hond", "cat dog"), ("kat", "cat"), ("hond", "dog"), *[("vis", "fish")] * 4]
    found = {
        method: {
            p.target
            for p in learn_parallel(
                pairs, "nl", "en", terms=["kat"], method=method, unit="words", position=False
            )
        }
        for method in ("mi", "gaussier")
    }
    assert found == {"mi": {"cat", "dog"}, "gaussier": {"cat"}}


@pytest.mark.parametrize(
    ("code", "text", "phrases"),
    [
        ("en", "A persistent aversion prevents integrated circuits.", "persistent aversion"),
        ("de", "Die schnelle Schaltung funktioniert nicht.", "schnelle Schaltung"),
        ("nl", "Een hardnekkige weerzin verhindert dat.", "hardnekkige weerzin"),
        ("ja", "美しい景色を見る。", "美しい景色"),
        ("zh", "我们去了图书馆。", "图书馆"),
        ("es", "un gato negro", "gato negro"),
    ],
)
def test_noun_phrases_or_else_ngrams(registry, code, text, phrases):
    found = [
        t
        for t, _ in Terms.found(Text([text], registry.language(code)), "noun-phrases").listed(None)
    ]
    assert phrases in found
    assert len(found) <= 3


def test_a_term_is_found_however_japanese_is_cut(registry):
    terms = Terms.asked(
        Text(["東京都に行く", "京都に住む"], registry.language("ja")), ["東京都", "大阪"]
    )
    assert (terms.listed(["東京都", "大阪"]), terms.counts.tolist()) == ([("東京都", 0)], [1])


def test_sentences_are_aligned_by_length():
    source = ["a" * n for n in (120, 30, 200, 60, 65, 150)]
    target = ["b" * n for n in (118, 33, 95, 102, 128, 149)]
    beads = [(list(a), list(b)) for a, b in align_sentences(source, target)]
    assert beads == [([0], [0]), ([1], [1]), ([2], [2, 3]), ([3, 4], [4]), ([5], [5])]


@given(*[st.lists(st.integers(0, 300), max_size=150)] * 2)
def test_every_sentence_is_in_one_bead_in_order(near, far):
    beads = align_sentences(["a" * n for n in near], ["b" * n for n in far])
    assert [n for bead in beads for n in bead[0]] == list(range(len(near)))
    assert [n for bead in beads for n in bead[1]] == list(range(len(far)))


def test_a_query_misses_then_a_term_is_learned_and_it_finds(cli, tmp_path, make_engine):
    engine = make_engine({"d": "Hide the toolbar.", "e": "Close the door."}, "nl")
    untabled = Strategy(tables=["learned"])  # the shipped tables have the word
    assert ids(engine.search("werkbalk", strategy=untabled)) == []
    cli(*COMMAND, *write_sides(tmp_path, PAIRS, " "))
    cli("dict", "add", "out.tsv", "--from", "nl", "--to", "en", "--index", "index")
    assert ids(Engine.open(tmp_path / "index").search("werkbalk", strategy=untabled))[0] == "d"
    assert choices(engine.translate("keuzelijst"), "keuzelijst")[0] == "list box"


def test_a_translation_memory_is_input(cli, tmp_path):
    units = (
        f'<tu><tuv lang="NL"><seg>{a}</seg></tuv><tuv lang="EN"><seg>{b}</seg></tuv></tu>'
        for a, b in PAIRS
    )
    (tmp_path / "m.tmx").write_text(f"<tmx><body>{''.join(units)}</body></tmx>")
    (tmp_path / "terms.txt").write_text("Werkbalk\nontbreekt\n")
    done = cli(*COMMAND, "--source", "m.tmx", "--terms", "terms.txt")
    assert (tmp_path / "out.tsv").read_text().startswith("Werkbalk\ttoolbar\t0.")
    assert "'ontbreekt'" in done.err


def test_unequal_files_give_both_counts(cli, tmp_path):
    sides = write_sides(tmp_path, [("een\ntwee", "one"), ("drie", "three")])
    assert "nl.txt has 3 and en.txt has 2 lines" in cli(*COMMAND, *sides, "--aligned", status=2).err
    assert not (tmp_path / "out.tsv").exists()


@given(
    st.lists(st.tuples(*[st.text("ab 猫。-.", max_size=12)] * 2), max_size=4),
    st.sampled_from(["alignment", "em", "van-der-eijk", "gaussier", "phi2"]),
    st.sampled_from([None, ["a"], ["!"]]),
)
def test_tiny_corpora_give_pairs_or_a_clear_error(registry, pairs, method, terms):
    more = {} if method in ("alignment", "em") else {"heads": True}
    try:
        found = learn_parallel(
            pairs, "zh", "es", terms=terms, method=method, plugins=registry, **more
        )
    except InputError as error:
        assert "no pair of sentences" in str(error)
    else:
        assert all(0 < pair.score < 100 for pair in found)


def test_records_pair_by_id_and_files_by_name(tmp_path):
    for code, texts in (("nl", {1: "hond", 2: "kat"}), ("en", {2: "cat", 1: "dog"})):
        (tmp_path / code).mkdir()
        write_jsonl(tmp_path / code / "b.jsonl", [{"id": n, "text": t} for n, t in texts.items()])
    sides = tmp_path / "nl", tmp_path / "en"
    assert list(read_parallel(*sides, aligned=True)) == [("hond", "dog"), ("kat", "cat")]
    (sides[0] / "a.jsonl").touch()
    (sides[1] / "c.jsonl").touch()
    with pytest.raises(InputError, match="would pair with"):
        next(read_parallel(*sides))
