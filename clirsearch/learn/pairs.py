"""What is learned, and the file that holds it."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clirsearch.errors import InputError
from clirsearch.files.output import write_text
from clirsearch.files.tables import table_lines
from clirsearch.files.text import InputFile
from clirsearch.kinds.measures import Floats, Sparse

log = logging.getLogger("clirsearch")
Indexes = NDArray[Any]


class LearnedPair(NamedTuple):
    """A term and one of its translations."""

    source: str
    target: str
    score: float
    """Never negative, and higher for a likelier translation."""


def write_pairs(path: str | PathLike[str], pairs: Iterable[tuple[str, str, float]]) -> None:
    """Write `pairs` of source, target and score to `path`, as the table that `dict add` reads.

    Example:
        >>> write_pairs("learned.tsv", [LearnedPair("venster", "window", 0.9)])
    """
    rows = ((source, target, f"{score:.6g}") for source, target, score in pairs)
    write_text(Path(path), "".join(table_lines(rows, "\t")))


def read_terms(file: InputFile) -> list[str]:
    terms = list(dict.fromkeys(line.strip() for _, line in file.lines() if line.strip()))
    if not terms:
        raise InputError(f"{file.path} lists no terms; put one on each line")
    return terms


def best_of(scores: Floats, most: int) -> Indexes:
    """Where the highest scores are, the best first."""
    best = np.argpartition(-scores, most)[:most] if len(scores) > most else np.arange(len(scores))
    return best[np.lexsort((best, -scores[best]))]


def best_in_rows(scores: Sparse, most: int) -> Iterator[list[tuple[int, float]]]:
    """Each row's columns with the highest scores over 0."""
    for row in range(scores.shape[0]):
        entries = slice(*scores.indptr[row : row + 2])
        columns, values = scores.indices[entries], scores.data[entries]
        yield [(int(columns[n]), float(values[n])) for n in best_of(values, most) if values[n] > 0]


def finished(
    pairs: Iterable[LearnedPair], terms: Sequence[str] | None, threshold: float
) -> list[LearnedPair]:
    """The pairs that reach the threshold, and a warning for asked terms that have none."""
    kept = [pair for pair in pairs if pair.score >= threshold]
    found = {pair.source for pair in kept}
    if missing := [term for term in terms or () if term not in found]:
        log.warning("no translation for %d of the terms, such as %r", len(missing), missing[0])
    return kept
