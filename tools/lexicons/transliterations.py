"""Learns how a script spells English words, from the loan words and names among the pairs."""

import re
from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from anyascii import anyascii
from rapidfuzz.distance import Indel

from clirsearch.lexicon.compiled import Sounds
from clirsearch_plugins.generators.letters import in_context, spoken_letters
from clirsearch_plugins.generators.names.training import Lattice

_CONSONANTS = str.maketrans("cqgxzjdbfvl", "kkksssttppr", "aeiouywh'`")
_ALIKE = 0.72  # of two words' consonants, for the pair to be trained on
_LENGTHS = range(3, 16)  # of the English word
_MOST_PAIRS = 12_000
_PIECE_LENGTHS = (0.15, 0.5, 0.25, 0.08, 0.02)  # the starting guess, for 0 to 4 letters
_ROUNDS = 8
_CHANCE = 1 / 14  # of a letter in an English word that has nothing to do with the other
_BACK_OFF = 4.0  # the sightings at which a letter in context counts as much as the letter alone
_LEAST = 0.006  # probability of a piece: lower keeps rarer spellings, and slows every search


def trained_sounds(pairs: Iterable[tuple[str, str]]) -> Sounds:
    """The pieces of English words that each letter stands for, by expectation maximisation."""
    alike = sorted(
        (-likeness, word, english)
        for word, english in set(pairs)
        if len(english) in _LENGTHS and re.fullmatch("[a-z]+", english)
        if " " not in word and not re.search("[ -~]", word) and len(word) > 1
        if (likeness := _likeness(word, english)) >= _ALIKE
    )
    units = [(in_context(spoken_letters(word)), other) for _, word, other in alike[:_MOST_PAIRS]]
    if not units:
        return {}
    lattice = Lattice(units)
    letters, letter_of = np.unique([each[0] for each in lattice.characters], return_inverse=True)
    letter = letter_of[lattice.character]
    _, alone = np.unique(letter * len(lattice.pieces) + lattice.piece, return_inverse=True)
    lengths = np.array(list(map(len, lattice.pieces)))[lattice.piece]
    ratio = np.array(_PIECE_LENGTHS)[lengths]
    for number in range(_ROUNDS):
        counts = lattice.expected_counts(ratio, 10.0 * (number > 1))
        general = np.bincount(alone, counts)[alone] / (np.bincount(letter, counts)[letter] + 1)
        seen = np.bincount(lattice.character, counts)[lattice.character]
        # Context comes in late, or a rare pair of letters would explain its one word perfectly.
        own = (counts + _BACK_OFF * general) / (seen + _BACK_OFF)
        ratio = (own if number > _ROUNDS - 3 else general) / _CHANCE**lengths + 1e-6
    sounds: dict[str, dict[str, float]] = defaultdict(dict)
    for unit in np.flatnonzero(np.maximum(own, general) >= _LEAST).tolist():
        piece = lattice.pieces[lattice.piece[unit]]
        if general[unit] >= _LEAST:
            sounds[str(letters[letter[unit]])][piece] = round(float(general[unit]), 3)
        if seen[unit] >= _BACK_OFF and own[unit] >= _LEAST:
            sounds[lattice.characters[lattice.character[unit]]][piece] = round(float(own[unit]), 3)
    return sounds


def _likeness(word: str, english: str) -> float:
    ours, theirs = (
        re.sub(r"(.)\1", r"\1", each.replace("ph", "f").translate(_CONSONANTS))
        for each in (anyascii(spoken_letters(word)).lower(), english)
    )
    return Indel.normalized_similarity(ours, theirs) if min(len(ours), len(theirs)) > 1 else 0.0
