"""`clirsearch serve` on loopback, as ratios within one run. No ordinary query is asked twice.

python benchmarks/serving.py INDEX QUERIES SLOW_QUERY_FILE [--queries N] [--workers N]
"""

import argparse
import re
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from statistics import median, quantiles
from typing import NamedTuple
from urllib.parse import urlencode

from clirsearch.reading.documents import read_queries

CLIENTS, SLOW_CLIENTS, BESIDE = 16, 4, 5
HEALTH = "/healthz"


class Reply(NamedTuple):
    seconds: float
    status: int
    body: bytes


@contextmanager
def served(index: str, workers: int = 1) -> Iterator[tuple[int, int]]:
    """The server's port and process id."""
    command = ["clirsearch", "serve", "--index", index, "--port", "0", "--workers", str(workers)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr
            for line in server.stderr:
                if found := re.search(r"Serving on .*:(\d+)/", line):
                    break
                print(line, end="")
            else:
                raise SystemExit("the server did not start")
            threading.Thread(target=server.stderr.read, daemon=True).start()
            yield int(found[1]), server.pid
        finally:
            server.terminate()


def search(query: str, **more: object) -> str:
    return f"/api/search?{urlencode({'q': query, **more})}"


def ask(port: int, targets: Sequence[str]) -> list[Reply]:
    replies = []
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        for target in targets:
            start = time.perf_counter()
            connection.request("GET", target)
            reply = connection.getresponse()
            body = reply.read()
            replies.append(Reply(time.perf_counter() - start, reply.status, body))
    return replies


def milliseconds(replies: Sequence[Reply]) -> list[float]:
    if failed := [each for each in replies if each.status != 200]:
        raise SystemExit(f"{len(failed)} requests failed, the first with {failed[0].body!r}")
    return [1000 * each.seconds for each in replies]


def report(what: str, figure: float, against: float, unit: str) -> None:
    print(f"{what:46}{figure:8.1f} / {against:6.1f} {unit:10} = {figure / against:.2f}", flush=True)


def one_client(port: int, targets: Sequence[str]) -> float:
    """Searches take turns with /healthz, so that both meet the same machine."""
    ask(port, [HEALTH] * 20)
    times = milliseconds(ask(port, [each for target in targets for each in (target, HEALTH)]))
    alone = median(times[::2])
    report("the first search / the median", times[0], alone, "ms")
    report("a search with snippets and prefix / healthz", alone, median(times[1::2]), "ms")
    return alone


def beside_slow(port: int, targets: Sequence[str], slow: str, alone: float) -> None:
    """Each slow client asks again until the ordinary searches are over."""
    done = threading.Event()

    def keep_asking() -> list[Reply]:
        replies: list[Reply] = []
        while not (replies and done.is_set()):
            replies += ask(port, [search(slow, k=100, explain="true")])
        return replies

    with ThreadPoolExecutor(SLOW_CLIENTS) as pool:
        asking = [pool.submit(keep_asking) for _ in range(SLOW_CLIENTS)]
        try:
            time.sleep(0.05)
            slowest = max(milliseconds(ask(port, targets)))
        finally:
            done.set()
    milliseconds([reply for each in asking for reply in each.result()])
    report("the slowest beside slow ones / the median", slowest, alone, "ms")


def together(port: int, targets: Sequence[str]) -> tuple[float, list[Reply]]:
    """Requests a second, and the replies in the targets' order."""
    with ThreadPoolExecutor(CLIENTS) as pool:
        start = time.perf_counter()
        shares = list(pool.map(lambda n: ask(port, targets[n::CLIENTS]), range(CLIENTS)))
        rate = len(targets) / (time.perf_counter() - start)
    return rate, [shares[n % CLIENTS][n // CLIENTS] for n in range(len(targets))]


def many_clients(port: int, targets: Sequence[str]) -> None:
    for _ in range(10):  # until every worker has started
        together(port, [HEALTH] * CLIENTS * 10)
    rate, replies = together(port, targets)
    health, _ = together(port, [HEALTH] * len(targets) * 4)
    report(f"{CLIENTS} clients' searches / healthz", rate, health, "a second")
    pairs = zip(replies, ask(port, targets), strict=True)
    print(f"p95 {quantiles(milliseconds(replies), n=20)[-1]:.0f} ms;", end=" ")
    print(f"answers that differ from one client's: {sum(a.body != b.body for a, b in pairs)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("index")
    parser.add_argument("path", metavar="queries")
    parser.add_argument("slow", type=Path, help="a file that holds one costly query")
    parser.add_argument("--queries", type=int, metavar="N", help="use the first N only")
    parser.add_argument("--workers", type=int, default=2, metavar="N")
    arguments = parser.parse_args()
    texts = list(dict.fromkeys(query.text for query in read_queries(arguments.path)))
    targets = [search(text, prefix="true") for text in texts[: arguments.queries]]
    if len(targets) < 2 * BESIDE:
        parser.error(f"it takes at least {2 * BESIDE} distinct queries")
    with served(arguments.index) as (port, _):
        alone = one_client(port, targets[BESIDE:])
        beside_slow(port, targets[:BESIDE], arguments.slow.read_text("utf-8").strip(), alone)
    with served(arguments.index, arguments.workers) as (port, _):
        many_clients(port, targets)


if __name__ == "__main__":
    main()
