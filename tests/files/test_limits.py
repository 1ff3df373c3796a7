"""Each command runs under a cap on memory and processor time, which a runaway would hit."""

import gzip
import os
import resource
import subprocess
import zipfile

import pytest

LAUGHS = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 12))
ADD = ("dict", "add", "--from", "zh", "--to", "en")


def capped(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    command = ["clirsearch", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, env=environment)


@pytest.mark.parametrize(
    ("command", "name", "content", "message"),
    [
        (
            ["index"],
            "d.jsonl.gz",
            lambda: gzip.compress((b" " * 999 + b"\n") * 10_000) * 500,
            "expands",
        ),
        (["index"], "d.jsonl", lambda: b"a" * 21_000_000, "line 1: a record may have"),
        (["index"], "d.json", lambda: b"[" * 1_000_000, "nests"),
        (
            ADD,
            "g.tmx",
            lambda: f'<!DOCTYPE tmx [<!ENTITY e0 "ha">{LAUGHS}]><tmx>&e11;</tmx>'.encode(),
            "XML entity",
        ),
        (
            ADD,
            "g.tmx",
            lambda: b'<!DOCTYPE tmx [<!ENTITY e SYSTEM "own.txt">]><tmx>&e;</tmx>',
            "undefined entity",
        ),
        (ADD, "g.tmx", lambda: b"<tmx>" + b"<tu>" * 1_000_000, "nest more than"),
    ],
)
def test_past_a_limit_the_file_is_refused(own_home, tmp_path, command, name, content, message):
    (tmp_path / name).write_bytes(content())
    done = capped(
        *command, tmp_path / name, *(["--index", tmp_path / "i"] if command != ADD else [])
    )
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


def test_a_workbook_that_expands_too_far_is_refused(own_home, tmp_path):
    with zipfile.ZipFile(tmp_path / "g.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 60_000_000)
    assert "expands" in capped(*ADD, tmp_path / "g.xlsx").stderr


def test_awkward_files_take_time_in_proportion(tmp_path):
    files = {
        "a.html": "<p>some text" * 50_000,
        "b.txt": "a" + "\u0301\u0316" * 200_000,
        "c.tsv": f"id\ttext\n1\t{'1' * 300_000} x",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    assert (
        capped("index", tmp_path, "--lang", "en", "--index", tmp_path / "i").stdout
        == "3 documents added.\n"
    )


def test_long_queries_and_words_are_answered(make_engine, tmp_path):
    word = "donaudampf" * 100_000
    (tmp_path / "d.txt").write_text(f"图书馆 {word} {'斯基' * 5_000} {'1' * 100_000}", "utf-8")
    make_engine({"a": "Tchaikovsky in the library."})
    assert capped("index", tmp_path / "d.txt", "--index", tmp_path / "index").returncode == 0
    queries = [
        "斯基" * 500,
        "图书馆电影" * 400,
        word[:2000],
        "xian" * 500,
        "一" * 2000,
        "(" * 1000 + "a",
        "NOT a AND " * 200,
        '"猫 ' * 600,
    ]
    (tmp_path / "q.txt").write_text("\n".join([*queries, "a" * 2001]), "utf-8")
    done = capped(
        "search", "--queries", tmp_path / "q.txt", "--index", tmp_path / "index", "--json"
    )
    assert (done.returncode, done.stdout.count("\n")) == (2, len(queries))
    assert "the limit is 2,000" in done.stderr
