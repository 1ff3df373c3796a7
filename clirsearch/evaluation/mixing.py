"""Sentences with some words in another language, and the words that stood there."""

import json
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from clirsearch.engine import Engine
from clirsearch.files.text import InputFile

_FOREIGN_SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.65)  # the range of Fung et al.'s experiment
_WORDS = range(4, 31)  # a shorter sentence has no context, and a longer one is unlike a query


@dataclass(frozen=True)
class MixedSentence:
    """A test case: a sentence with some of its words put in another language."""

    text: str
    originals: tuple[tuple[int, int, str], ...]
    """Each foreign word's start and end in `text`, and the word that it replaced."""


def read_mixed_sentences(
    path: str | PathLike[str], encoding: str | None = None
) -> list[MixedSentence]:
    """JSON Lines of `text` and `words`, each with `start`, `end` and `gold`.

    `gold` is the word that `text[start:end]` replaced. A bad line raises `InputError`.
    """
    file, sentences = InputFile(Path(path), encoding), []
    for number, line in file.lines():
        try:
            if line.strip():
                record = json.loads(line)
                text = record["text"]
                words = tuple((w["start"], w["end"], w["gold"]) for w in record["words"])
                if not all(0 <= a < b <= len(text) and gold.strip() for a, b, gold in words):
                    raise file.error("a word lies outside the text, or its gold is empty", number)
                sentences.append(MixedSentence(text, words))
        except (ValueError, KeyError, TypeError, AttributeError):
            cause = 'expected {"text": ..., "words": [{"start": ..., "end": ..., "gold": ...}]}'
            raise file.error(cause, number) from None
    return sentences


def mix_sentences(
    engine: Engine, texts: Iterable[str], primary: str, foreign: str, *, seed: int = 0
) -> Iterator[MixedSentence]:
    """The sentences of `texts`, with 10% to 65% of their words put in the foreign language.

    Args:
        engine: Supplies each word's first translation.
        texts: Passages. Only sentences of 4 to 30 words are used.
        primary: Their language.
        foreign: The language to mix in.
        seed: Fixes the random choice of words.

    Example:
        >>> next(mix_sentences(engine, ["It is in the library."], "en", "zh")).text.isascii()
        False
    """
    language, chance = engine.language(primary), random.Random(seed)
    for sentence in (each for text in texts for each in language.sentences(text)):
        if (size := len(language.words(sentence))) not in _WORDS:
            continue
        (translation,) = engine.translate(
            sentence, to=foreign, strategy="first"
        ).translations.values()
        able = [
            word
            for word in translation.words
            if word.language == language.name and word.candidates[0].text != word.source
        ]
        count = min(max(round(chance.choice(_FOREIGN_SHARES) * size), 1), len(able))
        text, position, originals = "", 0, []
        for word in sorted(chance.sample(able, count), key=lambda word: word.start):
            swapped = word.candidates[0].text
            text += sentence[position : word.start]
            text += " " * (word.start == position > 0)  # two words of an unspaced language
            originals.append((len(text), len(text) + len(swapped), word.source))
            text, position = text + swapped, word.end
        if originals:
            yield MixedSentence(text + sentence[position:], tuple(originals))
