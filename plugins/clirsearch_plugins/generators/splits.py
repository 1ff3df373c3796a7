import math
import re
from collections.abc import Iterator, Sequence

from clirsearch.plugin import Context, Generator, Word, option
from clirsearch_plugins.generators.dictionary import translated
from clirsearch_plugins.generators.spans import as_part, replaced, unspaced_runs

Span = tuple[int, int]
_LONGEST = 12
_RARE = 1e-7
_JOINED = 3e-5
_HIRAGANA = re.compile("[ぁ-ゟ]{2}")
_SEGMENTER_ODDS = 2.0  # the segmenter is usually right
_UNTRANSLATED = 1e-9  # for each character: a word is of no use if nothing translates it


class Splits(Generator):
    """Chinese and Japanese words that the segmenter cut otherwise than the dictionary does."""

    name = "splits"
    boost: float = option(0.3, "weight in the search of the words inside a longer one", minimum=0)
    rivals: float = option(0.1, "weight in the search of the splits that lost", minimum=0)

    def generate(self, words: Sequence[Word], context: Context) -> Sequence[Word]:
        for run in list(unspaced_runs(words, context)):
            words = replaced(words, run, list(self._split(run, context)))
        return words

    def _split(self, run: Sequence[Word], context: Context) -> Iterator[Word]:
        segmented = {(word.start, word.end): word for word in run}
        odds = _lattice(run, context)
        path = _likeliest_path(odds, run[0].start, run[-1].end)
        for span in odds:
            start, end = span
            if span not in path and end - start < 2:
                continue
            word = segmented.get(span) or translated(
                run[0].replace(
                    start=start, end=end, source=context.query[start:end], lemma="", candidates=()
                ),
                context,
            )
            if span in path:
                yield word
            elif word.candidates:
                around = next((each for each in path if each[0] <= start and end <= each[1]), None)
                boost = self.boost * _has_parts(word, around, context) if around else self.rivals
                if boost:
                    yield as_part(word, boost)


def _lattice(run: Sequence[Word], context: Context) -> dict[Span, float]:
    """The log probability of each of the segmenter's words and of each dictionary word."""
    code, lexicon, target = run[0].language, context.lexicon, context.target.name
    language = context.languages[code]
    odds = {}
    for word in run:
        known = word.candidates or len(word.source) == 1 or language.is_stopword(word.lemma)
        share = language.frequency(word.source) + _RARE * _SEGMENTER_ODDS
        odds[word.start, word.end] = math.log(
            share * _SEGMENTER_ODDS if known else _UNTRANSLATED ** len(word.source)
        )
    # Kana spell so many words that only the segmenter can say where one starts or ends.
    edges = {edge for span in odds for edge in span}
    free = "Hiragana" not in language.scripts
    for start in range(run[0].start, run[-1].end):
        for end in range(start + 1, min(start + _LONGEST, run[-1].end) + 1):
            text = context.query[start:end]
            possible = (start, end) not in odds and (free or {start, end} <= edges)
            if possible and lexicon.lookup(text, code, target):
                share = language.frequency(text) + _RARE if free else _RARE**3
                # The frequency lists were cut by a segmenter too, so they lack the longer words.
                if {start, end} <= edges and (len(text) > 2 if free else not _HIRAGANA.match(text)):
                    share += _JOINED
                odds[start, end] = math.log(share)
            if not lexicon.continues(text, code, target):
                break
    return odds


def _likeliest_path(odds: dict[Span, float], start: int, end: int) -> set[Span]:
    best: dict[int, tuple[float, int]] = {start: (0.0, start)}
    for left, right in sorted(odds):
        if left in best:
            way = (best[left][0] + odds[left, right], left)
            best[right] = max(way, best.get(right, way))
    path = set()
    while end > start:
        path.add((best[end][1], end))
        end = best[end][1]
    return path


def _has_parts(word: Word, span: Span, context: Context) -> bool:
    """The syllables inside a transliterated name are no words."""
    senses = context.lexicon.lookup(context.query[slice(*span)], word.language, context.target.name)
    return not (senses and senses[0].is_name and " " not in senses[0].text)
