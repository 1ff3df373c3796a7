"""The readers and the cleaning behind tools/build_lexicons.py."""

import struct

import polib
import pytest
from lexicons import catalogues
from lexicons.cleaning import cleaned, usable
from lexicons.programs import best_tag

PO = """
msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\\n"

msgid "Page"
msgstr "Página"

msgid "row"
msgid_plural "rows"
msgstr[0] "fila"
msgstr[1] "filas"

#, fuzzy
msgid "Sheet"
msgstr "Tabla"

msgid "Cell"
msgstr ""
"""


def test_a_resource_pack_has_aliases_and_compressed_pages():
    index = struct.pack("<HIHIHI", 7, 34, 8, 40, 0, 42) + struct.pack("<HH", 9, 0)
    data = struct.pack("<IB3xHH", 5, 1, 2, 1) + index + "打印".encode() + b"\x1f\x8b"
    assert catalogues.read_pak(data) == {"7": "打印", "9": "打印"}
    with pytest.raises(ValueError, match="version 6"):
        catalogues.read_pak(b"\x06" + data[1:])


def test_gettext_gives_finished_translations():
    wanted = [("Página", "Page"), ("fila", "row")]
    assert catalogues.read_gettext(PO.encode(), False) == wanted
    assert catalogues.read_gettext(polib.pofile(PO).to_binary(), True) == wanted


def test_fluent_takes_the_default_variant():
    text = "-brand = X\ntabs = { $n ->\n  [one] A tab\n *[other] { $n } tabs\n }\n  .title = Tabs\n"
    assert catalogues.read_fluent(text) == {"tabs": "{0} tabs", "tabs.title": "Tabs"}


def test_properties_and_entities():
    text = "# a = note\nopen = \\u00d6ffnen\nempty=\nlong=eins \\\n  zwei\n"
    assert catalogues.read_properties(text) == {"open": "Öffnen", "empty": "", "long": "eins zwei"}
    assert catalogues.read_dtd("""<!ENTITY a.label "l'eau">""") == {"a.label": "l'eau"}


def test_scripts_are_read_without_running_them():
    text = """// no: "note"
    var de_DE = { menu: { "open": "\\xD6ffnen", n: 3, sub: { cut: 'a } b' } }, end: `Ende` };
    messages["RUN"] = "Los";"""
    assert catalogues.read_script(text) == {
        "menu.open": "Öffnen",
        "menu.sub.cut": "a } b",
        "end": "Ende",
        "RUN": "Los",
    }
    own = catalogues.read_list('all=[null,"Suchen"];')
    english = catalogues.read_calls("localize(0, \"Cut\"); localize2(1, 'Find', x)")
    assert catalogues.paired(own, english) == [("Suchen", "Find")]


def test_cldr_gives_full_names_only():
    xml = """<ldml><territory type="AT">Österreich</territory>
    <territory type="AT" alt="short">Ö</territory>
    <monthWidth type="narrow"><month type="1">J</month></monthWidth>
    <zone type="Europe/Vienna"><exemplarCity>Wien</exemplarCity></zone></ldml>"""
    english = catalogues.read_cldr(b'<ldml><zone type="Europe/Vienna"/></ldml>')
    names = catalogues.read_cldr(xml.encode())
    assert list(names.values()) == ["Österreich", "Wien"]
    assert catalogues.paired(names, english) == [("Wien", "Vienna")]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("文件(&F)", "文件"),
        ("開く（_O）...", "開く"),
        ("Save &As…", "Save As"),
        ("_Open", "Open"),
        ("Cut &amp; paste", "Cut & paste"),
        ("Quit &brandName;", "Quit"),
        ("<b>Bold</b> text:", "Bold text"),
        ("Move %(name)s to %1$S", "Move … to"),
        ("Page {{ n }} of $2", "Page … of"),
        ("{n, plural, =1 {One tab} other {# tabs}}", "tabs"),
        ("Set max_rows here", "Set … here"),
    ],
)
def test_cleaning(text, plain):
    assert cleaned(text) == plain


def test_repeated_untranslated_and_long_pairs_are_dropped():
    pairs = [("&Abrir", "&Open"), ("Abrir…", "Open…"), ("ok", "OK"), ("%s", "Name")]
    assert usable([*pairs, ("largo", "long " * 50)]) == [("Abrir", "Open")]


@pytest.mark.parametrize(
    ("locale", "tag"), [("zh", "zh_Hans"), ("zh-TW", "zh-tw"), ("pt", "pt_BR"), ("nl", None)]
)
def test_a_programs_locale_is_found(locale, tag):
    assert best_tag(locale, ["zh", "zh-tw", "zh_Hans", "pt", "pt_BR", "nl_BE"]) == tag
