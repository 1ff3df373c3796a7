"""Streams text into segments."""

import shutil
from array import array
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np

from clirsearch.kinds.language import Language
from clirsearch.statistics.gathering import WordGatherer
from clirsearch.statistics.segment import Segment

SEGMENT_TOKENS = 12_000_000  # bounds the memory that counting or merging takes


class TextCounter:
    """Counts text. With a `folder`, full segments are saved there as they come."""

    def __init__(
        self, language: Language, folder: Path | None = None, *, with_vocabulary: bool = True
    ) -> None:
        self._with_vocabulary = with_vocabulary
        self._language = language
        self._folder = folder
        self.tokens = 0
        self._reset()

    def add(self, text: str) -> None:
        for sentence in self._language.sentences(text):
            if terms := self._read(sentence):
                self._stream.extend(map(self._numbers.__getitem__, terms))
                self._lengths.append(len(terms))
                self._spellings.update(self._language.spellings(sentence))
                self.tokens += len(terms)
            if len(self._stream) >= SEGMENT_TOKENS:
                self.save()

    def segment(self) -> Segment:
        """What has been counted since the last save."""
        stream, lengths = (np.frombuffer(a, np.uint32) for a in (self._stream, self._lengths))
        segment = Segment.count(list(self._numbers), stream, lengths, self._spellings)  # type: ignore[arg-type]
        return replace(segment, words=self._words.table()) if self._with_vocabulary else segment

    def save(self) -> None:
        """Add a segment to the folder, merged with the last ones while they are of its size."""
        if not self._stream or not self._folder:
            return
        segment = self.segment()
        self._reset()
        paths = sorted(self._folder.glob("*"))
        while paths:
            last = Segment.load(paths[-1])
            if last.tokens > 4 * segment.tokens or last.tokens + segment.tokens > SEGMENT_TOKENS:
                break
            segment = last.merged(segment)
            shutil.rmtree(paths.pop())
        segment.save(self._folder / f"{len(paths):06}")

    def _read(self, sentence: str) -> list[str]:
        """The sentence's terms. Its words go to the vocabulary, from the same segmenting."""
        if not self._with_vocabulary:
            return self._language.terms(sentence)
        if self._language.spaced:
            self._words.add_spaced(sentence)
            return self._language.terms(sentence)
        tokens = self._language.words(sentence)
        self._words.add_segmented(sentence, tokens)
        return [token.term for token in tokens]

    def _reset(self) -> None:
        self._words = WordGatherer(self._language)
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._stream, self._lengths = array("I"), array("I")
        self._spellings: Counter[str] = Counter()
