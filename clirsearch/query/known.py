"""What the collection, the dictionaries and the languages know of a word."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from clirsearch.kinds.language import Language
from clirsearch.lexicon.store import Sense, is_by_stem
from clirsearch.query.context import Context
from clirsearch.statistics.gathering import word_key
from clirsearch.statistics.vocabulary import VisibleVocabulary, Vocabulary

COMMON = 1e-5  # a share of running text from which a word is taken as typed, whatever else it is
_WEAK = 0.35  # of a word's weight; a translation that one source has seen once gets less
_NO_WORD = "qxzqxz"


class Known(NamedTuple):
    text: str
    share: float
    """Of the collection's text in its language or, if it is not held, of all running text."""
    language: Language
    is_held: bool


def vocabulary(language: Language, context: Context) -> Vocabulary:
    statistics = context.statistics.get(language.name)
    whole = statistics.collection.vocabulary if statistics else Vocabulary()
    return VisibleVocabulary(whole, context.is_visible) if context.is_visible else whole


def held(counts: dict[str, int], language: Language, context: Context) -> Known:
    """The commonest of the ways in which the collection writes one word."""
    tokens = max(context.statistics[language.name].collection.tokens, 1)
    commonest = max(counts, key=lambda text: (counts[text], text))
    return Known(commonest, sum(counts.values()) / tokens, language, True)


def written(text: str, context: Context) -> Known | None:
    """The collection's word with this very spelling or reading, but for case and accents."""
    for language in context.languages.values():
        if counts := vocabulary(language, context).words(word_key(text, language)):
            return held(counts, language, context)
    return None


def is_held(text: str, context: Context) -> bool:
    """Whether the collection has the word, as it is spelled or in another form."""
    if written(text, context):
        return True
    for language in writers(text, context):
        counts = context.statistics.get(language.name)
        if counts and counts.collection.tokens and not context.is_visible:
            terms = language.terms_of(text)
            if terms and counts.collection.frequency(terms).all() and not language.is_foreign(text):
                return True
    return False


def headword(key: str, language: Language, context: Context) -> Known | None:
    """A dictionary's spelling of `key`, unless it has it only as a name."""
    for sense in senses(key, language, context):
        if not sense.is_name:
            return Known(sense.headword, language.frequency(key), language, False)
    return None


def senses(text: str, language: Language, context: Context) -> Iterator[Sense]:
    """A misspelling may have a guess too, so guesses tell only of a language's own word."""
    for code in context.languages:
        if code != language.name and code in context.statistics:
            found = context.lexicon.lookup(text, language.name, code)
            if not is_by_stem(found) and (not is_guess(found) or _lists(language, text)):
                yield from found


def is_guess(found: Iterable[Sense]) -> bool:
    """Whether a word's senses rest on little evidence."""
    return sum(sense.weight for sense in found) < _WEAK


def _lists(language: Language, text: str) -> bool:
    return lists_its_words(language) and not language.is_foreign(text)


def translations(text: str, context: Context) -> Iterator[Sense]:
    """Into any language, of `text` or of its lemma."""
    for language in writers(text, context):
        for form in (text, *language.lemmas(text)):
            yield from senses(form, language, context)


def writers(text: str, context: Context) -> list[Language]:
    return [language for language in context.languages.values() if language.writes(text)]


def frequency(text: str, context: Context) -> float:
    return max((language.frequency(text) for language in writers(text, context)), default=0.0)


def lists_its_words(language: Language) -> bool:
    """Whether it can tell its own words from the misspellings in its frequency list."""
    return language.is_foreign(_NO_WORD)


def cased_like(typed: str, word: str) -> str:
    """A capital that only opens a sentence or a title in the collection is not the word's own."""
    if typed.islower() and word.istitle() and word.isalpha():
        return word.lower()
    return word.capitalize() if typed[0].isupper() and word.islower() else word
