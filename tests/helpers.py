import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parent.parent
on_opensearch = pytest.mark.xdist_group("opensearch")
on_elasticsearch = pytest.mark.xdist_group("elasticsearch")


class Run(NamedTuple):
    out: str
    err: str

    @property
    def rows(self):
        return [json.loads(line) for line in self.out.splitlines()]


def need(present, fix):
    """Skip where a system part is missing, except in CI, which must have them all."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"a system part is missing: {fix}")


def ids(result):
    return [hit.id for hit in result.hits]


def marks(hit):
    return [hit.snippet[start:end] for start, end in hit.highlights]


def word(result, source, target="en"):
    return next(each for each in result.translations[target].words if each.source == source)


def choices(result, source, target="en"):
    return [candidate.text for candidate in word(result, source, target).candidates]


def write_jsonl(path, records):
    path.write_text("".join(json.dumps(r, ensure_ascii=False) + "\n" for r in records), "utf-8")
    return path
