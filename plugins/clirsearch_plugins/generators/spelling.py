import re
from collections.abc import Iterator, Sequence

from clirsearch.plugin import AS_TYPED, Candidate, Context, Generator, Word, option
from clirsearch_plugins.generators.vocabulary import Vocabulary

_SHORTEST = 4
_MOST = 3
_SAME_SOUND = {
    **{"sch": "sh", "ph": "f", "th": "t", "ch": "k", "ck": "k", "c": "k", "z": "k", "q": "k"},
    **{"y": "i", "j": "i", "w": "v", "ae": "e", "oe": "e", "ue": "u", "ou": "u"},
}
_SOUND = re.compile("|".join(_SAME_SOUND))
_ENDING = re.compile("(?:is[hk]|ikal|ik|ier|i[sk]|at)?(?:e[nrsm]?|[sd]|t|te|ten)?$")
_FIRST_LETTERS = {"k": "ckzq", "f": "fp", "i": "iyj", "v": "vw", "e": "eao"}


class Spelling(Generator):
    """Words of the collection that are spelled alike: cognates, and variants of a name."""

    name = "spelling"
    similarity: float = option(0.78, "how alike a word with no translation must be", minimum=0)
    weight: float = option(0.3, "weight of a cognate beside the dictionary's candidates", minimum=0)

    def generate(self, words: Sequence[Word], context: Context) -> list[Word]:
        if not context.target.spaced:
            return list(words)
        return [word.adding(self._alike(word, context)) for word in words]

    def _alike(self, word: Word, context: Context) -> Iterator[Candidate]:
        target, typed = context.target, word.source
        if not (typed.isalpha() and target.writes(typed)) or context.content_share(word) < 0.5:
            return
        is_native = word.language == target.name
        if is_native and (
            _is_in_the_text(typed, context) or (typed.islower() and target.frequency(typed))
        ):
            return
        vocabulary, key = Vocabulary.of(context), target.normalize(typed)
        if key in vocabulary.spelling:
            as_written = typed if target.capitalises_nouns else vocabulary.spelling[key]
            may_be_name = as_written[0].isupper() or not word.candidates
            if may_be_name and not is_native and word.language in context.languages:
                # A name or a loan word is about as frequent in one language as in the other.
                at_home = context.languages[word.language].frequency(typed)
                ratio = (target.frequency(typed) + 1e-7) / (at_home + 1e-7)
                yield Candidate(typed, min(ratio, 1.0) ** 3, AS_TYPED)
            return
        if len(key) < _SHORTEST:
            return
        is_known = is_native or any(c.origin != "compounds" for c in word.candidates)
        least = self.similarity + 0.07 * is_known
        found = _similar(key, vocabulary, least, context)
        for other, similarity in found:
            share = (self.weight if is_known else 1.0) * similarity**8
            if is_known and not is_native and not target.frequency(other):
                share /= 10
            yield Candidate(vocabulary.spelling[other], share, self.name)
        if found and not word.candidates and not is_native:
            yield Candidate(typed, 0.2, AS_TYPED)


def _is_in_the_text(word: str, context: Context) -> bool:
    counts = context.statistics[context.target.name].combined
    return bool(counts.frequency(context.target.terms_of(word)).all())


def _similar(
    key: str, vocabulary: Vocabulary, least: float, context: Context
) -> list[tuple[str, float]]:
    from rapidfuzz import process
    from rapidfuzz.distance import Indel

    sound = _sound(key)

    def bucket() -> tuple[list[str], list[str]]:
        letters = _FIRST_LETTERS.get(sound[0], sound[0])
        words = [w for first in letters for w in vocabulary.starting(first) if len(w) >= _SHORTEST]
        return words, list(map(_sound, words))

    words, sounds = context.cached(("sounds", sound[0]), bucket)
    scorer = Indel.normalized_similarity
    near = process.extract(sound, sounds, scorer=scorer, score_cutoff=min(least, 1), limit=8)
    rated = [(words[row], (2 * score + scorer(key, words[row])) / 3) for _, score, row in near]
    return sorted((each for each in rated if each[1] >= least), key=lambda each: -each[1])[:_MOST]


def _sound(word: str) -> str:
    """The word without the differences that Latin-script languages make by rule."""
    sound = re.sub(r"(.)\1", r"\1", _SOUND.sub(lambda found: _SAME_SOUND[found[0]], word))
    return sound[:5] + _ENDING.sub("", sound[5:])
