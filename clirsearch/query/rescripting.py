"""Corrections into another script, for words that find nothing as they are."""

import re
from collections.abc import Iterator, Sequence

from clirsearch.kinds.language import Language
from clirsearch.query import keyboards, known
from clirsearch.query.collection import Collection
from clirsearch.query.context import Context
from clirsearch.text.editing import Edit
from clirsearch.text.folding import folded
from clirsearch.text.scripts import has_unspaced
from clirsearch.values import Word

_SHORTEST_ON_OTHER_LAYOUT, _SHORTEST_BY_SOUND = 3, 4  # letters; shorter ones fit by chance
_SHORTEST_KANA, _SHORTEST_KANA_IN_TEXT = 2, 3
_CHECKED_SPELLINGS = 3  # each asks the back end
_LEAST_TRANSLATED = 1e-6  # the frequency of a word that only the dictionaries have
_KANA = re.compile("[ぁ-ゖー]+"), re.compile("[ァ-ヶー]+")


def from_other_layout(typed: str, context: Context, collection: Collection) -> str:
    meant = keyboards.on_other_layout(typed)
    if len(meant) < _SHORTEST_ON_OTHER_LAYOUT or not meant.isalpha() or meant == typed:
        return ""
    is_word = known.written(meant, context) or (
        known.frequency(meant, context) and _finds_something(meant, context, collection)
    )
    return meant if is_word else ""


def from_sound(typed: str, context: Context, collection: Collection, *, exactly: bool) -> str:
    """A Russian or Japanese word for Latin letters: `exactly` as the collection writes it, or
    else in any form that finds something."""
    if len(typed) < _SHORTEST_BY_SOUND:
        return ""
    for code, sounds, latin in (
        ("ru", keyboards.RUSSIAN, typed.lower()),
        ("ja", keyboards.ROMAJI, folded(typed)),
    ):
        if language := context.languages.get(code):
            vocabulary = known.vocabulary(language, context)
            for key in keyboards.spelled_out(latin, sounds, vocabulary.may_continue):
                if counts := vocabulary.words(key):
                    return known.cased_like(typed, known.held(counts, language, context).text)
    if exactly or not (russian := context.languages.get("ru")):
        return ""
    listed = filter(russian.frequency, keyboards.spelled_out(typed.lower(), keyboards.RUSSIAN))
    for word in sorted(listed, key=russian.frequency, reverse=True)[:_CHECKED_SPELLINGS]:
        if _finds_something(word, context, collection):
            return known.cased_like(typed, word)
    return ""


def from_kana(words: Sequence[Word], context: Context) -> Iterator[Edit]:
    """For each run of kana that is the reading of one of the collection's words, that word."""
    if not (japanese := context.languages.get("ja")):
        return
    vocabulary = known.vocabulary(japanese, context)
    for run in _kana_runs(words):
        for start, end in _kana_spans(run, japanese, context.query):
            typed = context.query[start:end]
            if counts := vocabulary.words(keyboards.hiragana(typed)):
                if typed not in counts:
                    yield Edit(start, end, known.held(counts, japanese, context).text)
                break


def _kana_runs(words: Sequence[Word]) -> list[list[Word]]:
    """The segmenter's pieces of each run of hiragana, and of each run of katakana."""
    runs: list[list[Word]] = []
    for word in words:
        if script := next((each for each in _KANA if each.fullmatch(word.source)), None):
            if runs and runs[-1][-1].end == word.start and script.fullmatch(runs[-1][0].source):
                runs[-1].append(word)
            else:
                runs.append([word])
    return runs


def _kana_spans(run: Sequence[Word], japanese: Language, query: str) -> Iterator[tuple[int, int]]:
    """The whole run, and then the run without a particle at either end."""
    is_idle = [japanese.is_stopword(word.lemma or word.source) for word in run]
    start, end = run[0].start, run[-1].end
    is_alone = not has_unspaced(query[max(start - 1, 0) : start] + query[end : end + 1])
    if all(is_idle) and not (is_alone and len(run) > 1):
        return
    shortest = _SHORTEST_KANA if is_alone else _SHORTEST_KANA_IN_TEXT
    for first in (start, run[0].end)[: 1 + is_idle[0]]:
        for last in (end, run[-1].start)[: 1 + is_idle[-1]]:
            if last - first >= (
                shortest if (first, last) == (start, end) else _SHORTEST_KANA_IN_TEXT
            ):
                yield first, last


def _finds_something(word: str, context: Context, collection: Collection) -> bool:
    return collection.holds(word) or (
        known.frequency(word, context) >= _LEAST_TRANSLATED
        and any(known.translations(word, context))
    )
