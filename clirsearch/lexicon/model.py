"""The one model that turns every source's evidence into P(translation | word).

Each source votes for the translations that it has seen. A vote grows with how often the source saw
the pair, and with the pair's share of each of the two words. A translation's score is the sum of
its votes, adjusted by what it looks like. The scores compete with each other and with a score of 1
for "none of these", so a word with little evidence gets weights that sum to much less than 1.

`tools/fit_lexicon.py` fits the parameters in `model.json`."""

import json
import math
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from clirsearch.kinds.language import Language

PARAMETERS = Path(__file__).with_name("model.json")
_RARE = 1e-8  # added to each frequency, so that an unlisted word has a logarithm
_TYPICAL = 1e-5  # a frequency, from which the logarithms are counted
_UNLISTED = -3.0  # in those logarithms; a rarer word says no more of how sure its entry is
_PER_EXTRA_WORD = 0.02  # how much rarer a phrase is taken to be with each further word

Route = Literal["spelling", "lemma", "other lemma", "stem"]
"""How the word led to a source's entry. `other lemma` is a second reading of its form."""


class Observation(NamedTuple):
    """What one source says of a word and one translation."""

    text: str
    origin: str
    """The source's name."""
    kind: str
    """Names the source's parameters, which all installed dictionaries share."""
    route: Route
    headword: str
    share: float
    """Of all that the source says of the headword."""
    count: float = 1.0  # type: ignore[assignment]
    back_share: float = 1.0
    """Of all that the source says of the translation."""
    is_name: bool = False


class Traits(NamedTuple):
    """What a translation looks like beside the word, whoever proposes it."""

    commonness: float
    """The logarithm of its frequency."""
    mismatch: float
    """How far that is from the word's own."""
    extra_words: float
    likeness: float
    """Of the two spellings, from 0 to 1."""
    is_same: float
    is_capitalised: float
    is_one_character: float
    of_a_phrase: float
    of_a_common_word: float
    is_lone: float
    """Whether only one source speaks for it."""
    lone_likeness: float
    """Spelling says most where no second source bears a translation out."""
    same_as_a_common_word: float
    """A common word that is spelled like an English one is often a false friend: "pan"."""

    @classmethod
    def of(
        cls, seen: Sequence[Observation], target: Language, word: str, source: Language
    ) -> "Traits":
        """The traits of the translation that these observations are of."""
        from rapidfuzz.distance import Indel

        text = seen[0].text
        own, other = _commonness(text, target), _commonness(word, source)
        key, typed = text.casefold(), word.casefold()
        likeness = max(2 * Indel.normalized_similarity(key, typed) - 1, 0.0)
        is_lone = all(each.origin == seen[0].origin for each in seen)
        return cls(
            own,
            abs(own - other),
            max(text.count(" ") - word.count(" "), 0),
            likeness,
            key == typed,
            text[0].isupper() and not target.capitalises_nouns,
            len(text) == 1,
            " " in word,
            max(other, _UNLISTED),
            is_lone,
            likeness * is_lone,
            (key == typed) * (max(other, _UNLISTED) - _UNLISTED),
        )


class Model(NamedTuple):
    sources: Mapping[str, Sequence[float]]
    """For each kind, a bias and the exponents of `share`, `count` and `back_share`."""
    routes: Mapping[str, float]
    traits: Mapping[str, float]
    agreement: float
    """An exponent of the summed votes. Above 1, sources that agree count more than their sum."""

    @staticmethod
    @cache
    def fitted() -> "Model":
        """The model that comes with the package."""
        return Model(**json.loads(PARAMETERS.read_bytes())["model"])

    def vote(self, seen: Observation) -> float:
        """How much one observation speaks for its translation."""
        bias, share, count, back = self.sources[seen.kind]
        size: float = seen.share**share * seen.count**count * seen.back_share**back
        return size * math.exp(bias + self.routes[seen.route])

    def score(self, votes: float, traits: Traits) -> float:
        """A translation's odds against "none of these"."""
        adjustment = sum(
            self.traits[name] * x for name, x in zip(traits._fields, traits, strict=True)
        )
        return float(votes**self.agreement) * math.exp(adjustment)


def _commonness(text: str, language: Language) -> float:
    words = text.replace("-", " ").split() or [text]
    rarest = min(language.frequency(word, all_forms=True) for word in words)
    return math.log((rarest * _PER_EXTRA_WORD ** (len(words) - 1) + _RARE) / _TYPICAL)
