import functools
import http.server
import tarfile
import threading
from pathlib import Path

import pytest

from clirsearch import Dictionaries, Document, Engine, MissingError, Strategy
from clirsearch.plugin import DictionaryFormat, Entry, InputFile, PublishedDictionary, hookimpl
from helpers import choices, need


@pytest.fixture
def pairs(registry, tmp_path):
    def read(format, text, source, encoding="utf-8"):
        (path := tmp_path / "dictionary").write_text(text, encoding)
        reader = registry.create(DictionaryFormat, format)
        assert reader.recognises(InputFile(path))
        entries = reader.read(InputFile(path), source, "en")
        return [(e.source, e.target) for e in entries if isinstance(e, Entry) and not e.is_alias]

    return read


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("甲 甲 [jia3] /what?/CL:個|个[ge4]/", ["what"]),
        ("甲 甲 [jia3] /to think (about); to tell sb/Taiwan pr. [jia2]/", ["think", "tell"]),
        ("甲 甲 [Jia3] /surname Jia/", ["Jia"]),
        ("甲 甲 [Jia3] /Ann Lee (1950-), a singer of songs/", ["Ann Lee"]),
        ("甲 甲 [Jia3] /Anshu prefecture-level city in Hebei 河北[He2 bei3]/", ["Anshu"]),
        ("甲 甲 [jia3] /old variant of 乙[yi3]/\n乙 乙 [yi3] /second/", ["second"]),
        ("甲 甲 [jia3] /(used after an attribute)/classifier for books/", []),
    ],
)
def test_cedict_glosses(pairs, line, expected):
    assert [target for source, target in pairs("cedict", line, "zh") if source == "甲"] == expected


def test_ding_lines_hold_aligned_forms(pairs):
    line = (
        "auf etw. warten {vi}; harren [geh.] | er/sie wartet | Wir warten schon lange. :: "
        "to wait for sth. (stay; remain) | he/she waits | We have waited long."
    )
    assert pairs("ding", line, "de") == [
        ("warten", "wait"),
        ("harren", "wait"),
        ("wartet", "waits"),
    ]


def test_edict_in_euc_jp(pairs):
    text = "走る [はしる] /(v5r,vi) (1) to run/(2) to flee (a place)/(P)/\n"
    text += "京都 [きょうと] /(p) Kyouto/"
    expected = [("走る", "run"), ("走る", "flee"), ("京都", "Kyoto")]
    assert pairs("edict", text, "ja", "euc_jp") == expected


@pytest.mark.parametrize(
    ("code", "foreign", "english"),
    [
        ("de", "Bibliothek", "library"),
        ("zh", "图书馆", "library"),
        ("ja", "冬", "winter"),
        ("nl", "keuken", "kitchen"),
    ],
)
def test_the_real_dictionaries_work_both_ways(install, code, foreign, english):
    install(code)
    engine = Engine.translator([code, "en"])
    assert choices(engine.translate(foreign), foreign)[0] == english
    assert foreign in choices(engine.translate(english), english, code)[:2]


def test_freedicts_lost_spaces_are_restored(install):
    install("nl")
    assert "domestic animal" in [s.text for s in Dictionaries().lookup("huisdier")["nl", "en"]]


def test_a_missing_dictionary_gives_its_command(own_home):
    with pytest.raises(MissingError, match="run: clirsearch dict install de-en"):
        Engine.translator(["de", "en"]).translate("Haus", strategy=Strategy(tables=[]))
    with pytest.raises(MissingError, match="dict add FILE --from ro --to en"):
        Engine.translator(["ro", "en"]).translate("casa")


def test_a_search_goes_on_without_a_dictionary_and_warns_once(own_home, tmp_path, caplog):
    engine = Engine.create(tmp_path / "index", ["ro", "da", "zh", "en"])
    engine.add(
        [Document("ro", "Locuința mea", language="ro"), Document("en", "A cat", language="en")]
    )
    assert [hit.id for hit in engine.search("locuința").hits] == ["ro"]
    assert [hit.id for hit in engine.search("猫").hits] == ["en"]
    engine.add([Document("house", "A house", language="en")])
    assert [hit.id for hit in engine.search("locuința").hits] == ["ro"]
    (warning,) = [each.message for each in caplog.records if each.levelname == "WARNING"]
    assert "--from ro --to en" in warning
    assert "--from da --to en" in warning

    (tmp_path / "words.tsv").write_text("locuința\thouse\n")
    Dictionaries(tmp_path / "index").add(tmp_path / "words.tsv", "ro", "en")
    assert {hit.id for hit in engine.search("locuința").hits} == {"ro", "house"}


def test_index_and_search_each_tell_of_a_missing_dictionary(cli, own_home, tmp_path):
    (tmp_path / "a.txt").write_text("Aceasta este casa de pe malul apei.")
    assert cli("index", "a.txt", "--lang", "ro").err.count("--from ro --to en") == 1
    done = cli("search", "malul")
    assert "1 of 1 hit" in done.out
    assert done.err == (
        "warning: some searches go untranslated: no ro-en dictionary is installed;"
        " run: clirsearch dict add FILE --from ro --to en\n"
    )


def test_install_from_a_named_file(cli, own_home, tmp_path):
    (tmp_path / "mine.txt").write_text("Haus {n} :: house\n")
    assert "licence: GPL" in cli("dict", "install", "de-en", "--file", "mine.txt").out
    assert "ding" in cli("dict", "list").out
    assert "house" in cli("dict", "lookup", "Häuser").out
    assert "No dictionary has" in cli("dict", "lookup", "xqzzy", status=1).out


def test_install_downloads_when_there_is_no_copy(own_home, tmp_path):
    files = list(Path("/usr/share/dictd").glob("freedict-eng-nld.*"))
    need(files, "apt install dict-freedict-eng-nld")
    with tarfile.open(tmp_path / "words.dictd.tar.xz", "w:xz") as archive:
        for path in files:
            archive.add(path, f"eng-nld/{path.name}")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        base = f"http://127.0.0.1:{server.server_port}"

        class Publisher:
            @hookimpl
            def clirsearch_dictionaries(self):
                return [
                    PublishedDictionary(
                        "a", "en", "es", "dictd", "GPL", f"{base}/words.dictd.tar.xz"
                    ),
                    PublishedDictionary("b", "en", "fr", "dictd", "GPL", f"{base}/gone"),
                ]

        dictionaries = Dictionaries(plugins=[Publisher()])
        assert dictionaries.install("es-en")[0].pairs > 10_000
        with pytest.raises(MissingError, match=r"cannot download .* pass --file"):
            dictionaries.install("fr-en")
        server.shutdown()


def test_a_bad_glossary_line_is_named(cli, own_home, tmp_path):
    (tmp_path / "g.tsv").write_text("猫\tcat\n狗 dog\n", "utf-8")
    error = cli("dict", "add", "g.tsv", "--from", "zh", "--to", "en", status=2).err
    assert "g.tsv, line 2" in error
    assert [info.name for info in Dictionaries().installed()] == ["cc-cedict"]
