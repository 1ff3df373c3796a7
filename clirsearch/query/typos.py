"""Chooses the word that a typo stands for, by a noisy channel (Kernighan, Church and Gale 1990)."""

from collections.abc import Iterable, Iterator, Sequence

from clirsearch.kinds.language import Language
from clirsearch.query import known
from clirsearch.query.context import Context
from clirsearch.query.known import Known
from clirsearch.text.folding import folded

# Letters. The shorter a word, the more words lie beside it by chance.
_SHORTEST, _SHORTEST_GUESS, _SHORTEST_WITH_TWO_SLIPS = 4, 5, 8
_SHORTEST_UNLIKE_A_NAME, _SHORTEST_NAME_WITH_TWO_SLIPS = 9, 11
_SHORTEST_HALF, _SHORTEST_HALF_APART = 2, 4  # of two words that do, or never, stand side by side
_HEADWORD_PREFIX = 3  # letters in which a word of the dictionaries may have only one slip
_MOST_HEADWORDS = 5_000

# The chance of a slip, beside that of a letter left out, doubled or swapped with the next.
_LIKE_SOUND, _NEXT_KEY, _ANY_LETTER, _TWO_SLIPS = 0.3, 0.2, 0.05, 0.002
_AT_THE_START = 0.2
_ALIKE = ("aeiouy", "ckq", "csz", "dt", "bp", "fvw", "аоеияэы", "зс", "дт", "бп", "вф", "шщж")
_KEY_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm", "йцукенгшщзхъ", "фывапролджэ", "ячсмитьбю")
_ALPHABETS = ("abcdefghijklmnopqrstuvwxyz", "абвгдежзийклмнопрстуфхцчшщъыьэюя")

_NOT_HELD = 0.02  # for a word that only the dictionaries have
_LEAST_GUESS = 3e-7  # the frequency of such a word; rarer ones are seldom what was meant
_LEAST_BOLD_GUESS = 3e-6  # the same, after two slips or for what may be a name
# How many times commoner than a typed word of the frequency list its correction must be.
_OVER_A_NON_WORD, _OVER_A_POSSIBLE_WORD = 10, 200


def meant(typed: str, context: Context, *, may_be_name: bool, held_only: bool = False) -> str:
    """The likeliest word, or two words, for one that nothing knows. Empty if none is likely."""
    key = folded(typed)
    if len(key) < (_SHORTEST_GUESS if typed[0].isupper() else _SHORTEST):
        return ""
    longest = _SHORTEST_NAME_WITH_TWO_SLIPS if typed[0].isupper() else _SHORTEST_WITH_TWO_SLIPS
    own_frequency = known.frequency(typed, context)
    slips = 2 if len(key) >= longest and not (held_only or own_frequency) else 1
    candidates = list(_held_words(key, slips, context))
    if len(key) >= _SHORTEST_GUESS and not (held_only or may_be_name):
        candidates += _headwords(typed, slips, context)
    rated = [
        (chance * each.share * (1 if each.is_held else _NOT_HELD), chance, each.text)
        for each in candidates
        if (chance := _chance(key, folded(each.text)))
        and _is_likelier(each, chance, typed, may_be_name, context)
    ]
    _, chance, best = max(rated, default=(0.0, 0.0, ""))
    if chance <= _TWO_SLIPS and not held_only and (apart := _two_words(typed, context)):
        return apart
    return best and known.cased_like(typed, best)


def _is_likelier(
    word: Known, chance: float, typed: str, may_be_name: bool, context: Context
) -> bool:
    """Whether a slip in `word` explains the typed letters better than a rare word or a name."""
    is_bold = chance <= _TWO_SLIPS or typed[0].isupper()
    if not word.is_held and word.share < (_LEAST_BOLD_GUESS if is_bold else _LEAST_GUESS):
        return False
    if not (own := known.frequency(typed, context)):
        return word.is_held or chance >= _ANY_LETTER or len(typed) >= _SHORTEST_UNLIKE_A_NAME
    if chance < _LIKE_SOUND:
        return False  # many people misspell a word alike, but few hit the same wrong key: systemd
    has_capital = typed[0].isupper()
    # A list that has both words, as that of another language may not, shows how they compare.
    listing = max(known.writers(typed, context), key=lambda each: each.frequency(typed))
    is_like_a_name = may_be_name or (has_capital and len(typed) < _SHORTEST_UNLIKE_A_NAME)
    is_non_word = known.lists_its_words(listing) and not is_like_a_name
    is_safe = word.is_held or not has_capital
    lead = _OVER_A_NON_WORD if is_non_word and is_safe else _OVER_A_POSSIBLE_WORD
    return listing.frequency(word.text) >= own * lead


def _held_words(key: str, slips: int, context: Context) -> Iterator[Known]:
    for language in context.languages.values():
        vocabulary = known.vocabulary(language, context)
        near = _within(key, vocabulary.keys_with_initial(key[0]), slips)
        for each in {*near, *_slipped(key, 1)}:
            if each.isalpha() and (counts := vocabulary.words(each)):
                yield known.held(counts, language, context)


def _headwords(typed: str, slips: int, context: Context) -> Iterator[Known]:
    for language in filter(lambda each: each.spaced, known.writers(typed, context)):
        key, lexicon = language.normalize(typed), context.lexicon
        alike = lexicon.keys_from(key[:_HEADWORD_PREFIX], language.name, _MOST_HEADWORDS)
        early = lexicon.keys_among(list(_slipped(key, _HEADWORD_PREFIX)), language.name)
        for each in {*_within(key, alike, slips), *early}:
            if each.isalpha() and (found := known.headword(each, language, context)):
                yield found


def _within(key: str, keys: Sequence[str], slips: int) -> Iterable[str]:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    found = process.extract(key, keys, scorer=OSA.distance, score_cutoff=slips, limit=None)
    return (each for each, _, _ in found)


def _slipped(key: str, places: int) -> set[str]:
    """What one slip among the first letters may have turned into `key`."""
    letters = next((each for each in _ALPHABETS if key[-1] in each), "")
    found = set()
    for at in range(min(places, len(key) - 1)):
        head, tail = key[:at], key[at:]
        found |= {head + tail[1:], head + tail[1] + tail[0] + tail[2:]}
        found |= {head + letter + rest for letter in letters for rest in (tail, tail[1:])}
    return found


def _chance(typed: str, word: str) -> float:
    """How likely `word` is to be typed so, given that they are at most two slips apart."""
    if typed == word:
        return 1.0
    at = next(n for n in range(len(typed) + 1) if typed[n : n + 1] != word[n : n + 1])
    own, other = typed[at:], word[at:]
    if own == other[1:] or (own[:2] == other[1::-1] and own[2:] == other[2:]):
        chance = 1.0
    elif own[1:] == other:
        beside = typed[max(at - 1, 0) : at] + own[1:2]
        chance = 1.0 if own[0] in beside else max(_mistaken(own[0], each) for each in beside)
    elif own[1:] == other[1:]:
        chance = _mistaken(own[0], other[0])
    else:
        return _TWO_SLIPS if at else 0.0
    return chance if at else chance * _AT_THE_START


def _mistaken(one: str, other: str) -> float:
    """The chance of typing one letter for the other, or beside it."""
    if any(one in each and other in each for each in _ALIKE):
        return _LIKE_SOUND
    is_next = any(one + other in row or other + one in row for row in _KEY_ROWS)
    return _NEXT_KEY if is_next else _ANY_LETTER


def _two_words(typed: str, context: Context) -> str:
    """Two of the collection's words, between which the space was left out."""
    ways = []
    for cut in range(_SHORTEST_HALF, len(typed) - _SHORTEST_HALF + 1):
        halves = typed[:cut], typed[cut:]
        left = known.written(halves[0], context)
        if left and (right := known.written(halves[1], context)):
            is_plain = typed.islower() and min(map(len, halves)) >= _SHORTEST_HALF_APART
            together = _side_by_side(halves, left.language, context)
            if together or (is_plain and not known.frequency(typed, context)):
                ways.append((together, left.share * right.share, " ".join(halves)))
    return max(ways)[-1] if ways else ""


def _side_by_side(halves: tuple[str, str], language: Language, context: Context) -> int:
    left, right = (language.terms_of(half)[:1] for half in halves)
    counts = context.statistics[language.name].collection
    return int(counts.bigram_frequency(left, right)[0]) if left and right else 0
