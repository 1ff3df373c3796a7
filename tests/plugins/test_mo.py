"""Compiled gettext catalogues, as a glossary and as text to learn from."""

import struct

import pytest

from clirsearch import Dictionaries, InputError, testing
from clirsearch.learn import read_catalogues


def catalogue(path, messages, order="<", charset="UTF-8", language="de", encoding=None):
    header = f"Language: {language}\nContent-Type: text/plain; charset={charset}\n"
    pairs = sorted({"": header, **messages}.items())
    strings = [pair[side].encode(encoding or charset) for side in (0, 1) for pair in pairs]
    data = struct.pack(f"{order}7I", 0x950412DE, 0, len(pairs), 28, 28 + 8 * len(pairs), 0, 0)
    start = 28 + 8 * len(strings)
    for string in strings:
        data += struct.pack(f"{order}2I", len(string), start)
        start += len(string) + 1
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data + b"\0".join(strings) + b"\0")
    return path


@pytest.mark.parametrize(("order", "charset"), [("<", "UTF-8"), (">", "ISO-8859-1")])
def test_plurals_and_contexts_in_either_byte_order(tmp_path, order, charset):
    messages = {"file\0files": "Datei\0Dateien", "verb\x04open": "öffnen", "new": ""}
    path = catalogue(tmp_path / "a.mo", messages, order, charset)
    expected = [("Datei", "file"), ("Dateien", "files"), ("öffnen", "open")]
    assert list(Dictionaries().pairs(path, "de", "en")) == expected
    testing.check_dictionary_format("mo", path, "de", "en")


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        (("Pre_ferences", "Ein_stellungen"), ("Preferences", "Einstellungen")),
        (("~Save", "Sp~eichern"), ("Save", "Speichern")),
        (("&Open", "打开(&O)"), ("Open", "打开")),
        (("R&D", "F&E"), ("R&D", "F&E")),
        (("no file_name", "kein file_name"), ("no file_name", "kein file_name")),
        (
            ("%lu of %(all)s <b>files</b>", "%1$-5.2f von {all} Dateien"),
            ("of files", "von Dateien"),
        ),
        (("100% sure", "删除%s文件"), ("100% sure", "删除 文件")),
    ],
)
def test_learning_gets_plain_words(tmp_path, message, expected):
    path = catalogue(tmp_path / "a.mo", dict([message]))
    assert list(read_catalogues(path, "en", "de")) == [expected]


def test_a_damaged_file_is_named(tmp_path):
    path = catalogue(tmp_path / "a.mo", {"open": "öffnen"})
    data = path.read_bytes()
    for size in range(len(data)):
        path.write_bytes(data[:size])
        with pytest.raises(InputError, match=r"a\.mo: .*(cut short|not a compiled)"):
            list(Dictionaries().pairs(path, "de", "en"))


def test_a_wrong_charset_can_be_overruled(tmp_path):
    path = catalogue(tmp_path / "a.mo", {"open": "öffnen"}, encoding="latin-1")
    with pytest.raises(InputError, match="cannot be read as UTF-8; pass --encoding"):
        list(Dictionaries().pairs(path, "de", "en"))
    assert list(Dictionaries().pairs(path, "de", "en", encoding="latin-1")) == [("öffnen", "open")]


def test_a_folder_gives_only_the_asked_language(tmp_path, cli, own_home):
    for tag, name, messages in (
        ("de", "a", {"window": "Fenster", "%s window": "%s Fenster"}),
        ("de_AT", "b", {"January": "Jänner"}),
        ("fr", "a", {"window": "fenêtre"}),
    ):
        catalogue(tmp_path / "locale" / tag / "LC_MESSAGES" / f"{name}.mo", messages, language="")
    direction = ("--from", "en", "--to", "de")
    cli("learn", "parallel", "--source", "locale", *direction, "-o", "a.tsv")
    assert "window\tFenster\t" in (tmp_path / "a.tsv").read_text("utf-8")
    cli("dict", "add", "locale", *direction)
    for word, translation in (("window", "Fenster"), ("January", "Jänner")):
        assert [s.text for s in Dictionaries().lookup(word)["en", "de"] if s.from_glossary] == [
            translation
        ]
    refused = cli("dict", "add", "locale", "--from", "en", "--to", "nl", "--name", "x", status=2)
    assert "no .mo catalogue for en or nl" in refused.err
