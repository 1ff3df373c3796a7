"""Picks the words for a vocabulary out of text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from clirsearch.kinds.language import Language, Token
from clirsearch.statistics.vocabulary import Filed, WordTable
from clirsearch.text.editing import Edited
from clirsearch.text.folding import folded, repairs
from clirsearch.text.scripts import RUN, UNSPACED_CLASS, has_unspaced, word_pattern
from clirsearch.text.spelling import LINKED_WORDS, joined

_LONGEST_WORD = 40  # characters; longer strings are hashes and the like
_LONGEST_QUOTED_RUN = 8  # characters; a longer run amid spaced words is a sentence
_SPACED_CHUNK = re.compile(rf"[^\s，。、{UNSPACED_CLASS[1:]}+")
_LONE_WORD = re.compile(r"""[("\[<]*+([A-Za-z]++)[.,;:!?)"\]>]*+""")
_KANJI = re.compile("[\u3400-\u9fff々]+")
_JAPANESE_RUN = re.compile(
    "[ァ-ヺー]{2,}|(?<![\u3400-\u9fff])[\u3400-\u9fff々]{2,6}+(?![\u3400-\u9fff])"
)


class WordGatherer:
    """Counts what stands between spaces, so that each distinct chunk is taken apart only once."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._chunks: Counter[str] = Counter()
        self._segmented: Counter[str] = Counter()

    def add_spaced(self, sentence: str, times: int) -> None:
        add_times(self._chunks, sentence.split(), times)

    def add_segmented(self, sentence: str, tokens: Sequence[Token], times: int) -> None:
        add_times(self._chunks, _SPACED_CHUNK.findall(sentence), times)
        words = [sentence[start:end] for _, start, end, _ in tokens]
        add_times(self._segmented, words, times)
        if "Katakana" in self._language.scripts:
            # Japanese is cut into short units: 図書館 is 図書 and 館.
            pairs = (sentence[left.start : right.end] for left, right in pairwise(tokens))
            longer = {*filter(_KANJI.fullmatch, pairs), *_JAPANESE_RUN.findall(sentence)}
            add_times(self._segmented, longer.difference(words), times)

    def table(self) -> WordTable:
        words = Counter({w: count for w, count in self._segmented.items() if has_unspaced(w)})
        for chunk, count in self._chunks.items():
            lone = _LONE_WORD.fullmatch(chunk)
            add_times(words, lone.groups() if lone else _words(chunk), count)
        counts: dict[Filed, int] = {
            (key, word): count
            for word, count in words.items()
            if len(word) <= _LONGEST_WORD
            for key in (word_key(word, self._language), self._language.reading(word))
            if key
        }
        return WordTable.of(counts)


def word_key(word: str, language: Language) -> str:
    """What a vocabulary files `word` under. KD-4410 and KD4410 have one key."""
    if has_unspaced(word):
        return folded(word if language.spaced else language.normalize(word))
    return folded(joined(word) if is_code(word) else word)


def is_code(word: str) -> bool:
    return not word.isalpha() and any(map(str.isdigit, word)) and any(map(str.isalpha, word))


def add_times(counts: Counter[str], words: Iterable[str], times: int) -> None:
    for word in words:
        counts[word] = counts.get(word, 0) + times


def _words(chunk: str) -> Iterator[str]:
    if not chunk.isascii():
        chunk = Edited(chunk, repairs(chunk)).text
    for run in (word_pattern(chunk) if chunk.isascii() else RUN).finditer(chunk):
        if len(run[0]) <= _LONGEST_QUOTED_RUN if run.lastindex else any(map(str.isalpha, run[0])):
            yield run[0].removesuffix("'s").removesuffix("’s")
    if is_code(chunk):
        yield from filter(is_code, (found[0] for found in LINKED_WORDS.finditer(chunk)))
