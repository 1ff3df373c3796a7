"""Which language a word, a run of characters or a document is in."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice

from clirsearch.text.protocols import Detectable, L
from clirsearch.text.scripts import RUN, has_kana, is_word

UNDETERMINED = "und"
_UNSEEN = 1e-8  # about the frequency of the rarest word in the frequency lists
_SWITCH = 0.12  # the chance that the next word is in another language
_TEMPER = 0.7  # queries are not running text, so frequencies count for less than they say
_READERS_OWN = 3.0  # times as likely, for a word to be in the language of the reader
_DOUBT = 0.02  # a reading less likely than this is dropped
_CAPITAL_BOOST = 2.0  # how much a capital mid-sentence favours a language that capitalises nouns
_RARER_IN_QUERIES = 0.1  # function words, and foreign words that the language's text quotes
_UNLISTED_FORM = 10  # times _UNSEEN, for a word whose lemma or parts the language knows
_UNLISTED_STRING = 0.3  # times _UNSEEN, for any other word that is not in its list

# A larger sample of a document is surer of the language, and slower to index.
_SAMPLE_STRETCHES = 10
_STRETCH_CHARACTERS = 1_000
_SAMPLE_WORDS = 300
_SAMPLE_UNSPACED_CHARACTERS = 200
_WORDS_PER_CHARACTER = 2  # spaced words that one Chinese or Japanese character outvotes
_QUOTED = 0.05  # a foreign word is listed as it is quoted, which tells little about a document
_QUOTED_LATIN = 1e-9  # Russian text is full of English names, and English rarely has Russian ones
_CHARACTERS_PER_KANA = 10  # with sparser kana, the text may be Chinese that quotes Japanese

# What it takes to overrule the language that a page claims.
_WORDS_PER_CLAIMED_CHARACTER = 6
_KANJI_ALONE = 300  # characters without kana, past which a text is not Japanese
_CLEAR_LEAD = 12  # in log likelihood, and at least 1 a word
_FEWEST_WORDS = 5
_COMMON = 1e-6  # the frequency of a word that any speaker knows
_SHORTLIST_WORDS = 40
_SURE_SHARE, _LOOSE_SHARE = 0.8, 0.65  # of common words in a text


def word_languages(
    words: Sequence[str], languages: Sequence[Detectable], reader: str = ""
) -> list[dict[str, float]]:
    """Each spaced word's likely languages, given its own frequency and its neighbours'.

    These are the posteriors of a hidden Markov model whose states are the languages. The
    language of the `reader` is likelier to begin with."""
    if len(languages) < 2:
        return [{languages[0].name if languages else UNDETERMINED: 1.0} for _ in words]
    emissions = [
        [
            _emission(word, each, number > 0) ** _TEMPER
            * (_READERS_OWN if each.name == reader else 1)
            for each in languages
        ]
        for number, word in enumerate(words)
    ]
    forward, backward = _messages(emissions), _messages(emissions[::-1])[::-1]
    readings = []
    for own, left, right in zip(emissions, forward, backward, strict=True):
        posteriors = _normalised([a * b * c for a, b, c in zip(own, left, right, strict=True)])
        ranked = sorted(zip(posteriors, languages, strict=True), key=lambda pair: -pair[0])
        kept = {language.name: p for p, language in ranked if p >= min(_DOUBT, ranked[0][0])}
        readings.append({code: p / sum(kept.values()) for code, p in kept.items()})
    return readings


def run_language(run: str, text: str, languages: Sequence[L], reader: str = "") -> L | None:
    """The language of a run of characters in `text`, among those written without spaces."""
    able = [language for language in languages if not language.spaced and language.writes(run)]
    if len(able) > 1 and has_kana(text):
        able = [language for language in able if "Hiragana" in language.scripts] or able
    if len(able) > 1:
        bonus = len(run) * math.log(_READERS_OWN)
        return max(
            able, key=lambda each: _log_likelihood(run, each) + bonus * (each.name == reader)
        )
    return able[0] if able else None


def text_language(text: str, languages: Sequence[L]) -> L:
    """The language of a document, from words spread over all of it."""
    unspaced, spaced = _sample(text)
    # Technical Chinese is full of English words, and English rarely has much Chinese.
    is_unspaced = len(unspaced) * _WORDS_PER_CHARACTER > len(spaced)
    if is_unspaced or not any(language.spaced for language in languages):
        is_japanese = sum(map(has_kana, unspaced)) * _CHARACTERS_PER_KANA > len(unspaced)
        opening = unspaced[:_SAMPLE_UNSPACED_CHARACTERS]
        if found := run_language(opening, unspaced if is_japanese else "", languages):
            return found
    # Thai has no spaces either, but its runs look like long words.
    for language in languages:
        if not language.spaced and _writes_most(language, spaced):
            return language
    able = [language for language in languages if language.spaced] or languages
    if len(able) == 1:
        return able[0]
    return max(able, key=lambda each: _document_likelihood(_spread(spaced), each))


def page_language(text: str, claim: str, languages: Sequence[Detectable]) -> str:
    """The code that a page claims, unless its text clearly says otherwise.

    The result need not be one of `languages`."""
    unspaced, spaced = _sample(text)
    is_japanese = sum(map(has_kana, unspaced)) * _CHARACTERS_PER_KANA > len(unspaced)
    if claim in ("zh", "ja") and len(unspaced) * _WORDS_PER_CLAIMED_CHARACTER > len(spaced):
        is_chinese = len(unspaced) > _KANJI_ALONE and not has_kana(unspaced)
        return "ja" if is_japanese else "zh" if is_chinese else claim
    found = text_language(text, languages)
    if not claim or claim == found.name:
        return found.name
    if not found.spaced:
        return found.name if is_written_in(text, found) else claim
    claimed = next((each for each in languages if each.name == claim), None)
    if claimed is None:
        return found.name if is_written_in(text, found) else claim
    if not (words := _spread(spaced)):
        return claim
    lead = _document_likelihood(words, found) - _document_likelihood(words, claimed)
    is_clear = lead > max(_CLEAR_LEAD, len(words)) and is_written_in(text, found, loosely=True)
    return found.name if is_clear or not claimed.writes(text) else claim


def is_written_in(text: str, language: Detectable, *, loosely: bool = False) -> bool:
    """Whether the text is in this language, with no other to compare it with.

    A text that is too short to tell is so only `loosely`."""
    unspaced, spaced = _sample(text)
    if not language.spaced:
        if _writes_most(language, spaced):
            return True
        is_japanese = sum(map(has_kana, unspaced)) * _CHARACTERS_PER_KANA > len(unspaced)
        if is_japanese and "Hiragana" not in language.scripts:
            return False
        words_each = _WORDS_PER_CLAIMED_CHARACTER if loosely else _WORDS_PER_CHARACTER
        return len(unspaced) * words_each > len(spaced) or (loosely and not spaced)
    if len(unspaced) * _WORDS_PER_CHARACTER > len(spaced):
        return False
    if len(words := _spread(spaced)) < _FEWEST_WORDS:
        return loosely
    common = sum(language.writes(w) and language.frequency(w) > _COMMON for w in words)
    return common >= len(words) * (_LOOSE_SHARE if loosely else _SURE_SHARE)


def likeliest_languages(text: str, languages: Sequence[L], most: int) -> list[L]:
    """The likeliest spaced languages, by the frequencies of a few words, and all others."""
    words = _spread(_sample(text)[1])[:_SHORTLIST_WORDS]
    spaced = [each for each in languages if each.spaced]
    if len(spaced) > most:
        spaced.sort(key=lambda each: -sum(math.log(each.frequency(w) + _UNSEEN) for w in words))
    return [each for each in languages if not each.spaced or each in spaced[:most]]


def is_plainly_in(text: str, language: Detectable) -> bool:
    """Whether nearly all words are a spaced language's own, so that the text is in no other."""
    unspaced, spaced = _sample(text)
    words = _spread(spaced)[:_SHORTLIST_WORDS]
    own = sum(language.frequency(w) > _COMMON and not language.is_foreign(w) for w in words)
    return not unspaced and len(words) >= _FEWEST_WORDS and own >= _SURE_SHARE * len(words)


@lru_cache(maxsize=1)  # several questions are asked of one text in turn
def _sample(text: str) -> tuple[str, list[str]]:
    """Chinese or Japanese characters, and other words, from all over the text."""
    step = max(len(text) // _SAMPLE_STRETCHES, _STRETCH_CHARACTERS)
    starts = range(0, len(text), step)
    sample = " ".join(text[start : start + _STRETCH_CHARACTERS] for start in starts)
    runs = list(RUN.finditer(sample))
    unspaced = "".join(run.group() for run in runs if run["unspaced"])
    spaced = [run.group() for run in runs if not run["unspaced"] and is_word(run.group())]
    return unspaced, spaced


def _writes_most(language: Detectable, words: Sequence[str]) -> bool:
    """Whether most letters of the words are in the language's script."""
    return 2 * sum(len(word) for word in words if language.writes(word)) > sum(map(len, words))


def _spread(words: Sequence[str]) -> list[str]:
    return list(islice(words, 0, None, max(len(words) // _SAMPLE_WORDS, 1)))


def _document_likelihood(words: Sequence[str], language: Detectable) -> float:
    return sum(math.log(_in_document(word, language)) for word in words)


def _in_document(word: str, language: Detectable) -> float:
    """Unlike a query, a document is running text: its function words count in full."""
    if not language.writes(word):
        return _QUOTED_LATIN if word.isascii() else _UNSEEN**2
    frequency = language.frequency(word) or _unlisted_frequency(word, language)
    return frequency * _QUOTED if language.is_foreign(word) else frequency


def _emission(word: str, language: Detectable, mid_sentence: bool = False) -> float:
    if not language.writes(word):
        return _UNSEEN**2
    frequency = language.frequency(word) or _unlisted_frequency(word, language)
    if language.is_stopword(word) or language.is_foreign(word):
        frequency *= _RARER_IN_QUERIES
    if mid_sentence and language.capitalises_nouns and word.istitle():
        return frequency * _CAPITAL_BOOST
    return frequency


def _unlisted_frequency(word: str, language: Detectable) -> float:
    """A new compound or a rare inflection is likelier than a string of letters."""
    is_form = language.lemmas(word) or language.compound_parts(word)
    return _UNSEEN * (_UNLISTED_FORM if is_form else _UNLISTED_STRING)


def _log_likelihood(run: str, language: Detectable) -> float:
    words = [run[start:end] for _, start, end, _ in language.query_words(run)]
    return sum(math.log(language.frequency(word) or _UNSEEN ** len(word)) for word in words)


def _messages(emissions: list[list[float]]) -> list[list[float]]:
    """For each word, what the words before it say about its language."""
    messages = []
    belief = [1.0] * len(emissions[0]) if emissions else []
    for emission in emissions:
        messages.append(belief)
        seen = _normalised([a * b for a, b in zip(belief, emission, strict=True)])
        belief = [p * (1 - _SWITCH) + (1 - p) * _SWITCH / (len(seen) - 1) for p in seen]
    return messages


def _normalised(values: list[float]) -> list[float]:
    total = sum(values)
    return [value / total for value in values]
