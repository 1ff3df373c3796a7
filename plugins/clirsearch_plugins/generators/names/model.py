"""Matches names by sound, with a model that is trained on the dictionaries' own names."""

import json
import random
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from heapq import nlargest
from pathlib import Path

from clirsearch.plugin import Context, Language, data_home, replacing
from clirsearch_plugins.generators.names.training import Sounds, train
from clirsearch_plugins.generators.vocabulary import Vocabulary

_VERSION = 1  # of the cache
_MAX_PAIRS = 20_000  # more train longer
_MIN_PAIRS = 200  # with fewer names there is no model, rather than a bad one
_BEAM_WIDTH = 16  # wider misses fewer names, and takes longer
_BEAM_DEPTH = 1e-3  # a beginning further behind the best is given up
_LONGEST_PIECE = 6  # letters for one character, as in "zhuang"
_OFTEN_SILENT = frozenset("aeghilorstuwy")
_SILENT = 0.08  # the likelihood ratio of a letter that no character stands for
_TRAINING_LENGTHS = range(2, 9)  # characters; longer names have too many ways to be cut
_KATAKANA = re.compile("[ァ-ヺー]+")

Beam = dict[str, float]
"""Beginnings of words, each with how many times likelier than chance it matches."""


class SoundModel:
    def __init__(self, sounds: Sounds) -> None:
        self.share, self._pieces, self._readings = sounds

    @classmethod
    def of(cls, language: Language, other: Language, context: Context) -> "SoundModel":
        """The model between a language without spaces and one in Latin letters."""
        key = ("sound model", language.name, other.name)
        return context.cached(key, lambda: _model(language, other, context))

    def latin_words(self, characters: str, vocabulary: Vocabulary) -> Iterator[Beam]:
        """After each character, the words that sound like the characters so far."""
        beam = {"": 1.0}
        for character in characters:
            longer: Beam = defaultdict(float)
            pieces = self._pieces.get(character) or self._pieces.get(
                self._readings.get(character, ""), {}
            )
            for prefix, so_far in beam.items():
                following = vocabulary.following(prefix)
                for piece, ratio in pieces.items():
                    if not piece or (
                        piece[0] in following
                        and (len(piece) == 1 or vocabulary.has_prefix(prefix + piece))
                    ):
                        longer[prefix + piece] += so_far * ratio
            for prefix, so_far in _best(longer).items():
                for letter in vocabulary.following(prefix) & _OFTEN_SILENT if prefix else ():
                    longer[prefix + letter] += so_far * _SILENT
            if not (beam := _best(longer)):
                return
            yield {word: ratio for word, ratio in longer.items() if vocabulary.spelling(word)}

    def transliterations(self, latin: str, vocabulary: Vocabulary) -> Beam:
        """The stretches of characters that sound like `latin`."""
        beams: list[Beam] = [defaultdict(float) for _ in range(len(latin) + 1)]
        beams[0][""] = 1.0
        for start in range(len(latin) + 1):
            for end in range(start, min(start + _LONGEST_PIECE, len(latin)) + 1):
                if end <= start + 1:  # a character may stand for no letter, so look again
                    beam = _best(beams[start])
                ratios = self._characters.get(latin[start:end]) if end else None
                for prefix, so_far in beam.items() if ratios else ():
                    for character in vocabulary.following(prefix).intersection(ratios or ()):
                        beams[end][prefix + character] += so_far * ratios[character]  # type: ignore[index]
            if latin[start : start + 1] in _OFTEN_SILENT and start:
                for prefix, so_far in beam.items():
                    beams[start + 1][prefix] += so_far * _SILENT
        return {text: ratio for text, ratio in beams[-1].items() if len(text) > 1}

    @cached_property
    def _characters(self) -> dict[str, dict[str, float]]:
        inverted: dict[str, dict[str, float]] = defaultdict(dict)
        for character in self.share:
            for piece, ratio in self._pieces.get(character, {}).items():
                inverted[piece][character] = ratio
        return dict(inverted)


def _best(beam: Beam) -> Beam:
    best = nlargest(_BEAM_WIDTH, beam.items(), key=lambda item: (item[1], item[0]))
    return {prefix: ratio for prefix, ratio in best if ratio >= best[0][1] * _BEAM_DEPTH}


@lru_cache(maxsize=8)
def _stored(path: Path, version: int) -> SoundModel:
    """Kept for the process, since a commit does not change it."""
    return SoundModel(Sounds(*json.loads(path.read_bytes())))


def _model(language: Language, other: Language, context: Context) -> SoundModel:
    stamp = context.lexicon.fingerprint(language.name, other.name)
    path = data_home() / "cache" / f"sounds-{language.name}-{stamp}-{_VERSION}.json"
    with suppress(OSError, ValueError, TypeError):
        return _stored(path, path.stat().st_mtime_ns)
    pairs, readings = _training_data(language, other, context)
    sounds = train(pairs, readings) if len(pairs) >= _MIN_PAIRS else Sounds({}, {}, {})
    with suppress(OSError), replacing(path) as draft:  # a read-only home costs only time
        draft.write_text(json.dumps(sounds, ensure_ascii=False), "utf-8")
    return SoundModel(sounds)


def _training_data(
    language: Language, other: Language, context: Context
) -> tuple[list[tuple[str, str]], dict[str, str]]:
    """Transliterated names, a word at a time, and the reading of each single character."""
    has_kana = "Katakana" in language.scripts
    pairs: set[tuple[str, str]] = set()
    readings: dict[str, tuple[float, str]] = {}
    for entry in context.lexicon.entries(language.name, other.name, glossaries=False):
        if entry.is_alias:
            continue
        if len(entry.source) == 1 and entry.reading:
            heard = (entry.weight, entry.reading)
            readings[entry.source] = max(heard, readings.get(entry.source, heard))
        elif _KATAKANA.match(entry.source) if has_kana else entry.is_name:
            written = re.split("[·・]", language.normalize(entry.source))
            latin = other.normalize(entry.target).split()
            # A Chinese place, with or without its 县 or 市, is pinyin and teaches nothing.
            if len(written) == len(latin) and not entry.reading.startswith("".join(latin)):
                pairs.update(zip(written, latin, strict=True))
    usable = sorted(
        (written, latin)
        for written, latin in pairs
        if len(written) in _TRAINING_LENGTHS and re.fullmatch("[a-z]{3,13}", latin)
        if not has_kana or _KATAKANA.fullmatch(written)
    )
    sample = random.Random(0).sample(usable, min(len(usable), _MAX_PAIRS))
    return sample, {character: reading for character, (_, reading) in readings.items()}
