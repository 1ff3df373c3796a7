"""Finds the collection's words that a loan word or a brand in another script sounds like."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from heapq import nlargest

from clirsearch.plugin import Context
from clirsearch_plugins.generators.letters import in_context
from clirsearch_plugins.generators.vocabulary import Vocabulary

_BEAM_WIDTH = 14  # wider misses fewer words, and takes longer
_BEAM_DEPTH = 1e-3  # a beginning further behind the best is given up
_ENDINGS = {
    "": 7.0,
    "e": 2.0,
    "s": 2.0,
}  # against chance: the word ends, maybe with a silent letter
_SHORTEST = 3  # letters; shorter words sound like anything

Beam = dict[str, float]
"""Beginnings of words, each with how many times likelier than chance it matches."""


class Transliterator:
    """A beam search through the collection's words, guided by the lexicon's model of a language."""

    def __init__(self, sounds: Mapping[str, Mapping[str, float]], context: Context) -> None:
        self._sounds, self._vocabulary = sounds, Vocabulary.of(context)
        self.letters = frozenset(unit for unit in sounds if len(unit) == 1)

    @classmethod
    def of(cls, language: str, context: Context) -> "Transliterator | None":
        """None if the language has no such model, or the target does not write Latin letters."""

        def build() -> Transliterator | None:
            sounds = context.lexicon.sounds(language) if context.target.writes("a") else {}
            return cls(sounds, context) if sounds else None

        return context.cached(("transliterator", language), build)

    def matches(self, letters: str) -> Iterator[Beam]:
        """After each of the spoken letters, the words that sound like those so far."""
        vocabulary, beam = self._vocabulary, {"": 1.0}
        for unit in in_context(letters):
            longer: Beam = defaultdict(float)
            pieces = self._pieces(unit)
            for prefix, so_far in beam.items():
                following = vocabulary.following(prefix)
                for piece, ratio in pieces:
                    if not piece or (
                        piece[0] in following
                        and (len(piece) == 1 or vocabulary.has_prefix(prefix + piece))
                    ):
                        longer[prefix + piece] += so_far * ratio
            if not longer:
                return
            best = nlargest(_BEAM_WIDTH, longer.items(), key=lambda each: (each[1], each[0]))
            beam = {prefix: ratio for prefix, ratio in best if ratio >= best[0][1] * _BEAM_DEPTH}
            found: Beam = defaultdict(float)
            for prefix, ratio in beam.items():
                for ending, chance in _ENDINGS.items() if len(prefix) >= _SHORTEST else ():
                    if word := vocabulary.spelling(prefix + ending):
                        found[word] += ratio * chance
            yield found

    def _pieces(self, unit: str) -> Iterable[tuple[str, float]]:
        return (self._sounds.get(unit) or self._sounds.get(unit[0], {})).items()
