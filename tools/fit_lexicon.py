"""Fits clirsearch/lexicon/model.json, and reports on queries and languages that it did not see.

    python tools/fit_lexicon.py DATA --work FOLDER --write

A translation counts as right if the other side of a parallel query has it. Half of each set is
fitted on, and none of the languages in --unseen. The model must also know what the dictionaries and
the shop terms are worth, so install them first: de-en, ja-en, nl-en and shop."""

import argparse
import json
from pathlib import Path

from fitting.examples import examples
from fitting.regression import Batch, fitted, report

from clirsearch.lexicon.model import PARAMETERS

FORMAT = 1


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("data", type=Path, help="the folder that holds the sets")
    add("--work", type=Path, required=True, help="where the indexes are kept between runs")
    add("--unseen", nargs="*", default=["it", "cs", "id", "uk"], metavar="L", help="held out whole")
    add("--write", action="store_true", help="replace the package's parameters")
    options = parser.parse_args()
    found = list(examples(options.data, options.work))
    seen = [each for each in found if each.language not in options.unseen]
    model = fitted(Batch([each for each in seen if each.half == "fitting"]))
    parts = {
        "fitted on": [each for each in seen if each.half == "fitting"],
        "other queries": [each for each in seen if each.half != "fitting"],
        "other languages": [each for each in found if each.language in options.unseen],
    }
    for name, own in parts.items():
        print(name, *report(Batch(own), model), sep="\n  ")
    if options.write:
        text = json.dumps({"format": FORMAT, "model": model._asdict()}, indent=1)
        PARAMETERS.write_text(f"{text}\n")


if __name__ == "__main__":
    main()
