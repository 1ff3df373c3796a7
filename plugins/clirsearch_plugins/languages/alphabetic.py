"""Languages with spaces between words and a Snowball stemmer."""

import re
import threading
import unicodedata
from collections.abc import Callable, Container, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Any, ClassVar

from clirsearch.plugin import Token, limits, word_pattern
from clirsearch_plugins.languages.accents import without_accents
from clirsearch_plugins.languages.lemma_copies import lemmatizer
from clirsearch_plugins.languages.listed import ListedLanguage, is_acronym

_PUNCTUATION = str.maketrans({"’": "'", "\N{SOFT HYPHEN}": None, **dict.fromkeys("-‐‑–_", " ")})
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{3})+")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th|ste|de)$")
_DECADE = re.compile(r"(?<=\d)0ern?$")
_SHORTEST_ROOT = 4  # letters: shorter roots join unrelated words
_LEAST_DERIVED_FREQUENCY = 3e-7  # rarer forms are mostly the word list's noise
_MOST_DERIVATIONS = 3  # the commonest: more find more, and stray further from the sense
_stemmer_lock = threading.Lock()


class Alphabetic(ListedLanguage):
    algorithm: ClassVar[str]
    """Snowball's name for the language, if it has one."""
    stems_lemmas: ClassVar[bool] = True
    """Whether a term is the stem of the word's lemma, if the language `has_lemmas`."""
    suffixes: ClassVar[tuple[str, ...]] = ()
    """Endings that derive one word from another and that the stemmer does not all take off."""

    def words(self, text: str) -> list[Token]:
        term = self.term
        return [
            Token(term(found[0]), found.start(), found.end(), position)
            for position, found in enumerate(word_pattern(text).finditer(text))
        ]

    def terms(self, text: str) -> list[str]:
        return list(map(self.term, self._split_last(text)))

    def pieces(self, sentence: str) -> Sequence[str]:
        own = type(self)  # a subclass that reads words its own way may look at their neighbours
        is_plain = own.terms is Alphabetic.terms and own.spellings is Alphabetic.spellings
        return sentence.split() if is_plain else [sentence]

    def split(self, text: str) -> list[str]:
        return list(word_pattern(text).findall(text))

    def index_tokens(self, text: str) -> list[Token]:
        terms = self.index_terms
        if _is_plain(text):
            return [Token(term, 0, len(text), 0) for term in terms(text)]
        return [
            Token(term, found.start(), found.end(), position)
            for position, found in enumerate(word_pattern(text).finditer(text))
            for term in terms(found[0])
        ]

    @cached_property
    def index_terms(self) -> Callable[[str], tuple[str, ...]]:
        """A word's term, and those of its parts if it is a compound."""
        return lru_cache(maxsize=400_000)(
            lambda word: tuple(dict.fromkeys(map(self.term, (word, *self.compound_parts(word)))))
        )

    def matching_tokens(self, text: str, terms: Container[str]) -> list[Token]:
        index_terms = self.index_terms
        return [
            Token(term, found.start(), found.end(), position)
            for position, found in enumerate(word_pattern(text).finditer(text))
            for term in index_terms(found[0])
            if term in terms
        ]

    def spellings(self, text: str) -> Iterable[str]:
        return filter(str.isalpha, self._split_last(text))

    @staticmethod
    @lru_cache(maxsize=1)
    def _split_last(text: str) -> list[str]:
        """Statistics ask for a sentence's terms and then for its spellings."""
        return [text] if _is_plain(text) else list(word_pattern(text).findall(text))

    def normalize(self, text: str) -> str:
        if text.isascii() and text.isalnum():
            return text.lower()
        plain = unicodedata.normalize("NFKC", text).casefold().translate(_PUNCTUATION)
        return " ".join(self.fold(plain).split())

    def fold(self, text: str) -> str:
        """Lower-case text without the marks that people leave out when they type."""
        return without_accents(text)

    def lemmas(self, word: str) -> list[str]:
        key = self.normalize(word)
        listed = self.word_list.get(key.removesuffix("'s")).lemmas
        found = listed.split("\t") if listed else self.word_list.guessed_lemmas(key)
        return [lemma for lemma in found if self.normalize(lemma) != key]

    def lemma(self, word: str) -> str:
        import simplemma
        from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

        word = word.replace("’", "'").removesuffix("'s") or word
        word = word if self.capitalises_nouns else word.lower()
        if self.name not in SUPPORTED_LANGUAGES:
            return word
        # Languages with lemmas in their word list come here only for bulk work.
        lemma = (simplemma.lemmatize if self.has_lemmas else lemmatizer(self.name))(word, self.name)
        return lemma if self.capitalises_nouns else lemma.lower()

    def is_foreign(self, word: str) -> bool:
        is_own = self.listing(word).lemmas or self.is_stopword(word) or self.lemmas(word)
        return self.has_lemmas and not is_own

    def derivations(self, word: str) -> Sequence[str]:
        return self._derivations(word) if self.suffixes and word.isalpha() else ()

    @cached_property
    def _derivations(self) -> Callable[[str], tuple[str, ...]]:
        return lru_cache(maxsize=50_000)(self._find_derivations)

    def _find_derivations(self, word: str) -> tuple[str, ...]:
        key = self.normalize(word)
        roots = {key.removesuffix(suffix) for suffix in self.suffixes if key.endswith(suffix)}
        roots = {root for root in roots if len(root) >= _SHORTEST_ROOT}
        forms = {root + suffix for root in roots for suffix in self.suffixes}
        listings = self.word_list.among(list(forms))
        words = [
            f
            for f, each in listings.items()
            if each.is_lemma and each.frequency > _LEAST_DERIVED_FREQUENCY
        ]
        by_term = {self.term(f): f for f in sorted(words, key=lambda f: (listings[f].frequency, f))}
        by_term.pop(self.term(word), None)
        return tuple(by_term.values())[-_MOST_DERIVATIONS:]

    @cached_property
    def term(self) -> Callable[[str], str]:
        """A word's index term: the stem of its lemma."""
        return lru_cache(maxsize=400_000)(self._term)

    def _term(self, word: str) -> str:
        key = self.normalize(word[: limits.WORD_CHARACTERS]).removesuffix("'s").replace(" ", "")
        if not key or key[0].isdigit():
            number = re.sub("[.,]", "", key) if _THOUSANDS.fullmatch(key) else key.replace(",", ".")
            return _DECADE.sub("0s", _ORDINAL.sub("", number)) or word[0]
        by_lemma = self.has_lemmas and self.stems_lemmas and not is_acronym(word)
        listing = self.full_list.get(key) if by_lemma else None
        # "Schloss" stays a noun although it is a verb form too, whatever case it is typed in.
        if listing and listing.lemmas and (not listing.is_lemma or key in self._stopwords):
            key = self.normalize(listing.lemmas.split("\t")[0]).replace(" ", "") or key
        if not self.algorithm:
            return without_accents(key) or key
        with _stemmer_lock:
            return without_accents(self._stemmer.stemWord(key)) or key

    @cached_property
    def _stemmer(self) -> Any:
        import Stemmer

        return Stemmer.Stemmer(self.algorithm, 0)


def _is_plain(text: str) -> bool:
    return text.isascii() and text.isalnum()
