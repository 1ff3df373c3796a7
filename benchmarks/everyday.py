"""Prints the first translation of everyday words where it is not the listed one, to be read.

    python benchmarks/everyday.py

The words are model-written. They are translated alone, with no collection to choose a sense."""

import csv
from pathlib import Path

from clirsearch import Engine


def main() -> None:
    engine = Engine.translator(["en"])
    terms = engine.language("en").terms
    with Path(__file__).with_name("everyday-words.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for code in list(rows[0])[1:]:
        shown = [engine.translate(row[code], reader=code).translations["en"].text for row in rows]
        others = [
            f"{row[code]}: {text} ({row['en']})"
            for row, text in zip(rows, shown, strict=True)
            if terms(text) != terms(row["en"])
        ]
        print(f"{code}: {len(rows) - len(others)} of {len(rows)} as listed", *others, sep="\n  ")


if __name__ == "__main__":
    main()
