import math
from collections.abc import Iterator, Sequence

from clirsearch.plugin import Context, Generator, Word, option
from clirsearch_plugins.generators.dictionary import translated
from clirsearch_plugins.generators.spans import as_part, replaced, unspaced_runs

Span = tuple[int, int]
_LONGEST = 12
_RARE = 1e-7
_SEGMENTER_ODDS = 10.0  # the segmenter is usually right
_UNTRANSLATED_ODDS = 1e-9  # but its word is of no use if nothing translates it


class Splits(Generator):
    """Chinese and Japanese words that the segmenter cut otherwise than the dictionary does."""

    name = "splits"
    boost: float = option(0.3, "weight in the search of the splits that lost", minimum=0)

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
            if span not in path and (end - start < 2 or not self.boost):
                continue
            word = segmented.get(span) or translated(
                run[0].replace(
                    start=start, end=end, source=context.query[start:end], lemma="", candidates=()
                ),
                context,
            )
            if span in path:
                yield word
            elif word.candidates and _is_worth_a_search(word, path, context):
                yield as_part(word, self.boost)


def _lattice(run: Sequence[Word], context: Context) -> dict[Span, float]:
    """The log probability of each of the segmenter's words and of each dictionary word."""
    code, lexicon, target = run[0].language, context.lexicon, context.target.name
    language = context.languages[code]
    odds = {}
    for word in run:
        known = word.candidates or len(word.source) == 1 or language.is_stopword(word.lemma)
        share = language.frequency(word.source) + _RARE
        odds[word.start, word.end] = math.log(
            share * (_SEGMENTER_ODDS if known else _UNTRANSLATED_ODDS ** (len(word.source) - 1))
        )
    # Kana spell so many words that only the segmenter can say where one starts or ends.
    edges = {edge for span in odds for edge in span}
    free = "Hiragana" not in language.scripts
    for start in range(run[0].start, run[-1].end):
        for end in range(start + 1, min(start + _LONGEST, run[-1].end) + 1):
            text = context.query[start:end]
            possible = (start, end) not in odds and (free or {start, end} <= edges)
            if possible and lexicon.lookup(text, code, target):
                # Sudachi's units are short, so a dictionary word over several is likelier than they.
                share = language.frequency(text) + _RARE if free else _joined(text)
                odds[start, end] = math.log(share)
            if not lexicon.continues(text, code, target):
                break
    return odds


def _joined(text: str) -> float:
    return _RARE**3 if all("ぁ" <= character <= "ゟ" for character in text[:2]) else 1e-4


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


def _is_worth_a_search(word: Word, path: set[Span], context: Context) -> bool:
    """The syllables inside a transliterated name are no words."""
    code, target = word.language, context.target.name
    for start, end in path:
        if start <= word.start and word.end <= end:
            senses = context.lexicon.lookup(context.query[start:end], code, target)
            return not (senses and all(" " not in s.text and s.is_name for s in senses))
    return True
