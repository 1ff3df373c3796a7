"""One language's words in a compiled lexicon: their spellings, frequencies and lemmas."""

import json
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clirsearch.files.arrays import Arrays

_STEPS_A_DECADE = 25  # a frequency is stored in a byte, as its negated logarithm
_IS_LEMMA, _INFLECTS, _CAPITALISED = 1, 2, 4
_SHORTEST_ROOT = 2  # letters that a rule must leave of a word
_MOST_GUESSES = 2  # lemmas of an unlisted form: later ones are far-fetched
_MOST_ACCENTED = 2  # spellings of one bare word: further ones are mostly slips
_LONGEST_WORD = 40  # letters

Rewrite = tuple[int, int, str]
"""From a form to its lemma: the letters to cut at the start and at the end, and a new ending."""


class Listing(NamedTuple):
    """What a word list says of one word."""

    frequency: float = 0.0
    """Its share of running text."""
    family_frequency: float = 0.0
    """With the other forms of its lemma."""
    lemmas: str = ""
    """Separated by tabs, the commonest first. Empty unless the word is of the language."""
    is_lemma: bool = False
    inflects: bool = False
    """It has forms other than itself plus s, which a name would not."""


class Morphology(NamedTuple):
    """How forms that no list has are taken back to their lemmas."""

    endings: Mapping[str, Mapping[str, int]] = {}
    """For a form's ending, each ending of a lemma and the number of words that change so."""
    prefixes: Sequence[str] = ()
    accents: Mapping[str, Sequence[str]] = {}
    """For a bare letter, the letters that it may stand for. For "", the marks that are left out."""


class Keys:
    """Normalised words and phrases, each with a number and a spelling. A MARISA trie holds them."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        from marisa_trie import Trie

        self._arrays = {key.removeprefix(f"{name}."): own for key, own in arrays.items()}
        self.trie = Trie().map(self._arrays["trie"])
        self._flags = self._arrays["flags"].data

    def spelling(self, number: int) -> str:
        """The key of that number, as it is written."""
        key: str = self.trie.restore_key(number)
        if self._flags[number] & _CAPITALISED:
            return key.title()
        numbers, texts = self._spellings
        at = bisect_left(numbers, number)
        return texts[at].decode() if at < len(numbers) and numbers[at] == number else key

    def starting(self, prefix: str) -> Iterator[str]:
        """The keys that start with `prefix`, in no order."""
        keys: Iterator[str] = self.trie.iterkeys(prefix)
        return keys

    @cached_property
    def _spellings(self) -> tuple[memoryview, list[bytes]]:
        numbers = self._arrays["spelled"].cumsum(dtype=np.uint32)
        return numbers.data, self._arrays["spellings"].tobytes().split(b"\n")

    @staticmethod
    def packed(name: str, spellings: Mapping[str, str]) -> tuple[Any, dict[str, NDArray[Any]]]:
        """The trie of these keys, and the arrays that hold it with their spellings."""
        from marisa_trie import TINY_CACHE, Trie

        trie = Trie(spellings, num_tries=4, cache_size=TINY_CACHE)
        flags, odd = np.zeros(len(trie), np.uint8), {}
        for key, number in trie.iteritems():
            if spellings[key] == key.title() != key:
                flags[number] = _CAPITALISED
            elif spellings[key] != key:
                odd[number] = spellings[key]
        numbers = sorted(odd)
        return trie, {
            f"{name}.trie": np.frombuffer(trie.tobytes(), np.uint8),
            f"{name}.flags": flags,
            f"{name}.spelled": np.diff(numbers, prepend=0).astype(np.uint32),
            f"{name}.spellings": _bytes("\n".join(odd[number] for number in numbers)),
        }


class Words(Keys):
    """A language's word list, which is read from a mapped file and never loaded whole."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        super().__init__(arrays, name)
        self._frequencies, self._families, self._ways = (
            self._arrays[each].data for each in ("frequencies", "families", "ways")
        )
        self.get = lru_cache(maxsize=100_000)(self._get)
        """`get(key)`: the listing of a normalised word, which is empty if the list lacks it."""

    def among(self, keys: Sequence[str]) -> dict[str, Listing]:
        """The listings of those keys that the list has."""
        return {key: self.get(key) for key in keys if key in self.trie}

    def frequency(self, key: str) -> float:
        """The word's share of running text. Faster than `get`, and it keeps nothing."""
        number = self.trie.get(key)
        return 0.0 if number is None else _share(self._frequencies[number])

    def prefixes(self, text: str) -> list[str]:
        """The keys that `text` starts with."""
        return list(self.trie.prefixes(text))

    def accented(self, plain: str) -> list[str]:
        """The commonest words that are `plain` without their accents."""
        accents, found = self._morphology.accents, [""]
        if len(plain) > _LONGEST_WORD or not accents:
            return []
        for letter in plain:
            longer = (
                start + each + mark
                for start in found
                for each in (letter, *accents.get(letter, ()))
                for mark in ("", *accents.get("", ()))
            )
            found = [each for each in longer if any(self.trie.iterkeys(each))]
        words = (each for each in found if each != plain and each in self.trie)
        return sorted(words, key=lambda each: (-self.frequency(each), each))[:_MOST_ACCENTED]

    def guessed_lemmas(self, key: str) -> list[str]:
        """The listed lemmas that the language's usual endings and prefixes make `key` of."""
        endings, prefixes, _ = self._morphology
        rests = [key, *(key.removeprefix(each) for each in prefixes if key.startswith(each))]
        rated: dict[str, float] = {}
        for rest in rests if len(key) <= _LONGEST_WORD else ():
            ways = [(rest, len(endings))] if rest != key and len(rest) > _SHORTEST_ROOT else []
            for cut in range(_SHORTEST_ROOT, len(rest)):
                ways += ((rest[:cut] + new, n) for new, n in endings.get(rest[cut:], {}).items())
            for lemma, words in ways:
                if lemma in self.trie and (listing := self.get(lemma)).is_lemma:
                    # Of two rules, the one that leaves more of the word is likelier.
                    rate = words * (listing.family_frequency + 1e-8) ** 0.5 * 2.0 ** len(lemma)
                    rated[lemma] = max(rate, rated.get(lemma, 0.0))
        best = sorted(rated, key=lambda each: (-rated[each], each))[:_MOST_GUESSES]
        return [self.spelling(self.trie[each]) for each in best]

    def _get(self, key: str) -> Listing:
        if (number := self.trie.get(key)) is None:
            return _UNLISTED
        flags, share = self._flags[number], _share(self._frequencies[number])
        lemmas = (
            key[first : len(key) - last] + ending
            for first, last, ending in self._rewrites[self._ways[number]]
        )
        return Listing(
            share,
            max(share, _share(self._families[number])),
            "\t".join(self.spelling(self.trie[lemma]) for lemma in lemmas),
            bool(flags & _IS_LEMMA),
            bool(flags & _INFLECTS),
        )

    @cached_property
    def _rewrites(self) -> list[list[Rewrite]]:
        return list(json.loads(self._arrays["rewrites"].tobytes()))

    @cached_property
    def _morphology(self) -> Morphology:
        return Morphology(*json.loads(self._arrays["morphology"].tobytes()))

    @staticmethod
    def packed_with(
        name: str,
        spellings: Mapping[str, str],
        listings: Mapping[str, Listing],
        morphology: Morphology,
    ) -> tuple[Any, dict[str, NDArray[Any]]]:
        """As `packed`. A listing's lemmas are given as keys, all of which `spellings` has."""
        trie, arrays = Keys.packed(name, spellings)
        frequencies, families = np.zeros((2, len(trie)), np.uint8)
        ways, flags = np.zeros(len(trie), np.uint16), arrays[f"{name}.flags"]
        rewrites: dict[tuple[Rewrite, ...], int] = {(): 0}
        for key, each in sorted(listings.items()):
            number = trie[key]
            frequencies[number] = _steps(each.frequency)
            if each.family_frequency > each.frequency:
                families[number] = _steps(each.family_frequency)
            flags[number] |= _IS_LEMMA * each.is_lemma | _INFLECTS * each.inflects
            own = tuple(rewrite(key, lemma) for lemma in each.lemmas.split("\t") if lemma)
            ways[number] = rewrites.setdefault(own, len(rewrites))
        return trie, arrays | {
            f"{name}.frequencies": frequencies,
            f"{name}.families": families,
            f"{name}.ways": ways,
            f"{name}.rewrites": json_bytes(list(rewrites)),
            f"{name}.morphology": json_bytes(morphology),
        }


def rewrite(form: str, lemma: str) -> Rewrite:
    """The shortest way from a form to its lemma."""
    first = max(form.find(lemma[: _SHORTEST_ROOT + 1]), 0)
    shared = 0
    while shared < len(lemma) and form[first + shared : first + shared + 1] == lemma[shared]:
        shared += 1
    return first, len(form) - first - shared, lemma[shared:]


def json_bytes(value: object) -> NDArray[np.uint8]:
    """A value as an array of JSON text."""
    return _bytes(json.dumps(value, ensure_ascii=False, separators=(",", ":"), sort_keys=True))


def _bytes(text: str) -> NDArray[np.uint8]:
    return np.frombuffer(text.encode(), np.uint8)


def _steps(share: float) -> int:
    return min(max(round(-np.log10(share) * _STEPS_A_DECADE), 1), 255) if share else 0


def _share(steps: int) -> float:
    return 10 ** (-steps / _STEPS_A_DECADE) if steps else 0.0


_UNLISTED = Listing()
