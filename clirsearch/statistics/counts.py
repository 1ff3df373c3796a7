"""Counts as plugins see them: the sum over the segments of a corpus."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from clirsearch.kinds.language import Language
from clirsearch.statistics.segment import Numbers, Segment, bigram_keys, term_keys
from clirsearch.statistics.spellings import Spellings
from clirsearch.statistics.vocabulary import Vocabulary

ADDED, REMOVED = "added", "removed"


class Counts:
    """Counts over the terms that `Language.terms` gives.

    Deleted text is kept as segments that subtract, so no change recounts the rest."""

    def __init__(self, segments: Sequence[tuple[int, Segment]] = ()) -> None:
        self._segments = list(segments)
        self.sentences = sum(sign * segment.sentences for sign, segment in segments)
        self.tokens = sum(sign * segment.tokens for sign, segment in segments)
        self.removed_tokens = sum(segment.tokens for sign, segment in segments if sign < 0)

    @classmethod
    def load(cls, folder: Path) -> "Counts":
        return cls(
            [
                (sign, Segment.load(path))
                for sign, name in ((1, ADDED), (-1, REMOVED))
                for path in sorted((folder / name).glob("*"))
            ]
        )

    def __add__(self, other: "Counts") -> "Counts":
        return Counts([*self._segments, *other._segments])

    def frequency(self, terms: Sequence[str]) -> Numbers:
        """How often each term occurs."""
        keys, total = term_keys(terms), np.zeros(len(terms), np.int64)
        for sign, segment in self._segments:
            total += sign * segment.frequency(keys)
        return total

    def bigram_frequency(self, left: Sequence[str], right: Sequence[str]) -> Numbers:
        """How often each term of `left` stands just before the matching term of `right`."""
        keys, total = bigram_keys(term_keys(left), term_keys(right)), np.zeros(len(left), np.int64)
        for sign, segment in self._segments:
            total += sign * segment.bigram_frequency(keys)
        return total

    def cooccurrence(self, terms: Sequence[str]) -> Numbers:
        """A matrix of the sentences that hold both terms; on its diagonal, the one term."""
        total = np.zeros((len(terms), len(terms)), np.int64)
        for sign, segment in self._segments if terms else ():
            total += sign * segment.cooccurrence(term_keys(terms))
        return total

    @cached_property
    def vocabulary(self) -> Vocabulary:
        """The words as they are written, in any script."""
        return Vocabulary([(sign, segment.word_table()) for sign, segment in self._segments])

    def searchable_spellings(self, language: Language) -> Spellings:
        """The `spellings`, to search by prefix or by sound without reading them all.

        Args:
            language: The one that was counted.
        """
        return Spellings([(sign, each.spelling_table(language)) for sign, each in self._segments])

    @cached_property
    def spellings(self) -> dict[str, int]:
        """The counts of `Language.spellings`, in alphabetical order. It reads every word."""
        total: Counter[str] = Counter()
        for sign, segment in self._segments:
            (total.update if sign > 0 else total.subtract)(segment.spellings())
        return {word: total[word] for word in sorted(total) if total[word] > 0}


@dataclass(frozen=True)
class Statistics:
    """One language's counts: of the indexed documents, and of the text given to `train`."""

    collection: Counts = field(default_factory=Counts)
    background: Counts = field(default_factory=Counts)

    @cached_property
    def combined(self) -> Counts:
        return self.collection + self.background
