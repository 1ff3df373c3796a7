"""Indexing and search beside plain Whoosh, bm25s and plain Tantivy, all in one run.

python benchmarks/speed.py CHINESE_QUERIES ENGLISH_QUERIES CORPUS... [--documents N]

A corpus is JSON Lines, or English text that is cut into paragraphs. A fifth of the queries warm
the caches, and only the others are timed.
"""

import argparse
import gc
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from statistics import median, quantiles
from typing import Any

import bm25s
import tantivy
from whoosh import analysis, fields, index, query

from clirsearch import Document, Engine
from clirsearch.reading.documents import read_passages, read_queries

_PARAGRAPH = 500  # characters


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


def latency(label: str, search: Callable[[Any], object], queries: Sequence[Any]) -> float:
    for each in queries[::5]:
        search(each)
    times = [1000 * seconds(lambda: search(q)) for n, q in enumerate(queries) if n % 5]
    print(f"{label:44} {median(times):7.2f} ms, p99 {quantiles(times, n=100)[-1]:7.1f} ms")
    return median(times)


def build(folder: Path, backend: str, texts: Sequence[str]) -> float:
    engine = Engine.create(folder, ["zh", "en"], backend=backend)
    return seconds(
        lambda: engine.add(Document(str(n), t, language="en") for n, t in enumerate(texts))
    )


def build_plain_whoosh(folder: Path, texts: Sequence[str]) -> None:
    folder.mkdir()
    schema = fields.Schema(id=fields.ID(stored=True), text=fields.TEXT(SameTerms(), stored=True))
    with index.create_in(folder, schema).writer(limitmb=256) as writer:
        for number, text in enumerate(texts):
            writer.add_document(id=str(number), text=text)


def compare_indexing(work: Path, texts: Sequence[str]) -> None:
    tenth = build(work / "tenth", "whoosh", texts[: len(texts) // 10])
    ours = build(work / "whoosh", "whoosh", texts)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    SameTerms.terms = Engine.translator("en").language("en").terms
    plain = seconds(lambda: build_plain_whoosh(work / "plain", texts))
    print(f"indexing {len(texts):,} documents: {ours:.1f} s and {memory:.0f} MB")
    print(f"  {ours / plain:.2f} times plain Whoosh, {ours / tenth:.1f} times a tenth of them")
    print(f"  on Tantivy: {build(work / 'tantivy', 'tantivy', texts):.1f} s")
    one_more = seconds(lambda: Engine.open(work / "whoosh").add([Document("more", "One more.")]))
    print(f"  adding one document: {one_more:.2f} s")


def compare_search(work: Path, chinese: Sequence[str], english: Sequence[str]) -> None:
    engine, language = Engine.open(work / "whoosh"), Engine.translator("en").language("en")
    ours = latency(
        "zh->en on Whoosh", lambda q: engine.search(q, languages="en", snippets=False), chinese
    )
    for label, backend, snippets in (
        ("with snippets", "whoosh", True),
        ("on Tantivy", "tantivy", False),
    ):
        fresh = Engine.open(work / backend)
        latency(f"  {label}", lambda q: fresh.search(q, languages="en", snippets=snippets), chinese)
    fresh = Engine.open(work / "whoosh")
    latency("  translation alone", lambda q: fresh.translate(q, to="en"), chinese)

    def content(text: str) -> list[str]:
        return [term for _, term in language.pattern(text, False)]

    with index.open_dir(work / "plain").searcher() as searcher:

        def flat_or(terms: Sequence[str]) -> object:
            return [
                hit["id"]
                for hit in searcher.search(query.Or([query.Term("text", t) for t in set(terms)]))
            ]

        few = max(600_000 // searcher.doc_count(), 40)  # Whoosh takes seconds on a large index
        trees = (engine.translate(q, to="en").translations["en"].tree for q in chinese[:few])
        translated = [
            [t for each in tree.alternatives() for t in content(each.text)] for tree in trees
        ]
        flat = latency("Whoosh's flat Or of the same terms", flat_or, translated)
        own = latency(
            "Whoosh on the English question", lambda q: flat_or(content(q)), english[:few]
        )
    print(f"  ours is {flat / ours:.1f} times as fast as the first, {own / ours:.1f} as the second")


def show_limits(texts: Sequence[str], english: Sequence[str]) -> None:
    sparse = bm25s.BM25()
    sparse.index(bm25s.tokenize(list(texts), show_progress=False), show_progress=False)
    latency(
        "bm25s on the English question",
        lambda q: sparse.retrieve(bm25s.tokenize(q, show_progress=False), show_progress=False),
        english,
    )
    plain = tantivy.Index(
        tantivy.SchemaBuilder().add_text_field("text", tokenizer_name="en_stem").build()
    )
    with plain.writer() as writer:
        for text in texts:
            writer.add_document(tantivy.Document(text=text))
    plain.reload()
    searcher = plain.searcher()
    latency(
        "plain Tantivy on the English question",
        lambda q: searcher.search(plain.parse_query_lenient(q, ["text"])[0], count=False),
        english,
    )


def show_start_up(work: Path, question: str) -> None:
    for arguments in (["--help"], ["search", question, "--index", str(work / "whoosh")]):
        command = ["clirsearch", *arguments]
        runs = [
            seconds(lambda: subprocess.run(command, capture_output=True, check=True))
            for _ in range(5)
        ]
        print(f"clirsearch {arguments[0]}: {median(runs):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("queries", nargs=2)
    parser.add_argument("corpus", nargs="+")
    parser.add_argument("--documents", type=int, default=200_000)
    arguments = parser.parse_args()
    gc.set_threshold(100_000)
    chinese, english = ([each.text for each in read_queries(path)] for path in arguments.queries)
    texts = list(islice(paragraphs(arguments.corpus), arguments.documents))
    with tempfile.TemporaryDirectory() as scratch:
        compare_indexing(Path(scratch), texts)
        show_start_up(Path(scratch), chinese[0])
        compare_search(Path(scratch), chinese, english)
    show_limits(texts, english)


if __name__ == "__main__":
    main()
