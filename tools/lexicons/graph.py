"""Evidence from open dictionaries: their own pairs, and the ways through other languages."""

import gzip
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import langcodes
import numpy as np
from scipy import sparse

from clirsearch.hooks.registry import Registry
from clirsearch.plugin import DictionaryFormat, Entry, InputFile, PublishedDictionary
from clirsearch_plugins.dictionaries.dictd import articles
from clirsearch_plugins.dictionaries.glosses import without_notes
from lexicons.cleaning import without_vowel_points
from lexicons.fetching import Package, debian_names, kept
from lexicons.wordnets import Counts, sense_counts, wordnet_counts

Edge = tuple[str, str, float]
_PREFIX = "dict-freedict-"
_SENSE = re.compile(r"\d+\. (.*)")
_LONGEST = 4  # words of a term
_ROUNDS = 2  # each takes one more step through another language
_KEPT = 6  # English words of a node, after each round
_WORDNETS = 0.4  # their say in a pivot's meaning, beside 1 for Wiktionary's


def dictionary_counts(code: str, work: Path) -> Counts:
    """The pairs with English in WikDict's dictionaries, JMdict and CC-CEDICT."""
    counts: Counts = defaultdict(float)
    for (near, far), edges in _dictionaries(work).items():
        for word, other, weight in edges if {near, far} == {code, "en"} else ():
            counts[(word, other) if near == code else (other, word)] += weight
    return counts


def graph_counts(code: str, work: Path) -> Counts:
    """How many ways lead from a word to an English one through other languages."""
    nodes, english, reached = _walked(work)
    rows = [number for number, (language, _) in enumerate(nodes) if language == code]
    own = reached[rows].tocoo()
    cells = zip(own.row.tolist(), own.col.tolist(), own.data.tolist(), strict=True)
    return {(nodes[rows[row]][1], english[column]): value for row, column, value in cells}


@cache
def _walked(work: Path) -> tuple[list[tuple[str, str]], list[str], Any]:
    """Every word, every English word, and the matrix of the ways from the former to the latter."""
    nodes: dict[tuple[str, str], int] = defaultdict(count().__next__)
    english: dict[str, int] = defaultdict(count().__next__)
    steps, meanings = list[tuple[int, int, float]](), list[tuple[int, int, float]]()
    between: dict[tuple[str, str], list[Edge]] = defaultdict(list)
    for (near, far), edges in _dictionaries(work).items():
        if "en" not in (near, far):
            between[near, far] += edges
            between[far, near] += ((other, word, weight) for word, other, weight in edges)
    for (near, far), edges in between.items():
        steps += ((nodes[near, a], nodes[far, b], share) for a, b, share in _shares(edges))
    for code in sorted({near for near, _ in between}):
        for source, say in (
            (dictionary_counts, 1.0),
            (sense_counts, 1.0),
            (wordnet_counts, _WORDNETS),
        ):
            edges = [
                (*pair, n) for pair, n in source(code, work).items() if (code, pair[0]) in nodes
            ]
            meanings += ((nodes[code, a], english[b], say * n) for a, b, n in _shares(edges))
    step, direct = (
        _matrix(steps, len(nodes), len(nodes)),
        _matrix(meanings, len(nodes), len(english)),
    )
    reached = direct * 0
    for _ in range(_ROUNDS):
        reached = _best(step @ _sharpened(_best(2 * direct + reached)))
    return list(nodes), list(english), reached


def _shares(edges: list[Edge]) -> Iterator[Edge]:
    totals: dict[str, float] = defaultdict(float)
    for word, _, weight in edges:
        totals[word] += weight
    return ((word, other, weight / totals[word]) for word, other, weight in edges)


def _matrix(cells: list[tuple[int, int, float]], height: int, width: int) -> Any:
    rows, columns, values = zip(*cells, strict=True)
    return sparse.csr_array((values, (rows, columns)), (height, width))


def _sharpened(matrix: Any) -> Any:
    """Squared, so that the senses that many ways agree on win, and each row scaled to 1."""
    squared = matrix.power(2)
    return sparse.diags_array(1 / np.maximum(squared.sum(axis=1), 1e-12)) @ squared


def _best(matrix: Any) -> Any:
    cells = matrix.tocoo()
    order = np.lexsort((-cells.data, cells.row))
    rows = cells.row[order]
    kept = order[np.arange(len(rows)) - rows.searchsorted(rows) < _KEPT]
    return sparse.csr_array((cells.data[kept], (cells.row[kept], cells.col[kept])), matrix.shape)


@cache
def _dictionaries(work: Path) -> dict[tuple[str, str], list[Edge]]:
    found = {}
    for name in sorted(debian_names(_PREFIX)):
        if edges := kept(work / "edges" / f"{name}.json", lambda: list(_wikdict(name, work))):  # noqa: B023
            near, far = map(langcodes.standardize_tag, name.removeprefix(_PREFIX).split("-"))
            found[near, far] = edges
    found["ja", "en"] = kept(work / "edges" / "edict.json", lambda: _edict(work))
    cedict = Registry().value(PublishedDictionary, "cc-cedict").system_paths[0]
    found["zh", "en"] = kept(work / "edges" / "cedict.json", lambda: _read("cedict", cedict, "zh"))
    return found


def _wikdict(name: str, work: Path) -> Iterator[Edge]:
    """Of FreeDict's dictionaries, only WikDict's are under CC BY-SA; most others are GPL."""
    files = Package("debian", name).files(r"\.(index|dict\.dz)$", work)
    packed, index = (data for _, data in sorted(files.items()))
    if b"Creative Commons Attribution-ShareAlike" not in (text := gzip.decompress(packed))[:600]:
        return
    if b"WikDict" not in text[:600]:
        return
    with TemporaryDirectory() as scratch:
        Path(scratch, "own.dict").write_bytes(text)
        (path := Path(scratch, "own.index")).write_bytes(index)
        for article in articles(InputFile(path)):
            yield from wikdict_edges(article)


def wikdict_edges(article: str) -> Iterator[Edge]:
    """An article is a headword, then each sense's translations with a definition below them."""
    head, *lines = without_vowel_points(article).strip().split("\n")
    word = re.split(" [/<]", head)[0].strip()
    numbered = [found[1] for line in lines if (found := _SENSE.fullmatch(line))]
    is_numbered = bool(lines) and lines[0].startswith("1. ")
    for rank, sense in enumerate(numbered if is_numbered else lines[:1]):
        for place, other in enumerate(without_notes(re.sub(r" \d+\.$", "", sense)).split(", ")):
            if other and max(word.count(" "), other.count(" ")) < _LONGEST:
                yield word, other, round(1 / (1 + rank) / (1 + place / 2), 3)


def _edict(work: Path) -> list[Edge]:
    (data,) = Package("debian", "edict").files(r"/share/edict/edict$", work).values()
    with TemporaryDirectory() as scratch:
        (path := Path(scratch, "edict")).write_bytes(data)
        return _read("edict", path, "ja")


def _read(format: str, path: Path, code: str) -> list[Edge]:
    entries = Registry().create(DictionaryFormat, format).read(InputFile(path), code, "en")
    return [(e.source, e.target, round(e.weight, 3)) for e in entries if isinstance(e, Entry)]
