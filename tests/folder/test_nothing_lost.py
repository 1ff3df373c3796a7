import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from clirsearch import Changes, Document, Engine, read_documents
from clirsearch.files.output import write_text
from helpers import ROOT, ids, write_jsonl
from interrupted_writer import CHANGE

pytestmark = pytest.mark.usefixtures("own_home")  # `check` reads every installed dictionary
TEXTS = {"old": "The cat sleeps.", "zh": "猫在睡觉。"}


def state(engine):
    return (
        sorted(ids(engine.search("cat walrus", strategy="all"))),
        engine.get("old").text,
        engine.info()["languages"],
    )


@pytest.mark.parametrize(
    ("how", "backend"), [("kill", "whoosh"), ("full", "whoosh"), ("full", "tantivy")]
)
@pytest.mark.slow
def test_a_stopped_writer_leaves_the_old_or_the_new_state(make_engine, tmp_path, how, backend):
    old = state(make_engine(TEXTS, backend=backend))
    script = ROOT / "tests" / "interrupted_writer.py"
    subprocess.run([sys.executable, script, tmp_path / "index", how], check=True)
    new, outcomes = state(Engine.open(tmp_path / "whole")), []
    for folder in tmp_path.glob("stopped-*"):
        engine = Engine.open(folder)
        outcomes.append([old, new].index(state(engine)))
        assert engine.check() == []
        engine.add(CHANGE)
        assert (state(engine), len(list(folder.glob("data/*")))) == (new, 1)
    assert set(outcomes) == {0, 1}


def test_a_second_writer_waits_and_readers_go_on(make_engine, tmp_path):
    engine, inside, go_on = make_engine(TEXTS), threading.Event(), threading.Event()

    def slowly():
        inside.set()
        go_on.wait()
        yield "Background text."

    write_jsonl(tmp_path / "d.jsonl", [{"id": "second", "text": "Another cat."}])
    with ThreadPoolExecutor() as pool:
        pool.submit(engine.train, slowly(), "en")
        inside.wait()
        command = ["clirsearch", "index", "d.jsonl", "--index", "index"]
        with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as second:
            warning, found = second.stderr.readline(), ids(engine.search("cat"))
            go_on.set()
    assert f"process {os.getpid()}" in warning
    assert (sorted(found), len(ids(engine.search("cat")))) == (["old", "zh"], 3)
    assert engine.info()["languages"]["en"]["background_words"] == 2


def test_a_bad_record_changes_nothing_unless_skipped(cli, make_engine, tmp_path):
    engine = make_engine(TEXTS)
    write_jsonl(
        tmp_path / "d.jsonl",
        [{"id": 1, "text": "A dog."}, {"id": 2, "text": "Hund", "lang": "de"}, {"id": 3}],
    )
    assert "d.jsonl, line 2" in cli("index", "d.jsonl", "--index", "index", status=2).err
    assert engine.get("1") is None
    done = cli("index", "d.jsonl", "--index", "index", "--skip-bad")
    assert (done.out, done.err.count("skipped")) == ("1 document added.\n", 2)


def test_a_folder_is_kept_in_step_from_anywhere(make_engine, tmp_path, monkeypatch):
    engine, docs = make_engine({"other": "Not from a file."}), tmp_path / "docs"
    docs.mkdir()
    for name in "abc":
        (docs / f"{name}.txt").write_text(f"The note {name}.")
    monkeypatch.chdir(tmp_path)
    engine.add(read_documents("docs"))
    (docs / "a.txt").write_text("Changed.")
    (docs / "b.txt").unlink()
    monkeypatch.chdir(docs)
    assert engine.add(read_documents("."), prune=".") == Changes(replaced=1, unchanged=1, deleted=1)
    assert (engine.get("docs/a.txt").text, engine.get("docs/b.txt")) == ("Changed.", None)
    assert engine.get("other")


def test_results_equal_a_fresh_builds(make_engine):
    chance, words, live = (
        random.Random(0),
        ["bank", "river", "money", "film", "movie", "银行", "电影"],
        {},
    )
    engine = make_engine()
    for _ in range(6):
        texts = {str(chance.randrange(25)): " ".join(chance.choices(words, k=6)) for _ in range(10)}
        engine.add(Document(*each) for each in texts.items())
        live |= texts
        engine.delete(gone := chance.sample(sorted(live), 3))
        live = {id: text for id, text in live.items() if id not in gone}
    fresh = make_engine(live, name="fresh")
    for query in ("银行 river", '"bank money" 电影', "film -money"):
        assert engine.search(query).to_dict() == fresh.search(query).to_dict()


def test_a_long_document_is_found_by_a_passage_deep_inside(make_engine):
    filler = "The committee met again and approved the annual report. " * 3000
    texts = {
        f"short{n}": f"A {word} was seen."
        for n, word in enumerate(["walrus", "harbour", "lighthouse"] * 3)
    }
    texts["scattered"] = f"A walrus. {filler} A harbour. {filler} A lighthouse."
    texts["book"] = f"{filler}{filler} A walrus slept by the harbour lighthouse. {filler}"
    hit = make_engine(texts).search("海象 港口 灯塔").hits[0]
    assert (hit.id, "A walrus slept" in hit.snippet) == ("book", True)


@pytest.mark.parametrize(
    ("pattern", "damage", "cause", "left"),
    [
        (
            "data/*/en/collection/*/*/counts.arrays",
            lambda path: os.truncate(path, 9),
            "is truncated",
            ["old", "zh"],
        ),
        ("data/*/zh/search/*.seg", os.remove, "is missing", ["old"]),
        ("state.json", lambda path: os.truncate(path, 9), "is missing or damaged", ["old", "zh"]),
    ],
)
def test_check_names_the_file_and_repairs(cli, make_engine, tmp_path, pattern, damage, cause, left):
    make_engine(TEXTS)
    damage(path := next((tmp_path / "index").glob(pattern)))
    assert "clirsearch check" in cli("search", "cat", "--index", "index", status=2).err
    report = cli("check", "--index", "index", status=1).out
    assert (f"{path} {cause}" in report, "--repair" in report) == (True, True)
    assert cli("check", "--index", "index", "--repair").out.endswith("The index is whole.\n")
    engine = Engine.open(tmp_path / "index")
    assert (sorted(ids(engine.search("cat"))), engine.info()["languages"]["en"]["words"]) == (
        left,
        3,
    )


def test_check_sees_a_changed_byte(make_engine, tmp_path):
    engine, path = make_engine(TEXTS), next(tmp_path.glob("index/data/*/en/search/*.seg"))
    path.write_bytes(path.read_bytes()[::-1])
    assert [(problem.path, "checksum" in problem.cause) for problem in engine.check()] == [
        (path, True)
    ]


def test_ctrl_c_and_a_closed_pipe_print_no_traceback(demo_folder, tmp_path):
    (tmp_path / "q.txt").write_text("电影\n" * 50_000, "utf-8")
    command = [
        "clirsearch",
        "search",
        "--queries",
        tmp_path / "q.txt",
        "--index",
        demo_folder,
        "--json",
    ]
    for status in (130, 141):
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            run.stdout.readline()
            run.send_signal(signal.SIGINT) if status == 130 else run.stdout.close()
            assert (b"Traceback" in run.communicate()[1], run.returncode) == (False, status)


@pytest.mark.parametrize("writes", [1, 2])
def test_an_older_state_put_back_loses_nothing(make_engine, tmp_path, writes):
    engine, path = make_engine(TEXTS), tmp_path / "index" / "state.json"
    older = path.read_bytes()
    for _ in range(writes):
        engine.add(CHANGE)
    path.write_bytes(older)
    assert [problem.cause for problem in engine.check()] == ["is older than the data"]
    assert (engine.check(repair=True), engine.get("new").text) == ([], CHANGE[1].text)


def test_init_leaves_a_strangers_state_file_alone(cli, tmp_path):
    (tmp_path / "state.json").write_text("{}")
    assert "already holds state.json" in cli("init", ".", "--languages", "zh,en", status=2).err


def test_pruning_spares_files_that_are_there_but_gave_nothing(make_engine, tmp_path):
    engine, docs = make_engine(), tmp_path / "docs"
    docs.mkdir()
    write_jsonl(docs / "a.jsonl", [{"id": id, "text": "A cat."} for id in "ab"])
    write_jsonl(docs / "e.jsonl", [{"id": "e", "text": "A cat."}])
    (docs / "n.log").write_text("A cat.")
    (docs / "link.txt").symlink_to(docs / "n.log")
    engine.add(read_documents([docs, docs / "n.log"]))
    write_jsonl(docs / "a.jsonl", [{"id": "a", "text": "A cat."}])
    (docs / "e.jsonl").write_text("")
    (docs / "link.txt").unlink()
    assert engine.add(read_documents(docs), prune=docs) == Changes(unchanged=1, deleted=2)
    assert sorted(id[-5:] for id in ids(engine.search("cat"))) == ["a", "e", "n.log"]


def test_an_output_keeps_its_link_and_mode_and_is_whole_or_old(tmp_path):
    def failing():
        yield "half"
        raise KeyboardInterrupt

    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    write_text(link, "whole")
    with pytest.raises(KeyboardInterrupt):
        write_text(link, failing())
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("whole", 0o600)
    assert not list(tmp_path.glob("*.draft"))


def test_pruning_after_the_project_has_moved(make_engine, tmp_path, monkeypatch):
    engine, docs = make_engine(), tmp_path / "old" / "docs"
    docs.mkdir(parents=True)
    for name in "ab":
        (docs / f"{name}.txt").write_text("A cat.")
    monkeypatch.chdir(docs.parent)
    engine.add(read_documents("docs"))
    (docs / "b.txt").unlink()
    monkeypatch.chdir(docs.parent.rename(tmp_path / "new"))
    engine.add(read_documents("docs"), prune="docs")
    assert ids(engine.search("cat")) == ["docs/a.txt"]


def test_doubtful_documents_are_named(make_engine, tmp_path, caplog):
    engine = make_engine()
    engine.add(read_documents(write_jsonl(tmp_path / "a.jsonl", [{"id": 1, "text": "A cat."}])))
    rows = [{"id": 1, "text": "台灯", "lang": "en"}, {"id": 2, "text": ""}, {"id": 2, "text": "a"}]
    engine.add(read_documents(write_jsonl(tmp_path / "b.jsonl", rows)))
    for doubt in (
        "'1' of /",
        "line 1: document '1' is marked as en",
        "has no text",
        "line 3: document '2' repeats",
    ):
        assert doubt in caplog.text
