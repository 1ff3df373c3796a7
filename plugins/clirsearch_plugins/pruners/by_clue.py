"""The pruners of Fung, Liu and Cheung (1999), section 2.3.

They read the matrix of the paper's Table 1: a row for each context word, a column for each
candidate. A row that scores all alike is no evidence. Every remaining tie, and a word
with no evidence at all, goes to the candidate that the dictionary lists first."""

from collections import Counter
from typing import NamedTuple

from clirsearch.plugin import Clue, Pruner, Word


class _Row(NamedTuple):
    clue: Clue
    winner: int
    best: float
    second: float


def _rows(word: Word) -> list[_Row]:
    """The rows that favour a candidate, nearest first and left before right."""
    rows = []
    for number, clue in enumerate(word.clues):
        scores = [candidate.scores[number] for candidate in word.candidates]
        best, second, *_ = sorted([*scores, min(scores)], reverse=True)
        if best > min(scores):
            rows.append(_Row(clue, scores.index(best), best, second))
    return sorted(rows, key=lambda row: (abs(row.clue.distance), row.clue.distance))


def has_evidence(word: Word) -> bool:
    return bool(_rows(word))


def _without_evidence(word: Word) -> Word:
    return word.keeping(word.candidates[:1], "no context word decides, so the dictionary's first")


class Nearest(Pruner):
    """The paper's baseline: the nearest word in the target language decides (equation 2)."""

    name = "nearest"

    def prune(self, word: Word) -> Word:
        least = min((abs(clue.distance) for clue in word.clues), default=0)
        neighbours = [row for row in _rows(word) if abs(row.clue.distance) == least]
        if not neighbours:
            return _without_evidence(word)
        row = max(neighbours, key=lambda row: row.best)
        reason = f"it goes best with the nearest word, “{row.clue.text}”"
        return word.keeping([word.candidates[row.winner]], reason)


class Voting(Pruner):
    """Every context word votes for the candidate that it goes best with (Table 2)."""

    name = "voting"

    def prune(self, word: Word) -> Word:
        votes = Counter(row.winner for row in _rows(word))
        if not votes:
            return _without_evidence(word)
        winner = min(votes, key=lambda column: (-votes[column], column))
        reason = f"it has {votes[winner]} of {votes.total()} votes"
        return word.keeping([word.candidates[winner]], reason)


class OneBest(Pruner):
    """The context word that best tells the top two candidates apart decides (equations 3, 4).

    Where the second score is 0 the ratio has no value. Such a row beats any with a ratio, as the
    limit would, and among such rows the highest score wins."""

    name = "one-best"

    def prune(self, word: Word) -> Word:
        if not (rows := _rows(word)):
            return _without_evidence(word)
        row = max(
            rows, key=lambda r: (False, r.best / r.second) if r.second > 0 else (True, r.best)
        )
        reason = (
            f"“{row.clue.text}” tells the candidates apart best: {row.best:.2f} to {row.second:.2f}"
        )
        return word.keeping([word.candidates[row.winner]], reason)
