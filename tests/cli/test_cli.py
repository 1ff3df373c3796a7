import bz2
import gzip
import lzma
import re
import subprocess
import sys
from pathlib import Path

import pytest

from clirsearch import Document, Hit, Result
from clirsearch.cli.results import show_hits
from helpers import need, write_jsonl


def test_index_makes_the_folder_and_reads_every_kind_of_file(cli, tmp_path):
    (docs := tmp_path / "docs").mkdir()
    (docs / "a.txt").write_text("The library opens at nine every morning.")
    (docs / "b.md.gz").write_bytes(
        gzip.compress("# 图书馆\n\n**借书**需要[证件](x.html)。".encode())
    )
    page = "<title>Rules</title><script>library()</script><p>No food in the <b>lib</b>rary.<p>Hush"
    (docs / "c.html.bz2").write_bytes(bz2.compress(page.encode()))
    (docs / "d.jsonl.xz").write_bytes(lzma.compress(b'{"_id": 7, "text": "A library card"}\n'))
    (docs / "logo.png").write_bytes(b"\x89PNG")

    done = cli("index", "docs")
    assert done.out == "4 documents added.\n"
    assert "for zh, en" in done.err
    assert "left out files of other types: 1 .png" in done.err
    hits = {hit["id"]: hit for hit in cli("search", "图书馆", "--json").rows[0]["hits"]}
    assert set(hits) == {"docs/a.txt", "docs/b.md.gz", "docs/c.html.bz2", "7"}
    assert (hits["docs/b.md.gz"]["title"], hits["docs/b.md.gz"]["snippet"]) == (
        "图书馆",
        "借书需要证件。",
    )
    assert hits["docs/c.html.bz2"]["snippet"] == "No food in the library.\nHush"
    assert cli("delete", "7").out == "1 document deleted.\n"
    assert cli("info", "--json").rows[0]["languages"]["en"]["documents"] == 2


def test_the_json_contract(cli, demo_folder, tmp_path):
    queries = write_jsonl(tmp_path / "q.jsonl", [{"id": "q1", "text": "latest 电影"}])
    (row,) = cli("search", "--queries", queries, "--index", demo_folder, "--json", "-k", 2).rows
    (word,) = row["translations"]["en"]["words"]
    assert (row["id"], row["query"], len(row["hits"])) == ("q1", "latest 电影", 2)
    assert (word["start"], word["end"], word["source"], word["language"]) == (7, 9, "电影", "zh")
    assert (word["candidates"][0]["text"], word["candidates"][0]["origin"]) == ("movie", "learned")
    assert sum(c["weight"] for c in word["candidates"]) == pytest.approx(1, abs=1e-3)
    assert {"id", "language", "score", "title", "snippet", "highlights"} <= set(row["hits"][0])
    (row,) = cli("translate", "电影", "--to", "en", "--json").rows
    assert (set(row), list(row["translations"])) == ({"query", "translations"}, ["en"])


def test_a_trec_run(cli, demo_folder):
    lines = cli("search", "起重机", "--in", "zh", "--index", demo_folder, "--trec").out.splitlines()
    assert lines[0].split()[:4] == ["1", "Q0", "crane-machine-zh", "1"]


def test_explain_shows_candidates_scores_and_the_reason(cli, demo_folder):
    out = cli(
        "translate", "bank 利率", "--index", demo_folder, "--explain", "--strategy", "voting"
    ).out
    assert "→ 银行: it has 1 of 1 votes" in out
    assert "pruned" in out


def test_explain_adds_up_each_hits_score(cli, demo_folder):
    out = cli("search", "river bank", "--index", demo_folder, "--explain", "-k", 1).out
    total, parts = re.search(r"(\d\.\d\d) = (.*)", out).groups()
    values = {name: float(value) for name, value in map(str.split, parts.split(" + "))}
    assert list(values) == ["words", "title", "sentence", "closeness", "spelling"]
    assert sum(values.values()) == pytest.approx(float(total), abs=0.03)


def test_a_part_that_rounds_to_zero_has_no_sign(capsys):
    hit = Hit(Document("a", ""), 0.5, score_parts={"words": 0.501, "dense": -0.001})
    show_hits(Result("a", {}, (hit,), 1), explain=True)
    assert "0.50 = words 0.50 + dense 0.00" in capsys.readouterr().out


def test_a_correction_is_told_and_can_be_turned_off(cli, demo_folder):
    search = ("search", "libary", "--index", demo_folder)
    assert cli(*search).out.startswith("Corrected libary → library; --no-correct takes it as")
    assert "Corrected 1 of the queries" in cli(*search, "--trec").err
    assert "corrections" not in cli(*search, "--no-correct", "--json").rows[0]


def test_an_unfinished_word_is_translated(cli, demo_folder):
    done = cli("translate", "libr", "--prefix", "--to", "zh", "--index", demo_folder)
    assert done.out.startswith("zh  图书馆")


def test_a_loosened_phrase_is_told(cli, demo_folder):
    out = cli("search", "«library crane»", "--index", demo_folder).out
    assert out.startswith("No document in zh or en has the phrase “library crane”, so its words")


def test_options_and_no_syntax(cli, make_engine):
    make_engine({"tar": "Unpack it with tar -xzf.", "a": "An apple.", "b": "An apple phone."})

    def found(*arguments):
        (row,) = cli("search", "--index", "index", "--json", *arguments).rows
        return {hit["id"] for hit in row["hits"]}

    assert found("--", "-xzf") == {"tar"}
    assert found("apple -phone") == {"a"}
    assert found("apple -phone", "--no-syntax") == {"a", "b"}
    render = ("translate", "apple NOT phone", "--format", "opensearch", "--to", "en", "--field=x")
    assert '"must_not": [{' in cli(*render).out
    assert '"must_not": [{' not in cli(*render, "--no-syntax").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["search", "-xzf"], "after --, as in: clirsearch search -- -xzf"),
        (["search", "-k5", "-keep"], "as in: clirsearch search -- -keep"),
        (["translate", "--json", "--force"], "as in: clirsearch translate -- --force"),
        (["search", "tar", "-xzf"], "-xzf; put quotes around a query"),
        (["search", "tar", "--jsno"], "unrecognized arguments: --jsno; see"),
        (["translate", "x", "--prefix", "--format", "lucene"], "--prefix or --format"),
        (["search", "x"], "make one with: clirsearch index"),
        (["index", "nothing.jsonl"], "nothing.jsonl: No such file"),
        (["init", "x", "--languages", "zh,xx"], "unknown language 'xx'"),
        (["init", "x", "--languages", "zh,en", "--backend", "lucene"], "unknown back end"),
        (["translate"], "QUERY --queries is required"),
        (["dict", "install", "xx-en"], "valid: de-en, ja-en, nl-en, shop, zh-en"),
    ],
)
def test_a_mistake_is_one_line_and_leaves_nothing(cli, tmp_path, arguments, message):
    done = cli(*arguments, status=2)
    assert message in done.err
    assert (done.out, done.err.count("\n"), list(tmp_path.iterdir())) == ("", 1, [])


def test_documents_cannot_write_to_the_terminal(cli, tmp_path):
    write_jsonl(
        tmp_path / "d.jsonl", [{"id": "a", "lang": "en", "text": "cat \x1b[2J [bold]x\x9b"}]
    )
    cli("index", "d.jsonl")
    assert "cat  [2J [bold]x" in cli("search", "cat").out
    assert not set(cli("search", "cat", "--json").out) & {"\x1b", "\x9b"}


def test_the_demo(cli):
    out = cli("demo").out
    assert "show me the latest movie of Jackie Chan" in out
    assert "[zh] 成龙新片上映" in out


def test_help_imports_nothing_heavy():
    code = "import sys, clirsearch.cli as c; c.build_parser(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "rich", "whoosh", "pluggy", "regex"} & set(loaded)


def test_debians_reference_in_both_languages(cli):
    pages = sorted(Path("/usr/share/debian-reference").glob("ch0[45].*.html"))
    need(len(pages) >= 4, "apt install debian-reference-en debian-reference-zh-cn")
    cli("index", *(page for page in pages if page.suffixes[0] in (".en", ".zh-cn")))
    hits = cli("search", "good 密码", "--json", "-k", 2).rows[0]["hits"]
    assert {(Path(hit["id"]).name, hit["language"]) for hit in hits} == {
        ("ch04.en.html", "en"),
        ("ch04.zh-cn.html", "zh"),
    }
