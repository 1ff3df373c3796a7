"""Learns how a script spells English words, from the loan words and names among the pairs."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import islice

import numpy as np
import wordfreq
from anyascii import anyascii
from rapidfuzz.distance import Indel

from clirsearch.lexicon.compiled import Sounds
from clirsearch_plugins.generators.letters import in_context, spoken_letters
from clirsearch_plugins.generators.names.training import Lattice

_CONSONANTS = str.maketrans("cqgxzjdbfvl", "kkksssttppr", "aeiouywh'`")
_ALIKE = 0.64  # of two words' consonants and letters, for the pair to be trained on
_LENGTHS = range(3, 14)  # of the English word
_MOST_PAIRS = 8_000
_PIECE_LENGTHS = (0.15, 0.6, 0.2, 0.04, 0.01)  # the starting guess, for 0 to 4 letters
_ROUNDS = 7
_ROUNDS_IN_CONTEXT = 2  # the last ones; sooner, a rare pair of letters explains its one word
_TRANSLATED = 1000.0  # a pair that fits less well than this many times chance is no loan word
_BACK_OFF = 4.0  # the sightings at which a letter in context counts as much as the letter alone
_DISCOUNT = 0.4  # of each count, so that what was seen once is soon forgotten
_LEAST = 0.004  # probability of a piece: lower keeps rarer spellings, and slows every search
_ENGLISH_WORDS = 30_000  # the commonest, whose pieces say what chance is
_PER_LETTER = 0.85  # a piece is likelier after its own first letters than alone


def trained_sounds(pairs: Iterable[tuple[str, str]]) -> Sounds:
    """The pieces of English words that each letter stands for, by expectation maximisation."""
    best: dict[str, tuple[float, str]] = {}
    for word, english in {(word, english.replace(" ", "")) for word, english in pairs}:
        is_plain = len(english) in _LENGTHS and re.fullmatch("[a-z]+", english) and " " not in word
        if is_plain and (likeness := _likeness(word, english)) >= _ALIKE:
            # Only the likest: "monitoring" must not be taught to end in "ed".
            best[word] = max((likeness, english), best.get(word, (0.0, "")))
    alike = [(in_context(spoken_letters(w)), e) for w, (_, e) in sorted(best.items()) if w != e]
    if not alike:
        return {}
    lattice = Lattice(random.Random(0).sample(alike, min(len(alike), _MOST_PAIRS)))
    letters, letter_of = np.unique([each[0] for each in lattice.characters], return_inverse=True)
    letter = letter_of[lattice.character]
    _, alone = np.unique(letter * len(lattice.pieces) + lattice.piece, return_inverse=True)
    chance = np.array(list(map(_chance, lattice.pieces)))[lattice.piece]
    ratio = np.array([_PIECE_LENGTHS[len(each)] for each in lattice.pieces])[lattice.piece]
    for number in range(_ROUNDS):
        counts = lattice.expected_counts(ratio, _TRANSLATED * (number > 1))
        discount = _DISCOUNT * (number > 0)
        general = np.maximum(np.bincount(alone, counts) - discount, 0)[alone]
        general /= np.bincount(letter, counts)[letter] + 1
        seen = np.bincount(lattice.character, counts)[lattice.character]
        own = (np.maximum(counts - discount, 0) + _BACK_OFF * general) / (seen + _BACK_OFF)
        ratio = (own if number >= _ROUNDS - _ROUNDS_IN_CONTEXT else general) / chance + 1e-6
    sounds: dict[str, dict[str, float]] = defaultdict(dict)
    for unit in np.flatnonzero(np.maximum(own, general) >= _LEAST).tolist():
        piece = lattice.pieces[lattice.piece[unit]]
        if general[unit] >= _LEAST:
            sounds[str(letters[letter[unit]])][piece] = _rounded(general[unit] / chance[unit])
        if seen[unit] >= _BACK_OFF and own[unit] >= _LEAST:
            sounds[lattice.characters[lattice.character[unit]]][piece] = _rounded(ratio[unit])
    return sounds


def _rounded(ratio: float) -> float:
    return float(f"{ratio:.2g}")


def _chance(piece: str) -> float:
    """The probability that an English word goes on with these letters."""
    counts = _pieces()
    return (counts[piece] + 1) / counts[""] / _PER_LETTER ** bool(piece) if piece else 1.0


@cache
def _pieces() -> Counter[str]:
    words = islice(filter(str.isalpha, wordfreq.iter_wordlist("en")), _ENGLISH_WORDS)
    sizes = range(len(_PIECE_LENGTHS))
    return Counter(
        w[at : at + n] for w in words for at in range(len(w)) for n in sizes if at + n <= len(w)
    )


def _likeness(word: str, english: str) -> float:
    latin = anyascii(spoken_letters(word)).lower()
    ours, theirs = (
        re.sub(r"(.)\1", r"\1", each.replace("ph", "f").translate(_CONSONANTS))
        for each in (latin, english)
    )
    if min(len(ours), len(theirs)) < 2:
        return 0.0
    return (
        2 * Indel.normalized_similarity(ours, theirs) + Indel.normalized_similarity(latin, english)
    ) / 3
