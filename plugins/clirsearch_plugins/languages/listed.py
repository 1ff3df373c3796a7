"""What the built-in languages share: a word list and a set of function words."""

from abc import ABC
from functools import cached_property, lru_cache
from typing import ClassVar

from clirsearch.plugin import Language, Listing, Words, compiled_words
from clirsearch_plugins.languages.wordlist import WordList

LONGEST_ACRONYM = 3  # letters: a longer word in capitals is taken for the ordinary word
_word_lists: dict[str, WordList] = {}  # read-only, so engines can share them


def is_acronym(word: str) -> bool:
    return 1 < len(word) <= LONGEST_ACRONYM and word.isupper()


class ListedLanguage(Language, ABC):
    has_lemmas: ClassVar[bool] = False
    keeps_accents: ClassVar[bool] = False
    """Whether `normalize` does, so that the word list must be able to restore them."""
    function_words: ClassVar[str] = ""

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        # A query asks these hundreds of times, mostly about the same few words.
        for name in ("normalize", "listing", "is_stopword", "lemmas"):
            setattr(self, name, lru_cache(maxsize=100_000)(getattr(self, name)))

    def listing(self, word: str) -> Listing:
        return self.word_list.get(self.normalize(word))

    def frequency(self, word: str, *, all_forms: bool = False) -> float:
        listing = self.listing(word)
        return listing.family_frequency if all_forms else listing.frequency

    def is_stopword(self, word: str) -> bool:
        if is_acronym(word):
            return False  # US, WHO, IT
        return all(part in self._stopwords for part in self.normalize(word).split() or [""])

    @cached_property
    def word_list(self) -> Words | WordList:
        """The list in the language's lexicon, which opens at once, or else the full one."""
        return compiled_words(self.name) or self.full_list

    @cached_property
    def full_list(self) -> WordList:
        """All that wordfreq and simplemma have. It takes seconds to make, the first time."""
        if self.name not in _word_lists:
            _word_lists[self.name] = WordList(
                self.name, self.normalize, self.has_lemmas, self.keeps_accents
            )
        return _word_lists[self.name]

    @cached_property
    def _stopwords(self) -> frozenset[str]:
        return frozenset(map(self.normalize, self.function_words.split()))
