"""Names that no dictionary has."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from math import prod
from typing import NamedTuple

from clirsearch.plugin import Candidate, Context, Generator, Word, option, weights
from clirsearch_plugins.generators.names.model import Beam, SoundModel
from clirsearch_plugins.generators.spans import (
    EVEN_CHANCE,
    as_part,
    is_known,
    is_unspaced,
    replaced,
    spanning,
    unspaced_runs,
)
from clirsearch_plugins.generators.vocabulary import Vocabulary

_NAME_SHARE = 0.02  # of a query's words
_ABSENT = 0.3  # the probability that a name is not in the collection at all
_LOWER_CASE = {"zh": 0.001, "ja": 0.3}  # katakana spell common nouns too
_UNUSUAL = 2e-5  # the share in names of a character that none of the dictionary's has
_BESIDE_DICTIONARY = 0.2  # the weight of a guess, against 1 for a listed translation
_MAX_CHARACTERS = 10  # longer finds few more names, and costs time
_MAX_CANDIDATES = 4  # more find rarer spellings, and blur the search
_LEAST_OF_BEST = 0.01  # spellings further behind the best are noise
_LATIN_LENGTHS = range(3, 20)  # shorter words sound like anything, and longer are no names
_PIECE_OF_RUN = 0.1  # against 1 for a whole run of name characters
_WORDS_PER_NAME = 3  # in a collection's vocabulary
_DOUBT_POWER = 0.5  # lower searches harder for a name that is probably ordinary words
_WORDS_INSIDE_BOOST = 0.3  # higher is safer where a likely name is ordinary words
_UNSEEN_FREQUENCY = 1e-7  # of a word that the frequency list lacks

_SHORTEST_ROMANIZED = 4  # letters; shorter ones are English words by chance
_COMMON_IN_ENGLISH = 1e-5  # a frequency above which a romanized word is a coincidence
_COINCIDENCE_WEIGHT = 0.01  # "same" is seldom the Japanese for a shark
_ROMANIZED_WEIGHT = 0.5  # beside the dictionary's 1

# A gain is how many times likelier characters are as a name's syllables than as a word.
_LEAST_WORD_GAIN = 1e-4  # a word below it ends a name; lower tries more spans
_LEAST_PRIOR_ODDS = 0.01  # a span below it is not worth a search by sound
_UNKNOWN_WORD_GAIN = 1e4  # a word with no translation has nothing to lose
_LISTED_NAME_GAIN = 10.0  # at least, since the collection may spell the name otherwise
_SHORT_UNKNOWN_WORD = 3  # characters; up to here it may be a name whatever they are


class _Match(NamedTuple):
    odds: float
    """Against its being ordinary words, or a name that the collection lacks."""
    words: Sequence[Word]
    names: Beam


class Names(Generator):
    """Chinese transliterations and katakana, matched by sound against the collection's own words,
    and the other way round."""

    name = "names"
    least: float = option(weights.NAMES_LEAST, "the least odds that a match is right", minimum=0)

    def generate(self, words: Sequence[Word], context: Context) -> Sequence[Word]:
        if not context.target.spaced:
            return super().generate(words, context)
        for run in list(unspaced_runs(words, context)):
            taken: list[Word] = []
            for match in sorted(_matches(run, context), key=lambda match: -match.odds):
                name = spanning(match.words, context)
                if match.odds >= self.least and not any(map(name.overlaps, taken)):
                    taken.append(name)
                    words = self._with_name(words, name, match, context)
        return [word.adding(_romanized(word, context)) for word in words]

    def propose(self, word: Word, language: str, context: Context) -> Iterator[Candidate]:
        source = context.languages[language]
        latin = source.normalize(word.source).removesuffix("'s")
        if not (
            source.spaced and latin.isascii() and latin.isalpha() and len(latin) in _LATIN_LENGTHS
        ):
            return
        looks_like_name = word.source.istitle() and word.start > 0
        if source.is_stopword(latin) or (is_known(word) and not looks_like_name):
            return
        vocabulary = Vocabulary.of(context)
        if not vocabulary:
            return
        model = SoundModel.of(context.target, source, context)
        search = context.cached(
            (self.name, language), lambda: lru_cache(4096)(model.transliterations)
        )
        found = search(latin, vocabulary)
        # A whole run of name characters is likelier a name than a piece of one.
        rated = {
            text: ratio * (1 if vocabulary.spelling(text) else _PIECE_OF_RUN) / len(vocabulary)
            for text, ratio in found.items()
        }
        odds = sum(rated.values()) / _ABSENT
        if odds >= self.least:
            yield from _candidates(
                rated, odds / (1 + odds) * (_BESIDE_DICTIONARY if is_known(word) else 1.0)
            )

    def _with_name(
        self, words: Sequence[Word], name: Word, match: _Match, context: Context
    ) -> list[Word]:
        chance = match.odds / (1 + match.odds)
        spelling = Vocabulary.of(context).spelling
        found = _candidates({spelling(key): ratio for key, ratio in match.names.items()}, chance)
        if len(match.words) == 1:
            (word,) = match.words
            share = _BESIDE_DICTIONARY if is_known(word) else 1.0
            return replaced(
                words, [word], [word.adding(c.weighted(c.weight * share) for c in found)]
            )
        if chance < EVEN_CHANCE:
            return replaced(words, (), [as_part(name.adding(found), chance**_DOUBT_POWER)])
        inside = [word for word in words if name.overlaps(word)]
        # Dictionary words in it, such as a name's first syllables, may be right after all.
        doubts = [
            as_part(w, _WORDS_INSIDE_BOOST) for w in inside if len(w.source) > 1 and w.candidates
        ]
        return replaced(words, inside, [name.adding(found), *doubts])


def _romanized(word: Word, context: Context) -> Iterator[Candidate]:
    """English text often keeps a Japanese word: 将軍 is "shogun"."""
    if is_unspaced(word, context) and len(word.source) > 1 and context.content_share(word):
        latin = context.languages[word.language].romanize(word.source)
        if len(latin) >= _SHORTEST_ROMANIZED and (
            spelled := Vocabulary.of(context).spelling(latin)
        ):
            is_english = context.target.frequency(latin) > _COMMON_IN_ENGLISH
            weight = _COINCIDENCE_WEIGHT if is_english else _ROMANIZED_WEIGHT
            yield Candidate(spelled, weight, Names.name)


def _matches(run: Sequence[Word], context: Context) -> Iterator[_Match]:
    if not context.statistics[context.target.name].combined.tokens:
        return
    language = context.languages[run[0].language]
    model = SoundModel.of(language, context.target, context)
    texts = [language.normalize(word.source) for word in run]
    gains = [_gain(word, text, model, context) for word, text in zip(run, texts, strict=True)]
    for first in range(len(run)):
        spans, text = {}, ""
        for last in range(first, len(run)):
            text += texts[last]
            prior_odds = _NAME_SHARE * prod(gains[first : last + 1])
            if gains[last] < _LEAST_WORD_GAIN or len(text) > _MAX_CHARACTERS:
                break
            if len(text) > 1 and prior_odds > _LEAST_PRIOR_ODDS:
                spans[len(text)] = (run[first : last + 1], prior_odds)
        if not spans:
            continue
        vocabulary = Vocabulary.of(context)
        sounds = text[: max(spans)]
        search = partial(list[Beam], model.latin_words(sounds, vocabulary))
        beams = context.remembered((Names.name, language.name, sounds), search)
        for size, beam in enumerate(beams, 1):
            if size in spans and beam:
                covered, prior_odds = spans[size]
                names = {
                    key: ratio
                    * (
                        1
                        if vocabulary.spelling(key)[0].isupper()
                        else _LOWER_CASE.get(language.name, 0.0)
                    )
                    for key, ratio in beam.items()
                }
                heard = sum(names.values()) * _WORDS_PER_NAME / len(vocabulary)
                yield _Match(heard / (_ABSENT + 1 / prior_odds), covered, names)


def _gain(word: Word, text: str, model: SoundModel, context: Context) -> float:
    """How many times likelier the characters are as syllables of a name than as this word."""
    language = context.languages[word.language]
    as_name = prod(max(model.share.get(character, 0.0), _UNUSUAL) for character in text)
    senses = context.lexicon.lookup(word.source, word.language, context.target.name)
    if not is_known(word) and len(text) > 1:
        has_name_character = as_name > _UNUSUAL ** len(text) * 2
        return _UNKNOWN_WORD_GAIN if has_name_character or len(text) <= _SHORT_UNKNOWN_WORD else 0.0
    if len(text) > 1 and senses and senses[0].is_name:
        return max(as_name / (language.frequency(text) + _UNSEEN_FREQUENCY), _LISTED_NAME_GAIN)
    return as_name / (language.frequency(text) + _UNSEEN_FREQUENCY)


def _candidates(names: Beam, share: float) -> list[Candidate]:
    best = sorted(names, key=lambda name: (-names[name], name))[:_MAX_CANDIDATES]
    total = sum(names.values())
    kept = (name for name in best if names[name] >= names[best[0]] * _LEAST_OF_BEST)
    return [Candidate(name, share * names[name] / total, Names.name) for name in kept]
