"""What speaks for a candidate besides co-occurrence."""

from functools import cache

import numpy as np

from clirsearch.kinds.language import Language
from clirsearch.kinds.measures import Floats
from clirsearch.learn.pairs import Indexes
from clirsearch.learn.terms import Terms
from clirsearch.lexicon.lookup import Lexicon

_INNER_FUNCTION_WORD = 0.5  # a factor for each: lower holds back phrases such as "x of the y"
_SHORTEST_SOUND = 3  # shorter sounds lie inside others by chance
_LEAST_SOUND_SHARE = 0.6  # of the longer sound: lower matches more clipped names, and wrong ones


def wholeness(terms: Terms) -> Floats:
    """From 0 to 1: low for an n-gram that is mostly a piece of one longer term, or is a clause."""
    text, lasts = terms.text, terms.firsts + terms.sizes - 1
    nested = np.zeros(len(terms))
    for beside, left in ((terms.firsts - 1, terms.firsts - 1), (lasts + 1, lasts)):
        goes_on = (left >= 0) & (text.room[left] > 1) & text.is_content[beside % len(text)]
        pairs = terms.numbers[goes_on] * len(text.vocabulary) + text.words[beside[goes_on]]
        pairs, counts = np.unique(pairs, return_counts=True)
        np.maximum.at(nested, pairs // len(text.vocabulary), counts)
    content = np.concatenate([[0], np.cumsum(text.is_content)])
    first, last = terms.firsts[terms.offsets[:-1]], lasts[terms.offsets[:-1]] + 1
    inner = last - first - (content[last] - content[first])
    return (1 - nested / (terms.counts + 0.5)) * _INNER_FUNCTION_WORD**inner


class Composition:
    """How far a candidate's words are a term's words, by the dictionaries or by their sound."""

    def __init__(self, source: Language, targets: Terms, lexicon: Lexicon) -> None:
        self._source, self._targets, self._lexicon = source, targets, lexicon
        self._target = targets.text.language
        self._sound = cache(_sound)

    def shares(self, term: str, candidates: Indexes) -> Floats:
        """The mean of the two shares that are accounted for: of the term, and of a candidate."""
        source, text = self._source, self._targets.text
        firsts = self._targets.firsts[self._targets.offsets[candidates]]
        sizes = self._targets.sizes[self._targets.offsets[candidates]]
        steps = np.arange(sizes.max(initial=1))
        places = np.minimum(firsts[:, None] + steps, len(text) - 1)
        counted = (steps < sizes[:, None]) & text.is_content[places]
        vocabulary, cells = np.unique(text.words[places], return_inverse=True)
        words = [word for word in source.split(term) if not source.is_stopword(word)] or [term]
        matches = np.array([self._matches(word, vocabulary.tolist()) for word in words], bool)
        matches = matches[:, cells.reshape(places.shape)] & counted
        own = matches.any(axis=0).sum(axis=1) / np.maximum(counted.sum(axis=1), 1)
        return (matches.any(axis=2).mean(axis=0) + own) / 2

    def _matches(self, word: str, vocabulary: list[int]) -> list[bool]:
        text, sound = self._targets.text, self._sound(word, self._source)
        known = self._lexicon.terms_for(word, self._source.name, self._target.name)
        return [
            text.terms[n] in known
            or _is_heard(sound, self._sound(text.vocabulary[n], self._target))
            for n in vocabulary
        ]


def _sound(word: str, language: Language) -> str:
    return language.normalize(word) if language.spaced else language.romanize(word)


def _is_heard(one: str, other: str) -> bool:
    """The same sound, or most of it, since a segmenter may cut a name."""
    shorter, longer = (one, other) if len(one) < len(other) else (other, one)
    return (
        len(shorter) >= max(_SHORTEST_SOUND, _LEAST_SOUND_SHARE * len(longer)) and shorter in longer
    )
