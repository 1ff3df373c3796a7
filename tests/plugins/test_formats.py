import csv
import io
import json
import struct
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch import ConfigError, Dictionaries, Document, Engine, InputError
from helpers import ids, need

PAIRS = [("Katze", "cat"), ("Kühlschrank", "fridge")]
SAMPLES = {
    "a.csv": "Glossary 2020;;\nEnglish;Notes;de-DE\ncat;pet;Katze\n;;\nfridge;;Kühlschrank\n",
    "b.csv": "Source,Target,Score\nKatze,cat,1\nKühlschrank,fridge,0.5\n",
    "a.tsv": "# ours\nKatze\tcat\t0,5\nKühlschrank\tfridge\n",
    "c.txt": "de;en\nKatze;cat\nKühlschrank;fridge\n",
    "muse.txt": "Katze cat\nKühlschrank fridge\n",
    "solr.txt": "# ours\nKatze => cat\nKühlschrank, fridge\n",
    "v2.tbx": """<!DOCTYPE martif SYSTEM "absent.dtd"><martif><text><body>
        <termEntry><langSet xml:lang="DE"><tig><term>Katze</term></tig></langSet>
        <langSet xml:lang="en-US"><ntig><termGrp><term>cat</term></termGrp></ntig>
        </langSet></termEntry>
        <termEntry><langSet xml:lang="de"><tig><term>Kühlschrank</term></tig></langSet>
        <langSet xml:lang="en"><tig><term>fridge</term></tig></langSet></termEntry>
        </body></text></martif>""",
    "a.tmx": """<tmx><body><tu><tuv xml:lang="en_US"><seg><bpt>&lt;b></bpt>cat</seg></tuv>
        <tuv xml:lang="de"><seg><hi>Katze</hi></seg></tuv></tu>
        <tu><tuv lang="de"><seg>Kühlschrank</seg></tuv><tuv lang="en"><seg>fridge</seg></tuv></tu>
        <tu><tuv lang="de"><seg>allein</seg></tuv></tu></body></tmx>""",
    "v1.xlf": """<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2">
        <file source-language="en" target-language="de"><body>
        <trans-unit><source>cat</source><target><g>Katze</g></target></trans-unit>
        <group translate="no"><trans-unit><source>a</source><target>b</target></trans-unit></group>
        <trans-unit><source>fridge</source><target>Kühlschrank</target></trans-unit>
        </body></file></xliff>""",
    "v2.xlf": """<xliff version="2.0" srcLang="de" trgLang="en"><file><unit>
        <segment><source>Katze</source><target>cat</target></segment>
        <segment><source>Kühlschrank</source><target>fridge</target></segment>
        <segment><source>offen</source></segment></unit></file></xliff>""",
    "a.po": (
        'msgid ""\nmsgstr "Language: de\\n"\n\nmsgctxt "pet"\nmsgid "_cat"\nmsgstr "Katze (f.)"\n'
        '#, fuzzy\nmsgid "dog"\nmsgstr "Dogge"\n#, fuzzy\n#~ msgid "old"\n#~ msgstr "alt"\n'
        'msgid "fridge"\nmsgstr ""\n"Kühl"\n"schrank"\n'
    ),
    "a.tei": """<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>
        <entry><form><orth>Katze</orth></form><sense><cit type="trans"><quote>cat</quote></cit>
        <cit type="example"><quote>miau</quote><cit type="trans"><quote>meow</quote></cit></cit>
        </sense></entry><entry><form><orth>Kühlschrank</orth></form>
        <sense><cit type="trans"><quote>fridge</quote></cit></sense></entry></body></text></TEI>""",
    "a.jsonl": "\n".join(
        json.dumps(record, ensure_ascii=False)
        for record in (
            {"word": "Katze", "lang_code": "de", "senses": [{"glosses": ["A cat (animal)."]}]},
            {
                "word": "Katzen",
                "lang_code": "de",
                "senses": [{"glosses": ["plural of Katze"], "form_of": []}],
            },
            {
                "word": "fridge",
                "lang_code": "en",
                "translations": [{"code": "de", "word": "Kühlschrank"}],
            },
        )
    ),
}


@pytest.fixture
def library(own_home, registry):
    return Dictionaries()


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_each_format_is_recognised_and_read(library, tmp_path, name, encoding):
    (tmp_path / name).write_bytes(SAMPLES[name].replace("\n", "\r\n").encode(encoding))
    assert list(library.pairs(tmp_path / name, "de-AT", "EN")) == PAIRS


def test_skipped_entries_are_counted_with_the_reason(cli, own_home, tmp_path):
    (tmp_path / "a.tmx").write_text(SAMPLES["a.tmx"], "utf-8")
    done = cli("dict", "add", "a.tmx", "--from", "de", "--to", "en")
    assert done.out == "a: 2 pairs, de-en\n  1 skipped: not in both de and en\n"


def test_a_po_file_may_lie_about_its_encoding(library, tmp_path):
    header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset={}\\n"\n'
    body = 'msgid "fridge"\nmsgstr "Kühlschrank"\n'.encode()
    for content in (
        header.format("ISO-8859-15").encode() + body,
        header.format("UTF-8").encode() + b"# 2 \xd7 2\n" + body,
    ):
        (tmp_path / "a.po").write_bytes(content)
        assert list(library.pairs(tmp_path / "a.po", "de", "en")) == PAIRS[1:]


def test_stardict_and_xlsx(library, tmp_path):
    import openpyxl

    index, articles = b"", b""
    for word, article in (("Katze", b"tkat\0mn. cat\0"), ("Kühlschrank", b"h<b>fridge</b>\0")):
        index += word.encode() + b"\0" + struct.pack(">II", len(articles), len(article))
        articles += article
    for suffix, content in (
        (".ifo", b"StarDict's dict ifo file\n"),
        (".idx", index),
        (".dict", articles),
    ):
        (tmp_path / f"s{suffix}").write_bytes(content)
    assert list(library.pairs(tmp_path / "s.ifo", "de", "en")) == PAIRS
    (tmp_path / "s.idx").write_bytes(index[:-3])
    with pytest.raises(InputError, match="damaged"):
        library.add(tmp_path / "s.ifo", "de", "en")

    book = openpyxl.Workbook()
    for sheet, rows in (
        (book.active, [("de", "en"), PAIRS[0]]),
        (book.create_sheet(), [("EN", "DE"), PAIRS[1][::-1]]),
    ):
        for row in rows:
            sheet.append(row)
    book.create_sheet().append(["Made by", "the translation team"])
    book.save(tmp_path / "g.xlsx")
    assert list(library.pairs(tmp_path / "g.xlsx", "de", "en")) == PAIRS


@pytest.mark.parametrize("suffix", [".tsv", ".csv", ".tbx", ".txt"])
def test_exports_read_back_and_hold_no_formula(cli, library, tmp_path, suffix):
    rows = [
        "等于\t=SUM(A1)\t0.25",
        "等于\t<a & b>\t0.125",
        "-负\t@x, +y => z\tpin",
        '#号\t5" disk\t1',
        "苹果\t苹果\tkeep",
    ]
    (tmp_path / "g.tsv").write_text("\n".join(rows), "utf-8")
    library.add(tmp_path / "g.tsv", "zh", "en")
    cli("dict", "export", "g", "-o", f"out{suffix}")
    library.add(tmp_path / f"out{suffix}", "zh", "en")
    format = "solr" if suffix == ".txt" else "tsv"
    assert cli("dict", "export", "out", "--format", format) == cli(
        "dict", "export", "g", "--format", format
    )
    for separator in "\t,;" if suffix in (".tsv", ".csv") else "\t":
        text = (tmp_path / f"out{suffix}").read_text("utf-8-sig")
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_a_glossary_is_listed_replaced_and_removed(cli, library, tmp_path):
    for text in ("猫\tcat\n狗\tdog", "猫\tmoggy"):
        (tmp_path / "g.tsv").write_text(text, "utf-8")
        library.add(tmp_path / "g.tsv", "zh-CN", "en_US")
    assert [(r["name"], r["pairs"]) for r in cli("dict", "list", "--json").rows][1:] == [("g", 1)]
    for name, source in (("g", "de"), ("cc-cedict", "zh")):
        with pytest.raises(ConfigError, match="pass --name"):
            library.add(tmp_path / "g.tsv", source, "en", name=name)
    cli("dict", "remove", "g")
    assert "unknown glossary 'g'" in cli("dict", "remove", "g", status=2).err


def test_spanish_works_from_its_freedict_package(library, tmp_path):
    package = Path("/usr/share/dictd/freedict-spa-eng.index")
    need(package.exists(), "apt install dict-freedict-spa-eng")
    library.add(package, "es", "en")
    engine = Engine.create(tmp_path / "index", ["es", "en"])
    engine.add(
        [
            Document("en", "The dogs sleep in the house."),
            Document("es", "Los perros duermen en la casa."),
            Document("x", "A cat."),
        ]
    )
    assert set(ids(engine.search("perros"))) == set(ids(engine.search("dog"))) == {"en", "es"}


@given(st.data())
def test_a_mangled_file_gives_pairs_or_an_input_error(library, tmp_path, data):
    for name, text in SAMPLES.items():
        start, size = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 20))
        (tmp_path / name).write_text(
            text[:start] + data.draw(st.text('<>"\\\n\t,{1', max_size=3)) + text[start + size :],
            "utf-8",
        )
        with suppress(InputError):
            assert all(
                isinstance(side, str)
                for pair in library.pairs(tmp_path / name, "de", "en")
                for side in pair
            )


def test_text_that_was_encoded_twice_is_mended_with_a_warning(library, tmp_path, caplog):
    (tmp_path / "g.tsv").write_text("KopiÃ«ren\tcopy\n", "utf-8")
    library.add(tmp_path / "g.tsv", "nl", "en")
    assert "Kopiëren\tcopy\t1\n" in library.export("g")
    assert "read 'KopiÃ«ren' as" in caplog.text


def test_columns_the_wrong_way_round_are_refused(library, tmp_path):
    (tmp_path / "g.tsv").write_text("cat\t猫\nT-shirt\tT恤\ndog\t狗", "utf-8")
    with pytest.raises(InputError, match="swap --from and --to"):
        library.add(tmp_path / "g.tsv", "zh", "en")


@pytest.mark.parametrize(
    ("name", "content", "pairs"),
    [
        ("g.csv", "de,en,en\n# Tag,tag,label\n", [("# Tag", "tag"), ("# Tag", "label")]),
        ("g.txt", "Hund;dog, hound\n", [("Hund", "dog, hound")]),
        (
            "g.po",
            '#: a.c\nmsgid "Sa&ve R&D"\nmsgstr "S_peichern, bitte"',
            [("Speichern, bitte", "Save R&D")],
        ),
    ],
)
def test_cells_and_messages_are_read_whole(library, tmp_path, name, content, pairs):
    (tmp_path / name).write_text(content)
    assert list(library.pairs(tmp_path / name, "de", "en")) == pairs
