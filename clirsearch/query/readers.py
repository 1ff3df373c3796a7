"""Finds the language of a query that is in none of the index's languages."""

import math
from collections.abc import Callable, Sequence

from clirsearch.kinds.language import Language
from clirsearch.lexicon.compiled import CompiledLexicon
from clirsearch.query import known, typos
from clirsearch.query.context import Context
from clirsearch.text.detection import run_language
from clirsearch.text.scripts import RUN, has_kana, is_word

_MOST_WORDS = 24  # of a query that are looked at
_SHORTEST = 3  # letters of a Latin word that tells of a language
_OWN_WORD = 1e-6  # a share of running text, from which a word that no document has is no stranger
# Shares of running text that stand in for a frequency.
_LISTED, _INFLECTED, _COMPOUND, _UNKNOWN = 1e-7, 3e-8, 1e-8, 3e-10
_BORROWED = 0.02  # of its frequency at home, for a word that another language's query quotes
_SHORTEST_PART = 4  # letters of a compound's first and last word


def other_language(
    context: Context, codes: Sequence[str], find: Callable[[str], Language]
) -> Language | None:
    """The one of `codes` that best explains the words which the context's languages lack.

    Each lexicon's word list is only mapped, so asking all of them costs no memory."""
    runs = [run[0] for run in RUN.finditer(context.query) if is_word(run[0])][:_MOST_WORDS]
    if not (strange := [run for run in runs if _is_strange(run, context)]):
        return None
    able = [find(code) for code in codes if code not in context.languages]
    if foreign := "".join(run for run in strange if not _writers(run, context)):
        able = [each for each in able if each.writes(foreign)]
        if unspaced := run_language(foreign, context.query, able):
            return unspaced
    else:
        able = [each for each in able if each.spaced and any(map(each.writes, strange))]
        able = _with_a_word(able, strange, context)
    at_home = [known.frequency(run, context) * _BORROWED for run in runs]

    def likelihood(language: Language) -> float:
        shares = (_share(run, language) for run in runs)
        return sum(math.log(share + own) for share, own in zip(shares, at_home, strict=True))

    return max(able, key=likelihood, default=None)


def _writers(run: str, context: Context) -> list[Language]:
    """Chinese has kanji, but no kana."""
    able = known.writers(run, context)
    return [each for each in able if "Hiragana" in each.scripts] if has_kana(run) else able


def _is_strange(run: str, context: Context) -> bool:
    if not (writers := _writers(run, context)):
        return len(run) > 1 or not known.written(run, context)
    if len(run) < _SHORTEST or not all(each.spaced for each in writers):
        return False
    return known.frequency(run, context) < _OWN_WORD and not known.is_held(run, context)


def _with_a_word(
    able: Sequence[Language], strange: Sequence[str], context: Context
) -> list[Language]:
    """Those in which a strange word is likelier than at home. A form or a compound that no list
    has counts only if it is no typo of one of the collection's words."""

    def best(language: Language) -> float:
        own = (word for word in strange if not _is_a_name(word, language))
        shares = ((_share(word, language), known.frequency(word, context)) for word in own)
        return max((share for share, at_home in shares if share >= at_home), default=0.0)

    rated = [(best(each), each) for each in able]
    found = {
        least: [each for share, each in rated if share >= least] for least in (_LISTED, _COMPOUND)
    }
    if found[_LISTED] or not found[_COMPOUND]:
        return found[_LISTED] and found[_COMPOUND]
    is_typo = all(typos.meant(w, context, may_be_name=False, held_only=True) for w in strange)
    return [] if is_typo else found[_COMPOUND]


def _is_a_name(word: str, language: Language) -> bool:
    """A name is on both sides of a lexicon, and tells nothing of the language."""
    lexicon, key = CompiledLexicon.of(language.name), language.normalize(word)
    return bool(lexicon and lexicon.translates(key, True) and not lexicon.words.get(key).inflects)


def _share(word: str, language: Language) -> float:
    """How much of the language's running text the word may be."""
    lexicon = CompiledLexicon.of(language.name)
    if lexicon is None or not language.writes(word):
        return _UNKNOWN
    key, words = language.normalize(word), lexicon.words
    listing = words.get(key)
    if listing.lemmas or lexicon.translates(key) or language.is_stopword(word):
        return max(listing.frequency, _LISTED)
    if any(map(lexicon.translates, accented := words.accented(key))):
        return max(words.frequency(accented[0]) * _BORROWED, _INFLECTED)
    if words.guessed_lemmas(key):
        return _INFLECTED
    firsts = (each for each in words.prefixes(key) if len(each) >= _SHORTEST_PART)
    lasts = (
        key[len(first) + link :] for first in firsts if words.get(first).lemmas for link in (0, 1)
    )
    is_compound = any(len(last) >= _SHORTEST_PART and words.get(last).lemmas for last in lasts)
    return _COMPOUND if is_compound else _UNKNOWN
