"""A server's memory and open files through many commits, while a client keeps searching.

python benchmarks/commits.py DOCUMENTS QUERIES [--commits N] [--backend NAME]

Each commit replaces a few documents, so the index keeps its size. It reads /proc, so Linux only.
"""

import argparse
import re
import tempfile
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from serving import Reply, ask, milliseconds, report, search, served

from clirsearch import Engine
from clirsearch.reading.documents import read_documents, read_queries

REPLACED, ROWS, QUIET_COMMITS = 3, 10, 5
STEADY_QUERIES = 100  # asked once beforehand, so that caches filling up are not taken for a leak
PAUSE = 2.0  # seconds between a quiet commit and its first reader


def usage(pid: int) -> str:
    process = Path("/proc", str(pid))
    status = dict(re.findall(r"(\w+):\s+(\d+)", (process / "status").read_text()))
    files = len(list((process / "fd").iterdir()))
    stale = (process / "maps").read_text().count("(deleted)")
    return f"{int(status['VmRSS']) / 1024:8.0f}{files:12}{stale:14}{status['Threads']:>9}"


def keep_searching(port: int, targets: Sequence[str], done: threading.Event) -> list[Reply]:
    replies, endless = [], cycle(targets)
    while not done.is_set():
        replies += [each._replace(body=each.body[:200]) for each in ask(port, [next(endless)])]
    return replies


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", metavar="documents")
    parser.add_argument("queries")
    parser.add_argument("--commits", type=int, default=200, metavar="N")
    parser.add_argument("--backend", default="whoosh")
    parser.add_argument("--languages", default="zh,en", help="the documents are in the last")
    parser.add_argument("--documents", type=int, metavar="N", help="use the first N only")
    arguments = parser.parse_args()
    languages = arguments.languages.split(",")
    read = islice(read_documents(arguments.corpus), arguments.documents)
    documents = [replace(each, language=languages[-1]) for each in read]
    targets = [search(query.text, prefix="true") for query in read_queries(arguments.queries)]
    with (
        tempfile.TemporaryDirectory() as folder,
        Engine.create(folder, languages, backend=arguments.backend) as writer,
    ):
        writer.add(documents)
        endless, done = cycle(documents), threading.Event()

        def commit(number: int) -> None:
            writer.add(replace(d, text=f"{d.text} {number}") for d in islice(endless, REPLACED))

        with served(folder) as (port, pid), ThreadPoolExecutor(1) as pool:
            ask(port, steady := targets[:STEADY_QUERIES])
            searching = pool.submit(keep_searching, port, steady, done)
            print("commits      MB  open files  deleted maps  threads")
            try:
                for number in range(1, arguments.commits + 1):
                    commit(number)
                    if number % max(arguments.commits // ROWS, 1) == 0:
                        print(f"{number:7}{usage(pid)}", flush=True)
            finally:
                done.set()
            print(f"{len(milliseconds(searching.result()))} searches, and none failed")
            firsts, nexts = [], []
            for number in range(QUIET_COMMITS):
                commit(-number)
                time.sleep(PAUSE)
                first, *others = milliseconds(ask(port, targets[::-1][number::QUIET_COMMITS][:6]))
                firsts.append(first)
                nexts += others
            report(
                "the first search after a commit / the next", median(firsts), median(nexts), "ms"
            )


if __name__ == "__main__":
    main()
