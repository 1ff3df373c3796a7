"""Cuts a run of letters into the likeliest words of a word list."""

import math
from collections.abc import Container, Iterator
from itertools import pairwise

from clirsearch.plugin import Words

_UNLISTED = math.log(1e-7)  # a word of the lexicon that has no frequency
_UNKNOWN = math.log(1e-10)  # a letter that no word covers
_LONGEST = 24  # letters of a word


def segmented(
    run: str, words: Words, cuts: Container[int] | None = None, shortest: int = 1
) -> Iterator[tuple[int, int]]:
    """The start and end of each word, by the Viterbi algorithm on the words' frequencies.

    Words end only at `cuts`, if those are given. Letters that no word covers stay together."""
    best: dict[int, tuple[float, int, bool]] = {0: (0.0, 0, True)}
    places = [at for at in range(len(run) + 1) if cuts is None or at in cuts or at in (0, len(run))]
    allowed = set(places)
    for start, following in pairwise(places):
        ways = [(following, _UNKNOWN, False)]
        for word in words.prefixes(run[start : start + _LONGEST]):
            if start + len(word) in allowed and len(word) >= shortest:
                share = words.frequency(word)
                ways.append((start + len(word), math.log(share) if share else _UNLISTED, True))
        for end, score, is_word in ways:
            way = best[start][0] + score, start, is_word
            best[end] = max(way, best.get(end, way))
    spans, end, after_a_word = list[tuple[int, int]](), len(run), True
    while end:
        _, start, is_word = best[end]
        spans.append((start, end if is_word or after_a_word else spans.pop()[1]))
        end, after_a_word = start, is_word
    return reversed(spans)
