"""Fit weights of clirsearch/kinds/weights.py on half of the queries, and report on the rest.

    python tools/fit_weights.py DATA --work FOLDER --set keywords/help:zh-en \\
        --set retrieval:de-en --limit 200 PHRASES_BOOST SOFT_FLOOR=0.002,0.01 --write

The set SUBFOLDER:SOURCE-TARGET is three files in DATA/SUBFOLDER: queries.SOURCE.jsonl,
corpus.TARGET.jsonl (which may be compressed), and qrels.TARGET.txt or qrels.txt.
With no weight named, it only reports both halves.

Indexes in FOLDER are reused: empty it after a change to how documents are indexed."""

import argparse
import math
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean

from trials import QuerySet, Values, run_trials

from clirsearch import ClirsearchError
from clirsearch.kinds import weights

_STEPS = (2.0, 1.4, 1.15)  # a factor a round, from coarse to fine
_LEAST_GAIN = 0.0005  # in mean nDCG@10: a smaller one is no reason to move a weight
_DIGITS = 2  # significant ones; the data cannot tell more apart

Choices = Mapping[str, Sequence[float]]
"""The values to try for each weight. With none, it moves by `_STEPS`."""


def fit(sets: Sequence[QuerySet], choices: Choices) -> dict[str, float]:
    """A coordinate search: each weight in turn takes its best value while the others stay."""
    best = {name: float(getattr(weights, name)) for name in choices}
    scores = _Scores(sets)
    for step in _STEPS:
        for name, given in choices.items():
            tried = [best[name], *(given or _neighbours(best[name], step))]
            means = scores.of([{**best, name: value} for value in tried])
            if max(means) >= means[0] + _LEAST_GAIN:
                best[name] = tried[means.index(max(means))]
            shown = (f"{v:g}: {mean:.4f}" for v, mean in sorted({*zip(tried, means, strict=True)}))
            print(name, *shown, sep="  ", file=sys.stderr)
    return best


def _neighbours(value: float, step: float) -> list[float]:
    return [float(f"{each:.{_DIGITS}g}") for each in (value / step, value * step)]


class _Scores:
    """Mean nDCG@10 over the sets' fitting halves. No values are measured twice."""

    def __init__(self, sets: Sequence[QuerySet]) -> None:
        self._sets = sets
        self._known: dict[frozenset[tuple[str, float]], float] = {}

    def of(self, trials: Sequence[Values]) -> list[float]:
        keys = [frozenset(values.items()) for values in trials]
        new = [key for key in dict.fromkeys(keys) if key not in self._known]
        results = run_trials(self._sets, [(dict(key), "fitting") for key in new])
        self._known.update(zip(new, map(fmean, results), strict=True))
        return [self._known[key] for key in keys]


def rewritten(source: str, values: Values) -> str:
    """The text of weights.py with other values, and all else as it was."""
    for name, value in values.items():
        source, found = re.subn(rf"(?m)^{name} = [^\s#]+", f"{name} = {value!r}", source)
        if found != 1:
            raise ClirsearchError(f"weights.py must have one line `{name} = value`")
    return source


def _report(
    sets: Sequence[QuerySet], headings: Sequence[str], columns: Sequence[Sequence[float]]
) -> None:
    names = [*(each.name for each in sets), "mean"]
    width = max(map(len, [*names, "nDCG@10"]))
    print("nDCG@10".ljust(width), *(f"{heading:>16}" for heading in headings))
    rows = zip(*([*column, fmean(column)] for column in columns), strict=True)
    for name, row in zip(names, rows, strict=True):
        print(name.ljust(width), *(f"{score:16.4f}" for score in row))


def _fit_and_report(sets: Sequence[QuerySet], choices: Choices, write: bool) -> None:
    fitted = fit(sets, choices)
    changed = {name: value for name, value in fitted.items() if value != getattr(weights, name)}
    for name, value in fitted.items():
        print(f"{name}: {getattr(weights, name)} -> {value}")
    versions = [{}, changed] if changed else [{}]
    held_out = run_trials(sets, [(values, "held-out") for values in versions])
    _report(sets, ["held-out before", "held-out after"], [held_out[0], held_out[-1]])
    if write and changed:
        path = Path(weights.__file__)
        path.write_text(rewritten(path.read_text("utf-8"), changed), "utf-8")
        print(f"wrote {path}")


def _choice(text: str) -> tuple[str, list[float]]:
    name, has_values, listed = text.partition("=")
    known = [each for each in vars(weights) if each.isupper()]
    if name not in known:
        raise argparse.ArgumentTypeError(f"{name!r} is not one of {', '.join(known)}")
    try:
        values = [float(each) for each in listed.split(",")] if has_values else []
    except ValueError:
        values = [math.nan]
    if not all(map(math.isfinite, values)):
        raise argparse.ArgumentTypeError(f"give numbers, as in {name}=0.1,0.2")
    if not values and not getattr(weights, name):
        raise argparse.ArgumentTypeError(f"no factor moves a 0; give values, as in {name}=0.1,0.2")
    return name, values


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("data", type=Path, help="the folder that holds the sets")
    add("weights", nargs="*", type=_choice, metavar="NAME[=V1,V2]", help="a weight to fit")
    add("--set", action="append", required=True, help="as in retrieval:de-en; repeatable")
    add("--work", type=Path, required=True, help="where the indexes are kept between runs")
    add("--limit", type=int, metavar="N", help="use N queries from each half of each set")
    add("--write", action="store_true", help="put the fitted values into weights.py")
    return parser


def main() -> None:
    parser = _parser()
    args = parser.parse_intermixed_args()
    if args.limit is not None and args.limit < 1:
        parser.error("--limit must be at least 1")
    try:
        sets = [QuerySet.load(name, args.data, args.work, args.limit) for name in args.set]
        if args.weights:
            _fit_and_report(sets, dict(args.weights), args.write)
        else:
            halves = run_trials(sets, [({}, "fitting"), ({}, "held-out")])
            _report(sets, ["fitting", "held-out"], halves)
    except ClirsearchError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
