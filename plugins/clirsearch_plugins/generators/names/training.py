"""Learns which Latin letters each Chinese character or kana stands for.

A name's letters are cut into one piece for each character, in order. The pieces' probabilities
are found by expectation maximisation, with a character's reading as its back-off."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import count
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_PIECE_LENGTHS = (0.03, 0.25, 0.45, 0.2, 0.07)  # the starting guess, for 0 to 4 letters
_ROUNDS = 7  # more fit the names closer, and take longer
_DISCOUNT = 0.8  # or a character that is seen once would explain its one name perfectly
_BACK_OFF = 3.0  # the sightings at which a character counts as much as its reading
_LEAST_PROBABILITY = 0.002  # lower keeps rarer pieces, and slows every search
_TRANSLATED_RATIO = 20.0  # a name that fits less well is taken as translated, not transliterated
_GOES_ON = 6 / 7  # the chance that a name has another letter
_ALPHABET = 26  # letters, each counted once more than it was seen
_LEAST_RATIO = 1e-3  # lets a piece come back in a later round
_AS_PINYIN = 0.5  # the chance that a rare character is spelled as its reading
_RARE_SIGHTINGS = 3  # with fewer, a character borrows all the pieces of its reading
_PINYIN_DIVISOR = 5  # a well-known character is less often spelled as its reading


class Sounds(NamedTuple):
    share: dict[str, float]
    """Each character's share of the characters in transliterated names."""
    pieces: dict[str, dict[str, float]]
    """For each character or reading, how many times likelier than chance it makes each piece."""
    readings: dict[str, str]


def train(pairs: Sequence[tuple[str, str]], readings: Mapping[str, str]) -> Sounds:
    """`pairs` are names in characters and in lower-case letters."""
    letters = Counter("".join(latin for _, latin in pairs))

    def chance(piece: str) -> float:
        return prod(
            _GOES_ON * (letters[each] + 1) / (letters.total() + _ALPHABET) for each in piece
        )

    lattice = Lattice(pairs)
    classes = np.unique([readings.get(c, c) for c in lattice.characters], return_inverse=True)[1]
    _, class_unit = np.unique(
        classes[lattice.character] * len(lattice.pieces) + lattice.piece, return_inverse=True
    )
    by_chance = np.array([chance(piece) for piece in lattice.pieces])[lattice.piece]
    ratio = np.array([_PIECE_LENGTHS[len(piece)] for piece in lattice.pieces])[lattice.piece]
    for number in range(_ROUNDS):
        counts = lattice.expected_counts(ratio, _TRANSLATED_RATIO if number > 1 else 0.0)
        discount = _DISCOUNT if number else 0.0
        seen = np.bincount(lattice.character, counts)
        in_class = np.maximum(np.bincount(class_unit, counts) - discount, 0)[class_unit]
        shared = in_class / (np.bincount(classes, seen)[classes[lattice.character]] + 1)
        kept = np.maximum(counts - discount, 0)
        probability = (kept + _BACK_OFF * shared) / (seen[lattice.character] + _BACK_OFF)
        ratio = probability / by_chance + _LEAST_RATIO

    pieces: dict[str, dict[str, float]] = defaultdict(dict)
    for unit in np.flatnonzero(probability >= _LEAST_PROBABILITY).tolist():
        character = lattice.characters[lattice.character[unit]]
        pieces[character][lattice.pieces[lattice.piece[unit]]] = float(ratio[unit])
    share = dict(zip(lattice.characters, (seen / seen.sum()).tolist(), strict=True))
    commonest = {readings.get(each): each for each in sorted(share, key=lambda each: share[each])}
    for reading in set(readings.values()):
        # A rare character sounds like the commonest one with its reading, or is spelled in pinyin.
        like = pieces.get(commonest.get(reading, ""), {})
        borrowed = {piece: each * (1 - _AS_PINYIN) for piece, each in like.items()}
        pieces[reading] = {**borrowed, reading: _AS_PINYIN / chance(reading)}
    for character in share.keys() & readings.keys():
        own, rare = pieces[character], share[character] * seen.sum() < _RARE_SIGHTINGS
        for piece, by_reading in pieces[readings[character]].items():
            if rare or piece == readings[character]:
                own[piece] = max(
                    own.get(piece, 0.0), by_reading if rare else by_reading / _PINYIN_DIVISOR
                )
    rounded = {key: {p: round(r, 3) for p, r in own.items()} for key, own in pieces.items()}
    return Sounds(share, rounded, dict(readings))


class Lattice:
    """Every way to cut every name. A unit is a character with a piece."""

    def __init__(self, pairs: Sequence[tuple[Sequence[str], str]]) -> None:
        characters: dict[str, int] = defaultdict(count().__next__)
        pieces: dict[str, int] = defaultdict(count().__next__)
        by_shape = defaultdict(list)
        for written, latin in pairs:
            by_shape[len(written), len(latin)].append((written, latin))
        keys = []
        for (_, size), group in by_shape.items():
            cuts = [(a, a + n) for a in range(size + 1) for n in range(len(_PIECE_LENGTHS))]
            rows = np.array([[characters[each] for each in written] for written, _ in group])
            columns = np.array([[pieces[latin[a:b]] for a, b in cuts] for _, latin in group])
            keys.append(rows[:, :, None, None] << 32 | columns.reshape(len(group), 1, size + 1, -1))
        units = np.unique(np.concatenate([each.ravel() for each in keys]))
        self._groups = [units.searchsorted(each) for each in keys]
        self.characters, self.pieces = list(characters), list(pieces)
        self.character, self.piece = units >> 32, units & (2**32 - 1)

    def expected_counts(self, ratio: Floats, translated_ratio: float) -> Floats:
        """The forward-backward algorithm, on all names of one shape at once."""
        used, weights = [], []
        for units in self._groups:
            names, steps, places, lengths = units.shape
            arcs = ratio[units]
            forward, backward = np.zeros((2, steps + 1, names, places))
            forward[0, :, 0] = backward[steps, :, -1] = 1
            cuts = [(n, places - n) for n in range(min(lengths, places))]
            for step in range(steps):
                back = steps - 1 - step
                for n, stop in cuts:
                    forward[step + 1, :, n:] += forward[step, :, :stop] * arcs[:, step, :stop, n]
                    backward[back, :, :stop] += backward[back + 1, :, n:] * arcs[:, back, :stop, n]
            total = forward[steps, :, -1] + translated_ratio + 1e-300
            for n, stop in cuts:
                through = (forward[:-1, :, :stop] * backward[1:, :, n:]).transpose(1, 0, 2)
                weights.append((through * arcs[:, :, :stop, n] / total[:, None, None]).ravel())
                used.append(units[:, :, :stop, n].ravel())
        counts = np.bincount(np.concatenate(used), np.concatenate(weights), len(ratio))
        return counts.astype(np.float64)
