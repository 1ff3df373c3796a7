"""One look-up over all evidence, shipped, installed and learned. English joins any two others."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from heapq import nlargest

from clirsearch.caching import method_cache
from clirsearch.kinds import weights
from clirsearch.kinds.language import Language
from clirsearch.lexicon.compiled import PARAPHRASES, CompiledLexicon
from clirsearch.lexicon.compiled import PIVOT as PIVOT
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.lexicon.model import Model, Observation, Route, Traits
from clirsearch.lexicon.sources import CompiledSource, DictionarySource, Source, TableSource
from clirsearch.lexicon.store import Match, Sense, Store
from clirsearch.lexicon.table import KINDS, LEARNED, SHOP_TERMS, FileTable, Table, table_folders
from clirsearch.text.scripts import is_word
from clirsearch.values import Evidence

_MOST_SENSES = 24
_MOST_LEMMAS = 3  # of a form; later ones are far-fetched
_MOST_PIVOTS = 6  # English senses that are translated on


class MixedLexicon(Lexicon):
    """Its weights are probabilities by the fitted model. They sum to less than 1, and to much less
    for a guess. A glossary's senses keep their share whatever the model says.

    Args:
        stores: The installed dictionaries and glossaries.
        languages: Those of the index. Any other that `find` gives is translated too.
        tables: What the index has learned.
        kinds: The kinds of evidence to use beside the dictionaries.
        find: Gives the language of a code.
    """

    def __init__(
        self,
        stores: Sequence[Store],
        languages: Mapping[str, Language],
        tables: Iterable[Table],
        kinds: Collection[str] = KINDS,
        find: Callable[[str], Language] | None = None,
    ) -> None:
        super().__init__(stores, _Languages(languages, find))
        self._own, self._tables, self._kinds = tuple(languages), list(tables), kinds
        self._glossaries = Lexicon([s for s in stores if s.info.is_glossary], self._languages)
        self._sources = method_cache(self._find_sources, 1_000)
        self._is_pivoted = method_cache(self._needs_pivot, 1_000)

    def observed(self, text: str, source: str, target: str) -> list[Observation]:
        """What every source says of a word: under its spelling and its lemmas, or else its stem."""
        language, sources = self._languages[source], self._sources(source, target)
        found = [seen for each in sources for seen in each.observed(text, "spelling")]
        if not (language.spaced and sources):
            return found
        tables = [each for each in sources if isinstance(each, TableSource)]
        if " " in text:
            return found + [seen for each in tables for seen in each.by_stem(text)]
        keys = {language.normalize(text)}
        # One source may list a mere form. Where several do, it is a word of its own.
        is_listed = len({seen.kind for seen in found} - {LEARNED, SHOP_TERMS}) > 1
        route: Route = "other lemma" if is_listed else "lemma"
        for lemma in language.lemmas(text)[:_MOST_LEMMAS]:
            if (key := language.normalize(lemma)) not in keys:
                keys.add(key)
                if more := [seen for each in sources for seen in each.observed(lemma, route)]:
                    found, route = found + more, "other lemma"
        has_stem = is_word(text)
        # A table's words are not lemmas, so its stems stand in for them.
        stemmed = tables if found else sources
        return found + [seen for each in stemmed if has_stem for seen in each.by_stem(text)]

    def paraphrases(self, text: str, language: str) -> list[tuple[str, float]]:
        compiled = CompiledLexicon.of(PARAPHRASES) if language == PIVOT else None
        found = compiled.attested(self._languages[PIVOT].normalize(text), False) if compiled else []
        return sorted(((each.text, each.count) for each in found), key=lambda each: -each[1])

    def sounds(self, language: str) -> Mapping[str, Mapping[str, float]]:
        compiled = CompiledLexicon.of(language)
        return compiled.sounds if compiled else {}

    def links(self, source: str, target: str) -> bool:
        pair = (source, target)
        return super().links(*pair) or bool(self._sources(*pair)) or self._is_pivoted(*pair)

    def headwords(self, source: str, target: str, is_wanted: Callable[[str], bool]) -> set[str]:
        words = super().headwords(source, target, is_wanted)
        for each in self._sources(source, target):
            words.update(word for word, other in each.pairs() if is_wanted(other))
        if self._is_pivoted(source, target):
            english = self.headwords(PIVOT, target, is_wanted)
            words |= self.headwords(source, PIVOT, english.__contains__)
        return words

    def keys_from(self, prefix: str, language: str, most: int) -> list[str]:
        keys = {key for each in self._from(language) for key in each.keys_from(prefix)}
        keys.update(super().keys_from(prefix, language, most))
        return sorted((k for k in keys if " " not in k), key=lambda key: (len(key), key))[:most]

    def keys_among(self, keys: Sequence[str], language: str) -> set[str]:
        listed = {key for each in self._from(language) for key in filter(each.has, keys)}
        return listed | super().keys_among(keys, language)

    def _from(self, language: str) -> list[Source]:
        others = (code for code in dict.fromkeys((*self._own, PIVOT)) if code != language)
        return [each for code in others for each in self._sources(language, code)]

    def _find_sources(self, source: str, target: str) -> list[Source]:
        if source == target:
            return []
        language = self._languages[source]
        files = [
            t for t in FileTable.find(table_folders(), source, target) if t.kind in self._kinds
        ]
        learned = [t for t in self._tables if (t.source, t.target) == (source, target)]
        found: list[Source] = [
            *(
                DictionarySource(store, language)
                for store in self._between(source, target, self.stores)
                if not store.info.is_glossary
            ),
            *(TableSource(t, language) for t in (*files, *learned) if t.kind in self._kinds),
        ]
        other = target if source == PIVOT else source
        if PIVOT in (source, target) and (compiled := CompiledLexicon.of(other)):
            # A user's own table takes the place of the package's evidence of that kind.
            kinds = set(self._kinds).intersection(compiled.sources) - {t.kind for t in files}
            found += [CompiledSource(compiled, language, source == PIVOT, kinds)] * bool(kinds)
        return found

    def _needs_pivot(self, source: str, target: str) -> bool:
        if len({source, PIVOT, target}) < 3:
            return False
        has_dictionary = any(isinstance(s, DictionarySource) for s in self._sources(source, target))
        if has_dictionary or any(FileTable.find(table_folders(), source, target)):
            return False
        return self.links(source, PIVOT) and self.links(PIVOT, target)

    def _has_key_from(self, text: str, source: str, target: str) -> bool:
        return (
            any(each.continues(text) for each in self._sources(source, target))
            or super()._has_key_from(text, source, target)
            or (self._is_pivoted(source, target) and self.continues(text, source, PIVOT))
        )

    def _find(self, text: str, source: str, target: str, match: Match) -> tuple[Sense, ...]:
        # Only dictionaries list function words, so the model knows nothing of them.
        if match == "key" and source != target and not self._languages[source].is_stopword(text):
            own = self._in_glossaries(text, source, target)
            general = self._weighed(text, source, target)
        else:
            own, general = [], list(super()._find(text, source, target, match))
        if self._is_pivoted(source, target) and match != "mention":
            doubt = 1 - sum(sense.weight for sense in general)
            general = _merged(
                [*general, *_scaled(self._pivoted(text, source, target, match), doubt)]
            )
        left = weights.BESIDE_GLOSSARY * bool(general) if own else 1.0
        listed = {sense.text for sense in own}
        others = [sense for sense in general if sense.text not in listed][:_MOST_SENSES]
        return (*_scaled(own, 1 - left * bool(others)), *_scaled(others, left))

    def _in_glossaries(self, text: str, source: str, target: str) -> list[Sense]:
        """Other sources know all forms of a word, and must not hide a glossary's entry for it."""
        language = self._languages[source]
        if not self._glossaries.links(source, target):
            return []
        forms = (text, *(language.lemmas(text) if language.spaced and " " not in text else ()))
        return list(
            next(filter(None, (self._glossaries.lookup(f, source, target) for f in forms)), ())
        )

    def _weighed(self, text: str, source: str, target: str) -> list[Sense]:
        model, near, far = Model.fitted(), self._languages[source], self._languages[target]
        votes: dict[str, list[tuple[float, Observation]]] = {}
        for seen in _with_whole_names(self.observed(text, source, target)):
            votes.setdefault(seen.text.casefold(), []).append((model.vote(seen), seen))
        senses = []
        for own in votes.values():
            own.sort(key=lambda each: -each[0])
            best = own[0][1]
            score = model.score(
                sum(vote for vote, _ in own), Traits.of([seen for _, seen in own], far, text, near)
            )
            evidence = tuple(
                Evidence(seen.origin, seen.route, seen.share, vote, seen.kind == LEARNED)
                for vote, seen in own
            )
            sense = Sense(best.text, score, best.origin, best.headword, best.is_name)
            senses.append(sense._replace(evidence=evidence))
        best_first = nlargest(_MOST_SENSES, senses, key=lambda sense: sense.weight)
        return _scaled(best_first, 1 / (1 + sum(sense.weight for sense in senses)))

    def _pivoted(self, text: str, source: str, target: str, match: Match) -> list[Sense]:
        """The English senses stay too, since translated documents often keep English lines."""
        pivots, senses = self._senses(text, source, PIVOT, match)[:_MOST_PIVOTS], []
        for pivot in pivots:
            kept = pivot._replace(from_glossary=False, rule="")
            senses.append(kept._replace(weight=pivot.weight * weights.PIVOT_KEPT))
            senses += [
                kept._replace(
                    text=each.text,
                    weight=pivot.weight * each.weight,
                    origin=f"{pivot.origin}>{each.origin}",
                )
                for each in self.lookup(pivot.text, PIVOT, target) or self._of_head(pivot, target)
            ]
        total = sum(sense.weight for sense in senses)
        sure = sum(pivot.weight for pivot in pivots)
        return _scaled(senses, min(sure / total, 1.0) if total else 1.0)

    def _of_head(self, pivot: Sense, target: str) -> list[Sense]:
        """The senses of the last word of an English phrase that nothing translates whole."""
        *others, head = pivot.text.split()
        return _scaled(self.lookup(head, PIVOT, target) if others else (), weights.PIVOT_HEAD)


class _Languages(dict[str, Language]):
    """Finds a language when a word of it is first looked up."""

    def __init__(
        self, known: Mapping[str, Language], find: Callable[[str], Language] | None
    ) -> None:
        super().__init__(known)
        self._find = find or known.__getitem__

    def __missing__(self, code: str) -> Language:
        return self.setdefault(code, self._find(code))


def _with_whole_names(observations: Sequence[Observation]) -> list[Observation]:
    """A few lines align 成龙 with "Jackie" alone. What only the index has seen of a piece of a
    listed name counts for the whole name."""
    listed = [seen.text for seen in observations if seen.kind != LEARNED]
    names = {piece: text for text in listed if text.istitle() for piece in text.casefold().split()}
    names |= {text.casefold(): text for text in listed}
    return [
        seen._replace(text=names.get(seen.text.casefold(), seen.text))
        if seen.kind == LEARNED
        else seen
        for seen in observations
    ]


def _scaled(senses: Iterable[Sense], factor: float) -> list[Sense]:
    return [Sense(sense.text, sense.weight * factor, *sense[2:]) for sense in senses]


def _merged(senses: Iterable[Sense]) -> list[Sense]:
    """One sense for each text, the likeliest first, with the origin that gave it most."""
    merged: dict[str, Sense] = {}
    for sense in sorted(senses, key=lambda sense: -sense.weight):
        known = merged.setdefault(sense.text, sense)
        if known is not sense:
            merged[sense.text] = Sense(known.text, known.weight + sense.weight, *known[2:])
    return sorted(merged.values(), key=lambda sense: -sense.weight)
