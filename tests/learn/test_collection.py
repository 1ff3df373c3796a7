import json
import subprocess
import sys
from dataclasses import replace

import pytest

from clirsearch import ConfigError, Document, Engine, InputError, read_documents
from clirsearch.learn.collection import teaching
from helpers import ROOT, ids, word, write_jsonl

START_ZH, START_EN = (
    "拾光簿保存你的笔记和图片。\n点击按钮创建拾光簿。\n每个拾光簿都需要一个名称。",
    "A scrapbook holds your notes and pictures.\nClick the button to create a scrapbook.\n"
    "Every scrapbook needs a name.",
)
SHARE_ZH, SHARE_EN = (
    "你可以与朋友分享拾光簿。\n朋友可以阅读拾光簿，但不能删除。\n输入密码来保护拾光簿。",
    "You can share a scrapbook with friends.\n"
    "Friends can read the scrapbook, but cannot delete it.\n"
    "Enter a password to protect the scrapbook.",
)
RIVER = (
    "Wild geese cross the valley.\nThe ferry leaves at dawn in winter.\nOld willows line the road."
)
SITE = [
    Document("zh/start", START_ZH),
    Document("en/start", START_EN),
    Document("zh/share", SHARE_ZH),
    Document("en/share", SHARE_EN),
]


@pytest.fixture
def site(tmp_path):
    def make(documents=SITE, settings="", languages=("zh", "en"), **options):
        Engine.create(tmp_path / "index", languages)
        engine = configured(tmp_path, settings)
        engine.add(documents, **options)
        return engine

    return make


def configured(tmp_path, settings):
    with (tmp_path / "index" / "clirsearch.toml").open("a") as file:
        file.write(f"\n[learning]\n{settings}\n" * bool(settings))
    return Engine.open(tmp_path / "index")


def partners(engine, id):
    found = engine._deployment.view().learned.translations([id])
    return [each.id for each in found.get(id, ())]


def best(engine, text="拾光簿", to="en"):
    first = engine.translate(text, to=to).translations[to].words[0].candidates[0]
    return first.text, first.origin


def stored(tmp_path):
    return b"".join(path.read_bytes() for path in tmp_path.glob("index/data/*/learned.sqlite"))


def test_a_term_is_learned_in_both_directions_and_finds_an_untranslated_page(site):
    engine = site([*SITE, Document("en/bin", "A lost scrapbook is in the bin.")])
    assert best(engine) == ("scrapbook", "learned")
    (chosen, *_) = engine.translate("name").translations["zh"].words[0].candidates
    assert (chosen.text, any(each.is_learned for each in chosen.evidence)) == ("名称", True)
    assert "en/bin" in ids(engine.search("拾光簿", languages="en"))
    assert engine.info()["learning"]["pairs"] == 2


@pytest.mark.parametrize(
    ("zh", "en"),
    [
        ("docs/zh-CN/x.md", "docs/en-US/x.md"),
        ("x.zh-Hans.html", "x.en.html"),
        ("x_zh", "x_en"),
        ("zh/x", "x"),
        ("x", "en/x"),
        ("x?lang=zh", "x"),
    ],
)
def test_pages_pair_by_their_paths(site, zh, en):
    engine = site([Document(zh, "打开窗户。"), Document("other", "Open the window.")])
    assert partners(engine, zh) == []
    engine.add([Document(en, "Open the window.")])
    assert (partners(engine, zh), partners(engine, en)) == ([en], [zh])


@pytest.mark.parametrize("link", ["https://example.org/help/window/", "../help/window/index.html"])
def test_pages_pair_by_hreflang(site, tmp_path, link):
    pages = {
        "bangzhu/chuang.html": f'<link rel="alternate" hreflang="en-GB" href="{link}">打开窗户。',
        "help/window/index.html": "<p>Open the window.</p>",
    }
    for name, html in pages.items():
        (tmp_path / "site" / name).parent.mkdir(parents=True)
        (tmp_path / "site" / name).write_text(html, "utf-8")
    zh, en = read_documents(tmp_path / "site")
    assert zh.fields == {"alternates": {"en-GB": link}}
    assert partners(site([zh, en]), zh.id) == [en.id]


def test_pages_pair_by_a_field_once_it_is_named(site, tmp_path):
    texts = {"a": "打开窗户。", "b": "Open the window."}
    assert partners(site([Document(*each, fields={"sku": 7}) for each in texts.items()]), "a") == []
    engine = configured(tmp_path, 'pair_by = "sku"')
    engine.add([])
    assert partners(engine, "a") == ["b"]


def test_pages_pair_by_content(site):
    texts = [START_ZH, SHARE_ZH, RIVER, SHARE_EN, START_EN]
    engine = site([Document(str(n), text) for n, text in enumerate(texts)])
    assert [partners(engine, id) for id in "012"] == [["4"], ["3"], []]
    assert best(engine) == ("scrapbook", "learned")


def test_translations_of_one_page_are_each_others_with_and_without_english(site, install):
    install("de")
    texts = {"zh/x": "打开窗户。", "de/x": "Das Fenster öffnen.", "en/x": "Open the window."}
    pages = [Document(id, text, language=id[:2]) for id, text in texts.items()]
    engine = site(pages, languages=("zh", "de", "en"))
    assert (partners(engine, "zh/x"), engine.info()["learning"]["pairs"]) == (["de/x", "en/x"], 2)
    engine.delete("en/x")
    assert partners(engine, "zh/x") == ["de/x"]


def test_a_wrong_pair_teaches_nothing_and_leaves_no_file(site, tmp_path):
    engine = site([Document("zh/x", START_ZH), Document("en/x", RIVER)])
    assert (engine.info()["learning"]["pairs"], stored(tmp_path)) == (0, b"")


def test_lines_left_in_english_are_not_learned_from(site, install, tmp_path):
    install("de")
    german = (
        "Das Fenster öffnen.\nThe walrus sleeps on the ice.\nIt is the zebra that was in a hut."
    )
    english = "Open the window.\nThe walrus sleeps on the ice.\nA zebra stands near our stable."
    pages = [Document("de/x", german, language="de"), Document("en/x", english)]
    site(pages, languages=("de", "en"))
    kept = stored(tmp_path)
    assert [each in kept for each in (b"fenster", b"walrus", b"zebra")] == [True, False, False]


def test_a_deleted_page_is_forgotten(site, tmp_path):
    engine = site()
    assert b"password" in stored(tmp_path)
    engine.delete("zh/share")
    assert b"password" not in stored(tmp_path)
    assert best(engine) == ("scrapbook", "learned")
    engine.delete("en/start")
    assert stored(tmp_path) == b""


def test_only_the_changed_line_is_aligned_again(site, tmp_path, monkeypatch):
    engine, seen, votes = site(), [], teaching.votes
    monkeypatch.setattr(teaching, "votes", lambda new, *rest: seen.extend(new) or votes(new, *rest))
    zh, en = SHARE_ZH.replace("密码", "数字"), SHARE_EN.replace("password", "number")
    engine.add([Document("zh/share", zh), Document("en/share", en)])
    assert seen == [("输入数字来保护拾光簿。", "Enter a number to protect the scrapbook.")]
    assert b"password" not in stored(tmp_path)


def test_a_repeated_line_counts_once(site, cli):
    engine = site()
    before = cli("dict", "export", "learned", "--index", "index").out
    engine.add(replace(page, id=f"{page.id}-copy") for page in SITE)
    assert cli("dict", "export", "learned", "--index", "index").out == before
    assert engine.info()["learning"]["pairs"] == 4


def test_switched_off_pages_are_paired_but_nothing_is_used(site, tmp_path):
    site()
    engine = configured(tmp_path, "enabled = false")
    assert best(engine)[1] != "learned"
    engine.add([Document("zh/x", "打开窗户。"), Document("en/x", "Open the window.")])
    assert (partners(engine, "zh/x"), b"window" in stored(tmp_path)) == (["en/x"], False)


def test_no_learn_waits_for_the_next_run(cli, tmp_path):
    write_jsonl(tmp_path / "d.jsonl", [{"id": page.id, "text": page.text} for page in SITE])
    cli("index", "d.jsonl", "--index", "index", "--no-learn")
    (info,) = cli("info", "--index", "index", "--json").rows
    assert info["learning"] == {"enabled": True, "pairs": 2, "terms": {}}
    assert "learned nothing" in cli("dict", "export", "learned", "--index", "index", status=2).err
    cli("index", "d.jsonl", "--index", "index")
    assert "拾光簿\tscrapbook" in cli("dict", "export", "learned", "--index", "index").out
    assert (
        "scrapbook\t拾光簿"
        in cli("dict", "export", "learned", "--index", "index", "--to", "zh").out
    )
    assert "learned" in [
        row["name"] for row in cli("dict", "list", "--index", "index", "--json").rows
    ]
    (found,) = cli("dict", "lookup", "拾光簿", "--from", "zh", "--index", "index", "--json").rows
    assert (found["senses"][0]["text"], found["senses"][0]["origin"]) == ("scrapbook", "learned")


def test_a_glossary_outranks_what_is_learned(site, cli, tmp_path):
    engine = site()
    (tmp_path / "own.tsv").write_text("拾光簿\talbum\n", "utf-8")
    cli("dict", "add", "own.tsv", "--from", "zh", "--to", "en", "--index", "index")
    assert best(engine) == ("album", "own")


def test_another_learners_results_are_replaced_by_name(site, tmp_path):
    engine = site([])
    assert engine.learn([("云盘", "skybox", 1.0), ("云盘", "nothing", 0)], "zh", "en", "mine") == 1
    assert (best(engine, "云盘"), best(engine, "skybox", "zh")[0]) == (
        ("skybox", "learned"),
        "云盘",
    )
    engine.add(SITE)
    engine.learn([("云盘", "locker", 1.0)], "zh", "en", "mine")
    assert (best(engine, "云盘")[0], best(engine)[0]) == ("locker", "scrapbook")
    assert b"skybox" not in stored(tmp_path)
    with pytest.raises(InputError, match="0 or more"):
        engine.learn([("云盘", "locker", -1)], "zh", "en", "mine")


def test_a_damaged_store_is_found_and_rebuilt(site, tmp_path, own_home):
    engine = site()
    (path,) = tmp_path.glob("index/data/*/learned.sqlite")
    path.write_bytes(bytes(path.stat().st_size))
    assert [problem.path for problem in engine.check()] == [path]
    assert (engine.check(repair=True), best(engine)) == ([], ("scrapbook", "learned"))


def test_a_reader_outlives_the_file(site):
    engine = site()
    learned = engine._deployment.view().learned
    engine.delete(["zh/start", "zh/share"])
    assert learned.translations(["zh/start"]) == {"zh/start": [("en/start", "en")]}


def test_an_upgrade_learns(site, tmp_path):
    site(learn=False)
    state = tmp_path / "index" / "state.json"
    state.write_text(json.dumps(json.loads(state.read_text()) | {"format": 1}))
    engine = Engine.open(tmp_path / "index")
    assert (engine.upgrade(), best(engine)) == (True, ("scrapbook", "learned"))


def test_a_killed_writer_leaves_the_old_words(site, tmp_path, own_home):
    engine = site()
    before = stored(tmp_path)
    script = (
        "import os, sys; from clirsearch import Engine\n"
        "from clirsearch.folder.generations import State\n"
        "State.following = lambda *_: os._exit(9)\n"
        "Engine.open(sys.argv[1]).delete('zh/share')"
    )
    done = subprocess.run([sys.executable, "-c", script, tmp_path / "index"], cwd=ROOT, check=False)
    assert (done.returncode, engine.check(), partners(engine, "zh/share")) == (9, [], ["en/share"])
    engine.train("A cat.", "en")
    assert stored(tmp_path) == before


def test_a_wrong_setting_is_named(site):
    with pytest.raises(ConfigError, match=r"\[learning\]: enabled must be true or false"):
        site(settings='enabled = "no"')


def test_the_demo_shows_a_learned_term(demo):
    result = demo.search("恢复 拾光簿", languages="en")
    first = word(result, "拾光簿").candidates[0]
    assert (first.text, first.origin, ids(result)[0]) == (
        "scrapbook",
        "learned",
        "en/notes/restore",
    )
