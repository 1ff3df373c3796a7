import os
import shutil
import subprocess
import sys

import pytest

from helpers import ROOT, write_jsonl


@pytest.fixture
def fit(tmp_path):
    """Runs the script on a copy of the package, whose weights it may rewrite."""
    shutil.copytree(ROOT / "clirsearch", tmp_path / "clirsearch")
    folder = tmp_path / "data" / "tiny"
    folder.mkdir(parents=True)
    # The decoy repeats a less likely translation, and wins only if all count alike.
    documents = {"wanted": "bank red green", "decoy": "shore shore red"}
    write_jsonl(folder / "corpus.en.jsonl", [{"_id": k, "text": v} for k, v in documents.items()])
    write_jsonl(folder / "queries.zh.jsonl", [{"_id": str(n), "text": "岸"} for n in range(8)])
    (folder / "qrels.txt").write_text("".join(f"{n} 0 wanted 1\n" for n in range(8)))

    def run(*args):
        script = ROOT / "tools" / "fit_weights.py"
        return subprocess.run(
            [sys.executable, script, "data", "--work", "work", "--limit", "2", *args],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": str(tmp_path)},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )

    return run


@pytest.mark.slow
def test_a_better_value_is_found_and_written(fit, tmp_path):
    path = tmp_path / "clirsearch" / "kinds" / "weights.py"
    path.write_text(path.read_text("utf-8").replace("FLATTENING = ", "FLATTENING = 0.0  # was "))
    before = path.read_text("utf-8")

    fitted = fit("--set", "tiny:zh-en", "ALTERNATIVE_FLATTENING=2", "--write")
    assert "tiny:zh-en 0.6309 1.0000" in " ".join(fitted.stdout.split()), fitted.stderr
    assert path.read_text("utf-8") == before.replace("FLATTENING = 0.0", "FLATTENING = 2.0")

    built = {each: each.stat().st_ino for each in (tmp_path / "work").iterdir()}
    reported = fit("--set", "tiny:zh-en")
    assert "fitting held-out tiny:zh-en 1.0000 1.0000" in " ".join(reported.stdout.split())
    assert {each: each.stat().st_ino for each in (tmp_path / "work").iterdir()} == built


def test_mistakes_are_explained(fit):
    assert "is not one of" in fit("--set", "tiny:zh-en", "NO_SUCH_WEIGHT").stderr
    assert "has no queries.de.jsonl" in fit("--set", "tiny:de-en").stderr
