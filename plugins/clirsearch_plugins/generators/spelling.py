from collections.abc import Iterator, Sequence
from functools import partial

from clirsearch.plugin import (
    AS_TYPED,
    Candidate,
    Context,
    Generator,
    Word,
    option,
    weights,
)
from clirsearch_plugins.generators.spans import is_content_word, is_known
from clirsearch_plugins.generators.vocabulary import Vocabulary

_SHORTEST = 4  # letters; shorter words are alike by chance
_MAX_COGNATES = 3  # more find rarer variants, and more false friends
_SHORTLIST = 8  # the nearest by sound, which are then rated by their letters too
_SOUND_WEIGHT = 2  # against 1 for the letters
_STRICTER_IF_KNOWN = 0.07  # a word with a translation has less need of a guess
_SIMILARITY_POWER = 4  # higher leaves less weight to all but the closest spellings
_UNLISTED_DIVISOR = 10  # a look-alike that no frequency list has is seldom a translation
_UNSEEN_FREQUENCY = 1e-7  # of a word that the frequency list lacks
_LOAN_POWER = 3  # higher is harder on false friends, and on real loan words
_FIRST_LETTERS = {"k": "ckzq", "f": "fp", "i": "iyj", "v": "vw", "e": "eao"}


class Spelling(Generator):
    """Words of the collection that are spelled alike: cognates, and variants of a name."""

    name = "spelling"
    similarity: float = option(
        weights.SPELLING_SIMILARITY, "how alike a word with no translation must be", minimum=0
    )
    weight: float = option(
        weights.SPELLING_WEIGHT, "weight of a cognate beside the dictionary's candidates", minimum=0
    )

    def generate(self, words: Sequence[Word], context: Context) -> list[Word]:
        if not context.target.spaced:
            return list(words)
        return [word.adding(self._alike(word, context)) for word in words]

    def _alike(self, word: Word, context: Context) -> Iterator[Candidate]:
        target, typed = context.target, word.source
        if not (typed.isalpha() and target.writes(typed)) or not is_content_word(word, context):
            return
        is_native = word.language == target.name
        if is_native and not context.corrects:
            return
        if is_native and context.lexicon.related(typed, target.name, target.name):
            return  # it is among the user's synonyms
        if is_native and (
            _is_in_the_text(typed, context) or (typed.islower() and target.frequency(typed))
        ):
            return
        vocabulary, key = Vocabulary.of(context), target.normalize(typed)
        if spelled := vocabulary.spelling(key):
            as_written = typed if target.capitalises_nouns else spelled
            may_be_name = as_written[0].isupper() or not is_known(word)
            if may_be_name and not is_native and word.language in context.languages:
                # A name or a loan word is about as frequent in one language as in the other.
                at_home = context.languages[word.language].frequency(typed)
                ratio = (target.frequency(typed) + _UNSEEN_FREQUENCY) / (
                    at_home + _UNSEEN_FREQUENCY
                )
                yield Candidate(typed, min(ratio, 1.0) ** _LOAN_POWER, AS_TYPED)
            return
        yield from self._cognates(word, key, is_native, context)

    def _cognates(
        self, word: Word, key: str, is_native: bool, context: Context
    ) -> Iterator[Candidate]:
        if len(key) < _SHORTEST:
            return
        vocabulary = Vocabulary.of(context)
        has_sense = is_native or is_known(word)
        least = self.similarity + _STRICTER_IF_KNOWN * has_sense
        similar = partial(_similar, key, vocabulary, least)
        for other, similarity in context.remembered((self.name, key, least), similar):
            doubt = 1 - word.confidence
            share = max(doubt, self.weight * has_sense) if not is_native else self.weight
            share *= similarity ** (_SIMILARITY_POWER * (1 + has_sense))
            if has_sense and not is_native and not context.target.frequency(other):
                share /= _UNLISTED_DIVISOR
            yield Candidate(vocabulary.spelling(other), share, self.name)


def _is_in_the_text(word: str, context: Context) -> bool:
    counts = context.statistics[context.target.name].combined
    return bool(counts.frequency(context.target.terms_of(word)).all())


def _similar(key: str, vocabulary: Vocabulary, least: float) -> list[tuple[str, float]]:
    from rapidfuzz.distance import Indel

    sound, scorer = vocabulary.sound(key), Indel.normalized_similarity
    near = sorted(
        (-score, place, word)
        for place, first in enumerate(_FIRST_LETTERS.get(sound[0], sound[0]))
        for word, score in vocabulary.sounding_like(sound, first, min(least, 1)).items()
        if len(word) >= _SHORTEST
    )
    rated = [
        (word, (_SOUND_WEIGHT * -negated + scorer(key, word)) / (_SOUND_WEIGHT + 1))
        for negated, _, word in near[:_SHORTLIST]
    ]
    return sorted((each for each in rated if each[1] >= least), key=lambda each: -each[1])[
        :_MAX_COGNATES
    ]
