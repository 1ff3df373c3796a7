"""Aligns two documents' lines, and judges by that whether one translates the other."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from clirsearch.kinds.language import Language
from clirsearch.learn.collection.words import Words
from clirsearch.learn.parallel.sentences import align_sentences
from clirsearch.values import Document

Line = tuple[str, str]
_LONG_LINE = 300  # bytes: a longer line is aligned sentence by sentence
_LONGEST_LINE = 700  # bytes: the cost of aligning words grows with the square
_UNEVEN = 2.2  # times its expected length, past which a line is no translation of its partner
_SLACK = 12  # characters added to both lengths, since short lines vary more
_MOST_EVEN_LINES = 0.85  # the share that must be even for lines to be paired by their places
_LEFT_AS_IT_WAS = 0.75  # the share of a line's words that its partner has too
_ANCHORED_LINES = (
    2_000  # the most that are searched for anchors, since that can take quadratic time
)
_JUDGED_LINES = 12  # of a pair: more judge it better, and take longer
_FEWEST_KNOWN = 0.3  # the share of words that the lexicon must know to judge by them
_DOUBT = 2  # words counted as not found, so that a chance match in a short text proves nothing
_FEWEST_SHAPED = 3  # lines, to judge by their lengths alone
# The share of words whose translation is in the partner's line, and of the text that is aligned.
_NAMED = 0.3, 0.3  # for a pair that a link, path or field names: higher refuses freer translations
_UNNAMED = 0.42, 0.8  # for one that only its content suggests: lower lets in more wrong pairs
_MOSTLY = 0.5  # the share of untranslated text that is enough for a named pair
_WORD = re.compile(r"\w+")
_CODE = re.compile(r"\b[A-Z]+-?\d{2}[\w-]*", re.ASCII)


@dataclass(frozen=True)
class Alignment:
    is_pair: bool
    lines: Sequence[Line] = ()
    """The translated titles, lines and sentences that can be learned from."""


def align(near: Document, far: Document, words: Words, is_named: bool) -> Alignment:
    """Lines that were left untranslated speak for a pair, but not for learning from its others."""
    languages = words.languages[near.language or ""], words.languages[far.language or ""]
    least_found, least_aligned = _NAMED if is_named else _UNNAMED
    these, those = _lines(near), _lines(far)
    if min(len(these), len(those)) < max(len(these), len(those)) * least_aligned and not is_named:
        return Alignment(False)
    beads = list(_beads(these, those, *languages))
    if near.title and far.title:
        beads.insert(0, (near.title, far.title))
    kept, translated = list[Line](), list[Line]()
    for bead in beads:
        (kept if _is_left(*bead, *languages) else translated).append(bead)
    ratio = _ratio(translated)
    even = [bead for bead in translated if _is_even(bead, ratio)]
    aligned = min(
        _size([*kept, *even], side) / max(len(each.full_text), 1)
        for side, each in enumerate((near, far))
    )
    if aligned < least_aligned:
        return Alignment(False)
    found = _found(even, words, *languages)
    if found is None:  # with no dictionary, only the text's shape can tell
        is_alike = len(these) == len(those) and len(even) >= len(translated) * _MOST_EVEN_LINES
        found = float(is_named and is_alike and len(even) >= _FEWEST_SHAPED)
    if found >= least_found:
        return Alignment(
            True, list(dict.fromkeys(map(_without_stray_codes, filter(_is_short, even))))
        )
    return Alignment(_size(kept, 1) > len(far.full_text) * (_MOSTLY if is_named else least_aligned))


def align_versions(
    near: Document, far: Document, fields: Sequence[Line], words: Words
) -> Alignment:
    """Two languages of one record are a pair, whatever the lexicon makes of their words."""
    languages = words.languages[near.language or ""], words.languages[far.language or ""]
    beads = [(near.title, far.title), *fields]
    if near.text and far.text and not any(f in far.text or n in near.text for n, f in fields):
        beads += _beads(_lines(near), _lines(far), *languages)
    lines = [each for each in beads if all(each) and not _is_left(*each, *languages)]
    ratio = _ratio(lines)
    even = (each for each in lines if _is_even(each, ratio) and _is_short(each))
    return Alignment(True, list(dict.fromkeys(map(_without_stray_codes, even))))


def _lines(document: Document) -> list[str]:
    return [line for raw in document.text.split("\n") if (line := " ".join(raw.split()))]


def _beads(these: list[str], those: list[str], near: Language, far: Language) -> Iterator[Line]:
    for left, right in _between_anchors(these, those):
        lines = list(zip(left, right, strict=False))
        ratio = _ratio(lines)
        evens = sum(_is_even(line, ratio) for line in lines)
        if len(left) != len(right) or evens < int(len(lines) * _MOST_EVEN_LINES):
            yield from _sentences("\n".join(left), "\n".join(right), near, far)
            continue
        for line in lines:
            is_long = line[0] != line[1] and len(line[1].encode()) > _LONG_LINE
            yield from _sentences(*line, near, far) if is_long else [line]


def _between_anchors(these: list[str], those: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """The runs of equal lines, and the runs between them."""
    if max(len(these), len(those)) > _ANCHORED_LINES or set(these).isdisjoint(those):
        yield these, those
        return
    for _, start, end, first, last in SequenceMatcher(None, these, those).get_opcodes():
        if start < end and first < last:
            yield these[start:end], those[first:last]


def _sentences(left: str, right: str, near: Language, far: Language) -> Iterator[Line]:
    these, those = (
        [sentence for each in language.sentences(text) if (sentence := each.strip())]
        for language, text in ((near, left), (far, right))
    )
    lines = list(zip(these, those, strict=False))
    ratio = _ratio(lines)
    if len(these) == len(those) and all(_is_even(line, ratio) for line in lines):
        yield from lines
        return
    for ours, theirs in align_sentences(these, those):
        if ours and theirs:
            yield " ".join(these[n] for n in ours), " ".join(those[n] for n in theirs)


def _is_left(left: str, right: str, near: Language, far: Language) -> bool:
    """Whether either side is still in the other's language, perhaps in an older wording."""
    if left == right or not (near.writes(left) and far.writes(right)):
        return True
    these, those = _WORD.findall(left.lower()), _WORD.findall(right.lower())
    shared = set(these).intersection(those)
    if sum(len(word) for word in these if word in shared) >= _LEFT_AS_IT_WAS * len("".join(these)):
        return True
    return near.scripts == far.scripts and (
        _is_other(these, near, far) or _is_other(those, far, near)
    )


def _is_other(words: Sequence[str], own: Language, other: Language) -> bool:
    foreign = sum(map(other.is_stopword, words))
    return foreign > 2 and foreign > 2 * sum(map(own.is_stopword, words))


def _size(lines: Sequence[Line], side: int) -> int:
    return sum(len(line[side]) + 1 for line in lines)


def _ratio(lines: Sequence[Line]) -> float:
    """How much longer the second language writes."""
    translated = [line for line in lines if line[0] != line[1]]
    return (_size(translated, 1) or 1) / (_size(translated, 0) or 1)


def _is_even(line: Line, ratio: float) -> bool:
    actual, expected = len(line[1]) + _SLACK, len(line[0]) * ratio + _SLACK
    return line[0] == line[1] or 1 / _UNEVEN < actual / expected < _UNEVEN


def _is_short(line: Line) -> bool:
    return all(len(side.encode()) <= _LONGEST_LINE for side in line)


def _without_stray_codes(line: Line) -> Line:
    """A part number that only one side has translates nothing, but would be linked to a word."""
    left, right = line
    return (
        _CODE.sub(lambda code: code[0] if code[0] in right else ",", left),
        _CODE.sub(lambda code: code[0] if code[0] in left else ",", right),
    )


def _found(lines: Sequence[Line], words: Words, near: Language, far: Language) -> float | None:
    """The share of the words that their partners translate, or None if too few can be judged.

    A word that the lexicon lacks counts only if the partner has it too, as with code."""
    found = judged = total = 0
    for left, right in lines[:: len(lines) // _JUDGED_LINES + 1]:
        partner = set(far.terms(right[:_LONGEST_LINE]))
        for word in near.split(left[:_LONG_LINE]):
            terms, is_known = words.meaning(word, near.name, far.name)
            is_found = not partner.isdisjoint(terms)
            found += is_found
            judged += is_found or is_known
            total += bool(terms)
    return found / (judged + _DOUBT) if judged > total * _FEWEST_KNOWN else None
