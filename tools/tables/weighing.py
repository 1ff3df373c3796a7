"""Word weights from many programs' interface strings."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from clirsearch.learn.parallel.counting import votes
from clirsearch.lexicon.table import Row
from clirsearch.plugin import Language
from tables.catalogues import Pair
from tables.cleaning import usable
from tables.sources import CLDR, strings

_READ_ONLY = {"zh": ["zh-TW"]}  # locales whose words are understood, but not offered
_LONGEST = 3  # words of a term in a spaced language
_LEAST_STRINGS = 2  # that hold a phrase, so that no one string is copied
_KEPT = 8  # translations of a key
_LEAST_SHARE = 0.04  # of the best translation's count
_CONFIRMED = 8  # votes for the best translation, beside which a single vote is a slip
_TWO_TERMS = re.compile(r"[^ -~] [^ -~]")  # in a language without spaces


class Line(NamedTuple):
    pair: Pair
    programs: Sequence[str]
    is_offered: bool
    """Whether English may be translated into its words."""


Seen = dict[tuple[str, str], list[tuple[str, Line]]]
"""For a term and a key, each translation that a line gave it."""


def gathered(code: str, work: Path) -> list[Line]:
    """Each distinct pair of a language once, with the programs that have it."""
    programs: dict[Pair, set[str]] = defaultdict(set)
    offered: set[Pair] = set()
    for locale in (code, *_READ_ONLY.get(code, ())):
        for program, pairs in strings(locale, work):
            for pair in usable(pairs):
                programs[pair].add(program)
                if locale == code:
                    offered.add(pair)
    return [Line(pair, sorted(programs[pair]), pair in offered) for pair in sorted(programs)]


def weighed(
    lines: Sequence[Line], near: Language, english: Language
) -> tuple[list[Row], list[Row]]:
    """Rows into English and out of it."""
    forward: Seen = defaultdict(list)
    backward: Seen = defaultdict(list)
    for number, is_forward, row in votes([line.pair for line in lines], near, english):
        if is_forward or lines[number].is_offered:
            seen = forward if is_forward else backward
            seen[row.term, row.key].append((row.text, lines[number]))
    return list(_rows(forward, near, english)), list(_rows(backward, english, near))


def _rows(seen: Seen, source: Language, target: Language) -> Iterator[Row]:
    for (term, key), own in seen.items():
        if not (term and _is_term(key, source)):
            continue
        holders = min(len({line.pair[side].casefold() for _, line in own}) for side in (0, 1))
        is_name = any(CLDR in line.programs for _, line in own)
        if holders < _LEAST_STRINGS and not is_name and len(source.words(key)) > 1:
            continue
        fit = [(text, line) for text, line in own if _is_term(text, target)]
        for text, count in _likely(fit):
            yield Row(term, key, text, round(count, 1 if count >= 1 else 2))


def _is_term(text: str, language: Language) -> bool:
    is_one = len(text.split()) <= _LONGEST if language.spaced else not _TWO_TERMS.search(text)
    return is_one and any(map(str.isalpha, text))


def _likely(own: Sequence[tuple[str, Line]]) -> list[tuple[str, float]]:
    times = Counter(text for text, _ in own)
    counts = sorted(_damped(own).items(), key=lambda each: (-each[1], each[0]))[:_KEPT]
    least = 2 if max(times.values(), default=0) >= _CONFIRMED else 1
    return [
        (text, count)
        for text, count in counts
        if count >= _LEAST_SHARE * counts[0][1] and times[text] >= least
    ]


def _damped(own: Iterable[tuple[str, Line]]) -> dict[str, float]:
    """A program that uses a word n times has 1 + log2 n votes, to share among its translations."""
    by_program: dict[str, Counter[str]] = defaultdict(Counter)
    for text, line in own:
        for program in line.programs:
            by_program[program][text] += 1
    counts: dict[str, float] = defaultdict(float)
    for times in by_program.values():
        total = times.total()
        for text, count in times.items():
            counts[text] += count / total * (1 + math.log2(total))
    return counts
