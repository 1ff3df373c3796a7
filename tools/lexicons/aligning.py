"""Evidence from programs' strings, which are aligned word by word with their English."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from clirsearch.learn.parallel.counting import votes
from clirsearch.plugin import Language
from lexicons.catalogues import Pair
from lexicons.cleaning import usable
from lexicons.programs import EVERYDAY, strings

_OTHER_LOCALES = {"zh": ["zh-TW"], "pt": ["pt-PT"]}
_LONGEST_NAME = 60  # characters of English: a game's longer strings are its story
_LONGEST = 3  # words of an English term
_LONGEST_SPACED = 4  # words of another language's: hoja de sierra circular
_LEAST_STRINGS = 2  # that hold a phrase of software's, so that no one string is copied
_LEAST_SHARE = 0.04  # of the best translation's count
_CONFIRMED = 8  # votes for the best translation, beside which a single vote is a slip
_TWO_TERMS = re.compile(r"[^ -~] [^ -~]")  # in a language without spaces
_WITH_PARTICLES = {"ko"}  # languages whose words are aligned as lemmas, having too many forms


class Line(NamedTuple):
    pair: Pair
    programs: Sequence[str]


def gathered(code: str, work: Path) -> list[Line]:
    """Each distinct pair of a language once, with the programs that have it."""
    programs: dict[Pair, set[str]] = defaultdict(set)
    for locale in (code, *_OTHER_LOCALES.get(code, ())):
        for program, pairs in strings(locale, work):
            for pair in usable(pairs, _LONGEST_NAME) if program in EVERYDAY else usable(pairs):
                programs[pair].add(program)
    return [Line(pair, sorted(programs[pair])) for pair in sorted(programs)]


def aligned(
    lines: Sequence[Line], near: Language, english: Language
) -> dict[str, list[tuple[str, str, float]]]:
    """The counts of `interface-strings` and of `everyday-names`. All lines are aligned together,
    since the everyday names alone are too few."""
    pairs = [line.pair for line in lines]
    if near.name in _WITH_PARTICLES:
        pairs = [(re.sub(r"\w+", lambda w: near.lemma(w[0]), text), other) for text, other in pairs]
    seen: dict[str, list[tuple[str, Line]]] = defaultdict(list)
    written: Counter[str] = Counter()
    for number, is_forward, row in votes(pairs, near, english):
        if not is_forward:
            written[row.text] += 1
        elif _is_term(row.text, english) and _is_term(row.key, near):
            seen[row.key].append((row.text, lines[number]))
    spelled = {near.normalize(text): text for text, _ in reversed(written.most_common())}
    found: dict[str, list[tuple[str, str, float]]] = defaultdict(list)
    for key, own in seen.items():
        word = spelled.get(key, key)
        everyday = [(text, line) for text, line in own if EVERYDAY.intersection(line.programs)]
        software = [(text, line) for text, line in own if not EVERYDAY.issuperset(line.programs)]
        holders = min(len({line.pair[side].casefold() for _, line in software}) for side in (0, 1))
        if holders >= _LEAST_STRINGS or len(near.words(key)) == 1:
            found["interface-strings"] += ((word, *each) for each in _likely(software))
        found["everyday-names"] += ((word, *each) for each in _likely(everyday))
    return found


def _is_term(text: str, language: Language) -> bool:
    most = _LONGEST if language.name == "en" else _LONGEST_SPACED
    is_one = len(text.split()) <= most if language.spaced else not _TWO_TERMS.search(text)
    return is_one and any(map(str.isalpha, text))


def _likely(own: Sequence[tuple[str, Line]]) -> list[tuple[str, float]]:
    times = Counter(text for text, _ in own)
    counts = sorted(_damped(own).items(), key=lambda each: (-each[1], each[0]))
    least = 2 if max(times.values(), default=0) >= _CONFIRMED else 1
    return [
        (text, round(count, 2))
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
