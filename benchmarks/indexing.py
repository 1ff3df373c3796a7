"""Indexing beside plain Whoosh and Pagefind, and one document added to a large index, in one run.

python benchmarks/indexing.py PAGES CORPUS... [--documents N] [--plain-documents N] [--work DIR]

PAGES is English JSON Lines. A corpus is JSON Lines, or English text that is cut into paragraphs.
DIR keeps the indexes `large` and `small` for benchmarks/speed.py. Times are by the clock.
"""

import argparse
import gc
import html
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any

from whoosh import analysis, fields, index

from clirsearch import Document, Engine, read_documents
from clirsearch.reading.documents import read_passages

_PARAGRAPH = 500  # characters
_SMALL_SHARE = 100  # the small index has one in so many of the documents
_ADDITIONS = 9


class SameTerms(analysis.Tokenizer):  # type: ignore[misc]
    """clirsearch's English terms, as a Whoosh analyzer."""

    terms: Callable[[str], list[str]]

    def __call__(self, value: str, **settings: Any) -> Iterator[Any]:
        token = analysis.Token(**settings)
        for token.pos, token.text in enumerate(SameTerms.terms(value)):
            yield token


def paragraphs(paths: Sequence[str]) -> Iterator[str]:
    text = ""
    for passage in read_passages(paths):
        text = f"{text} {passage}"
        if len(text) >= _PARAGRAPH:
            yield text
            text = ""


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def build(folder: Path, texts: Sequence[str]) -> None:
    documents = (Document(number, text, language="en") for number, text in enumerate(texts))
    Engine.create(folder, ["zh", "en"], backend="whoosh").add(documents, learn=False)


def build_plain_whoosh(folder: Path, texts: Sequence[str]) -> None:
    SameTerms.terms = Engine.translator("en").language("en").terms
    folder.mkdir()
    schema = fields.Schema(id=fields.ID(stored=True), text=fields.TEXT(SameTerms(), stored=True))
    with index.create_in(folder, schema).writer(limitmb=256) as writer:
        for number, text in enumerate(texts):
            writer.add_document(id=str(number), text=text)


def _measured(work: Callable[[], object]) -> tuple[float, float]:
    gc.set_threshold(100_000)
    return seconds(work), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def timed_alone(
    label: str, builder: Callable[[Path, Sequence[str]], None], folder: Path, texts: Sequence[str]
) -> float:
    """In a process of its own, so that no build finds the words that another has analysed."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        taken, memory = pool.submit(_measured, partial(builder, folder, texts)).result()
    print(f"{label}, {len(texts):,} paragraphs: {taken:.1f} s and {memory:.0f} MB")
    return taken


def compare_plain_whoosh(scratch: Path, texts: Sequence[str]) -> None:
    ours = timed_alone("clirsearch", build, scratch / "ours", texts)
    plain = timed_alone("plain Whoosh", build_plain_whoosh, scratch / "plain", texts)
    print(f"  indexing against plain Whoosh: {ours / plain:.2f} times")


def write_site(site: Path, pages: Sequence[Document]) -> None:
    site.mkdir()
    for number, page in enumerate(pages):
        title = html.escape(page.title)
        body = "".join(f"<p>{html.escape(line)}</p>\n" for line in page.text.splitlines())
        (site / f"{number}.html").write_text(
            f'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>{title}</title>'
            f"</head><body><h1>{title}</h1>\n{body}</body></html>",
            "utf-8",
        )


def compare_pagefind(scratch: Path, source: str, rounds: int) -> None:
    """Whole commands, in turn. Each ends with the folder that it writes."""
    site, pages = scratch / "site", list(read_documents([source]))
    write_site(site, pages)
    commands: dict[str, list[str | Path]] = {
        "Pagefind": [sys.executable, "-m", "pagefind", "--site", site, "--output-path"],
        "clirsearch on the HTML": ["clirsearch", "index", site, "--lang", "en", "--index"],
        "clirsearch on the JSON Lines": ["clirsearch", "index", source, "--lang", "en", "--index"],
    }
    times: dict[str, list[float]] = {label: [] for label in commands}
    for _ in range(rounds):
        for label, command in commands.items():
            whole = [*map(str, command), str(scratch / "written")]
            run = partial(subprocess.run, whole, capture_output=True, check=True)
            times[label].append(seconds(run))
            shutil.rmtree(scratch / "written")
    for label, own in times.items():
        ratio = median(own) / median(times["Pagefind"])
        print(f"{label}, {len(pages):,} pages: {median(own):.1f} s, {ratio:.2f} times Pagefind")


def compare_adding(scratch: Path, work: Path, texts: Sequence[str]) -> None:
    """Opening and adding, in turn, on copies. The first addition only warms up."""

    def add(name: str, document: Document) -> None:
        Engine.open(scratch / name).add([document])

    times: dict[str, list[float]] = {"large": [], "small": []}
    for name in times:
        shutil.copytree(work / name, scratch / name)
    os.sync()  # or the first commit would wait for the copy
    for number, text in enumerate(texts):
        document = Document(f"more-{number}", text, language="en")
        for name in sorted(times, reverse=number % 2 == 1):
            times[name].append(seconds(partial(add, name, document)))
    large, small = (median(own[1:]) for own in times.values())
    print(f"one document added: {large:.3f} s to the large index, {small:.3f} s to the small")
    print(f"  large against small: {large / small:.2f} times")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages")
    parser.add_argument("corpus", nargs="+")
    parser.add_argument("--documents", type=int, default=200_000)
    parser.add_argument("--plain-documents", type=int, default=20_000)
    parser.add_argument("--rounds", type=int, default=3, help="against Pagefind; 0 leaves it out")
    parser.add_argument("--work", type=Path)
    arguments = parser.parse_args()
    texts = list(islice(paragraphs(arguments.corpus), arguments.documents + _ADDITIONS + 1))
    texts, more = texts[: -_ADDITIONS - 1], texts[-_ADDITIONS - 1 :]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        work = arguments.work or scratch / "work"
        timed_alone("the small index", build, work / "small", texts[: len(texts) // _SMALL_SHARE])
        timed_alone("the large index", build, work / "large", texts)
        compare_adding(scratch, work, more)
        compare_plain_whoosh(scratch, texts[: arguments.plain_documents])
        if arguments.rounds:
            compare_pagefind(scratch, arguments.pages, arguments.rounds)


if __name__ == "__main__":
    main()
