"""Finishes a query's last word."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from heapq import nlargest
from typing import NamedTuple

from clirsearch.kinds.language import Language
from clirsearch.query import known
from clirsearch.query.analysis import is_sign
from clirsearch.query.context import Context
from clirsearch.query.known import Known
from clirsearch.statistics.gathering import is_code, word_key
from clirsearch.text.folding import folded
from clirsearch.text.scripts import has_kana, has_unspaced, is_word
from clirsearch.text.spelling import LINK
from clirsearch.values import Word

_MOST, _MOST_FOR_A_CHARACTER = 20, 5
_MOST_PIECES = 5  # of the segmenter's, or of a code, in one unfinished word
_SHORTEST_HEADWORD_PREFIX = 3  # letters; fewer say too little without a collection
_MOST_HEADWORDS = 200  # the shortest, which are then ranked by frequency
_NOT_HELD = 0.1  # for a word that only the dictionaries have
_FLATTENING = 0.25  # an exponent: lower lets the rarer completions count for more
_BESIDE_A_WORD = 0.5  # for the completions of what may be finished already
_HIRAGANA = re.compile("[ぁ-ゖ]+")


class Completion(NamedTuple):
    start: int
    """Of the unfinished word, which runs to the query's end."""
    words: Sequence[tuple[str, float]]
    """The likeliest first, each with its weight in the search, from 1 down."""


def completion(words: Sequence[Word], context: Context) -> Completion | None:
    """What the end of `context.query` may go on to be."""
    for start in _starts(words, context):
        typed = context.query[start:]
        if weighted := context.remembered(("completions", typed), partial(_of, typed, context)):
            return Completion(start, weighted)
        if known.written(typed, context):
            break
    return None


def _of(typed: str, context: Context) -> list[tuple[str, float]]:
    found = [each for code in context.languages for each in _longer(typed, code, context)]
    return _weighted(typed, found, context)


def _starts(words: Sequence[Word], context: Context) -> Iterator[int]:
    """Where the unfinished word may start, the longest word first."""
    query, pieces = context.query, list(words[-1:])
    if not pieces or is_sign(pieces[0]):
        return
    is_unspaced = has_unspaced(pieces[0].source)
    for word in reversed(words[-_MOST_PIECES:-1]):
        gap = query[word.end : pieces[0].start]
        if has_unspaced(word.source) != is_unspaced or (gap and not LINK.fullmatch(gap)):
            break
        pieces.insert(0, word)
    for piece in pieces:
        typed = query[piece.start :]
        if is_unspaced:
            is_grammar = piece is not pieces[0] and _HIRAGANA.fullmatch(typed)
            if not is_grammar and (len(typed) > 1 or not has_kana(typed)):
                yield piece.start
        elif is_code(typed) or (piece is pieces[-1] and len(typed) > 1 and typed[0].isalpha()):
            yield piece.start


def _longer(typed: str, code: str, context: Context) -> list[Known]:
    """A language's words that start with `typed`: the collection's, or else the dictionaries'."""
    language = context.languages[code]
    spellings: dict[str, dict[str, int]] = defaultdict(dict)
    vocabulary = known.vocabulary(language, context)
    start, goes_on = _unfinished(word_key(typed, language), language)
    for (key, word), count in vocabulary.starting(start).items():
        if goes_on(key):
            spellings[word.lower()][word] = count
    # Twice as many as are wanted, since some are forms of one word.
    commonest = nlargest(2 * _MOST, spellings.values(), key=lambda counts: sum(counts.values()))
    found = [known.held(counts, language, context) for counts in commonest]
    return found or list(_headwords(typed, language, context))


def _unfinished(key: str, language: Language) -> tuple[str, Callable[[str], bool]]:
    """The start that is certain, and a test of whether a key with that start may be meant.

    The last character may itself be unfinished: 비밀버 is on its way to 비밀번호."""
    if len(key) < 2 or language.keystrokes(key[-1]) == key[-1]:
        return key, lambda _: True
    keys = language.keystrokes(key)
    return key[:-1], lambda other: language.keystrokes(other).startswith(keys)


def _headwords(typed: str, language: Language, context: Context) -> Iterator[Known]:
    start, goes_on = _unfinished(language.normalize(typed), language)
    shortest = _SHORTEST_HEADWORD_PREFIX if language.spaced and len(start) >= len(typed) else 2
    if len(typed) < shortest or not (is_word(typed) and language.writes(typed)):
        return
    keys = filter(goes_on, context.lexicon.keys_from(start, language.name, _MOST_HEADWORDS))
    for key in nlargest(_MOST, filter(language.frequency, keys), key=language.frequency):
        if found := known.headword(key, language, context):
            yield found._replace(share=found.share * _NOT_HELD)


def _weighted(typed: str, found: Sequence[Known], context: Context) -> list[tuple[str, float]]:
    """Empty if nothing but the typed word itself is left."""
    ranked = sorted(found, key=lambda each: (-each.share, each.text))
    is_headword = any(known.translations(typed, context))
    stays_first = (
        any(each.is_held and _is_spelled(typed, each.text) for each in ranked)
        or known.frequency(typed, context) >= known.COMMON
        or (is_headword and not any(each.is_held for each in ranked))
    )
    seen = {_terms(typed, e, context) for e in context.languages.values()} if stays_first else set()
    longer: dict[str, float] = {}
    for each in ranked:
        terms, text = _terms(each.text, each.language, context), known.cased_like(typed, each.text)
        if terms not in seen and text != typed and not each.language.is_stopword(each.text):
            seen.add(terms)
            longer.setdefault(text, each.share)
    if not longer:
        return []
    scale, best = _BESIDE_A_WORD if stays_first else 1.0, max(longer.values())
    words = [(text, scale * (share / best) ** _FLATTENING) for text, share in longer.items()]
    if stays_first or is_headword:
        words.insert(0 if stays_first else 1, (typed, 1.0))
    return words[: _MOST if len(typed) > 1 else _MOST_FOR_A_CHARACTER]


def _terms(text: str, language: Language, context: Context) -> tuple[str, ...]:
    """What a word's forms share. A reader's language need not have its analyser at hand."""
    if language.name in context.statistics:
        return language.terms_of(text)
    return (language.normalize(next(iter(language.lemmas(text)), text)),)


def _is_spelled(typed: str, word: str) -> bool:
    """Accents may be left out, but one that is typed is meant: Verschlüss is not Verschluss."""
    return typed.lower() in (word.lower(), folded(word))
