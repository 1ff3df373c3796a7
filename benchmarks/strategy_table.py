"""The figures of the table in docs/strategies.md: nDCG@10 of Chinese queries on English help pages.

python benchmarks/strategy_table.py DATA/keywords/help --work FOLDER --limit 500

The indexes are built in FOLDER on the first run. The one that stands for the web has a sample of
the pages in each language. The two samples share no page, so nothing in it is a translation."""

import argparse
import tempfile
import zlib
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from clirsearch import Document, Engine, read_documents, read_queries
from clirsearch.evaluation import evaluate_retrieval, read_qrels

_LANGUAGES = ("zh", "en")
_WEB_PAGES = 800  # in each language
_RERANKERS = ("hit-counts", "web-contexts")
# The budget is long so that the figures do not depend on the machine.
_WITH_WEB = """
[strategies.{name}]
rerankers = [{{ name = "{name}", web = {{ name = "index", path = "../web" }}, budget = 600 }}]
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="corpus.L.jsonl*, queries.zh.jsonl and qrels.txt")
    parser.add_argument("--work", type=Path, required=True, help="where the indexes are kept")
    parser.add_argument("--limit", type=int, help="the most queries (default: all)")
    parser.add_argument("--strategy", action="append", help="repeats (default: all)")
    arguments = parser.parse_args()

    data, work = arguments.data, arguments.work
    chinese, english = (_pages(data, code) for code in _LANGUAGES)
    _index(work / "web", chinese[:_WEB_PAGES] + english[-_WEB_PAGES:])
    engine = _index(work / "help", english, "".join(_WITH_WEB.format(name=n) for n in _RERANKERS))
    qrels = read_qrels(data / "qrels.txt")
    judged = (query for query in read_queries(data / "queries.zh.jsonl") if query.id in qrels)
    queries = {q.id: q.text for q in sorted(judged, key=lambda q: _hash(q.id))[: arguments.limit]}
    names = arguments.strategy or [name for name in engine.strategies() if name != "dense"]
    print(f"{len(queries)} queries\n\n| strategy | nDCG@10 |\n|---|---|", flush=True)
    for scores in evaluate_retrieval(
        engine, queries, qrels, names, measures=["nDCG@10"], languages="en"
    ):
        print(f"| `{scores.strategy}` | {scores.means['nDCG@10']:.3f} |")


def _pages(data: Path, code: str) -> list[Document]:
    """In the order of their ids' hashes, so that any run of them is a fair sample."""
    pages = read_documents(sorted(data.glob(f"corpus.{code}.jsonl*")), language=code)
    return sorted((replace(page, path="") for page in pages), key=lambda page: _hash(page.id))


def _hash(text: str) -> int:
    return zlib.crc32(text.encode())


def _index(folder: Path, pages: Iterable[Document], settings: str = "") -> Engine:
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            draft = Path(scratch) / "index"
            Engine.create(draft, _LANGUAGES).add(pages)
            with (draft / "clirsearch.toml").open("a", encoding="utf-8") as file:
                file.write(settings)
            draft.rename(folder)
    return Engine.open(folder)


if __name__ == "__main__":
    main()
