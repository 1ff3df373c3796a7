"""Where terms stand in texts. A place is a text's number x 2^32 + a position."""

from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]


class Located(NamedTuple):
    """Columns with a row for each token, in order of term and place."""

    terms: Numbers
    """Its number among the terms that were asked for."""
    places: Numbers
    starts: Numbers
    """In code points of its text, as is `ends`."""
    ends: Numbers
    surfaces: Numbers
    """The `surface` of the word as it is written."""
    sentences: Numbers
    """A number that the tokens of one sentence share."""
    sentence_lengths: Numbers
    """In positions, as is `text_lengths`."""
    text_lengths: Numbers


def surface(word: str) -> int:
    """Eight bits that tell a word's forms apart, whatever their case."""
    return crc32(word.casefold().encode(errors="replace")) & 0xFF


def in_sentences(places: Numbers, sentence_ends: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """The last three columns of `Located`. `sentence_ends` are sorted places after a -1."""
    sentences = sentence_ends.searchsorted(places, "right")
    ends = sentence_ends[sentences]
    lengths = np.minimum(ends - sentence_ends[sentences - 1], ends & 0xFFFFFFFF)
    last = sentence_ends[sentence_ends.searchsorted(places | 0xFFFFFFFF) - 1]
    return sentences, lengths, last & 0xFFFFFFFF


def ranges(starts: Numbers, ends: Numbers) -> Numbers:
    """The numbers from each start up to its end, in one array."""
    sizes = ends - starts
    passed = sizes.cumsum()
    steps = np.arange(passed[-1] if len(passed) else 0)
    steps += (ends - passed).repeat(sizes)
    return steps
