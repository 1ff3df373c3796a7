import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from clirsearch.plugin import Candidate, Context, Generator, Word
from clirsearch_plugins.generators.dictionary import candidates, translated
from clirsearch_plugins.generators.spans import is_unspaced, replaced, spanning, stretches

_HAN = "[〇零一二两兩三四五六七八九十百千万萬亿億]"
_HAN_NUMBER = re.compile(
    rf"(?P<ordinal>第)? ?(?P<number>\d{{1,9}}(?:\.\d{{1,4}})? ?[万萬亿億]|\d{{1,9}}|{_HAN}{{1,16}})"
    r" ?(?P<unit>月份?|年代|世纪|世紀|[日号號年个個位次条條种種届屆])?"
)
_DECADE = re.compile(r"(\d{1,3}0)(?:['’]?s|er[n]?)")
_SPELLED = (*range(101), *range(200, 1001, 100))  # larger numbers are seldom written out
_UNIT = {"十": 10, "百": 100, "千": 1000}
_MYRIAD = {"万": 10**4, "萬": 10**4, "亿": 10**8, "億": 10**8}
_NAMED = {"两": 2, "兩": 2}
_YEARS = range(1000, 2200)  # before 年, any other number is a count of years
_MAX_NUMBER_WORDS = 6  # the segmenter's pieces of one number
_SPELLED_SHARE = 0.5  # for a number typed in words, beside the dictionary's 1
_BESIDE_DICTIONARY = 0.3  # for characters that the dictionary also lists as a word
_NEXT_FORM = 0.1  # each way to write a number, against the more usual one before it
_LAST_CARDINAL_IN_WORDS = 12  # past it, texts prefer digits
_LAST_ORDINAL_IN_WORDS = 31  # the days of a month


class _Number(NamedTuple):
    value: int
    is_ordinal: bool = False


class Numerals(Generator):
    """Numbers, months, decades and centuries across scripts: 五十 is 50 and fifty."""

    name = "numerals"

    def generate(self, words: Sequence[Word], context: Context) -> Sequence[Word]:
        for stretch in list(stretches(words, context)) if _HAN_NUMBER.search(context.query) else ():
            first = 0
            while first < len(stretch):
                covered, made = _han_number(stretch[first : first + _MAX_NUMBER_WORDS], context)
                first += len(covered) or 1
                words = replaced(words, covered, made) if covered else words
        return [_with_digit_months(word, context) for word in super().generate(words, context)]

    def propose(self, word: Word, language: str, context: Context) -> Iterator[Candidate]:
        source = context.languages[language]
        if not source.spaced or source.is_stopword(word.source):
            return
        if decade := _DECADE.fullmatch(word.source):
            if not context.target.spaced:
                yield from _made([f"{decade[1]}年代", f"{decade[1][-2:]}年代"], 1.0)
        elif word.source.isalpha() and (number := _numbers(language).get(word.source.casefold())):
            yield from _made(_forms(number, context.target.name), _SPELLED_SHARE)


def _han_number(words: Sequence[Word], context: Context) -> tuple[Sequence[Word], list[Word]]:
    """The words that open with a Chinese or Japanese number, and the words to put for them."""
    if not _HAN_NUMBER.match(words[0].source) and words[0].source != "第":
        return (), []
    text = spanning(words, context).source
    if text[0].isdecimal() and (found := _HAN_NUMBER.match(text)):
        # The segmenter does not see the digits, so it cuts 6600万年前 into 万年 and 前.
        cut = words[0].start + found.end()
        if last := next((word for word in words if word.start < cut < word.end), None):
            head, tail = (
                last.replace(start=a, end=b, source=context.query[a:b], lemma="", candidates=())
                for a, b in ((last.start, cut), (cut, last.end))
            )
            before = [word for word in words if word.end <= last.start]
            covered, made = _han_number([*before, head], context)
            if len(covered) > len(before):
                return [*before, last], [*made, translated(tail, context)]
    for size in range(len(words), 0, -1):
        covered = words[:size]
        code = next((word.language for word in covered if is_unspaced(word, context)), None)
        whole = spanning(covered, context, code)
        if code and (found := _HAN_NUMBER.fullmatch(whole.source)):
            made = list(_read(found, whole, context))
            return (covered, made) if made else ((), [])
    return (), []


def _read(found: re.Match[str], whole: Word, context: Context) -> Iterator[Word]:
    value, unit, target = _value(found["number"]), found["unit"] or "", context.target.name
    listed = translated(whole, context)
    if unit.startswith("月") and 1 <= value <= 12:
        month = f"{_spelled('zh', _Number(value))[0]}月"
        yield whole.adding(candidates(context.lexicon.lookup(month, whole.language, target)))
    elif unit == "年代" and value % 10 == 0:
        decades = [value] if value > 100 else [1900 + value, 1800 + value, value]
        yield whole.adding(_made([f"{decade}s" for decade in decades], 1.0))
    elif listed.candidates and not found["ordinal"]:
        # 一个 is "a" and 千万 is "by all means", so the dictionary stays ahead.
        if not unit and value > 1:
            yield listed.adding(_made(_forms(_Number(value), target), _BESIDE_DICTIONARY))
    elif value > 1 or found["ordinal"] or found["number"] == "1":
        is_ordinal = bool(found["ordinal"]) or unit in ("世纪", "世紀", "日", "号", "號")
        forms = _made(_forms(_Number(value, is_ordinal), target), 1.0)
        if unit not in ("世纪", "世紀", "年", "月", "月份", "年代") or (
            unit == "年" and value in _YEARS
        ):
            yield listed.adding(forms)
            return
        cut = whole.start + found.start("unit")
        number = whole.source[: found.end("number")]
        yield whole.replace(end=whole.start + len(number), source=number).adding(forms)
        yield translated(whole.replace(start=cut, source=unit), context)


def _value(text: str) -> int:
    """The value of 二千零五, 二〇〇五 or 3.5万."""
    if text[0].isdecimal():
        return round(float(text.rstrip(" 万萬亿億")) * _MYRIAD.get(text[-1], 1))
    total = section = digits = 0
    for character in text:
        if character in _MYRIAD:
            myriad = _MYRIAD[character]
            below = total % myriad + section + digits
            total, section, digits = total - total % myriad + (below or 1) * myriad, 0, 0
        elif character in _UNIT:
            section, digits = section + (digits or 1) * _UNIT[character], 0
        else:
            digits = digits * 10 + (_NAMED.get(character) or int(unicodedata.numeric(character)))
    return total + section + digits


def _forms(number: _Number, code: str) -> list[str]:
    """The number as the language writes it, the usual way first."""
    digits = [str(number.value)]
    if code in ("zh", "ja") and number.is_ordinal:
        digits = [f"第{number.value}"]
    elif code == "en" and number.value >= 10**6 and not number.value % 10**4:
        scale, name = (10**9, "billion") if number.value >= 10**9 else (10**6, "million")
        digits.insert(0, f"{number.value / scale:g} {name}")
    words = _spelled(code, number)[:1] if number.value in _SPELLED else []
    last_in_words = _LAST_ORDINAL_IN_WORDS if number.is_ordinal else _LAST_CARDINAL_IN_WORDS
    return words + digits if number.value <= last_in_words else digits + words


def _made(texts: Sequence[str], share: float) -> list[Candidate]:
    return [
        Candidate(text, share * _NEXT_FORM**rank, Numerals.name) for rank, text in enumerate(texts)
    ]


def _with_digit_months(word: Word, context: Context) -> Word:
    """Dictionaries have 三月, and documents mostly 3月."""
    if context.target.spaced:
        return word
    return word.adding(
        Candidate(f"{_value(found[1])}月", candidate.weight, Numerals.name)
        for candidate in word.candidates
        if (found := re.fullmatch(f"({_HAN}{{1,2}})月", candidate.text))
    )


@cache
def _speller(code: str) -> Any:
    from unicode_rbnf import RbnfEngine

    return RbnfEngine.for_language(code) if code in RbnfEngine.get_supported_languages() else None


def _spelled(code: str, number: _Number) -> list[str]:
    """The number in words, by the Unicode CLDR's rules, and then its inflections."""
    from unicode_rbnf import FormatPurpose

    purpose = FormatPurpose.ORDINAL if number.is_ordinal else FormatPurpose.CARDINAL
    try:
        spelled = _speller(code).format_number(number.value, purpose)
    except Exception:  # no rules for this language or purpose
        return []
    return [spelled.text, *spelled.text_by_ruleset.values()]


@cache
def _numbers(code: str) -> dict[str, _Number]:
    numbers = [_Number(value, ordinal) for ordinal in (True, False) for value in _SPELLED[2:]]
    return {form.casefold(): number for number in numbers for form in _spelled(code, number)}
