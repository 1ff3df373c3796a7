"""The sources of evidence for one direction, behind one interface."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import islice

from clirsearch.kinds.language import Language
from clirsearch.lexicon.compiled import CompiledLexicon
from clirsearch.lexicon.model import Observation, Route
from clirsearch.lexicon.store import Sense, Store
from clirsearch.lexicon.table import Table, table_term
from clirsearch.text.folding import folded

_SHORTEST_STEM, _LONGEST_ENDING = 4, 3  # letters
_MOST_RELATIVES = 3  # headwords with a word's stem
_MOST_KEYS = 20_000  # that are read for one prefix
_MOST_SENSES = 20  # of a headword, from one source


class Source(ABC):
    """Says which translations it has seen for the words of `language`."""

    language: Language

    @abstractmethod
    def observed(self, text: str, route: Route) -> Iterable[Observation]:
        """What it has under this very spelling."""

    @abstractmethod
    def by_stem(self, text: str) -> Iterable[Observation]:
        """What it has under other words with the stem of `text`."""

    def continues(self, text: str) -> bool:
        """Whether a longer headword may start with `text`."""
        return False

    def keys_from(self, prefix: str) -> Iterable[str]:
        """The normalised headwords that start with `prefix`."""
        return ()

    def has(self, key: str) -> bool:
        """Whether `key` is a normalised headword."""
        return False

    def pairs(self) -> Iterable[tuple[str, str]]:
        """Every headword with each of its translations."""
        return ()


class CompiledSource(Source):
    """The chosen kinds of evidence in a compiled lexicon."""

    def __init__(
        self, lexicon: CompiledLexicon, language: Language, is_english: bool, kinds: Collection[str]
    ) -> None:
        self._lexicon, self.language, self._kinds = lexicon, language, kinds
        self._is_english, self._keys = is_english, lexicon.keys(is_english)

    def observed(self, text: str, route: Route) -> list[Observation]:
        key = self.language.normalize(text)
        if not (found := self._lexicon.attested(key, self._is_english)):
            return []
        headword = self._keys.spelling(self._keys.trie[key])
        return [
            Observation(other, kind, kind, route, headword, share, count, back)
            for other, kind, count, share, back in found
            if kind in self._kinds
        ]

    def by_stem(self, text: str) -> Iterator[Observation]:
        """A stem is the longest start that a headword shares, which needs no stemmer."""
        from rapidfuzz.distance import Prefix

        key = self.language.normalize(text)
        start = key[: max(len(key) - _LONGEST_ENDING, _SHORTEST_STEM)]
        rated = sorted(
            (-shared, len(each), each)
            for each in (self.keys_from(start) if len(key) > _SHORTEST_STEM else ())
            if len(each) - (shared := Prefix.similarity(key, each)) <= _LONGEST_ENDING
        )
        best = [each for shared, _, each in rated[:_MOST_RELATIVES] if shared == rated[0][0]]
        for each in best:
            yield from (s._replace(share=s.share / len(best)) for s in self.observed(each, "stem"))

    def continues(self, text: str) -> bool:
        return any(self._keys.starting(self.language.normalize(text) + " " * self.language.spaced))

    def keys_from(self, prefix: str) -> Iterable[str]:
        return filter(self.has, islice(self._keys.starting(prefix), _MOST_KEYS))

    def has(self, key: str) -> bool:
        return self._lexicon.translates(key, self._is_english)

    def pairs(self) -> Iterable[tuple[str, str]]:
        return self._lexicon.pairs(self._is_english)


class TableSource(Source):
    """A table of counts: what an index has learned, installed terms, or a user's own."""

    def __init__(self, table: Table, language: Language) -> None:
        self._table, self.language = table, language

    def observed(self, text: str, route: Route) -> list[Observation]:
        key = self.language.normalize(text)
        return self._observations(text, route, lambda own: own == key)

    def by_stem(self, text: str) -> list[Observation]:
        key = self.language.normalize(text)
        known = {key, *map(self.language.normalize, self.language.lemmas(text))}
        return self._observations(text, "stem", lambda own: own not in known)

    def continues(self, text: str) -> bool:
        return self._table.has_prefix(table_term(text, self.language) + " " * self.language.spaced)

    def keys_from(self, prefix: str) -> Iterable[str]:
        # Rows are filed under stems, which may be shorter than an unfinished word.
        start = folded(prefix)[: max(len(prefix) - 2, 3)]
        rows = islice(self._table.starting(start), _MOST_KEYS)
        return (row.key for row in rows if row.key.startswith(prefix))

    def pairs(self) -> Iterable[tuple[str, str]]:
        return ((row.key, row.text) for row in self._table.starting(""))

    def _observations(
        self, text: str, route: Route, is_wanted: Callable[[str], bool]
    ) -> list[Observation]:
        counts: dict[str, float] = {}
        for row in self._table.rows(table_term(text, self.language)):
            if is_wanted(row.key) and row.count > 0:
                counts[row.text] = counts.get(row.text, 0.0) + row.count
        kind, total = self._table.kind, sum(counts.values())
        best = sorted(counts, key=lambda other: -counts[other])[:_MOST_SENSES]
        return [Observation(e, kind, kind, route, text, counts[e] / total, counts[e]) for e in best]


class DictionarySource(Source):
    """An installed dictionary. `Lexicon` itself lists its headwords."""

    def __init__(self, store: Store, language: Language) -> None:
        self._store, self.language = store, language

    def observed(self, text: str, route: Route) -> list[Observation]:
        return _listed(self._store.senses(self.language.normalize(text), self._code, "key"), route)

    def by_stem(self, text: str) -> list[Observation]:
        term = table_term(text, self.language)
        return _listed(self._store.senses(term, self._code, "term"), "stem")

    @property
    def _code(self) -> str:
        return self.language.name


def _listed(senses: Sequence[Sense], route: Route) -> list[Observation]:
    """A dictionary has no counts. How many senses it lists says how common the word is."""
    total = sum(sense.weight for sense in senses if sense.rule != "block")
    return [
        Observation(
            sense.text,
            sense.origin,
            "names" if sense.is_name else "dictionary",
            route,
            sense.headword,
            sense.weight / total,
            len(senses),
            is_name=sense.is_name,
        )
        for sense in senses[:_MOST_SENSES]
        if sense.weight and sense.rule != "block"
    ]
