"""Languages that write compounds as one word."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import ClassVar

from clirsearch_plugins.languages.alphabetic import Alphabetic

_SHORTEST, _LONGEST = 7, 45  # letters: shorter words split by chance, longer ones slowly
_MOST_PARTS = 3
_SHORTEST_PART = 3  # letters
_SHORTEST_CLIPPED = 4  # letters of a first part that may have lost its last
_COST_OF_A_PART = 3.0  # in log frequency: higher leaves more words whole
_COST_OF_A_LINK = 0.1  # a letter, in log frequency: of two like splits, the plainer wins
_LEAST_FREQUENCY = 5e-8  # of a part: lower splits more rare compounds, and more names
_LEAST_FREQUENCY_BY_LENGTH = {3: 5e-6, 4: 1e-6}  # short strings are often words by chance
_UNLISTED_FREQUENCY = 1e-12  # keeps the logarithm finite


class Compounding(Alphabetic):
    """Splits by the parts' frequencies (Koehn and Knight 2003), and indexes a compound's parts
    at its own position."""

    links: ClassVar[tuple[str, ...]]
    """What may stand between two parts."""
    clipped: ClassVar[tuple[str, ...]] = ()
    """The last letters that a word may lose as a first part: "Schul" in "Schulhof" is "Schule"."""
    name_endings: ClassVar[tuple[str, ...]]
    affixes: ClassVar[frozenset[str]]
    """Prefixes and suffixes that look like words."""

    def compound_parts(self, word: str) -> Sequence[str]:
        return self._parts(word) if _SHORTEST <= len(word) <= _LONGEST and word.isalpha() else ()

    @cached_property
    def _parts(self) -> Callable[[str], tuple[str, ...]]:
        return lru_cache(maxsize=400_000)(self._split)

    def _split(self, word: str) -> tuple[str, ...]:
        whole, key = self.listing(word), self.normalize(word)
        if key.removesuffix("s").endswith(self.name_endings) and not whole.inflects:
            return ()
        score, parts = max(self._ways(word, _MOST_PARTS), default=(0.0, ()))
        # A word that is commoner than its parts has a meaning of its own.
        whole_score = math.log(whole.family_frequency + _UNLISTED_FREQUENCY)
        is_rarer = parts and whole_score < score + _COST_OF_A_PART
        return parts if is_rarer else ()

    def _ways(self, word: str, most: int) -> Iterator[tuple[float, tuple[str, ...]]]:
        """Each split into at most `most` parts, with a score from their mean log frequency."""
        for cut in range(2, len(word) - 2):
            head = word[cut:]
            if not (head_score := self._score(head)):
                continue
            for link in self.links:
                if not word[:cut].lower().endswith(link):
                    continue
                first = word[: cut - len(link)]
                may_be_clipped = not link and len(first) >= _SHORTEST_CLIPPED
                forms = [first, *(first + last for last in self.clipped if may_be_clipped)]
                if rated := [(score, form) for form in forms if (score := self._score(form))]:
                    score, form = max(rated)
                    mean = (score + head_score) / 2
                    yield mean - _COST_OF_A_PART - _COST_OF_A_LINK * len(link), (form, head)
                elif most > 2 and len(first) >= _SHORTEST:
                    for score, parts in self._ways(first, most - 1):
                        yield (2 * score + head_score) / 3 - 2 * _COST_OF_A_PART, (*parts, head)

    def _score(self, part: str) -> float:
        """The log frequency of a word that can be a part, or else 0."""
        key = self.normalize(part)
        if len(key) < _SHORTEST_PART:
            return 0.0
        if key in self.affixes or key in self.particles or key in self._stopwords:
            return 0.0
        listing = self.word_list.get(key)
        least = _LEAST_FREQUENCY_BY_LENGTH.get(max(len(part), _SHORTEST_PART), _LEAST_FREQUENCY)
        if not listing.lemmas or listing.frequency < least:
            return 0.0
        if len(part) <= _SHORTEST_PART and not listing.inflects:
            return 0.0
        return math.log(listing.family_frequency)
