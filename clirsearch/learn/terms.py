"""Finds terms in a text: words, nouns, noun phrases or n-grams."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from clirsearch.errors import ConfigError, unknown
from clirsearch.kinds.measures import Sparse
from clirsearch.learn.pairs import Indexes
from clirsearch.learn.text import Hashes, Text
from clirsearch.progress import track

UNITS = ("words", "nouns", "noun-phrases", "ngrams")
MOST_WORDS = 5  # of a term that is found in the text: more find longer ones, and take longer
_MOST_ASKED_WORDS = 12  # of a term that the user lists
_SPELLINGS_SEEN = 25  # occurrences that are read to choose how a term is written
Spans = tuple[Indexes, Indexes, Hashes]
"""Each occurrence's first word, its number of words and its hash."""


class Terms:
    """Numbered terms and their occurrences, which are in the order of the terms."""

    def __init__(self, text: Text, spans: Spans, least: int = 1) -> None:
        self.text = text
        firsts, sizes, hashes = spans
        order = np.lexsort((firsts, hashes))
        self.hashes, self.counts = np.unique(hashes[order], return_counts=True)
        order = order[np.repeat(self.counts >= least, self.counts)]
        self.hashes, self.counts = (
            each[self.counts >= least] for each in (self.hashes, self.counts)
        )
        self.firsts, self.sizes = firsts[order], sizes[order]
        self.numbers = np.repeat(np.arange(len(self.counts)), self.counts)
        self.offsets = np.concatenate([[0], np.cumsum(self.counts)])

    def __len__(self) -> int:
        return len(self.counts)

    @classmethod
    def found(cls, text: Text, unit: str, least: int = 1) -> "Terms":
        """The terms that occur at least `least` times."""
        if unit not in UNITS:
            raise ConfigError(unknown("kind of term", unit, UNITS))
        if unit == "words":
            return cls(text, hashed(text, np.arange(len(text)), np.ones(len(text), np.intp)), least)
        if unit == "ngrams" or not text.language.has_tagger:
            return cls(text, _joined(_ngrams(text, 1 if unit == "nouns" else MOST_WORDS, least)))
        matches = re.finditer("n" if unit == "nouns" else "(?:a-)*n(?:-n)*", _tags(text))
        spans = np.array([match.span() for match in matches], np.intp).reshape(-1, 2) // 2
        return cls(text, hashed(text, spans[:, 0], spans[:, 1] - spans[:, 0] + 1), least)

    @classmethod
    def asked(cls, text: Text, terms: Sequence[str]) -> "Terms":
        """The occurrences of `terms`, wherever they stand."""
        wanted = np.array(list(map(text.hash_of, terms)), np.uint64)
        language = text.language
        longest = max((len(language.split(t) if language.spaced else t) for t in terms), default=1)
        spans, room = [], text.offsets[text.passage + 1] - np.arange(len(text))
        for size in range(1, min(max(longest, 1), _MOST_ASKED_WORDS) + 1):
            firsts = np.flatnonzero(room >= size)
            hashes = text.hashes(firsts, size)
            kept = np.isin(hashes, wanted)
            spans.append((firsts[kept], np.full(kept.sum(), size), hashes[kept]))
        return cls(text, _joined(iter(spans)))

    def number(self, term: str) -> int | None:
        wanted = np.uint64(self.text.hash_of(term))
        number = int(self.hashes.searchsorted(wanted))
        return number if number < len(self) and self.hashes[number] == wanted else None

    def listed(self, asked: Sequence[str] | None) -> list[tuple[str, int]]:
        """The asked terms that occur, or else all from the commonest on, with their numbers."""
        if asked is None:
            return [(self.spelling(n), n) for n in np.argsort(-self.counts, kind="stable").tolist()]
        return [(term, n) for term in asked if (n := self.number(term)) is not None]

    def spelling(self, number: int) -> str:
        some = slice(self.offsets[number], self.offsets[number + 1])
        return usual_spelling(self.text, self.firsts[some], self.sizes[some])

    @cached_property
    def passages(self) -> Indexes:
        """Where each occurrence is."""
        return self.text.passage[self.firsts].astype(np.intp)

    @cached_property
    def presence(self) -> Sparse:
        """Terms by passages: 1 where the passage has the term."""
        ones, shape = np.ones(len(self.firsts), np.float32), (len(self), len(self.text.passages))
        return sparse.csr_array((ones, (self.numbers, self.passages)), shape).sign()


def usual_spelling(text: Text, firsts: Indexes, sizes: Indexes) -> str:
    """The commonest way that the occurrences are written, but not with a capital of a heading."""
    step = len(firsts) // _SPELLINGS_SEEN + 1
    seen = Counter(map(text.written, firsts[::step].tolist(), sizes[::step].tolist()))
    usual = seen.most_common(1)[0][0]
    return usual.lower() if usual.lower() in seen and not text.language.capitalises_nouns else usual


def hashed(text: Text, firsts: Indexes, sizes: Indexes) -> Spans:
    hashes = np.zeros(len(firsts), np.uint64)
    for size in np.unique(sizes).tolist():
        hashes[sizes == size] = text.hashes(firsts[sizes == size], size)
    return firsts, sizes, hashes


def _ngrams(text: Text, longest: int, least: int) -> Iterator[Spans]:
    """Runs of words that neither start nor end with a function word."""
    firsts = np.flatnonzero(text.is_content)
    for size in range(1, longest + 1):
        firsts = firsts[text.room[firsts] >= size]
        hashes = text.hashes(firsts, size)
        _, number, counts = np.unique(hashes, return_inverse=True, return_counts=True)
        firsts, hashes = (each[counts[number] >= least] for each in (firsts, hashes))
        whole = text.is_content[firsts + size - 1]
        yield firsts[whole], np.full(whole.sum(), size), hashes[whole]


def _joined(parts: Iterator[Spans]) -> Spans:
    firsts, sizes, hashes = zip(*parts, strict=True)
    return np.concatenate(firsts), np.concatenate(sizes), np.concatenate(hashes)


def _tags(text: Text) -> str:
    """Two characters a word: its tag, then "-" unless punctuation follows."""
    tags = np.full(2 * len(text), ord(" "), np.uint8)
    tags[1::2][text.room > 1] = ord("-")
    for number, passage in enumerate(track(text.passages, f"Tagging {text.language.name}")):
        base = text.offsets[number]
        starts = text.starts[base : text.offsets[number + 1]]
        for start, end, tag in text.language.tags(passage):
            first, last = base + starts.searchsorted((start, end))
            tags[2 * first : 2 * last : 2] = ord(tag[0])
    return tags.tobytes().decode()
