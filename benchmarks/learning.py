"""The papers' own experiments for `clirsearch learn`, on the evaluation data.

python benchmarks/learning.py DATA [sentences] [parallel] [unrelated] [matrix] [comparable]
"""

import gc
import json
import logging
import random
import resource
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from clirsearch import learn, read_documents, read_passages
from clirsearch.files.charts import draw_lines
from clirsearch.hooks.registry import Registry
from clirsearch.learn.unrelated.matrix import FORMULAS

Gold = dict[str, list[str]]


def lines(path: Path) -> list[str]:
    return path.read_text("utf-8").rstrip("\n").split("\n")


def grouped(pairs: Iterable[Any]) -> Gold:
    by_source = defaultdict(list)
    for source, target, *_ in pairs:
        by_source[source].append(target.lower())
    return by_source


def read_gold(path: Path) -> Gold:
    return grouped(line.split("\t") for line in lines(path))


def right(pairs: Iterable[learn.LearnedPair], gold: Gold, depth: int) -> int:
    found = grouped(pairs)
    return sum(bool(set(found[term][:depth]) & set(gold[term])) for term in gold)


def cost(start: float) -> str:
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    return f"{time.perf_counter() - start:.0f} s, {memory:.1f} GB"


def sentences(data: Path) -> Iterator[str]:
    found, gold = set[object](), set[object]()
    for path in sorted((data / "sentence-alignment").glob("test*.defr")):
        beads = learn.align_sentences(*(lines(path.with_suffix(s)) for s in (".de", ".fr")))
        found |= {(path, tuple(a), tuple(b)) for a, b in beads if a and b}
        listed = ([tuple(json.loads(side)) for side in line.split(":")] for line in lines(path))
        gold |= {(path, a, b) for a, b in listed if a and b}
    shared = len(found & gold)
    yield f"precision {shared / len(found):.3f}, recall {shared / len(gold):.3f}"
    yield f"F1 {2 * shared / (len(found) + len(gold)):.3f}"


def parallel(data: Path) -> Iterator[str]:
    """Recall: the translation is found at all. Precision: it is then first."""
    folder = data / "parallel"
    gold = read_gold(folder / "terms.nl-en.tsv")
    segments = list(
        learn.read_parallel(*(folder / f"libreoffice.{c}.txt" for c in ("nl", "en")), aligned=True)
    )
    start = time.perf_counter()
    yield f"{len(grouped(learn.learn_parallel(segments, 'nl', 'en')))} terms found in {cost(start)}"
    own, both = {"method": "van-der-eijk"}, (False, True)
    rows: list[dict[str, Any]] = [
        {"method": "alignment"},
        {"method": "em"},
        *(
            {**own, "unit": u, "position": p}
            for u in ("words", "nouns", "noun-phrases")
            for p in both
        ),
        *({**own, "local_share": share} for share in (1, 0.95, 0.9, 0.75, 0.25, 0.1)),
        *({**own, "heads": True, "position": p} for p in both),
        *({"method": m, "position": p} for m in ("mi", "gaussier", "phi2") for p in both),
    ]
    registry = Registry()
    for language in registry.pair("nl", "en"):  # tag once, not for each row
        language.tags = cache(lambda text, tags=language.tags: list(tags(text)))  # type: ignore[method-assign]
    for settings in rows:
        pairs = learn.learn_parallel(
            segments, "nl", "en", terms=list(gold), candidates=1000, plugins=registry, **settings
        )
        found = right(pairs, gold, 1000)
        first = right(pairs, gold, 1)
        yield f"recall {found / len(gold):.0%}, precision {first / found:.0%}: {settings}"


def _wikipedia(data: Path) -> tuple[Iterator[str], Iterator[str], str, str]:
    german, english = (
        read_passages(sorted(data.glob(f"corpora/*.{c}.txt.xz"))) for c in ("de", "en")
    )
    return german, english, "de", "en"


def unrelated(data: Path) -> Iterator[str]:
    gold = read_gold(data / "unrelated" / "kent-rosanoff.de-en.tsv")
    seed = [
        (a, b) for a, each in read_gold(data / "unrelated" / "seed.de-en.tsv").items() for b in each
    ]
    start = time.perf_counter()
    pairs = learn.learn_unrelated(*_wikipedia(data), seed=seed, terms=list(gold), spelling=False)
    yield f"without spelling: {right(pairs, gold, 1)} first, {right(pairs, gold, 10)} in ten"
    yield cost(start)


def matrix(data: Path) -> Iterator[str]:
    gold = read_gold(data / "unrelated" / "kent-rosanoff.de-en.tsv")
    words = random.Random(0).sample([(term, each[0]) for term, each in gold.items()], len(gold))
    matrices = learn.Matrices(*_wikipedia(data), anchors=words)
    curves = {formula: matrices.curve(formula) for formula in FORMULAS}
    draw_lines(Path("matrix-curve.png"), curves, "misplaced words", "sum of absolute differences")
    for count in (0, 10, 30):
        lists: dict[str, Any] = {
            "terms": list(gold),
            "target_terms": sorted(each for _, each in words),
        }
        matrices = learn.Matrices(*_wikipedia(data), **lists, anchors=words[:count])
        others = {term: gold[term] for term, _ in words[count:]}
        for formula in FORMULAS:
            matched = right(matrices.match(method=formula), others, 1)
            yield f"{count} anchors, {formula}: {matched} of the other {len(others)}"


def comparable(data: Path) -> Iterator[str]:
    folder, start = data / "comparable", time.perf_counter()
    gold, true = (
        read_gold(folder / "terms.en-ja.tsv"),
        {tuple(x.split()) for x in lines(folder / "pairs.tsv")},
    )
    sides = [list(read_documents(folder / f"articles.{code}.jsonl.xz")) for code in ("en", "ja")]
    for label in ("dated", "undated"):
        articles = learn.Articles(sides[0], sides[1], "en", "ja")
        shared = len({pair[:2] for pair in articles.pairs} & true)
        precision, recall = shared / len(articles.pairs), shared / len(true)
        yield f"{label}: precision {precision:.3f}, recall {recall:.3f}"
        if label == "dated":
            yield f"{len(grouped(articles.learn()))} terms found in {cost(start)}"
            for method in ("phi2", "log-likelihood", "dice", "mi"):
                pairs = articles.learn(terms=list(gold), method=method)
                yield f"{method}: {right(pairs, gold, 1)} first, {right(pairs, gold, 5)} in five"
        sides = [[replace(article, date=None) for article in side] for side in sides]


def report(part: Callable[[Path], Iterator[str]], data: Path) -> None:
    gc.set_threshold(100_000)
    logging.disable(logging.WARNING)
    for line in part(data):
        print(f"{part.__name__}: {line}", flush=True)


if __name__ == "__main__":
    for part in (sentences, parallel, unrelated, matrix, comparable):
        if part.__name__ in sys.argv[2:]:
            with ProcessPoolExecutor(1) as process:  # so that the peak memory is the part's own
                process.submit(report, part, Path(sys.argv[1])).result()
