"""Sixteen clients against `clirsearch serve` on loopback, each query asked once.

python benchmarks/serving.py INDEX QUERIES [WORKERS]
"""

import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from statistics import quantiles
from urllib.parse import urlencode

from clirsearch.reading.documents import read_queries

CLIENTS = 16


def ask(port: int, queries: list[str]) -> list[tuple[float, int, bytes]]:
    connection, replies = HTTPConnection("127.0.0.1", port), []
    for query in queries:
        start = time.perf_counter()
        connection.request("GET", f"/api/search?{urlencode({'q': query})}")
        reply = connection.getresponse()
        body = reply.read()
        replies.append((time.perf_counter() - start, reply.status, body))
    return replies


def main(index: str, path: str, workers: str = "2") -> None:
    queries = [query.text for query in read_queries(path)]
    warm_up, queries = queries[::5], [q for n, q in enumerate(queries) if n % 5]
    command = ["clirsearch", "serve", "--index", index, "--port", "0", "--workers", workers]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        assert server.stderr
        port = int(next(m[1] for line in server.stderr if (m := re.search(r":(\d+)/", line))))
        try:
            with ThreadPoolExecutor(CLIENTS) as pool:
                list(pool.map(lambda query: ask(port, [query]), warm_up))
                start = time.perf_counter()
                shares = pool.map(lambda n: ask(port, queries[n::CLIENTS]), range(CLIENTS))
                together = [reply for share in shares for reply in share]
                seconds = time.perf_counter() - start
            alone = ask(port, [q for n in range(CLIENTS) for q in queries[n::CLIENTS]])
        finally:
            server.terminate()
    print(f"requests a second  {len(together) / seconds:.0f}")
    print(f"p95                {1000 * quantiles([t for t, _, _ in together], n=20)[-1]:.0f} ms")
    print(f"errors             {sum(status != 200 for _, status, _ in together)}")
    print(f"other answers      {sum(a[2] != b[2] for a, b in zip(together, alone, strict=True))}")


if __name__ == "__main__":
    main(*sys.argv[1:])
