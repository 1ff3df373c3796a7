"""Keeps another learner's results in an index, beside what its documents teach."""

import math
from collections.abc import Iterable
from pathlib import Path

from clirsearch.errors import InputError
from clirsearch.kinds.language import Language
from clirsearch.learn.collection.store import changing
from clirsearch.lexicon.table import Row, table_term

_OCCURRENCES = 3.0  # that a score of 1 counts as: more let a learner outweigh the dictionaries
Scored = tuple[str, str, float]


def checked(pairs: Iterable[Scored]) -> list[Scored]:
    """Those that say something. Scores above 1 are scaled down, a source's together."""
    kept, best = [], dict[str, float]()
    for source, target, score in pairs:
        if not (math.isfinite(score) and score >= 0):
            raise InputError(f"{source!r} has the score {score}; it must be 0 or more")
        if score and source.strip() and target.strip():
            kept.append((source, target, score))
            best[source] = max(best.get(source, 1.0), score)
    return [(near.strip(), far.strip(), score / best[near]) for near, far, score in kept]


def keep(data: Path, pairs: Iterable[Scored], near: Language, far: Language, name: str) -> None:
    """Replace the rows of the learner `name` by `pairs`, in both directions."""
    rows = (
        (
            source.name,
            target.name,
            Row(table_term(text, source), source.normalize(text), other, score * _OCCURRENCES),
        )
        for left, right, score in pairs
        for source, target, text, other in ((near, far, left, right), (far, near, right, left))
    )
    with changing(data) as store:
        store.replace_words(name, (each for each in rows if each[2].term))
