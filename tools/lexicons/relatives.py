"""Evidence through a related language, for languages that the dictionaries serve poorly."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import wordfreq
from anyascii import anyascii
from rapidfuzz import process
from rapidfuzz.distance import Indel

from clirsearch_plugins.languages.regional import converter
from lexicons.fetching import Package
from lexicons.wordnets import Counts

RELATIVES = {
    "uk": ("ru",),
    "cs": ("sk", "pl"),
    "sv": ("no", "de"),
    "id": ("ms",),
    "ko": ("ja", "zh"),
}
Meanings = Mapping[str, Mapping[str, float]]
"""Each word's English words, with shares that sum to 1."""

_SHORTEST = 4  # letters; shorter words are alike by chance
_ALIKE = 0.8
_SHARPNESS = 8  # an exponent of the likeness
_RAREST_HANJA = 5e-8  # the frequency of a word in Chinese or Japanese
# What the Slavic and the Germanic languages spell differently by rule.
_SAME = [("sz", "s"), ("cz", "c"), ("rz", "r"), ("w", "v"), ("y", "i"), ("g", "h"), ("ck", "k")]


def relative_counts(
    code: str, words: Collection[str], meanings: Mapping[str, Meanings], work: Path
) -> Counts:
    """The translations of each word's cognates. Korean's are found by their Chinese characters."""
    counts: Counts = defaultdict(float)
    for relative, known in meanings.items():
        links = _by_hanja(relative, known, work) if code == "ko" else _by_spelling(words, known)
        for word, cognate, weight in links:
            for english, share in known[cognate].items():
                counts[word, english] += weight * share
    return counts


def _by_spelling(words: Collection[str], known: Meanings) -> Iterator[tuple[str, str, float]]:
    ours, theirs = _by_initial(words), _by_initial(known)
    for initial, own in ours.items():
        others = theirs.get(initial, {})
        for word, plain in own.items():
            scorer = Indel.normalized_similarity
            for _, likeness, cognate in process.extract(
                plain, others, scorer=scorer, score_cutoff=_ALIKE, limit=2
            ):
                yield word, cognate, likeness**_SHARPNESS


def _by_initial(words: Collection[str]) -> dict[str, dict[str, str]]:
    """Words with their plain spellings, by the first consonants of those."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for word in sorted(words):
        plain = anyascii(word).lower().replace("'", "")
        for old, new in _SAME:
            plain = plain.replace(old, new)
        if len(plain) >= _SHORTEST and plain.isalpha():
            found["".join(each for each in plain if each not in "aeiou")[:2]][word] = plain
    return found


def _by_hanja(relative: str, known: Meanings, work: Path) -> Iterator[tuple[str, str, float]]:
    """Of the words that sound alike in Korean, the commoner in the other language counts more."""
    (data,) = Package("debian", "libhangul-data").files(r"/hanja\.txt$", work).values()
    convert = converter("t2jp" if relative == "ja" else "t2s").convert
    frequencies = wordfreq.get_frequency_dict(relative)
    for line in data.decode().split("\n"):
        word, _, rest = line.partition(":")
        if len(word) > 1 and word.isalpha() and (cognate := convert(rest.split(":")[0])) in known:
            share = frequencies.get(cognate, _RAREST_HANJA * (len(word) > 2))
            if share >= _RAREST_HANJA:
                yield word, cognate, math.sqrt(share / 1e-5)
