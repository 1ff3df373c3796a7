"""Languages that write compounds as one word."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import ClassVar

from clirsearch_plugins.languages.alphabetic import Alphabetic

_SHORTEST, _LONGEST = 7, 45
_COST_OF_A_PART = 3.0  # in log frequency
_LEAST_FREQUENCY = {3: 5e-6, 4: 1e-6}  # short strings are often words by chance


class Compounding(Alphabetic):
    """Splits by the parts' frequencies (Koehn and Knight 2003), and indexes a compound's parts
    at its own position."""

    links: ClassVar[tuple[str, ...]]
    """What may stand between two parts."""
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
        score, parts = max(self._ways(word, 3), default=(0.0, ()))
        # A word that is commoner than its parts has a meaning of its own.
        is_rarer = parts and math.log(whole.family_frequency + 1e-12) < score + _COST_OF_A_PART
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
                # "Schul" in "Schulhof" is "Schule".
                forms = [first] if link or len(first) < 4 else [first, f"{first}e"]
                if rated := [(score, form) for form in forms if (score := self._score(form))]:
                    score, form = max(rated)
                    yield (score + head_score) / 2 - _COST_OF_A_PART - 0.1 * len(link), (form, head)
                elif most > 2 and len(first) >= _SHORTEST:
                    for score, parts in self._ways(first, most - 1):
                        yield (2 * score + head_score) / 3 - 2 * _COST_OF_A_PART, (*parts, head)

    def _score(self, part: str) -> float:
        """The log frequency of a word that can be a part, or else 0."""
        key = self.normalize(part)
        if len(key) < 3 or key in self.affixes or key in self.particles or key in self._stopwords:
            return 0.0
        listing = self.word_list.get(key)
        if not listing.lemmas or listing.frequency < _LEAST_FREQUENCY.get(max(len(part), 3), 5e-8):
            return 0.0
        if len(part) <= 3 and not listing.inflects:
            return 0.0
        return math.log(listing.family_frequency)
