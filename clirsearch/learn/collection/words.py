"""What the dictionaries already say about words, which pairing and alignment lean on."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

from clirsearch.caching import method_cache
from clirsearch.kinds.language import Language
from clirsearch.lexicon.lookup import Lexicon

_REMEMBERED = 200_000  # words
_SENSES = 12  # of a word: more confirm freer translations, and more wrong pairs


class Meaning(NamedTuple):
    terms: Mapping[str, float]
    """The target's content terms with their weights, likeliest first, then the word's own."""
    is_known: bool


class Words:
    """The lexicon is opened on need, since most writes pair nothing."""

    def __init__(self, languages: Mapping[str, Language], lexicon: Callable[[], Lexicon]) -> None:
        self.languages, self._open = languages, lexicon
        self.meaning = method_cache(self._meaning, _REMEMBERED)

    @cached_property
    def _lexicon(self) -> Lexicon:
        return self._open()

    def _meaning(self, word: str, source: str, target: str) -> Meaning:
        """A function word has no terms."""
        near, far = self.languages[source], self.languages[target]
        if near.is_stopword(word):
            return Meaning({}, False)
        senses = self._lexicon.lookup(word, source, target) if near.writes(word) else ()
        if not senses and near.spaced:
            found = (self._lexicon.lookup(lemma, source, target) for lemma in near.lemmas(word))
            senses = next(filter(None, found), ())
        terms: dict[str, float] = {}
        for sense in senses[:_SENSES]:
            own = [term for term in far.terms_of(sense.text) if not far.is_stopword(term)]
            for term in own:
                terms[term] = terms.get(term, 0.0) + sense.weight / len(own)
        is_known = bool(terms)
        for term in far.terms_of(word):
            terms.setdefault(term, 0.0 if is_known else 1.0)
        return Meaning(terms, is_known)
