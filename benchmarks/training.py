"""Time and peak memory of `clirsearch train`.

python benchmarks/training.py CORPUS LANGUAGE
"""

import resource
import subprocess
import sys
import tempfile
import time


def main(corpus: str, language: str) -> None:
    with tempfile.TemporaryDirectory() as index:
        subprocess.run(["clirsearch", "init", index, "--languages", language], check=True)
        start = time.perf_counter()
        train = ["clirsearch", "train", corpus, "--index", index, "--lang", language]
        subprocess.run(train, check=True)
        seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"{seconds:.0f} s, {peak:.0f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
