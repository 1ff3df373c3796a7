import numpy as np
import pytest

from clirsearch import InputError
from clirsearch.learn import Matrices, learn_unrelated
from clirsearch.learn.unrelated.corpus import Corpus
from corpora import firsts, unrelated_texts

SOURCE, TARGET, WORDS = unrelated_texts()
SEED, NEW = WORDS[:100], dict(WORDS[100:])


def right(pairs, gold):
    return len(firsts(pairs).items() & dict(gold).items())


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"spelling": False},
        *(
            {"method": "rapp", "min_count": 5, "similarity": name}
            for name in (None, "cosine", "dice")
        ),
    ],
)
def test_the_words_that_the_seed_lacks_are_learned(own_home, settings):
    pairs = learn_unrelated(SOURCE, TARGET, "nl", "en", seed=SEED, **settings)
    assert (right(pairs, NEW) >= 18, len(pairs)) == (True, 200)


def test_counting_uses_lemmas_and_leaves_function_words_out(registry):
    corpus = Corpus(["The cats of the king slept.", "King and cat"], registry.language("en"))
    assert corpus.lemmas == ["cat", "king", "sleep"]
    one, two = corpus.neighbours(np.arange(3), 2, content_only=True)
    assert one.toarray().tolist() == [[0, 1, 0], [1, 0, 1], [0, 0, 0]]
    assert two.toarray().tolist() == [[0, 0, 1], [0, 0, 0], [0, 0, 0]]


def test_the_dictionaries_are_the_seed_by_default():
    english = ["the cat eats fish", "the zorblat drinks milk", "a dog eats meat"] * 5
    chinese = ["猫吃鱼", "琥珀喝牛奶", "狗吃肉"] * 5
    pairs = learn_unrelated(english, chinese, "en", "zh", method="rapp", min_count=2)
    assert firsts(pairs)["zorblat"] == "琥珀"


def test_mistakes_are_named():
    with pytest.raises(InputError, match="no pair of the seed"):
        learn_unrelated(SOURCE, TARGET, "nl", "en", seed=[pair[::-1] for pair in SEED])
    with pytest.raises(InputError, match="--min-count"):
        learn_unrelated(SOURCE[:50], TARGET[:50], "nl", "en", seed=SEED, method="rapp")
    assert len(
        learn_unrelated(SOURCE[:9], TARGET[:9], "nl", "en", seed=WORDS, terms=SOURCE[0].split()[:1])
    )


def matrices(anchors):
    near, far = zip(*WORDS[:60], strict=True)
    return Matrices(
        SOURCE, TARGET, "nl", "en", terms=near, target_terms=sorted(far), anchors=WORDS[:anchors]
    )


def test_the_search_recovers_the_order_from_anchors():
    pairs = matrices(10).match(restarts=5)
    assert right(pairs, WORDS) >= 55
    assert pairs[0] == (*WORDS[0], pytest.approx(1))


def test_the_difference_grows_with_the_misplaced_words():
    curve = matrices(20).curve(samples=100)
    assert list(curve) == [0, *range(2, 21)]
    assert curve[0] < curve[5] < curve[10] < curve[20] <= 2 * 20 * 20


def test_the_commands(cli, tmp_path):
    for name, lines in (
        ("s.txt", SOURCE),
        ("t.txt", TARGET),
        ("seed.tsv", map("\t".join, WORDS[:8])),
    ):
        (tmp_path / name).write_text("\n".join(lines))
    common = (
        "--source",
        "s.txt",
        "--target",
        "t.txt",
        "--from",
        "nl",
        "--to",
        "en",
        "--seed",
        "seed.tsv",
    )
    cli("learn", "matrix", *common, "--restarts", 1, "--figure", "curve.png", "-o", "m.tsv")
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "m.tsv").read_text().startswith("\t".join([*WORDS[0], "1\n"]))
    assert "written to u.tsv" in cli("learn", "unrelated", *common, "-o", "u.tsv").out
    assert "one of the inputs" in cli("learn", "unrelated", *common, "-o", "s.txt", status=2).err
