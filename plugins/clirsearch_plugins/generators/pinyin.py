import unicodedata
from collections.abc import Sequence

from clirsearch.plugin import Candidate, Context, Generator, Word
from clirsearch_plugins.generators.dictionary import candidates
from clirsearch_plugins.generators.spans import replaced, spanning, stretches

_PINYIN_SHARE = 0.02  # of Chinese words, those typed in Latin letters
_MAX_HEADWORDS = 4  # more homophones find rarer words, and blur the search
_AHEAD_OF_AS_TYPED = 10.0  # in Chinese text, the characters are far likelier than the letters
_COMMON_IN_ENGLISH = 2e-5  # a frequency above which a word is never read as pinyin
_MAX_WORDS = 4  # syllables typed apart, as in an idiom
_UNSEEN_FREQUENCY = 1e-8  # of a headword that the frequency list lacks
_NEXT_ENGLISH_WORD = 0.01  # the chance of each further word; higher keeps more runs English
_AS_NAME = 0.05  # the weight of the letters as typed, beside the translations' 1


class Pinyin(Generator):
    """Chinese typed in pinyin, such as "dianying". English words, such as "women", stay English."""

    name = "pinyin"

    def generate(self, words: Sequence[Word], context: Context) -> Sequence[Word]:
        if not {"zh", "en"} <= set(context.languages) or context.target.name not in ("zh", "en"):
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
        return words


def _headwords(words: Sequence[Word], context: Context) -> dict[str, float]:
    """The Chinese words that sound like `words`, by probability, if they beat the English."""
    english, chinese = context.languages["en"], context.languages["zh"]
    if not all(word.source.isalpha() and english.writes(word.source) for word in words):
        return {}
    frequencies = [english.frequency(word.source) for word in words]
    if min(frequencies) > _COMMON_IN_ENGLISH or any(word.source.isupper() for word in words):
        return {}
    if len(words) == 1 and (english.lemmas(words[0].source) or words[0].candidates):
        return {}
    typed = unicodedata.normalize("NFD", "".join(word.source for word in words).lower())
    reading = "".join(filter(str.isalpha, typed.replace("u\N{COMBINING DIAERESIS}", "v")))
    senses = context.lexicon.by_reading(reading, "zh", "en")
    shares = {
        sense.headword: chinese.frequency(sense.headword) + _UNSEEN_FREQUENCY for sense in senses
    }
    # One syllable is too many words, and too often a name.
    shares = {headword: share for headword, share in shares.items() if len(headword) > 1}
    as_english = min(frequencies) * _NEXT_ENGLISH_WORD ** (len(words) - 1)
    total = sum(shares.values())
    if total * _PINYIN_SHARE <= as_english:
        return {}
    best = sorted(shares, key=lambda headword: -shares[headword])[:_MAX_HEADWORDS]
    return {headword: shares[headword] / total for headword in best}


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
