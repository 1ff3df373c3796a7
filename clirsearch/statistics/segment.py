"""The counts of one stretch of text, as memory-mapped arrays.

Co-occurrence is not stored. Each term lists its sentences and pairs are counted when asked for,
so size grows with the text and never with the square of the vocabulary."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clirsearch.statistics.vocabulary import WordTable
from clirsearch.text.folding import folded

Keys = NDArray[np.uint64]
Numbers = NDArray[np.int64]
_ARRAYS = ("terms", "counts", "offsets", "postings", "bigrams", "bigram_counts")


@lru_cache(maxsize=262_144)
def term_key(term: str) -> int:
    return int.from_bytes(blake2b(term.encode(), digest_size=8).digest(), "little")


def term_keys(terms: Sequence[str]) -> Keys:
    return np.fromiter(map(term_key, terms), np.uint64, len(terms))


def bigram_keys(left: Keys, right: Keys) -> Keys:
    return left * np.uint64(0x9E3779B97F4A7C15) + right


@dataclass(frozen=True)
class Segment:
    sentences: int
    tokens: int
    terms: Keys
    """Sorted."""
    counts: Numbers
    offsets: Numbers
    """Where each term's sentence numbers start in `postings`."""
    postings: NDArray[np.uint32]
    bigrams: Keys
    """Sorted."""
    bigram_counts: NDArray[np.uint32]
    spellings_json: NDArray[np.uint8]
    words: WordTable | None = None
    """None in format 1, and for text that is not the collection's."""

    @classmethod
    def load(cls, folder: Path) -> "Segment":
        def array(name: str) -> NDArray[np.generic]:
            return np.asarray(np.load(folder / f"{name}.npy", mmap_mode="r", allow_pickle=False))

        sizes = json.loads((folder / "sizes.json").read_bytes())
        arrays = {name: array(name) for name in (*_ARRAYS, "spellings_json")}
        return cls(**sizes, **arrays, words=WordTable.load(folder))  # type: ignore[arg-type]

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True)
        for name in (*_ARRAYS, "spellings_json"):
            np.save(folder / f"{name}.npy", getattr(self, name), allow_pickle=False)
        if self.words:
            self.words.save(folder)
        sizes = {"sentences": self.sentences, "tokens": self.tokens}
        (folder / "sizes.json").write_text(json.dumps(sizes), "utf-8")

    @classmethod
    def count(
        cls, vocabulary: Sequence[str], stream: Numbers, lengths: Numbers, spellings: Counter[str]
    ) -> "Segment":
        """From text as indexes into `vocabulary`, and the length of each sentence."""
        keys = np.fromiter(map(term_key.__wrapped__, vocabulary), np.uint64, len(vocabulary))
        terms, rank = np.unique(keys, return_inverse=True)
        sentence = np.repeat(np.arange(len(lengths), dtype=np.uint32), lengths)
        pairs = bigram_keys(keys[stream[:-1]], keys[stream[1:]])[sentence[:-1] == sentence[1:]]
        bigrams, bigram_counts = _tally(pairs)
        del pairs
        rows = rank[stream]
        counts = np.bincount(rows, minlength=len(terms))
        inverted = _invert(rows, sentence, len(terms))
        packed = _pack(spellings)
        return cls(
            len(lengths), len(stream), terms, counts, *inverted, bigrams, bigram_counts, packed
        )

    def merged(self, other: "Segment") -> "Segment":
        terms, rank = np.unique(np.concatenate([self.terms, other.terms]), return_inverse=True)
        counts = np.bincount(rank, np.concatenate([self.counts, other.counts])).astype(np.int64)
        rows = np.repeat(rank, np.concatenate([np.diff(self.offsets), np.diff(other.offsets)]))
        sentence = np.concatenate([self.postings, other.postings + np.uint32(self.sentences)])
        bigrams, rank = np.unique(
            np.concatenate([self.bigrams, other.bigrams]), return_inverse=True
        )
        bigram_counts = np.bincount(rank, np.concatenate([self.bigram_counts, other.bigram_counts]))
        return Segment(
            self.sentences + other.sentences,
            self.tokens + other.tokens,
            terms,
            counts,
            *_invert(rows, sentence, len(terms)),
            bigrams,
            bigram_counts.astype(np.uint32),
            _pack(self.spellings() + other.spellings()),
            self.word_table().merged(other.word_table()) if self.words or other.words else None,
        )

    def word_table(self) -> WordTable:
        """The spellings stand in where the words were not gathered."""
        return self.words or WordTable.of(
            {(folded(word), word): count for word, count in self.spellings().items()}
        )

    def spellings(self) -> Counter[str]:
        return Counter(json.loads(self.spellings_json.tobytes()))

    def frequency(self, keys: Keys) -> Numbers:
        return _look_up(self.terms, self.counts, keys)

    def bigram_frequency(self, keys: Keys) -> Numbers:
        return _look_up(self.bigrams, self.bigram_counts, keys)

    def cooccurrence(self, keys: Keys) -> Numbers:
        """Sentences that hold both terms; on the diagonal, sentences that hold the term."""
        size = len(keys)
        starts = _look_up(self.terms, self.offsets[:-1], keys)
        ends = _look_up(self.terms, self.offsets[1:], keys)
        lists = [self.postings[a:b] for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]
        bits = size.bit_length()
        kind = np.uint32 if self.sentences << bits < 2**32 else np.uint64
        packed: NDArray[Any] = np.concatenate(lists).astype(kind, copy=False)
        packed <<= bits
        packed |= np.repeat(np.arange(size, dtype=kind), ends - starts)
        packed.sort()
        sentence = packed >> bits
        pairs = np.zeros(size * size, np.int64)
        # Once sorted, a sentence's terms are neighbours: pair each with the one `step` further on.
        step, active = 1, np.flatnonzero(sentence[1:] == sentence[:-1])
        mask = (1 << bits) - 1
        while len(active):
            cells = (packed[active] & mask) * size + (packed[active + step] & mask)
            pairs += np.bincount(cells.astype(np.int64), minlength=size * size)
            step += 1
            active = active[: np.searchsorted(active, len(packed) - step)]
            active = active[sentence[active] == sentence[active + step]]
        matrix = pairs.reshape(size, size)
        return np.asarray(matrix + matrix.T + np.diag(ends - starts))


def _look_up(sorted_keys: Keys, values: NDArray[np.integer], keys: Keys) -> Numbers:
    if not len(sorted_keys):
        return np.zeros(keys.shape, np.int64)
    rows = np.minimum(sorted_keys.searchsorted(keys), len(sorted_keys) - 1)
    return np.where(sorted_keys[rows] == keys, values[rows], 0).astype(np.int64)


def _tally(keys: Keys) -> tuple[Keys, NDArray[np.uint32]]:
    """The distinct keys and their counts. Sorts in place, which np.unique would not."""
    keys.sort()
    starts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]])[: len(keys)])
    return keys[starts], np.diff(starts, append=len(keys)).astype(np.uint32)


def _invert(
    rows: Numbers, sentence: NDArray[np.uint32], size: int
) -> tuple[Numbers, NDArray[np.uint32]]:
    cells, _ = _tally(rows.astype(np.uint64) << np.uint64(32) | sentence)
    offsets = cells.searchsorted(np.arange(size + 1, dtype=np.uint64) << np.uint64(32))
    return offsets, cells.astype(np.uint32)


def _pack(spellings: Counter[str]) -> NDArray[np.uint8]:
    return np.frombuffer(json.dumps(spellings, ensure_ascii=False).encode(), np.uint8)
