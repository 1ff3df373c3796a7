import math

import pytest

from clirsearch import InputError
from clirsearch.evaluation import mix_sentences, read_qrels
from helpers import write_jsonl

TEXTS = {"lib": "The library lends books.", "cat": "A cat sleeps.", "both": "A cat in a library."}


def test_strategies_side_by_side_with_the_baseline(make_engine, cli, tmp_path):
    make_engine(TEXTS)
    queries = {"1": "图书馆 借", "2": "猫 睡觉", "3": "猫 图书馆", "unjudged": "猫"}
    write_jsonl(tmp_path / "q.jsonl", [{"_id": id, "text": q} for id, q in queries.items()])
    (tmp_path / "qrels").write_text("1 0 lib 1\n2 0 both 1\n3 0 both 1\n")
    done = cli(
        *[
            "eval",
            "retrieval",
            "--index",
            "index",
            "--queries",
            "q.jsonl",
            "--qrels",
            "qrels",
            "--json",
        ]
    )
    default, baseline = done.rows
    assert default["means"]["nDCG@10"] == pytest.approx((2 + 1 / math.log2(3)) / 3)
    assert (baseline["strategy"], baseline["means"]["nDCG@10"]) == ("untranslated", 0)
    # The differences 1, 0.5, 1 give t = 5 with two degrees of freedom.
    assert baseline["p_values"]["RR@10"] == pytest.approx(1 - 5 / math.sqrt(27))
    assert "1 queries have no judgements" in done.err


def test_beir_and_trec_qrels_read_the_same(tmp_path):
    (tmp_path / "beir.tsv").write_text("query-id\tcorpus-id\tscore\nq1\td1\t2\n")
    (tmp_path / "trec").write_text("q1 0 d1 2\n\n")
    assert read_qrels(tmp_path / "beir.tsv") == read_qrels(tmp_path / "trec") == {"q1": {"d1": 2}}
    (tmp_path / "trec").write_text("q1 0 d1 2\nq2 d1\n")
    with pytest.raises(InputError, match="line 2"):
        read_qrels(tmp_path / "trec")


def test_accuracy_on_given_sentences_and_its_figure(make_engine, cli, tmp_path):
    make_engine(TEXTS)
    words = [{"start": 4, "end": 7, "gold": "libraries"}, {"start": 12, "end": 13, "gold": "dog"}]
    write_jsonl(tmp_path / "s.jsonl", [{"text": "the 图书馆 has 猫", "words": words}])
    command = "eval translation --index index --sentences s.jsonl --to en --json --figure f.svg"
    rows = cli(*command.split()).rows
    assert [row["strategy"] for row in rows] == [
        "default",
        "first",
        "nearest",
        "voting",
        "one-best",
    ]
    assert (rows[0]["accuracy"], rows[0]["by_primary_share"]) == (0.5, {"50": 0.5})
    assert "one-best" in (tmp_path / "f.svg").read_text()


@pytest.mark.parametrize(
    ("text", "primary", "foreign"),
    [
        ("The library lends books to every student.", "en", "zh"),
        ("学生在图书馆里看电影。", "zh", "en"),
    ],
)
def test_generated_sentences_know_their_original_words(demo, text, primary, foreign):
    sentences = list(mix_sentences(demo, [text] * 20, primary, foreign))
    assert len({len(each.originals) for each in sentences}) > 1
    for each in sentences:
        restored = each.text
        for start, end, original in reversed(each.originals):
            restored = restored[:start] + original + restored[end:]
        assert restored.replace(" ", "") == text.replace(" ", "")
