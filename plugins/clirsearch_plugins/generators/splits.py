import math
import re
from collections.abc import Iterator, Sequence

from clirsearch.plugin import Context, Generator, Language, Sense, Word, option, weights
from clirsearch_plugins.generators.dictionary import translated
from clirsearch_plugins.generators.spans import as_part, is_held, replaced, unspaced_runs

Span = tuple[int, int]
_MOSTLY_ABSENT = 0.25  # of a word's weight that the documents have; above it, its head is no help
_MAX_CHARACTERS = 12  # longer finds few more words, and costs look-ups
_UNSEEN_FREQUENCY = 1e-7  # of a word that the frequency list lacks
_UNSEEN_BESIDE_KANA = _UNSEEN_FREQUENCY**3  # so low that the segmenter's cut wins
_JOINED_FREQUENCY = 3e-5  # higher joins more of the segmenter's words into one headword
_SHORTEST_JOINED = 3  # Chinese characters; the frequency list has the shorter words
_HIRAGANA = re.compile("[ぁ-ゟ]{2}")
_SEGMENTER_TRUST = 2.0  # times its words' frequency; higher overrules the segmenter less
_UNTRANSLATED = 1e-9  # for each character: a word is of no use if nothing translates it


class Splits(Generator):
    """Chinese and Japanese words that the segmenter cut otherwise than the dictionary does."""

    name = "splits"
    boost: float = option(
        weights.SPLITS_BOOST, "weight in the search of the words inside a longer one", minimum=0
    )
    rivals: float = option(
        weights.SPLITS_RIVALS, "weight in the search of the splits that lost", minimum=0
    )

    def generate(self, words: Sequence[Word], context: Context) -> Sequence[Word]:
        for run in list(unspaced_runs(words, context)):
            if "Han" in context.languages[run[0].language].scripts:
                words = replaced(words, run, list(self._split(run, context)))
        return words

    def _split(self, run: Sequence[Word], context: Context) -> Iterator[Word]:
        segmented = {(word.start, word.end): word for word in run}
        lattice = _lattice(run, context)
        path = _likeliest_path(lattice, run[0].start, run[-1].end)
        ends = {end for _, end in path}
        # Characters that are left single side by side are mostly a name, or an unknown word.
        is_stopword = context.languages[run[0].language].is_stopword
        singles = {a for a, b in path if b - a == 1 and not is_stopword(context.query[a:b])}
        for span in lattice:
            start, end = span
            if span not in path and (
                (end - start < 2 and end not in ends) or _HIRAGANA.search(context.query, start, end)
            ):
                continue
            word = segmented.get(span) or _new_word(span, run[0], context)
            if span in path:
                is_lone = start in singles and not singles.isdisjoint([start - 1, end])
                yield word.replace(boost=word.boost * weights.SPLITS_LONE) if is_lone else word
            elif word.candidates and (boost := self._boost_off_path(word, path, context)):
                yield as_part(word, boost)

    def _boost_off_path(self, word: Word, path: set[Span], context: Context) -> float:
        """A word that lost lies either inside a chosen word or across a cut."""
        for start, end in path:
            if start <= word.start and word.end <= end:
                is_head = len(word.source) == 1  # 油炸锅 is a kind of 锅
                whole = _new_word((start, end), word, context)
                boost = weights.SPLITS_HEAD * _absent(whole, context) if is_head else self.boost
                return boost * _has_parts(word, (start, end), context)
        return self.rivals


def _absent(word: Word, context: Context) -> float:
    """The probability that the documents write none of the translations of a common noun."""
    is_name = any(each.text[0].isupper() for each in word.candidates[:1])
    if is_name or not context.statistics[context.target.name].collection.tokens:
        return 0.0
    held = sum(each.weight for each in word.candidates if is_held(each.text, context))
    return 1 - held if held < _MOSTLY_ABSENT else 0.0


def _new_word(span: Span, like: Word, context: Context) -> Word:
    start, end = span
    source = context.query[start:end]
    word = like.replace(start=start, end=end, source=source, lemma="", candidates=())
    return translated(word, context)


def _lattice(run: Sequence[Word], context: Context) -> dict[Span, float]:
    """The log probability of each of the segmenter's words and of each dictionary word."""
    language = context.languages[run[0].language]
    probabilities = {(w.start, w.end): _segmented_probability(w, language) for w in run}
    cuts = {cut for span in probabilities for cut in span}
    for (start, end), text in _possible_headwords(run, context):
        is_on_cuts = {start, end} <= cuts
        # Kana spell so many words that only the segmenter can say where one starts or ends.
        if (start, end) in probabilities or (_has_kana(language) and not is_on_cuts):
            continue
        senses = context.lexicon.lookup(text, run[0].language, context.target.name)
        if senses and not (_has_kana(language) and _are_absent_names(senses, context)):
            probabilities[start, end] = _headword_probability(text, is_on_cuts, language)
    return {span: math.log(probability) for span, probability in probabilities.items()}


def _are_absent_names(senses: Sequence[Sense], context: Context) -> bool:
    """Nearly any two kanji are somebody's name, which matters only if the documents have it."""
    counts = context.statistics[context.target.name].collection
    return bool(counts.tokens) and all(
        each.is_name and not counts.frequency(context.target.terms_of(each.text)).all()
        for each in senses
    )


def _possible_headwords(run: Sequence[Word], context: Context) -> Iterator[tuple[Span, str]]:
    """From each character on, ever longer stretches, until no headword starts that way."""
    for start in range(run[0].start, run[-1].end):
        for end in range(start + 1, min(start + _MAX_CHARACTERS, run[-1].end) + 1):
            text = context.query[start:end]
            if not context.lexicon.continues(text, run[0].language, context.target.name):
                break
            yield (start, end), text


def _segmented_probability(word: Word, language: Language) -> float:
    if not (word.candidates or len(word.source) == 1 or language.is_stopword(word.lemma)):
        return _UNTRANSLATED ** len(word.source)
    frequency = language.frequency(word.source) + _UNSEEN_FREQUENCY * _SEGMENTER_TRUST
    return frequency * _SEGMENTER_TRUST


def _headword_probability(text: str, is_on_cuts: bool, language: Language) -> float:
    if _has_kana(language):
        frequency, may_join = _UNSEEN_BESIDE_KANA, not _HIRAGANA.match(text)
    else:
        frequency = language.frequency(text) + _UNSEEN_FREQUENCY
        may_join = len(text) >= _SHORTEST_JOINED
    # The frequency lists were cut by a segmenter too, so they lack the longer words.
    return frequency + _JOINED_FREQUENCY if is_on_cuts and may_join else frequency


def _has_kana(language: Language) -> bool:
    return "Hiragana" in language.scripts


def _likeliest_path(log_probabilities: dict[Span, float], start: int, end: int) -> set[Span]:
    """Viterbi: `best` holds, for each place, the best score up to it and the cut before it."""
    best: dict[int, tuple[float, int]] = {start: (0.0, start)}
    for left, right in sorted(log_probabilities):
        if left in best:
            way = (best[left][0] + log_probabilities[left, right], left)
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
