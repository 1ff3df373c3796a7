import math
import re
import unicodedata
from collections.abc import Sequence

from clirsearch.plugin import Candidate, Context, Generator, Word
from clirsearch_plugins.generators.dictionary import candidates
from clirsearch_plugins.generators.spans import as_part, is_known, replaced, spanning, stretches

_PINYIN_SHARE = 0.02  # of Chinese words, those typed in Latin letters
_MAX_HEADWORDS = 4  # more homophones find rarer words, and blur the search
_AHEAD_OF_AS_TYPED = 10.0  # in Chinese text, the characters are far likelier than the letters
_COMMON_IN_ENGLISH = 2e-5  # a frequency above which a word is never read as pinyin
_MAX_WORDS = 4  # syllables typed apart, as in an idiom
_UNSEEN_FREQUENCY = 1e-8  # of a headword that the frequency list lacks
_NEXT_ENGLISH_WORD = 0.01  # the chance of each further word; higher keeps more runs English
_AS_NAME = 0.05  # the weight of the letters as typed, beside the translations' 1
_SHORTEST_RUN, _LONGEST_RUN = 7, 48  # letters of several words typed as one
_LONGEST_READING = 24  # letters of one word
_LEAST_RUN_FREQUENCY = 1e-6  # of a word in such a run: rarer ones fit any string of syllables
_STRAY_SYLLABLE = 1e-6  # the chance of a word of one syllable there, which is not searched
_SYLLABLE = re.compile(
    "(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])?"
    "(?:[iu]?ang|[iu]?an|i?ong|i?ao|u?ai|[ei]ng|[eiu]n|[eu]i|[io]u|[iu]a|[iuv]e|uo|er|[aeiouv])"
)
_PINYIN_LETTERS = re.compile(
    "(?:(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])?[aeiouv]++(?:(?:ng|[nr])(?![aeiouv]))?)++"
)
_MAY_BE_A_READING = re.compile(".*(?:[aeiouvnr]|ng)")  # spares most English a look-up

_Piece = tuple[int, int, dict[str, float]]
"""A word's start and end in a run of letters, and its headwords by probability."""


class Pinyin(Generator):
    """Chinese typed in pinyin, such as "dianying". English words, such as "women", stay English."""

    name = "pinyin"

    def generate(self, words: Sequence[Word], context: Context) -> Sequence[Word]:
        if not {"zh", "en"} <= set(context.languages) or context.target.name not in ("zh", "en"):
            return words
        if not context.languages["en"].writes(context.query):
            return words
        for stretch in list(stretches(words, context)):
            first = 0
            while first < len(stretch):
                ways = (stretch[first : first + size] for size in range(_MAX_WORDS, 0, -1))
                read = ((way, found) for way in ways if (found := _headwords(way, context)))
                covered, headwords = next(read, (stretch[first : first + 1], {}))
                first += len(covered)
                if headwords:
                    words = replaced(words, covered, [_chinese(covered, headwords, context)])
                elif pieces := _run_together(covered[0], context):
                    words = replaced(words, covered, [*pieces, as_part(covered[0], 1.0)])
        return words


def _headwords(words: Sequence[Word], context: Context) -> dict[str, float]:
    """The Chinese words that sound like `words`, by probability, if they beat the English."""
    english = context.languages["en"]
    if not all(word.source.isalpha() and english.writes(word.source) for word in words):
        return {}
    frequencies = [english.frequency(word.source) for word in words]
    if min(frequencies) > _COMMON_IN_ENGLISH or any(word.source.isupper() for word in words):
        return {}
    if len(words) == 1 and (english.lemmas(words[0].source) or is_known(words[0])):
        return {}
    typed = unicodedata.normalize("NFD", "".join(word.source for word in words).lower())
    reading = "".join(filter(str.isalpha, typed.replace("u\N{COMBINING DIAERESIS}", "v")))
    shares = _sounding_like(reading, context) if _MAY_BE_A_READING.fullmatch(reading) else {}
    as_english = min(frequencies) * _NEXT_ENGLISH_WORD ** (len(words) - 1)
    return _likeliest(shares) if sum(shares.values()) * _PINYIN_SHARE > as_english else {}


def _sounding_like(reading: str, context: Context) -> dict[str, float]:
    """The headwords with that reading, and their frequencies."""
    chinese = context.languages["zh"]
    # One syllable is too many words, and too often a name.
    return {
        sense.headword: chinese.frequency(sense.headword) + _UNSEEN_FREQUENCY
        for sense in context.lexicon.by_reading(reading, "zh", "en")
        if len(sense.headword) > 1
    }


def _likeliest(shares: dict[str, float]) -> dict[str, float]:
    total = sum(shares.values())
    best = sorted(shares, key=lambda headword: -shares[headword])[:_MAX_HEADWORDS]
    return {headword: shares[headword] / total for headword in best}


def _run_together(word: Word, context: Context) -> list[Word]:
    """The Chinese words of "wangjimima", if no language with spaces knows those letters."""
    letters = word.source.lower()
    if is_known(word) or not _SHORTEST_RUN <= len(letters) <= _LONGEST_RUN:
        return []
    if word.source.isupper() or not _PINYIN_LETTERS.fullmatch(letters):
        return []
    spaced = (language for language in context.languages.values() if language.spaced)
    if any(each.frequency(letters) or each.compound_parts(letters) for each in spaced):
        return []
    pieces = [
        _chinese([word.replace(start=word.start + start, end=word.start + end)], found, context)
        for start, end, found in _likeliest_split(letters, context)
    ]
    return pieces if len(pieces) > 1 else []


def _likeliest_split(letters: str, context: Context) -> list[_Piece]:
    """By the product of the words' frequencies."""
    best: dict[int, tuple[float, list[_Piece]]] = {0: (0.0, [])}
    for start in range(len(letters)):
        if start not in best:
            continue
        score, pieces = best[start]
        for end in range(start + 1, min(start + _LONGEST_READING, len(letters)) + 1):
            reading = letters[start:end]
            shares = _sounding_like(reading, context) if _PINYIN_LETTERS.fullmatch(reading) else {}
            if (share := sum(shares.values())) >= _LEAST_RUN_FREQUENCY:
                way = score + math.log(share), [*pieces, (start, end, _likeliest(shares))]
            elif len(reading) > 1 and _SYLLABLE.fullmatch(reading):
                way = score + math.log(_STRAY_SYLLABLE), pieces
            else:
                continue
            if end not in best or way[0] > best[end][0]:
                best[end] = way
    return best.get(len(letters), best[0])[1]


def _chinese(covered: Sequence[Word], headwords: dict[str, float], context: Context) -> Word:
    word = spanning(covered, context, "zh")
    for headword, share in headwords.items():
        if context.target.name == "zh":
            word = word.adding([Candidate(headword, share * _AHEAD_OF_AS_TYPED, Pinyin.name)])
        else:
            word = word.adding(candidates(context.lexicon.lookup(headword, "zh", "en"), share))
    # It may be a name after all, which English text spells the same.
    return (
        word
        if context.target.name == "zh"
        else word.adding([Candidate(word.source, _AS_NAME, Pinyin.name)])
    )
