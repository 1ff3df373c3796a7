"""Fits the chance that a sentence model's neighbour is a translation, for tables/distilling.py.

    python tools/calibrate_model.py nl /usr/share/dictd/freedict-nld-eng.index --work DIR

The dictionary runs from the language into English. Only the four numbers come from it."""

import argparse
from collections import defaultdict
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from tables.distilling import neighbours

from clirsearch import Dictionaries
from clirsearch.hooks.registry import Registry
from clirsearch.lexicon.mixing import PIVOT


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("language", metavar="LANG")
    parser.add_argument("dictionary", type=Path, metavar="FILE")
    parser.add_argument("--work", type=Path, required=True, help="as for build_tables.py")
    options = parser.parse_args()
    near, english = map(Registry().language, (options.language, PIVOT))
    listed = defaultdict(set)
    for source, target in Dictionaries().pairs(options.dictionary, near.name, PIVOT):
        listed[near.normalize(source)].add(english.terms_of(target))

    found, _ = neighbours(near, english, options.work)
    rows = [n for n, word in enumerate(found.sources) if near.normalize(word) in listed]
    at = rows, found.shares()[rows].argmax(axis=1)
    is_right = np.array(
        [
            english.terms_of(found.targets[rank]) in listed[near.normalize(found.sources[row])]
            for row, rank in zip(rows, found.ranks[at], strict=True)
        ]
    )
    features = np.column_stack(
        [np.ones(len(rows)), found.csls[at], found.log_ranks[at], found.is_name[at]]
    )
    signs = np.where(is_right, -1, 1)
    fit = minimize(lambda each: np.logaddexp(0, signs * (features @ each)).mean(), np.zeros(4))
    print(
        f"the best neighbour is the dictionary's for {is_right.mean():.1%} of {len(rows):,} words"
    )
    print("_BIAS, _PER_CSLS, _PER_LOG_RANK, _IF_NAME =", ", ".join(f"{x:.1f}" for x in fit.x))


if __name__ == "__main__":
    main()
