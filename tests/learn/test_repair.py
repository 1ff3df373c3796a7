"""`check --repair` keeps what was learned, or says what it could not keep."""

import errno
import json
import os
import random
import sqlite3
from contextlib import closing

import pytest

from clirsearch import Document, Engine, StorageError
from clirsearch.folder import check
from clirsearch.folder.database import LEARNED, SPARE
from clirsearch.learn.collection import pairing
from clirsearch.learn.collection.salvage import _readable

ZH = "拾光簿保存你的笔记和图片。\n点击按钮创建拾光簿。\n每个拾光簿都需要一个名称。"
EN = (
    "A scrapbook holds your notes and pictures.\nClick the button to create a scrapbook.\n"
    "Every scrapbook needs a name."
)
SITE = [Document("zh/start", ZH), Document("en/start", EN)]
MANY = [(f"云盘{n}", f"skybox{n}x", 1.0) for n in range(400)]
ADVICE = "`clirsearch learn ... --index DIR --store` or `Engine.learn`"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "index"


@pytest.fixture
def engine(folder):
    engine = Engine.create(folder, ["zh", "en"])
    engine.learn([("云盘", "skybox", 1.0)], "zh", "en", "mine")
    engine.add(SITE)
    return engine


def file(folder, pattern):
    return next(folder.glob(f"data/*/{pattern}"))


def learned(folder):
    """The pairs, what the documents taught, and other learners' rows."""
    words = "SELECT source, target, term, key, text, learner, count FROM words WHERE learner"
    queries = ["SELECT near, far, way FROM pairs", f"{words} = ''", f"{words} != ''"]
    with closing(sqlite3.connect(file(folder, LEARNED))) as database:
        return [set(database.execute(query)) for query in queries]


def zero(path):
    path.write_bytes(bytes(path.stat().st_size))


def halve(path):
    os.truncate(path, path.stat().st_size // 2)


def misspell(path):
    path.write_bytes(path.read_bytes().replace(b"skybox", b"skyfox"))


def append(path):
    path.write_bytes(path.read_bytes() + b"x")


def without_spare(folder):
    """As a release that keeps none leaves the folder."""
    state = json.loads((folder / "state.json").read_text())
    del state["files"][SPARE]
    (folder / "state.json").write_text(json.dumps(state))
    file(folder, SPARE).unlink()


@pytest.mark.parametrize("damage", [os.remove, zero, halve, misspell])
def test_either_copy_restores_the_other(engine, folder, damage, caplog):
    before = file(folder, LEARNED).read_bytes()
    for name, other in [(LEARNED, SPARE), (SPARE, LEARNED)]:
        damage(file(folder, name))
        (problem,) = engine.check()
        assert problem.repair.endswith(f"restores it from {other}")
        assert engine.check(repair=True) == []
        assert file(folder, LEARNED).read_bytes() == file(folder, SPARE).read_bytes() == before
    word = engine.translate("云盘", to="en").translations["en"].words[0]
    assert (word.candidates[0].text, "lost" in caplog.text) == ("skybox", False)


@pytest.mark.parametrize("pattern", ["en/collection/*/*/counts.arrays", "../../state.json"])
def test_damage_elsewhere_changes_nothing_learned(engine, folder, pattern):
    before = learned(folder)
    halve(file(folder, pattern))
    assert (engine.check(repair=True), learned(folder), all(before)) == ([], before, True)


def test_lost_documents_teach_again_and_other_results_stay(engine, folder, caplog):
    before = learned(folder)
    file(folder, "zh/search/*.seg").unlink()
    zero(file(folder, LEARNED))
    assert (engine.check(repair=True), learned(folder)) == ([], [set(), set(), before[2]])
    assert "`clirsearch index` of those documents brings back" in caplog.text
    engine.add(SITE)
    assert learned(folder) == before


def test_pairs_by_content_outlive_another_languages_index(folder, monkeypatch):
    engine = Engine.create(folder, ["zh", "en", "de"])
    texts = {"a": "长江流经很多省份。", "b": ZH, "c": EN, "d": "Der Hund schläft im Garten."}
    codes = ["zh", "zh", "en", "de"]
    engine.add(Document(*each, language=c) for each, c in zip(texts.items(), codes, strict=True))
    before = learned(folder)
    assert before[0] == {("b", "c", "content")}
    monkeypatch.setattr(pairing, "_PROBES", 1)  # as in a large index, the sample misses the pair
    file(folder, "de/search/*.seg").unlink()
    assert (engine.check(repair=True), learned(folder)) == ([], before)


def test_fields_teach_again_although_their_list_is_lost_too(folder):
    Engine.create(folder, ["zh", "en"])
    with (folder / "clirsearch.toml").open("a") as settings:
        settings.write('\n[fields]\nsearched = ["name"]\n')
    engine = Engine.open(folder)
    lines = enumerate(zip(ZH.splitlines(), EN.splitlines(), strict=True))
    engine.add(
        Document(f"p{n}", "A fine thing.", language="en", fields={"name_zh": zh, "name_en": en})
        for n, (zh, en) in lines
    )
    before = learned(folder)
    for name in (LEARNED, SPARE, "searched.json"):
        zero(file(folder, name))
    assert (engine.check(repair=True), learned(folder), bool(before[1])) == ([], before, True)


def test_a_write_does_not_pass_damage_on_to_the_spare(engine, folder):
    before = learned(folder)
    misspell(file(folder, LEARNED))
    with pytest.raises(StorageError, match="check --repair"):
        engine.add([Document("new", "A new page.", language="en")])
    assert (engine.check(repair=True), learned(folder)) == ([], before)


def test_a_bad_sector_is_damage(engine, folder, monkeypatch):
    before, bad, checksum = learned(folder), file(folder, LEARNED), check.checksum

    def failing(path):
        if path == bad:
            raise OSError(errno.EIO, "Input/output error")
        return checksum(path)

    monkeypatch.setattr(check, "checksum", failing)
    assert [problem.path for problem in engine.check()] == [bad]
    assert (engine.check(repair=True), learned(folder)) == ([], before)


def test_what_is_removed_leaves_the_spare_too(engine, folder):
    engine.learn([], "zh", "en", "mine")
    assert b"skybox" not in file(folder, SPARE).read_bytes()
    engine.delete(["zh/start", "en/start"])
    assert list(folder.glob("data/*/*.sqlite")) == []


def test_an_earlier_folder_gets_a_spare_with_its_next_write(engine, folder):
    without_spare(folder)
    assert Engine.open(folder).check() == []
    engine.add(SITE)
    assert file(folder, SPARE).read_bytes() == file(folder, LEARNED).read_bytes()


def test_a_spare_that_an_earlier_release_left_behind_is_not_used(engine, folder):
    old, entry = file(folder, SPARE).read_bytes(), check.State.read(folder).files[SPARE]
    engine.learn([("云盘", "locker", 1.0)], "zh", "en", "mine")
    state = check.State.read(folder)
    state.files[SPARE] = entry
    state.write(folder)
    file(folder, SPARE).write_bytes(old)
    before = learned(folder)
    append(file(folder, LEARNED))
    assert (engine.check(repair=True), learned(folder)[2]) == ([], before[2])


def test_what_cannot_be_restored_is_told_with_its_command(engine, folder, cli):
    pairs = learned(folder)[0]
    zero(file(folder, LEARNED))
    file(folder, SPARE).unlink()
    said = cli("check", "--repair", "--index", "index")
    assert (ADVICE in said.out, ADVICE in said.err, "none could be" in said.err) == (True,) * 3
    now = learned(folder)
    assert (now[0], bool(now[1]), now[2]) == (pairs, True, set())


@pytest.mark.parametrize("harm", ["hole", "cut"])
def test_a_partly_readable_file_gives_what_it_has(engine, folder, harm, caplog):
    engine.learn(MANY, "zh", "en", "many")
    without_spare(folder)
    before, path = learned(folder)[2], file(folder, LEARNED)
    content = path.read_bytes()
    leaves = (at for at in range(0, len(content), 2048) if content[at] == 0x0D)  # of tables
    start = next(at for at in leaves if b"skybox200xmany" in content[at : at + 2048])
    rest = bytes(2048) + content[start + 2048 :] if harm == "hole" else b""
    path.write_bytes(content[:start] + rest)
    assert engine.check(repair=True) == []
    after = learned(folder)[2]
    assert after < before
    assert len(after) > len(before) * (0.9 if harm == "hole" else 0.4)
    assert ("'many' (" in caplog.text, "'mine' (2 rows)" in caplog.text) == (True, True)
    assert ADVICE in caplog.text
    assert list(folder.glob(f"damaged/*/{LEARNED}"))


def test_any_damage_can_be_read_past(engine, folder, tmp_path):
    engine.learn(MANY[:50], "zh", "en", "many")
    whole, chance = file(folder, LEARNED).read_bytes(), random.Random(1)
    for _ in range(150):
        content = bytearray(whole)
        for _ in range(chance.choice([1, 20, 300])):
            content[chance.randrange(len(content))] = chance.randrange(256)
        (tmp_path / "harmed").write_bytes(content)
        assert all(len(row) == 7 for row in _readable(tmp_path / "harmed"))
