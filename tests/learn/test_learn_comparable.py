from dataclasses import replace

import pytest

from clirsearch import InputError
from clirsearch.learn import Articles
from corpora import NEWS_TERMS, firsts, news
from helpers import write_jsonl


@pytest.fixture(scope="module")
def articles():
    return Articles(*news(), "en", "zh")


@pytest.mark.parametrize("dated", [True, False])
def test_articles_are_paired(dated):
    pairs = Articles(*news(dated=dated), "en", "zh").pairs
    assert sum(p.source[2:] == p.target[2:] for p in pairs) >= 43 >= len(pairs) - 6


@pytest.mark.parametrize(
    ("date", "pairs"),
    [("2020/1/3", 1), ("2020-01-04T08:00:00Z", 0), ("Mon, 30 Dec 2019 10:00:00 GMT", 1), (None, 1)],
)
def test_the_window_of_days(date, pairs):
    english, chinese = news(1)
    assert len(Articles(english, [replace(chinese[0], date=date)], "en", "zh").pairs) == pairs


def test_an_ambiguous_date_is_refused():
    english, chinese = news(1)
    with pytest.raises(InputError, match="'zh0' has the date '01/02/2020'"):
        Articles(english, [replace(chinese[0], date="01/02/2020")], "en", "zh")


@pytest.mark.parametrize("method", ["phi2", "log-likelihood", "dice"])
def test_the_papers_measures(articles, method):
    found = firsts(articles.learn(terms=["zorblat", "vandrel"], method=method))
    assert found == {"zorblat": "琥珀", "vandrel": "玛瑙"}


def test_whole_terms_that_no_dictionary_has_are_found(articles):
    assert firsts(articles.learn()) == NEWS_TERMS


def test_the_web_breaks_a_tie(cli, tmp_path, make_engine):
    write_jsonl(
        tmp_path / "en.jsonl",
        [{"id": n, "text": t} for n, t in enumerate(["A zorblat, a piano.", "A river."])],
    )
    write_jsonl(
        tmp_path / "zh.jsonl",
        [{"id": n, "text": t} for n, t in enumerate(["玛瑙，琥珀，钢琴。", "河流。"])],
    )
    (tmp_path / "terms.txt").write_text("zorblat")
    texts = [
        "The zorblat lives in the forest.",
        "琥珀生活在森林里。",
        "玛瑙和咖啡。",
        "钢琴是乐器。",
    ]
    make_engine({str(n): text for n, text in enumerate(texts)}, name="web")
    cli(
        *("learn", "comparable", "--source", "en.jsonl", "--target", "zh.jsonl"),
        *("--from", "en", "--to", "zh", "--terms", "terms.txt", "--web-index", "web"),
        *("--pairs", "pairs.tsv", "-o", "out.tsv"),
    )
    rows = [line.split("\t") for line in (tmp_path / "out.tsv").read_text("utf-8").splitlines()]
    assert (rows[0][1], float(rows[0][2]) > float(rows[1][2])) == ("琥珀", True)
    assert (tmp_path / "pairs.tsv").read_text().startswith("0\t0\t")
