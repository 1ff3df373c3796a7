"""What the engine needs to know about a language."""

import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import ClassVar, Literal, NamedTuple

import regex

from clirsearch.kinds.component import Component
from clirsearch.text.tags import language_code as language_code

Pattern = tuple[tuple[int, str], ...]
"""Index terms, each with its position relative to the first."""


class Token(NamedTuple):
    """A term and the code points of the original text that it stands for."""

    term: str
    start: int
    end: int
    position: int


class Tagged(NamedTuple):
    start: int
    end: int
    tag: Literal["noun", "adjective"]


class Language(Component, ABC):
    """Splits and normalises one language. `name` is its ISO 639 code.

    Only `words` is required; the rest have plain defaults.

    Example:
        >>> class Plain(Language):
        ...     name = "eo"
        ...
        ...     def words(self, text):
        ...         found = enumerate(regex.finditer("[[:alpha:]]+", text))
        ...         return [Token(word[0].lower(), *word.span(), n) for n, word in found]
        >>> Plain().terms("Bonan tagon!")
        ['bonan', 'tagon']
    """

    kind = "language"
    scripts: ClassVar[tuple[str, ...]] = ("Latin",)
    """Unicode script names."""
    spaced: ClassVar[bool] = True
    """Whether spaces stand between words."""
    capitalises_nouns: ClassVar[bool] = False
    head_first: ClassVar[bool] = False
    """Whether a noun comes before the words that describe it, as in "toallas de playa"."""
    genitives: ClassVar[frozenset[str]] = frozenset()
    """In a language that is `head_first`, the words that join two nouns, as "de" does there."""
    has_tagger: ClassVar[bool] = False
    homographs: ClassVar[frozenset[str]] = frozenset()
    """The function words that are nouns too. They are searched where they translate a noun."""
    particles: ClassVar[frozenset[str]] = frozenset()
    """The prefixes that separable verbs leave at the end of a clause."""

    @abstractmethod
    def words(self, text: str) -> list[Token]:
        """The words of `text` in order, function words included."""

    def query_words(self, text: str) -> list[Token]:
        """The words to translate in a query. They need not be index terms, so a language may find
        them without the heavy analyser that its documents need."""
        return self.words(text)

    def terms(self, text: str) -> list[str]:
        """The terms of `words`. Statistics count these, so a faster way pays."""
        return [token.term for token in self.words(text)]

    def pieces(self, sentence: str) -> Sequence[str]:
        """`sentence` cut where no term or spelling depends on what stands beyond the cut.

        Statistics read each distinct piece only once."""
        return [sentence]

    def split(self, text: str) -> list[str]:
        """The words of `words` as they are written. Learning reads corpora through this."""
        return [text[token.start : token.end] for token in self.words(text)]

    def index_tokens(self, text: str) -> list[Token]:
        """What an index holds for `text`, by position. Tokens may share a position."""
        return self.words(text)

    def matching_tokens(self, text: str, terms: Container[str]) -> list[Token]:
        """Those of `index_tokens` with one of `terms`. Every hit is highlighted through this."""
        return [token for token in self.index_tokens(text) if token.term in terms]

    def query_tokens(self, text: str) -> list[Token]:
        """Those of `index_tokens` that are enough to find `text`."""
        return self.words(text)

    def normalize(self, text: str) -> str:
        """The spelling under which a dictionary files `text`."""
        return unicodedata.normalize("NFKC", text).casefold()

    def lemmas(self, word: str) -> Sequence[str]:
        """Other forms to look `word` up under."""
        return []

    def lemma(self, word: str) -> str:
        """The likeliest dictionary form of `word`."""
        return self.normalize(word)

    def tags(self, text: str) -> Iterable[Tagged]:
        """The nouns and adjectives of `text`, in a language that `has_tagger`."""
        return ()

    def frequency(self, word: str, *, all_forms: bool = False) -> float:
        """The word's share of running text, or 0 if it is not known."""
        return 0.0

    def is_foreign(self, word: str) -> bool:
        """Whether `word` is known not to be of this language, though its text may quote it."""
        return False

    def is_stopword(self, word: str) -> bool:
        """Whether `word` is a function word, such as "the"."""
        return False

    def compound_parts(self, word: str) -> Sequence[str]:
        """The words that `word` is made of, or nothing."""
        return []

    def respellings(self, word: str) -> Sequence[str]:
        """Other ways to write the same word that have other terms: "color" for "colour".

        An index holds them beside each spaced word, and a query searches them at a lower weight."""
        return []

    def inner_words(self, word: str) -> Sequence[str]:
        """The shorter words in `word`, where the index does not hold them at its position."""
        return []

    def derivations(self, word: str) -> Sequence[str]:
        """Words of the same family that the index holds under other terms."""
        return []

    def superlative(self, word: str) -> str:
        """The superlative of `word`, if it can have one."""
        return ""

    def romanize(self, text: str) -> str:
        """`text` as English writers put it in Latin letters, if the language knows how."""
        return ""

    def reading(self, word: str) -> str:
        """How `word` is typed before it is converted, as hiragana for kanji, or nothing."""
        return ""

    def keystrokes(self, text: str) -> str:
        """What is typed for `text`, where one character takes several keys, as in Korean."""
        return text

    def spellings(self, text: str) -> Iterable[str]:
        """The words of `text`, as written, that a foreign word may match by sound or spelling."""
        return (text[token.start : token.end] for token in self.words(text))

    def sentences(self, text: str) -> list[str]:
        """The sentences of `text`, with plain spaces. A line break ends a sentence."""
        import sentencex

        # sentencex panics on some Unicode spaces, and is quadratic on a long line of Chinese.
        lines = (" ".join(line.split()) for line in text.split("\n"))
        stretches = (stretch for line in lines for stretch in _stretches(line))
        return [sentence for each in stretches for sentence in sentencex.segment(self.name, each)]

    def writes(self, word: str) -> bool:
        """Whether `word` has a letter of this language's scripts."""
        return self._letter.search(word) is not None

    @cached_property
    def _letter(self) -> "regex.Pattern[str]":
        return regex.compile("|".join(rf"\p{{{script}}}" for script in self.scripts))

    @cached_property
    def pattern(self) -> Callable[[str, bool], Pattern]:
        """`pattern(text, exact)`: what to look for in an index. Unless `exact`, function words
        leave only their gaps."""
        return lru_cache(maxsize=65_536)(self._pattern)

    def _pattern(self, text: str, exact: bool) -> Pattern:
        tokens = self.query_tokens(text)
        if not exact and len(tokens) > 1:
            words = self.words(text)
            idle = [w for w in words if self.is_stopword(text[w.start : w.end])]
            content = [
                t for t in tokens if not any(w.start <= t.start and t.end <= w.end for w in idle)
            ]
            tokens = content or tokens
        return tuple((token.position - tokens[0].position, token.term) for token in tokens)

    @cached_property
    def terms_of(self) -> Callable[[str], tuple[str, ...]]:
        """`terms` with a cache, for candidates and other short texts."""
        return lru_cache(maxsize=65_536)(lambda text: tuple(self.terms(text)))


def _stretches(line: str, most: int = 4_000) -> Iterator[str]:
    start = 0
    while len(line) - start > most:
        stops = (line.rfind(stop, start + most // 2, start + most) for stop in ("。", ". ", " "))
        end = next((stop for stop in stops if stop >= 0), start + most) + 1
        yield line[start:end]
        start = end
    if line:
        yield line[start:]
