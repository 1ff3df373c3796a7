"""The counts of one stretch of text, as arrays in one memory-mapped file.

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

from clirsearch.files.arrays import load_arrays, save_arrays
from clirsearch.kinds.language import Language
from clirsearch.statistics.spellings import SpellingTable
from clirsearch.statistics.vocabulary import WordTable, narrowed
from clirsearch.text.folding import folded

Keys = NDArray[np.uint64]
Numbers = NDArray[np.int64]
_ARRAYS = ("terms", "counts", "offsets", "postings", "bigrams", "bigram_counts")
_FILE = "counts.arrays"
_MANY = 255  # a bigram's count is stored in a byte, and the few from here up apart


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
    counts: NDArray[np.integer]
    offsets: NDArray[np.integer]
    """Where each term's sentence numbers start in `postings`."""
    postings: NDArray[np.unsignedinteger]
    bigrams: Keys
    """Sorted."""
    bigram_counts: NDArray[np.unsignedinteger]
    spelled: SpellingTable | NDArray[np.uint8]
    """In format 1, and in what is merged with it, the counts as JSON."""
    words: WordTable | None = None
    """None in format 1, and for text that is not the collection's."""
    common_bigrams: tuple[Keys, NDArray[np.unsignedinteger]] | None = None
    """The keys and true counts of those for which `bigram_counts` says `_MANY`."""

    @classmethod
    def load(cls, folder: Path) -> "Segment":
        if (folder / "sizes.json").exists():
            return cls._load_format_1(folder)
        arrays = load_arrays(folder / _FILE)
        sentences, tokens = arrays["sizes"].tolist()
        return cls(
            sentences,
            tokens,
            **{name: arrays[name] for name in _ARRAYS},
            spelled=SpellingTable.from_arrays(arrays) or arrays["spellings_json"],
            words=WordTable.from_arrays(arrays, "words"),
            common_bigrams=(arrays["common_bigrams"], arrays["common_bigram_counts"]),
        )

    @classmethod
    def _load_format_1(cls, folder: Path) -> "Segment":
        def array(name: str) -> NDArray[Any]:
            return np.asarray(np.load(folder / f"{name}.npy", mmap_mode="r", allow_pickle=False))

        sizes = json.loads((folder / "sizes.json").read_bytes())
        arrays: dict[str, Any] = {name: array(name) for name in _ARRAYS}
        return cls(**sizes, **arrays, spelled=array("spellings_json"))

    def save(self, folder: Path) -> None:
        spelled, counts = self.spelled, self._whole_bigram_counts()
        arrays = {
            "sizes": np.array([self.sentences, self.tokens], np.int64),
            "terms": self.terms,
            **{name: narrowed(getattr(self, name)) for name in ("counts", "offsets", "postings")},
            "bigrams": self.bigrams,
            "bigram_counts": np.minimum(counts, _MANY).astype(np.uint8),
            "common_bigrams": self.bigrams[counts >= _MANY],
            "common_bigram_counts": counts[counts >= _MANY],
            **(
                spelled.arrays()
                if isinstance(spelled, SpellingTable)
                else {"spellings_json": spelled}
            ),
            **(self.words.arrays("words") if self.words else {}),
        }
        folder.mkdir(parents=True)
        save_arrays(folder / _FILE, arrays)

    @classmethod
    def count(
        cls,
        vocabulary: Sequence[str],
        stream: Numbers,
        lengths: Numbers,
        spellings: Counter[str],
        language: Language | None = None,
    ) -> "Segment":
        """From text as indexes into `vocabulary`, and the length of each sentence.

        Without the `language`, each process that searches must file the spellings itself."""
        keys = np.fromiter(map(term_key.__wrapped__, vocabulary), np.uint64, len(vocabulary))
        terms, rank = np.unique(keys, return_inverse=True)
        sentence = np.repeat(np.arange(len(lengths), dtype=np.uint32), lengths)
        pairs = bigram_keys(keys[stream[:-1]], keys[stream[1:]])[sentence[:-1] == sentence[1:]]
        bigrams, bigram_counts = _tally(pairs)
        del pairs
        rows = rank[stream]
        counts = np.bincount(rows, minlength=len(terms))
        inverted = _invert(rows, sentence, len(terms))
        packed = SpellingTable.of(spellings, language) if language else _pack(spellings)
        return cls(
            len(lengths), len(stream), terms, counts, *inverted, bigrams, bigram_counts, packed
        )

    def merged(self, other: "Segment") -> "Segment":
        terms, rank = np.unique(np.concatenate([self.terms, other.terms]), return_inverse=True)
        counts = np.bincount(rank, np.concatenate([self.counts, other.counts])).astype(np.int64)
        rows = np.repeat(rank, np.concatenate([np.diff(self.offsets), np.diff(other.offsets)]))
        sentence = np.concatenate(
            [self.postings, other.postings.astype(np.uint32) + self.sentences]
        )
        bigrams, rank = np.unique(
            np.concatenate([self.bigrams, other.bigrams]), return_inverse=True
        )
        bigram_counts = np.bincount(
            rank, np.concatenate([self._whole_bigram_counts(), other._whole_bigram_counts()])
        )
        spelled: SpellingTable | NDArray[np.uint8]
        if isinstance(self.spelled, SpellingTable) and isinstance(other.spelled, SpellingTable):
            spelled = self.spelled.merged(other.spelled)
        else:
            spelled = _pack(self.spellings() + other.spellings())
        return Segment(
            self.sentences + other.sentences,
            self.tokens + other.tokens,
            terms,
            counts,
            *_invert(rows, sentence, len(terms)),
            bigrams,
            bigram_counts.astype(np.uint32),
            spelled,
            self.word_table().merged(other.word_table()) if self.words or other.words else None,
        )

    def word_table(self) -> WordTable:
        """The spellings stand in where the words were not gathered."""
        return self.words or WordTable.of(
            {(folded(word), word): count for word, count in self.spellings().items()}
        )

    def spellings(self) -> Counter[str]:
        if isinstance(self.spelled, SpellingTable):
            return Counter({word: count for (_, word), count in self.spelled.words.starting("")})
        return Counter(json.loads(self.spelled.tobytes()))

    def spelling_table(self, language: Language) -> SpellingTable:
        if isinstance(self.spelled, SpellingTable):
            return self.spelled
        return SpellingTable.of(self.spellings(), language)

    def frequency(self, keys: Keys) -> Numbers:
        return _look_up(self.terms, self.counts, keys)

    def bigram_frequency(self, keys: Keys) -> Numbers:
        counts = _look_up(self.bigrams, self.bigram_counts, keys)
        if self.common_bigrams and counts.max(initial=0) == _MANY:
            return np.maximum(counts, _look_up(*self.common_bigrams, keys))
        return counts

    def _whole_bigram_counts(self) -> NDArray[np.uint32]:
        counts = self.bigram_counts.astype(np.uint32)
        if self.common_bigrams:
            counts[counts == _MANY] = self.common_bigrams[1]
        return counts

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
