"""Streams text into segments."""

import shutil
from array import array
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np

from clirsearch.kinds.language import Language
from clirsearch.kinds.places import ranges
from clirsearch.statistics.gathering import WordGatherer, add_times
from clirsearch.statistics.segment import Segment

SEGMENT_TOKENS = 12_000_000  # bounds the memory that counting or merging takes
_BATCH_CHARACTERS = 6_000_000  # read together: in more, more pieces repeat, and they cost memory


class TextCounter:
    """Counts text. With a `folder`, full segments are saved there as they come.

    Sentences wait as the numbers of their pieces, so that each distinct piece is read once."""

    def __init__(
        self, language: Language, folder: Path | None = None, *, with_vocabulary: bool = True
    ) -> None:
        self._with_vocabulary = with_vocabulary
        self._language = language
        self._folder = folder
        self._saved_tokens = 0
        self._reset()

    @property
    def tokens(self) -> int:
        self._read_waiting()
        return self._saved_tokens + len(self._stream)

    def add(self, text: str) -> None:
        for sentence in self._language.sentences(text):
            pieces = self._language.pieces(sentence)
            self._waiting.extend(map(self._pieces.__getitem__, pieces))
            self._sizes.append(len(pieces))
            self._characters += len(sentence)
            if self._characters >= min(_BATCH_CHARACTERS, SEGMENT_TOKENS // 2):
                self._read_waiting()
                if len(self._stream) >= SEGMENT_TOKENS:
                    self.save()

    def segment(self) -> Segment:
        """What has been counted since the last save."""
        self._read_waiting()
        stream, lengths = (np.frombuffer(a, np.uint32) for a in (self._stream, self._lengths))
        terms = list(self._numbers)
        segment = Segment.count(terms, stream, lengths, self._spellings, self._language)  # type: ignore[arg-type]
        return replace(segment, words=self._words.table()) if self._with_vocabulary else segment

    def save(self) -> None:
        """Add a segment to the folder, merged with the last ones while they are of its size."""
        self._read_waiting()
        if not self._stream or not self._folder:
            return
        segment = self.segment()
        self._saved_tokens += len(self._stream)
        self._reset()
        paths = sorted(self._folder.glob("*"))
        while paths:
            last = Segment.load(paths[-1])
            if last.tokens > 4 * segment.tokens or last.tokens + segment.tokens > SEGMENT_TOKENS:
                break
            segment = last.merged(segment)
            shutil.rmtree(paths.pop())
        segment.save(self._folder / f"{len(paths):06}")

    def _read_waiting(self) -> None:
        """Turn the waiting sentences into terms. One without terms is not counted."""
        if not self._waiting:
            return
        waiting = np.frombuffer(self._waiting, np.uint32)
        terms, edges = array("I"), [0]
        for piece, times in zip(self._pieces, np.bincount(waiting).tolist(), strict=True):
            terms.extend(map(self._numbers.__getitem__, self._read(piece, times)))
            edges.append(len(terms))
        starts, ends = np.array(edges[:-1])[waiting], np.array(edges[1:])[waiting]
        self._stream.frombytes(np.frombuffer(terms, np.uint32)[ranges(starts, ends)].tobytes())
        passed = np.concatenate([[0], (ends - starts).cumsum()])[np.cumsum(self._sizes)]
        lengths = np.diff(passed, prepend=0)
        self._lengths.frombytes(lengths[lengths > 0].astype(np.uint32).tobytes())
        self._start_batch()

    def _read(self, piece: str, times: int) -> list[str]:
        """The piece's terms. Its words go to the vocabulary, from the same segmenting."""
        if self._with_vocabulary and not self._language.spaced:
            tokens = self._language.words(piece)
            self._words.add_segmented(piece, tokens, times)
            terms = [token.term for token in tokens]
        else:
            if self._with_vocabulary:
                self._words.add_spaced(piece, times)
            terms = self._language.terms(piece)
        if terms:
            add_times(self._spellings, self._language.spellings(piece), times)
        return terms

    def _start_batch(self) -> None:
        self._pieces: dict[str, int] = defaultdict(count().__next__)
        self._waiting, self._sizes, self._characters = array("I"), array("I"), 0

    def _reset(self) -> None:
        self._start_batch()
        self._words = WordGatherer(self._language)
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._stream, self._lengths = array("I"), array("I")
        self._spellings: Counter[str] = Counter()
