"""Reads off aligned lines which words and phrases translate each other (Koehn et al. 2003).

Each occurrence is one vote, so a table is a sum over lines, and a line can be taken out again."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from clirsearch.kinds.language import Language
from clirsearch.learn.pairs import Indexes
from clirsearch.learn.parallel.alignment import Known, Links
from clirsearch.learn.text import Text, spread
from clirsearch.lexicon.table import Row, table_term

_ROUNDS = 3, 2  # of Model 1 and of the HMM: more change few links
_LINKED = 0.4  # the least mean of the two directions' probabilities
_LONGEST = 4  # words on either side
_NOWHERE = np.iinfo(np.int32).max


class Vote(NamedTuple):
    line: int
    is_forward: bool
    """From the first language into the second."""
    row: Row


def votes(
    lines: Sequence[tuple[str, str]], near: Language, far: Language, known: Known | None = None
) -> Iterator[Vote]:
    """What the lines say, in both directions. `known` helps where the lines are few.

    A phrase must occur twice or be a whole line, as most runs of words are no terms."""
    numbers = [
        n for n, (left, right) in enumerate(lines) if near.writes(left) and far.writes(right)
    ]
    if not numbers:
        return
    source = Text([lines[n][0] for n in numbers], near)
    target = Text([lines[n][1] for n in numbers], far)
    these, those = _linked_words(Links(source, target, _ROUNDS, known))
    for is_forward, sides in (
        (True, (source, target, these, those)),
        (False, (target, source, those, these)),
    ):
        for passage, row in _rows(*sides):
            yield Vote(numbers[passage], is_forward, row)


def _linked_words(links: Links) -> tuple[Indexes, Indexes]:
    cells = np.flatnonzero(links.forward + links.backward > 2 * _LINKED)
    words = links.rows.searchsorted(cells, "right") - 1
    return words, links.target.offsets[links.source.passage[words]] + cells - links.rows[words]


def _rows(source: Text, target: Text, these: Indexes, those: Indexes) -> Iterator[tuple[int, Row]]:
    key_of, term_of = (
        cache(source.language.normalize),
        cache(partial(table_term, language=source.language)),
    )
    shown = cache(_speller(target.language))
    for size in range(1, _LONGEST + 1):
        firsts, starts, ends = _consistent_spans(source, target, these, those, size)
        passages = source.passage[firsts].tolist()
        written = _written(source, firsts, firsts + size - 1)
        translated = _written(target, starts, ends)
        times = Counter(map(key_of, written))
        are_whole = (source.sizes[passages] == size).tolist()
        for passage, text, other, is_whole in zip(
            passages, written, translated, are_whole, strict=True
        ):
            if size == 1 or is_whole or times[key_of(text)] > 1:
                yield passage, Row(term_of(text), key_of(text), shown(other), 1.0)


def _consistent_spans(
    source: Text, target: Text, these: Indexes, those: Indexes, size: int
) -> tuple[Indexes, Indexes, Indexes]:
    """The first word of each run of `size` words whose partners are linked to nothing outside it,
    and the first and last of those partners."""
    low, high = _reach(these, those, len(source))
    is_edge = source.is_content & (high >= 0)
    firsts = np.flatnonzero(is_edge & (source.room >= size))
    firsts = firsts[is_edge[firsts + size - 1]]
    starts = np.min([low[firsts + step] for step in range(size)], axis=0)
    ends = np.max([high[firsts + step] for step in range(size)], axis=0)
    for _ in range(2):  # an article or a particle at either end is no part of a term
        starts += ~target.is_content[starts] & (starts < ends)
        ends -= ~target.is_content[ends] & (starts < ends)
    widths = ends - starts + 1
    fit = (widths <= np.minimum(_LONGEST, target.room[starts])) & target.is_content[starts]
    firsts, starts, ends = firsts[fit], starts[fit], ends[fit]

    matters = source.is_content[these]  # "de" in "base de datos" may be linked to anything
    back_low, back_high = _reach(those[matters], these[matters], len(target))
    inside, owner = spread(starts, ends - starts + 1)
    strays = (back_low[inside] < firsts[owner]) | (back_high[inside] >= firsts[owner] + size)
    is_whole = np.bincount(owner, strays, len(firsts)) == 0
    return firsts[is_whole], starts[is_whole], ends[is_whole]


def _reach(words: Indexes, partners: Indexes, size: int) -> tuple[Indexes, Indexes]:
    """Each word's first and last partner."""
    low, high = np.full(size, _NOWHERE), np.full(size, -1)
    np.minimum.at(low, words, partners)
    np.maximum.at(high, words, partners)
    return low, high


def _written(text: Text, firsts: Indexes, lasts: Indexes) -> list[str]:
    spans = (text.passage[firsts], text.starts[firsts], text.ends[lasts])
    return [text.passages[n][a:b] for n, a, b in zip(*(c.tolist() for c in spans), strict=True)]


def _speller(language: Language) -> Callable[[str], str]:
    """Headings and buttons have capitals that are not the words' own."""

    def plain(word: str) -> str:
        is_ordinary = word.istitle() and not language.is_foreign(word)
        return word.lower() if is_ordinary and not language.capitalises_nouns else word

    return lambda text: " ".join(map(plain, text.split()))
