"""Wrote the folders beside it. Only the release at commit 81e1e8a may run it:

    PYTHONPATH=RELEASE:RELEASE/plugins python -P write.py EMPTY_FOLDER

All texts and word lists were made up for it. Many pairs are false on purpose, so that no
dictionary or shipped table can stand in for the file that holds them.

    manual     words learned from translated pages, taught rows, a glossary, background text
    shop       searched and hidden fields, and records in two languages, in Tantivy
    site       pages with sections and their translations
    languages  twelve languages, with the marks and digits that an analyser may fold
    tables     a strategy that names every released generator and the tables in `home`
    home       a data home with a user's own tables"""

import os
import sys
import tempfile
from pathlib import Path

from clirsearch import Dictionaries, Document, Engine, Section, Text

MANUAL = [
    ("Der Zwirbel dreht das Rad.", "The sprocket turns the wheel."),
    ("Ein Zwirbel braucht Öl.", "A sprocket needs oil."),
    ("Reinigen Sie den Zwirbel täglich.", "Clean the sprocket daily."),
    ("Der Zwirbel hält die Kette.", "The sprocket holds the chain."),
    ("Die Flunse schützt das Kabel.", "The grommet protects the cable."),
    ("Eine Flunse kostet wenig.", "A grommet costs little."),
    ("Prüfen Sie die Flunse monatlich.", "Check the grommet monthly."),
    ("Die Flunse liegt im Kasten.", "The grommet lies in the box."),
    ("Der Zwirbel ist aus Stahl.", "The sprocket is made of steel."),
    ("Die Flunse ist aus Gummi.", "The grommet is made of rubber."),
    ("Das Rad ist neu.", "The wheel is new."),
    ("Das Kabel ist lang.", "The cable is long."),
]
GLOSSARY = """\
Drucker\tplatenizer\tpin
Fenster\twindow\tblock
Fenster\tporthole
Knarz\tratchet
Gift\tGift\tkeep
"""
TAUGHT = [("Quappel", "flange", 1.0), ("Schnurpel", "drip tray", 0.9)]
TEXTS = {
    "ko": ["도서관은 월요일에 문을 닫습니다.", "학생들이 비밀번호를 바꿉니다.", "서울역 시간표"],
    "ar": ["تفتح المكتبة في الغرفة ٤٢٧.", "كَتَبَ الطالبُ رسالةً.", "وصل أحمد إلى المدرسة."],
    # A nukta as a mark of its own, and as part of one code point.
    "hi": ["यह ज\u093cमीन बहुत उपजाऊ है।", "नई \u095eिल्म कल आएगी।", "बच्चे किताबें पढ़ते हैं।"],
    "he": ["שָׁלוֹם לְכָל הַיְלָדִים.", "הספרייה סגורה היום.", "החתול ישן בבית."],
    "uk": ["Мій компʼютер працює швидко.", "Памʼять телефону заповнена.", "Ґанок пофарбували."],
    "sv": ["Biblioteket stänger på måndag.", "Båtarna ligger vid ön.", "Byt lösenordet i dag."],
    "fi": ["Kirjasto on kiinni maanantaina.", "Järvessä ui sorsa.", "Vaihda salasana tänään."],
    "es": ["El niño canta una canción.", "Los pingüinos nadan.", "Cambie la contraseña."],
    "de": ["Die Straße ist gesperrt.", "Die Häuser sind grün.", "Der Haustürschlüssel fehlt."],
    "tr": ["İstanbul'da yağmur yağıyor.", "IŞIK çok parlak.", "Kitaplar masada duruyor."],
    "vi": ["Thư viện đóng cửa hôm nay.", "Đường phố rất đông.", "Hãy đổi mật khẩu."],
    "en": ["The sign says ห้องสมุดเปิดทุกวัน in Thai.", "The ferry KD-4410 leaves at noon."],
}
# By pair and kind: a word, its translation and how often that was seen.
TABLES = {
    ("es", "en", "sentence-model"): [("zarandajas", "gizmo", 40), ("zarandajas", "doodad", 10)],
    ("es", "en", "interface-strings"): [("cachivache", "sprocket", 30)],
    ("ro", "en", "sentence-model"): [("pădure", "grommet", 40), ("ferestre", "porthole", 25)],
    ("ro", "en", "interface-strings"): [("fișier", "flange", 30), ("coș de gunoi", "hopper", 20)],
}
TABLE_WORDS = ("gizmo", "doodad", "sprocket", "grommet", "porthole", "flange", "hopper")
OWN_STRATEGY = """
[strategies.own]
description = "Every released generator and table"
generators = [
    "dictionary", "numerals", "splits", "phrases", "pinyin", "compounds",
    "names", "forms", "glosses", "spelling", "loans",
]
tables = ["sentence-model", "interface-strings", "learned"]

[strategies.strings]
extends = "own"
tables = ["interface-strings"]
"""


def manual_pages():
    for number in range(3):
        for code, lines in zip(("de", "en"), zip(*MANUAL[number::3], strict=True), strict=True):
            yield Document(f"{code}/page-{number}", "\n".join(lines), language=code)


def product(id, name, text, brand, price, supplier, **more):
    fields = {"brand": brand, "price": price, "supplier": supplier, "cost": 3}
    return Document(id, text, name, "en", "2024-03-05", fields | more.pop("fields", {}), **more)


def page(id, title, language, opening, *parts):
    text, sections = opening, [Section(0)]
    for anchor, heading, body in parts:
        sections.append(Section(len(text) + 1, anchor, (heading,)))
        text += f"\n{heading}\n{body}"
    return Document(id, text, title, language, url=f"/{id}", sections=sections)


FOLDERS = {
    "manual": {
        "languages": ["de", "en"],
        "documents": [
            *manual_pages(),
            Document("spares", "Order a spare sprocket.", language="en"),
            Document("ersatz", "Jede Flunse wird einzeln verpackt.", language="de"),
            *(
                Document(word, f"Here is the {word}.", language="en")
                for word in ("flange", "drip tray", "platenizer", "printer", "porthole", "window")
            ),
        ],
    },
    "shop": {
        "languages": ["zh", "en"],
        "backend": "tantivy",
        "settings": """
[fields]
searched = ["brand^2", "tags", "note", "supplier"]
hidden = ["cost", "supplier"]
""",
        "documents": [
            product("desk", "Desk lamp", "It folds flat.", "Arovik", "19,90", "Quillon"),
            product(
                *("floor", "Floor lamp", "It stands tall.", "Belmur", 45, "Quillon"),
                fields={"tags": ["brass", "dimmable"], "note_zh": "适合客厅"},
            ),
            product(
                *("kettle", "Kettle", "It boils a litre.", "Arovik", 9.5, "Tesmond"),
                translations={"zh": Text("水壶", "附带保修卡。")},
            ),
        ],
    },
    "site": {
        "languages": ["zh", "en"],
        "documents": [
            page(
                *("en/backup.html", "Backups", "en", "Keep a copy of every file."),
                ("schedule", "Schedule", "A backup starts at 02:30 every night."),
                ("restore", "Restore", "Run undelete to restore a file."),
            ),
            page(
                *("zh/backup.html", "备份", "zh", "为每个文件保留副本。"),
                ("jihua", "计划", "备份在每晚 02:30 开始。"),
                ("huifu", "恢复", "运行 undelete 来恢复文件。"),
            ),
            page(
                *("en/printers.html", "Printers", "en", "Each floor has a printer."),
                ("toner", "Toner", "Shake the cartridge gently."),
            ),
        ],
    },
    "languages": {
        "languages": list(TEXTS),
        "documents": [
            Document(f"{code}-{number}", text, language=code)
            for code, texts in TEXTS.items()
            for number, text in enumerate(texts)
        ],
    },
    "tables": {
        "languages": ["es", "ro", "en"],
        "settings": OWN_STRATEGY,
        "documents": [
            *(Document(word, f"Here is the {word}.", language="en") for word in TABLE_WORDS),
            Document("es", "El tren llega tarde.", language="es"),
            Document("ro", "Trenul ajunge târziu.", language="ro"),
        ],
    },
}


def write_folder(folder, languages, documents, backend="whoosh", settings=""):
    Engine.create(folder, languages, backend=backend).close()
    with (folder / "clirsearch.toml").open("a", encoding="utf-8") as file:
        file.write(settings)
    with Engine.open(folder) as engine:
        engine.add(documents)


def teach(folder):
    Path("terms.tsv").write_text(GLOSSARY, "utf-8")
    Dictionaries(folder).add("terms.tsv", "de", "en")
    with Engine.open(folder) as engine:
        engine.learn(TAUGHT, "de", "en", "mine")
        engine.train(["Paper and ink cost money."], "en")
        engine.train(["Papier und Tinte kosten viel Geld."], "de")


def write_tables(folder):
    # Not public, so imported here: the tests read this file under later releases.
    from clirsearch.lexicon.table import FileTable, Row, table_term

    engine = Engine.translator(["es", "ro", "en"])
    folder.mkdir(parents=True)
    for (source, target, kind), entries in TABLES.items():
        language = engine.language(source)
        rows = [Row(table_term(w, language), language.normalize(w), t, n) for w, t, n in entries]
        FileTable.write(folder, kind, source, target, rows)


if __name__ == "__main__":
    output = Path(sys.argv[1]).absolute()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ["CLIRSEARCH_HOME"] = scratch
        for name, contents in FOLDERS.items():
            write_folder(output / name, **contents)
        teach(output / "manual")
        write_tables(output / "home" / "tables")
    for lock in output.glob("*/.write.*"):  # they name the writer's machine
        lock.unlink()
