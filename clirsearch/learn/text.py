"""One language's passages as arrays over their words."""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clirsearch.kinds.language import Language
from clirsearch.learn.pairs import Indexes
from clirsearch.progress import track

Hashes = NDArray[Any]
Mask = NDArray[np.bool_]
_BASE, _MODULUS = 0x9E3779B97F4A7C15, 2**64  # of a polynomial hash that wraps as uint64 does
_INSIDE_A_TERM = frozenset(["", " ", "-", "‐", "‑", "\N{NO-BREAK SPACE}"])


class Text:
    """A run of words is known by a rolling hash of its normalised characters, so a Japanese term
    is the same term however the segmenter has cut it."""

    def __init__(self, passages: Sequence[str], language: Language) -> None:
        self.passages, self.language = passages, language
        numbers: dict[tuple[str, str], int] = defaultdict(count().__next__)
        words, starts, ends, joined, sizes = (array("i") for _ in range(5))
        for passage in track(passages, f"Reading {language.name}"):
            tokens, last = language.words(passage), -1
            sizes.append(len(tokens))
            for term, start, end, _ in tokens:
                words.append(numbers[passage[start:end], term])
                starts.append(start)
                ends.append(end)
                joined.append(last >= 0 and passage[last:start] in _INSIDE_A_TERM)
                last = end
        self.vocabulary = [written for written, _ in numbers]
        self.terms = [term for _, term in numbers]
        """The index term of each word of the vocabulary."""
        self.words, self.starts, self.ends = np.array(words), np.array(starts), np.array(ends)
        self.sizes = np.array(sizes, np.intp)
        self.offsets = np.concatenate([[0], np.cumsum(self.sizes)])
        self.passage = np.repeat(np.arange(len(sizes), dtype=np.int32), self.sizes)
        stretch = np.cumsum(np.array(joined) == 0)
        self.room = (stretch.searchsorted(stretch, "right") - np.arange(len(words))).astype(
            np.int32
        )
        """How many words there are from each to the next punctuation mark."""

    def __len__(self) -> int:
        return len(self.words)

    @cached_property
    def is_content(self) -> Mask:
        """For each word, whether a term may start or end with it."""
        is_stopword, spaced = self.language.is_stopword, self.language.spaced
        content = [
            not (is_stopword(written) or (not spaced and is_stopword(term)) or written.isdigit())
            for written, term in zip(self.vocabulary, self.terms, strict=True)
        ]
        return np.array(content, bool)[self.words]

    def hashes(self, firsts: Indexes, size: int) -> Hashes:
        """Of the `size` words from each of `firsts` on."""
        own, shift = self._word_hashes
        hashes = np.zeros(len(firsts), np.uint64)
        for step in range(size):
            words = self.words[firsts + step]
            hashes = hashes * shift[words] + own[words]
        return hashes

    def hash_of(self, term: str) -> int:
        return _hash("".join(map(self._key, self.language.split(term))))

    def written(self, first: int, size: int) -> str:
        return self.passages[self.passage[first]][self.starts[first] : self.ends[first + size - 1]]

    @cached_property
    def _word_hashes(self) -> tuple[Hashes, Hashes]:
        keys = list(map(self._key, self.vocabulary))
        shifts = [pow(_BASE, len(key), _MODULUS) for key in keys]
        return np.array(list(map(_hash, keys)), np.uint64), np.array(shifts, np.uint64)

    def _key(self, word: str) -> str:
        return self.language.normalize(word) + " " * self.language.spaced


def _hash(key: str) -> int:
    value = 0
    for character in key:
        value = (value * _BASE + ord(character)) % _MODULUS
    return value


def spread(starts: Indexes, sizes: Indexes) -> tuple[Indexes, Indexes]:
    """The ranges from `starts`, one after the other, and which range each number is from."""
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return np.arange(len(owner)) + (starts - np.cumsum(sizes) + sizes)[owner], owner


def batches(costs: Indexes, most: int) -> list[slice]:
    """Consecutive items that together cost about `most`, which bounds memory."""
    batch = (np.cumsum(costs) - costs) // most
    starts = np.flatnonzero(np.diff(batch, prepend=-1)).tolist()
    return list(map(slice, starts, [*starts[1:], len(costs)]))
