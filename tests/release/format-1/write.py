"""Wrote `whoosh`, `tantivy` and `home` beside it. Only 0.1.0 (commit 890f71b) may run it:

    PYTHONPATH=RELEASE:RELEASE/plugins python -P write.py EMPTY_FOLDER

All texts and word lists were made up for it. `minimal` is older, and has no script."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from clirsearch import Dictionaries, Document, Engine

SETTINGS = """
[strategies.narrow]
description = "Dictionaries alone"
extends = "default"
generators = ["dictionary"]
rerankers = []
weighter = "none"
pruner = { name = "soft", keep = 3 }
result_rankers = []
"""
FOLDERS = {
    "whoosh": {
        "glossaries": {
            "de": "Drucker\tprinter\nVorlage\ttemplate\nTür\tdoor\nSeite\tpage\n",
            "fr": "imprimante\tprinter\nfenêtre\twindow\ncôte\tcoast\ncote\trating\n",
            "ru": "принтер\tprinter\nёлка\tspruce\nсчёт\tinvoice\n",
        },
        "background": {
            "en": "Paper and ink cost money.",
            "de": "Papier und Tinte kosten viel Geld.",
            "fr": "Le papier coûte cher.",
            "ru": "Бумага стоит дорого.",
        },
        "documents": [
            Document("printer-en", "The printer KD-4410 is quiet.", "Manual", "en", "2020-01-02"),
            Document("view-en", "A spruce grows by the window.", "", "en", None, {"floor": 2}),
            Document("school-en", "The pupil drinks coffee.", "", "en"),
            Document("printer-de", "Der Drucker KD-4410 steht an der Tür.", "Übersicht", "de"),
            Document("pages-de", "Die Seitenvorlage hat eine Größe.", "", "de", None, {"floor": 2}),
            Document("printer-fr", "L'imprimante est près de la fenêtre.", "Résumé", "fr"),
            Document("school-fr", "Un élève regarde la côte.", "", "fr", None, {"tag": ["a", "b"]}),
            Document("printer-ru", "Принтер печатает счёт.", "Обзор", "ru", None, {"tag": "a"}),
            Document("tree-ru", "Зелёная ёлка растёт в лесу.", "", "ru"),
            Document("replaced", "Ein Walross schläft.", "", "de"),
            Document("deleted", "Un pingouin dort.", "", "fr"),
        ],
        "replacement": Document("replaced", "Ein Leuchtturm blinkt.", "", "de"),
    },
    "tantivy": {
        "glossaries": {"zh": "云盘\tcloud drive\n"},
        "background": {"en": "Paper and ink cost money.", "zh": "学生喜欢看书。"},
        "documents": [
            Document("library-en", "The library opens early.", "Timetable", "en", "2020-01-02"),
            Document("drive-en", "The cloud drive KD-4410 is full.", "", "en", None, {"floor": 2}),
            Document("library-zh", "市立圖書館星期一休館。", "通知", "zh", None, {"floor": 2}),
            Document("drive-zh", "云盘已经满了。", "", "zh", None, {"tag": ["a", "b"]}),
            Document("replaced", "A walrus sleeps.", "", "en"),
            Document("deleted", "企鹅在睡觉。", "", "zh"),
        ],
        "replacement": Document("replaced", "A lighthouse blinks.", "", "en"),
    },
}
DICTIONARY = "élève pupil\nélève student\ncafé coffee\nforêt forest\npêche peach\npéché sin\n"


def write_folder(folder, glossaries, background, documents, replacement):
    engine = Engine.create(folder, [*glossaries, "en"], backend=folder.name)
    with (folder / "clirsearch.toml").open("a", encoding="utf-8") as settings:
        settings.write(SETTINGS)
    for code, pairs in glossaries.items():
        Path("terms.tsv").write_text(pairs, "utf-8")
        Dictionaries(folder).add("terms.tsv", code, "en", name=f"terms-{code}")
    engine.add(documents)
    for code, text in background.items():
        engine.train([text], code)
    engine.add([replacement])
    engine.delete(["deleted"])
    for lock in folder.glob(".write.*"):  # they name the writer's machine
        lock.unlink()


if __name__ == "__main__":
    output = Path(sys.argv[1]).absolute()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ["CLIRSEARCH_HOME"] = scratch
        for backend, contents in FOLDERS.items():
            write_folder(output / backend, **contents)
        Path("words.txt").write_text(DICTIONARY, "utf-8")
        Dictionaries().add("words.txt", "fr", "en", name="small-fr", format="muse")
        (output / "home" / "dictionaries").mkdir(parents=True)
        shutil.copy("dictionaries/small-fr.sqlite", output / "home" / "dictionaries")
