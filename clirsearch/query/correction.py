"""Finds what was meant by a word that finds nothing. A wrong correction is worse than none."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from clirsearch.kinds.language import Language
from clirsearch.query import known, rescripting, typos
from clirsearch.query.collection import Collection
from clirsearch.query.context import Context
from clirsearch.text.editing import Edit
from clirsearch.text.folding import folded
from clirsearch.text.scripts import has_unspaced
from clirsearch.values import Word

_MOST_DOUBTS = 8  # of one kind in a query; each costs some milliseconds
_SHORTEST, _LONGEST = 3, 30  # letters
_LONGEST_ACRONYM = 5
_CHANCE_PART = 3  # letters of a compound's part that a typo may have made: pas-word
_COMMONEST_TYPO = 2e-6  # a share of running text, about that of "definately"
_SHORTEST_PINYIN_WORD = 4  # letters
_CHECKED_TRANSLATIONS = 5
_IN_A_CODE = re.compile(r"[_/\\@=$]|\w\.\w|\d-|-\d")
_WITH_MARKS_FOR_LETTERS = re.compile(r"(?<![^\s(\"«])[A-Za-z,.;:'`~<>\[\]{}]{3,30}+(?![^\s)\"»?!])")


def corrections(words: Sequence[Word], context: Context, collection: Collection) -> list[Edit]:
    """Edits of `context.query` that touch only `words` and the marks beside them."""
    if not any(each.collection.tokens for each in context.statistics.values()):
        return []
    edits = list(_across_marks(words, context, collection))
    edits += (
        edit
        for edit in islice(rescripting.from_kana(words, context), _MOST_DOUBTS)
        if not _finds_something(context.query[edit.start : edit.end], context, collection)
    )
    doubtful = (
        word
        for word in words
        if _is_doubtful(word, context) and not any(e.start <= word.start < e.end for e in edits)
    )
    for word in list(islice(doubtful, _MOST_DOUBTS)):
        if meant := _meant(word, context, collection):
            edits.append(Edit(word.start, word.end, meant))
    return sorted(edits)


def _is_doubtful(word: Word, context: Context) -> bool:
    """Rules out most words, and asks no back end."""
    text = word.source
    if not (_SHORTEST <= len(text) <= _LONGEST and text.isalpha()) or has_unspaced(text):
        return False
    if not (text[1:].islower() or (text.isupper() and len(text) > _LONGEST_ACRONYM)):
        return False
    if known.frequency(text, context) >= known.COMMON:
        return False
    if not {"ru", "ja"} & context.languages.keys() and _is_listed(text, context):
        return False
    around = context.query[max(word.start - 2, 0) : word.end + 2]
    return not (_IN_A_CODE.search(around) or known.written(text, context))


def _meant(word: Word, context: Context, collection: Collection) -> str:
    typed = word.source
    if _is_real(typed, context):
        meant = rescripting.from_sound(typed, context, collection, exactly=True)
        if meant and not _finds_something(typed, context, collection):
            return meant
        return _usual_spelling(typed, context, collection)
    if collection.holds(typed):
        return ""
    parts = [part for each in known.writers(typed, context) for part in each.compound_parts(typed)]
    if parts and min(map(len, parts)) > _CHANCE_PART:
        return ""
    may_be_name = _may_be_name(word, context)
    return (
        typos.meant(typed, context, may_be_name=may_be_name, held_only=bool(parts))
        or rescripting.from_other_layout(typed, context, collection)
        or rescripting.from_sound(typed, context, collection, exactly=bool(parts))
    )


def _usual_spelling(typed: str, context: Context, collection: Collection) -> str:
    """Dictionaries list some misspellings, untranslated or with the senses of the right word."""
    if not known.frequency(typed, context) or _is_listed(typed, context) or collection.holds(typed):
        return ""
    meant = typos.meant(typed, context, may_be_name=typed[0].isupper(), held_only=True)
    senses = {sense.text for sense in known.translations(typed, context)}
    is_same = senses == {typed} or any(s.text in senses for s in known.translations(meant, context))
    return meant if is_same else ""


def _is_real(text: str, context: Context) -> bool:
    """Whether a language or a dictionary knows the word in some form."""
    if _is_listed(text, context) or any(known.translations(text, context)):
        return True
    pairs = [
        (each.name, code) for each in known.writers(text, context) for code in context.languages
    ]
    # A stem may fit by chance, as that of "goverment" does. A frequency tells more.
    has_relatives = not known.frequency(text, context) and any(
        context.lexicon.related(text, *pair) for pair in pairs
    )
    return (
        has_relatives
        or any(context.lexicon.rules(text, *pair) for pair in pairs)
        or _is_pinyin(folded(text), context)
    )


def _is_listed(text: str, context: Context) -> bool:
    return known.frequency(text, context) > _COMMONEST_TYPO or any(
        _is_word_of(language, text) for language in known.writers(text, context)
    )


def _is_word_of(language: Language, text: str) -> bool:
    if known.lists_its_words(language):
        return not language.is_foreign(text)
    return any(map(language.frequency, language.lemmas(text)))


def _is_pinyin(key: str, context: Context) -> bool:
    """Whether it is the reading of a Chinese word, or of two."""

    def is_reading(letters: str) -> bool:
        return any(context.lexicon.by_reading(letters, "zh", code) for code in context.languages)

    cuts = range(_SHORTEST_PINYIN_WORD, len(key) - _SHORTEST_PINYIN_WORD + 1)
    return "zh" in context.languages and (
        is_reading(key) or any(is_reading(key[:cut]) and is_reading(key[cut:]) for cut in cuts)
    )


def _may_be_name(word: Word, context: Context) -> bool:
    """A capital says little at the query's start, or on what may be a German noun."""
    if not word.source[0].isupper():
        return False
    is_first = not context.query[: word.start].strip()
    may_be_noun = any(each.capitalises_nouns for each in known.writers(word.source, context))
    return not (is_first or may_be_noun)


def _finds_something(text: str, context: Context, collection: Collection) -> bool:
    """As it is typed, or through a translation."""
    senses = list(islice(known.translations(text, context), _CHECKED_TRANSLATIONS))
    senses = [] if known.is_guess(senses) else senses
    # Kana may be translated and still miss the Japanese documents.
    translated = [] if has_unspaced(text) else [sense.text for sense in senses]
    return any(map(collection.holds, [text, *translated]))


def _across_marks(
    words: Sequence[Word], context: Context, collection: Collection
) -> Iterator[Edit]:
    """Russian words with letters whose keys give marks on the English layout: `j,]trn`."""
    if "ru" not in context.languages or not words:
        return
    chunks = _WITH_MARKS_FOR_LETTERS.finditer(context.query, 0, words[-1].end + 2)
    for chunk in islice((each for each in chunks if not each[0].isalpha()), _MOST_DOUBTS):
        inside = [word.source for word in words if chunk.start() <= word.start < chunk.end()]
        if not inside or re.sub(r"\W", "", "".join(inside)) != re.sub(r"\W", "", chunk[0]):
            continue
        first = inside[0]
        if chunk[0].rstrip(",.;:") == first and _is_real(first, context):
            continue  # a word and its punctuation
        for typed in dict.fromkeys([chunk[0], chunk[0].rstrip(",.;:")]):
            meant = not typed.isalpha() and rescripting.from_other_layout(
                typed, context, collection
            )
            if meant and not collection.holds(typed):
                yield Edit(chunk.start(), chunk.start() + len(typed), meant)
                break
