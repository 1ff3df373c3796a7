"""Looks words up in all of a deployment's dictionaries at once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from hashlib import blake2b

from clirsearch.caching import method_cache
from clirsearch.kinds.dictionary import Entry
from clirsearch.kinds.language import Language
from clirsearch.lexicon.compile import term_of
from clirsearch.lexicon.store import Match, Sense, Store
from clirsearch.values import Evidence

_NAMES_BESIDE_WORDS = 0.1  # nearly every Japanese word is also somebody's name
_GLOSSARY_WEIGHT = 3.0  # beside a dictionary's 1
_VECTOR_SENSES = 8  # for a context word: more match more contexts, and blur them
_VECTOR_FLATTENING = 0.5  # an exponent: lower lets the rarer senses count for more


class Lexicon:
    """Senses come likeliest first. Their weights sum to at most 1, and to little for a guess."""

    def __init__(self, stores: Sequence[Store], languages: Mapping[str, Language]) -> None:
        self.stores = stores
        self.with_synonyms = sorted({s.info.source for s in stores if s.info.is_synonyms})
        """The codes of the languages that have synonyms, which `lookup` gives within each."""
        self.has_glossary = any(store.info.is_glossary for store in stores)
        self._languages = languages
        self._with_rules = [store for store in stores if store.has_rules()]
        self._senses = method_cache(self._find, 50_000)
        self._terms_for = method_cache(self._find_terms, 200_000)
        self._continues = method_cache(self._has_key_from, 50_000)

    def lookup(self, text: str, source: str, target: str) -> tuple[Sense, ...]:
        """The translations of `text` as it is spelled."""
        return self._senses(text, source, target, "key")

    def related(self, text: str, source: str, target: str) -> tuple[Sense, ...]:
        """The translations of every headword that has the stem of `text`."""
        return self._senses(text, source, target, "term")

    def mentioning(self, text: str, source: str, target: str) -> tuple[Sense, ...]:
        """The translations of short phrases that hold the word `text`."""
        return self._senses(text, source, target, "mention")

    def by_reading(self, reading: str, source: str, target: str) -> tuple[Sense, ...]:
        """The translations of every headword that sounds like `reading`."""
        return self._senses(reading, source, target, "reading")

    def paraphrases(self, text: str, language: str) -> list[tuple[str, float]]:
        """Other words for `text` in its own language, each with its likeness from 0 to 1, the
        likest first. Only English has them, and only beside the package's lexicons."""
        return []

    def sounds(self, language: str) -> Mapping[str, Mapping[str, float]]:
        """How the language spells English words: for a letter, alone or with the next one, how many
        times likelier than chance it makes each piece of English. Empty where that is not known."""
        return {}

    def terms_for(self, word: str, source: str, target: str) -> dict[str, float]:
        """The target's content terms for a word in any form, to translate a context vector.
        A word that no dictionary has stays as it is."""
        return self._terms_for(word, source, target)

    def continues(self, text: str, source: str, target: str) -> bool:
        """Whether a longer headword may start with `text`. Without spaces, `text` itself counts."""
        return self._continues(text, source, target)

    def keys_from(self, prefix: str, language: str, most: int) -> list[str]:
        """The shortest normalised headwords of one word that start with `prefix`."""
        keys = {
            k for store in self._with(language) for k in store.keys_from(prefix, language, most)
        }
        return sorted(keys, key=lambda key: (len(key), key))[:most]

    def keys_among(self, keys: Sequence[str], language: str) -> set[str]:
        """Those of `keys` that are normalised headwords."""
        return {key for store in self._with(language) for key in store.keys_among(keys, language)}

    def rules(self, text: str, source: str, target: str) -> list[Sense]:
        """What glossaries pin, block or keep for `text` or another form of it."""
        stores = self._between(source, target, self._with_rules)
        if not stores:
            return []
        language = self._languages[source]
        ways: list[tuple[str, Match]] = [
            (language.normalize(text), "key"),
            *((language.normalize(lemma), "key") for lemma in language.lemmas(text)),
        ]
        found = (
            s for value, how in ways for each in stores for s in each.senses(value, source, how)
        )
        return list(dict.fromkeys(sense for sense in found if sense.rule))

    def fingerprint(self, source: str, target: str) -> str:
        """Changes when a dictionary does, so it can name a cache of what is learned from it."""
        infos = [
            s.info for s in self._between(source, target, self.stores) if not s.info.is_glossary
        ]
        return blake2b(repr(infos).encode(), digest_size=6).hexdigest()

    def entries(self, source: str, target: str, *, glossaries: bool = True) -> Iterator[Entry]:
        """Every pair, turned to run from `source` to `target`."""
        for store in self._between(source, target, self.stores):
            if store.info.is_glossary and not glossaries:
                continue
            for entry in store.entries():
                if store.info.source == source:
                    yield entry
                elif not entry.is_alias:
                    yield Entry(
                        entry.target, entry.source, entry.weight, entry.is_name, rule=entry.rule
                    )

    def headwords(self, source: str, target: str, is_wanted: Callable[[str], bool]) -> set[str]:
        """The words and phrases of `source` with a translation that `is_wanted`."""
        return {entry.source for entry in self.entries(source, target) if is_wanted(entry.target)}

    def links(self, source: str, target: str) -> bool:
        return bool(self._between(source, target, self.stores))

    def _with(self, language: str) -> list[Store]:
        between_two = (store for store in self.stores if not store.info.is_synonyms)
        return [s for s in between_two if language in (s.info.source, s.info.target)]

    def _between(self, source: str, target: str, stores: Sequence[Store]) -> list[Store]:
        return [s for s in stores if {s.info.source, s.info.target} == {source, target}]

    def _has_key_from(self, text: str, source: str, target: str) -> bool:
        language = self._languages[source]
        prefix = language.normalize(text) + (" " if language.spaced else "")
        return any(
            s.has_key_from(prefix, source) for s in self._between(source, target, self.stores)
        )

    def _find_terms(self, word: str, source: str, target: str) -> dict[str, float]:
        far, forms = self._languages[target], (word, *self._languages[source].lemmas(word))
        senses = next(filter(None, (self._find(form, source, target, "key") for form in forms)), ())
        weights: dict[str, float] = {}
        flattened = [(s.text, s.weight**_VECTOR_FLATTENING) for s in senses[:_VECTOR_SENSES]]
        for text, weight in flattened or [(word, 1)]:
            terms = [term for term in far.terms_of(text) if not far.is_stopword(term)]
            for term in terms:
                weights[term] = max(weights.get(term, 0.0), weight / len(terms) ** 0.5)
        return weights

    def _find(self, text: str, source: str, target: str, match: Match) -> tuple[Sense, ...]:
        if not (stores := self._between(source, target, self.stores)):
            return ()  # without making a term, for which a language may load its full word list
        language = self._languages[source]
        value = (
            term_of(text, language) if match in ("term", "mention") else language.normalize(text)
        )
        weighted: list[tuple[float, Sense]] = []
        for store in stores:
            senses = [s for s in store.senses(value, source, match) if s.rule != "block"]
            share = _GLOSSARY_WEIGHT if store.info.is_glossary else 1.0
            if not store.info.is_glossary and all(sense.is_name for sense in senses):
                share = _NAMES_BESIDE_WORDS
            total = sum(sense.weight for sense in senses) or 1.0
            weighted += [(share * sense.weight / total, sense) for sense in senses]
        total = sum(weight for weight, _ in weighted) or 1.0
        route = "stem" if match == "term" else "spelling"
        return tuple(
            Sense(
                s.text, weight / total, *s[2:-1], (Evidence(s.origin, route, weight / total, 1.0),)
            )
            for weight, s in sorted(weighted, key=lambda pair: -pair[0])
        )
