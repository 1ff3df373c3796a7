"""Start-up and search beside plain Whoosh, bm25s and plain Tantivy, all in one run.

python benchmarks/speed.py CHINESE_QUERIES ENGLISH_QUERIES --work DIR

DIR holds the indexes `large` and `small`, which benchmarks/indexing.py builds. Commits go to a
copy. No query is timed on an engine that has seen it, and times are medians.
"""

import argparse
import gc
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import median, quantiles
from typing import Any
from unittest.mock import patch

import bm25s
import tantivy
from indexing import SameTerms, seconds
from whoosh import fields, index, query

from clirsearch import Document, Engine, read_queries
from clirsearch.search.merging import Search

_ROUNDS = 5  # of starts, and of commits
_FEW_QUERIES = 50  # where one search is slow
_LONG_PAGES, _LONG_PAGE, _HUGE_DOCUMENT = 20, 50_000, 5_000_000  # pages, and characters


def fifth_first(queries: Sequence[str]) -> list[str]:
    """Every fifth query goes first, to warm the caches."""
    return [*queries[::5], *(each for number, each in enumerate(queries) if number % 5)]


def compare_in_turn(
    searches: dict[str, tuple[Callable[[str], object], Sequence[str]]],
) -> list[float]:
    """The searches take turns, so that a busy machine slows them alike. A fifth only warm up."""
    times: dict[str, list[float]] = {label: [] for label in searches}
    for number in range(min(len(queries) for _, queries in searches.values())):
        for label, (search, queries) in searches.items():
            times[label].append(1000 * seconds(partial(search, queries[number])))
    timed = {label: own[len(own) // 5 :] for label, own in times.items()}
    for label, own in timed.items():
        slow = quantiles(own, n=100, method="inclusive")[-1]
        print(f"{label:44} {median(own):7.2f} ms, p99 {slow:7.1f} ms")
    return list(map(median, timed.values()))


def compare_one_off(work: Path, questions: Sequence[str]) -> None:
    # An installed package has its bytecode, which a checkout may lack.
    env = {
        **os.environ,
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(work / "bytecode"),
    }

    def run(name: str, question: str) -> float:
        command = ["clirsearch", "search", question, "--index", str(work / name)]
        return seconds(lambda: subprocess.run(command, capture_output=True, check=True, env=env))

    runs = [(run("large", each), run("small", each)) for each in questions[: _ROUNDS + 1]]
    large, small = map(median, zip(*runs[1:], strict=True))  # the first fills the caches on disk
    print(f"a one-off search: {large:.2f} s on large, {small:.2f} s on small: {large / small:.2f}")


def compare_search(
    work: Path, texts: Sequence[str], chinese: Sequence[str], english: Sequence[str]
) -> None:
    ours = partial(Engine.open(work / "small").search, languages="en", snippets=False)
    with plain_whoosh(texts) as whoosh:
        small, own, *_ = compare_in_turn(
            {
                "a Chinese question on small, translated": (ours, chinese),
                "Whoosh's own search for the English one": (whoosh, english),
                "bm25s, the English one": (plain_bm25s(texts), english),
                "plain Tantivy, the English one": (plain_tantivy(texts), english),
            }
        )
    print(f"a Chinese question against Whoosh's own: {small / own:.2f}")


def compare_snippets(label: str, engine: Engine, questions: Sequence[str]) -> None:
    """Snippets are timed inside the search, since a second search would find its caches warm."""
    making, original = list[float](), Search.with_snippets

    def timed(*arguments: Any) -> Any:
        start = time.perf_counter()
        result = original(*arguments)
        making.append(time.perf_counter() - start)
        return result

    with patch.object(Search, "with_snippets", timed):
        whole = [seconds(partial(engine.search, each, languages="en")) for each in questions]
    warm = [(own, total - own) for own, total in zip(making, whole, strict=True)][len(whole) // 5 :]
    snippets, search = (1000 * median(each) for each in zip(*warm, strict=True))
    print(f"snippets, {label}: {snippets:.1f} ms beside {search:.1f} ms: {snippets / search:.2f}")


def compare_long_snippets(texts: Sequence[str], questions: Sequence[str]) -> None:
    def page(stream: Iterator[str], size: int) -> str:
        return "\n\n".join(islice(stream, size * len(texts) // sum(map(len, texts))))

    stream = cycle(texts)
    for label, pages in (
        ("long pages", [page(stream, _LONG_PAGE) for _ in range(_LONG_PAGES)]),
        ("one 5 MB document", [page(stream, _HUGE_DOCUMENT)]),
    ):
        with tempfile.TemporaryDirectory() as folder, Engine.create(folder, ["zh", "en"]) as engine:
            engine.add(Document(str(n), text, language="en") for n, text in enumerate(pages))
            compare_snippets(label, engine, questions)


def compare_first_queries(folder: Path, questions: Sequence[str]) -> None:
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        # A commit never changes a data file, so links do for a copy.
        copy = Path(scratch) / "index"
        shutil.copytree(folder, copy, ignore=lambda at, _: ["data"] * (Path(at) == folder))
        shutil.copytree(folder / "data", copy / "data", copy_function=os.link)
        with Engine.open(copy) as reader, Engine.open(copy) as writer:
            unseen = iter(questions)

            def search() -> float:
                return 1000 * seconds(partial(reader.search, next(unseen), languages="en"))

            start, *warming = (search() for _ in range(len(questions) - 4 * _ROUNDS))
            firsts, others = [], []
            for number in range(_ROUNDS):
                writer.add([Document(f"one more {number}", "One more page.", language="en")])
                firsts.append(search())
                others += [search() for _ in range(3)]
    first, later = median(firsts), median(others)
    print(
        f"{folder.name}, first query after opening: {start:.0f} ms, then {median(warming):.1f} ms"
    )
    print(f"  after a commit: {first:.1f} ms, then {later:.1f} ms: {first / later:.1f}")


@contextmanager
def plain_whoosh(texts: Sequence[str]) -> Iterator[Callable[[str], object]]:
    language = Engine.translator("en").language("en")
    SameTerms.terms = language.terms
    schema = fields.Schema(id=fields.ID(stored=True), text=fields.TEXT(SameTerms(), stored=True))

    def search(text: str) -> object:
        terms = {term for _, term in language.pattern(text, False)}
        return [
            hit["id"] for hit in searcher.search(query.Or([query.Term("text", t) for t in terms]))
        ]

    with tempfile.TemporaryDirectory() as folder:
        with index.create_in(folder, schema).writer(limitmb=256) as writer:
            for number, text in enumerate(texts):
                writer.add_document(id=str(number), text=text)
        with index.open_dir(folder).searcher() as searcher:
            yield search


def plain_bm25s(texts: Sequence[str]) -> Callable[[str], object]:
    sparse = bm25s.BM25()
    sparse.index(bm25s.tokenize(list(texts), show_progress=False), show_progress=False)
    return lambda q: sparse.retrieve(bm25s.tokenize(q, show_progress=False), show_progress=False)


def plain_tantivy(texts: Sequence[str]) -> Callable[[str], object]:
    plain = tantivy.Index(
        tantivy.SchemaBuilder().add_text_field("text", tokenizer_name="en_stem").build()
    )
    with plain.writer() as writer:
        for text in texts:
            writer.add_document(tantivy.Document(text=text))
    plain.reload()
    searcher = plain.searcher()
    return lambda q: searcher.search(plain.parse_query_lenient(q, ["text"])[0], count=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("queries", nargs=2)
    parser.add_argument("--work", type=Path, required=True, metavar="DIR")
    parser.add_argument("--questions", type=int, default=1200, help="the most to ask")
    arguments = parser.parse_args()
    gc.set_threshold(100_000)
    work, every = arguments.work, [[q.text for q in read_queries(p)] for p in arguments.queries]
    if (most := min(arguments.questions, *map(len, every))) < _FEW_QUERIES:
        parser.error(f"it takes at least {_FEW_QUERIES} questions")
    chinese, english = (fifth_first(own[:: len(own) // most][:most]) for own in every)
    few = chinese[:: most // _FEW_QUERIES]
    with Engine.open(work / "small") as small:
        texts = [each.text for each in small.documents() if each.language == "en"]
    compare_one_off(work, few)
    compare_search(work, texts, chinese, english)
    compare_snippets("paragraphs", Engine.open(work / "small"), chinese[::4])
    compare_long_snippets(texts, few)
    for name in ("small", "large"):
        compare_first_queries(work / name, few)


if __name__ == "__main__":
    main()
