"""Mixes the dictionaries with tables of word weights, and joins any two languages by English."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import nlargest
from itertools import islice

from clirsearch.kinds import weights
from clirsearch.kinds.language import Language
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.lexicon.store import Match, Sense, Store
from clirsearch.lexicon.table import KINDS, Table, table_term
from clirsearch.text.folding import folded

PIVOT = "en"
_MAX_SENSES = 30  # from one table, or through English
_MAX_PIVOTS = 6  # English senses that are translated on
_OTHER_FORMS_ALONE = 3  # occurrences that other forms may bring beyond the word's own
_LONGEST_ENDING = 2  # letters of an unfinished word that its stem may lack
_SURE_ENOUGH = 0.2  # for the sentence model to add to a dictionary; below it, "kiwi" is 京
_SLIPS_WITH_A_HEAD = 3  # sightings; one page repeats its subject about as often
_ROWS_FOR_A_KEY = 20  # rows read for each headword that is asked for


class MixedLexicon(Lexicon):
    """A table that has seen a word n times takes trust x n / (n + doubt) of its weight, and leaves
    the rest to the less trusted ones. A glossary keeps its share whatever they say."""

    def __init__(
        self, stores: Sequence[Store], languages: Mapping[str, Language], tables: Iterable[Table]
    ) -> None:
        super().__init__(stores, languages)
        self._tables: dict[tuple[str, str], list[Table]] = {}
        for table in sorted(tables, key=lambda table: KINDS.index(table.kind)):
            self._tables.setdefault((table.source, table.target), []).append(table)
        pairs = [(source, target) for source in languages for target in languages]
        self._pivoted = {pair for pair in pairs if self._needs_pivot(*pair)}

    def links(self, source: str, target: str) -> bool:
        pair = (source, target)
        return super().links(*pair) or pair in self._tables or pair in self._pivoted

    def headwords(self, source: str, target: str, is_wanted: Callable[[str], bool]) -> set[str]:
        words = super().headwords(source, target, is_wanted)
        for table in self._tables.get((source, target), ()):
            words.update(row.key for row in table.starting("") if is_wanted(row.text))
        if (source, target) in self._pivoted:
            english = self.headwords(PIVOT, target, is_wanted)
            words |= self.headwords(source, PIVOT, english.__contains__)
        return words

    def keys_from(self, prefix: str, language: str, most: int) -> list[str]:
        start = folded(prefix)[: max(len(prefix) - _LONGEST_ENDING, _LONGEST_ENDING + 1)]
        keys = set(super().keys_from(prefix, language, most))
        for table in self._from(language):
            rows = islice(table.starting(start), most * _ROWS_FOR_A_KEY)
            keys.update(
                row.key for row in rows if row.key.startswith(prefix) and " " not in row.key
            )
        return sorted(keys, key=lambda key: (len(key), key))[:most]

    def keys_among(self, keys: Sequence[str], language: str) -> set[str]:
        found, source = super().keys_among(keys, language), self._languages[language]
        if super()._with(language):
            return found  # a dictionary has far more words, and finds them faster
        listed = (key for key in keys if source.frequency(key) and not source.is_foreign(key))
        return {key for key in listed if any(self._counts(key, t) for t in self._from(language))}

    def _from(self, language: str) -> list[Table]:
        return [t for (source, _), own in self._tables.items() if source == language for t in own]

    def _needs_pivot(self, source: str, target: str) -> bool:
        def is_general(near: str, far: str) -> bool:
            written = (not each.info.is_glossary for each in self._between(near, far, self.stores))
            return any(written) or any(
                t.kind != "learned" for t in self._tables.get((near, far), ())
            )

        if len({source, PIVOT, target}) < 3 or is_general(source, target):
            return False
        halves = ((source, PIVOT), (PIVOT, target))
        return all(Lexicon.links(self, *half) or half in self._tables for half in halves)

    def _has_key_from(self, text: str, source: str, target: str) -> bool:
        language = self._languages[source]
        prefix = table_term(text, language) + " " * language.spaced
        return (
            any(table.has_prefix(prefix) for table in self._tables.get((source, target), ()))
            or super()._has_key_from(text, source, target)
            or ((source, target) in self._pivoted and self.continues(text, source, PIVOT))
        )

    def _find(self, text: str, source: str, target: str, match: Match) -> tuple[Sense, ...]:
        written = super()._find(text, source, target, match)
        tables = self._tables.get((source, target), ()) if match == "key" else ()
        counted = [(table, counts) for table in tables if (counts := self._counts(text, table))]
        if counted and not written:
            written = self._of_lemma(text, source, target)
        own = [sense for sense in written if sense.from_glossary]
        general = [sense for sense in written if not sense.from_glossary]
        if (source, target) in self._pivoted:
            general = self._through_english(text, source, target, match)
        elif not counted:
            return written
        for table, counts in counted:
            if general and table.kind == "sentence-model" and sum(counts.values()) < _SURE_ENOUGH:
                continue
            if table.kind == "learned":
                counts = _with_whole_names(counts, general)
                counts = _with_slips_doubted(counts, general, self._languages[target])
            share = _share(table, counts, general)
            most = nlargest(_MAX_SENSES, counts.items(), key=lambda pair: pair[1])
            senses = [Sense(each, count, table.kind, text) for each, count in most]
            general = [*_scaled(general, 1 - share), *_scaled(senses, share)]
        left = weights.BESIDE_GLOSSARY * bool(general) if own else 1.0
        mixed = [*_scaled(own, 1 - left), *_scaled(_merged(general), left)]
        return tuple(sorted(mixed, key=lambda sense: (not sense.from_glossary, -sense.weight)))

    def _counts(self, text: str, table: Table) -> dict[str, float]:
        """How often the table has each translation. Other forms of the word count for less."""
        language = self._languages[table.source]
        if language.spaced and language.is_stopword(text):
            return {}  # tables leave them out, so its stem's rows are another word's: para, parar
        forms = (
            [text, *language.lemmas(text)[:1]] if language.spaced and " " not in text else [text]
        )
        terms = dict.fromkeys(table_term(form, language) for form in forms)
        if not (rows := [row for term in terms for row in table.rows(term)]):
            return {}
        keys = list(map(language.normalize, forms))
        recases = language.capitalises_nouns != self._languages[table.target].capitalises_nouns
        own, others = dict[str, float](), dict[str, float]()
        for _, key, other, count in rows:
            if other.casefold() == key:  # code repeats many a word that prose translates
                count *= weights.TABLE_UNTRANSLATED
                other = text if key == keys[0] and not recases else other
            counts = own if key in keys else others
            counts[other] = counts.get(other, 0.0) + count
        # A stem may join different words, so its other forms must not outvote the word itself.
        most = (sum(own.values()) + _OTHER_FORMS_ALONE) / (sum(others.values()) or 1.0)
        share = weights.TABLE_OTHER_FORM * (min(most, 1.0) if own else 1.0)
        return {each: own.get(each, 0.0) + share * others.get(each, 0.0) for each in own | others}

    def _of_lemma(self, text: str, source: str, target: str) -> tuple[Sense, ...]:
        """A table knows all forms of a word, and must not hide the dictionaries' entry for it."""
        lemmas = self._languages[source].lemmas(text)
        found = (Lexicon._find(self, lemma, source, target, "key") for lemma in lemmas)
        return next(filter(None, found), ())

    def _through_english(self, text: str, source: str, target: str, match: Match) -> list[Sense]:
        """The English senses stay too, since translated documents often keep English lines."""
        senses = []
        for pivot in (
            self._senses(text, source, PIVOT, match)[:_MAX_PIVOTS] if match != "mention" else ()
        ):
            onward = self.lookup(pivot.text, PIVOT, target) or self._word_by_word(
                pivot.text, target
            )
            senses.append(
                pivot._replace(weight=pivot.weight * weights.PIVOT_KEPT, from_glossary=False)
            )
            senses += [
                Sense(
                    each.text,
                    pivot.weight * each.weight,
                    f"{pivot.origin}>{each.origin}",
                    pivot.headword,
                    pivot.is_name,
                )
                for each in onward
            ]
        return _scaled(sorted(_merged(senses), key=lambda sense: -sense.weight)[:_MAX_SENSES], 1.0)

    def _word_by_word(self, english: str, target: str) -> tuple[Sense, ...]:
        """The senses of the last word of an English phrase that nothing translates whole."""
        *others, head = english.split()
        senses = self.lookup(head, PIVOT, target) if others else ()
        return tuple(_scaled(senses, weights.PIVOT_HEAD))


def _with_whole_names(counts: Mapping[str, float], others: Sequence[Sense]) -> dict[str, float]:
    """A few lines align 成龙 with "Jackie" alone. Unless a dictionary has that as a translation
    too, it stands for the dictionary's "Jackie Chan"."""
    listed = {sense.text.casefold() for sense in others}
    names = {
        piece: sense.text
        for sense in reversed(others)
        if sense.text.istitle()
        for piece in sense.text.casefold().split()
        if piece not in listed
    }
    whole: dict[str, float] = {}
    for text, count in counts.items():
        name = names.get(text.casefold(), text)
        whole[name] = whole.get(name, 0.0) + count
    return whole


def _with_slips_doubted(
    counts: Mapping[str, float], others: Sequence[Sense], target: Language
) -> dict[str, float]:
    """What no dictionary bears out must be seen twice. If it only puts something before a listed
    word, as 新手机 ("new phone") does, it must be seen more often."""
    if all(sense.is_name for sense in others):
        return dict(counts)
    listed = {target.terms_of(sense.text) for sense in others}
    heads = () if target.spaced else tuple(s.text for s in others if len(s.text) > 1)

    def is_slip(text: str, count: float) -> bool:
        most = _SLIPS_WITH_A_HEAD if text.endswith(heads) else 1
        return count <= most and target.terms_of(text) not in listed

    return {t: n * weights.LEARNED_SLIP if is_slip(t, n) else n for t, n in counts.items()}


def _share(table: Table, counts: Mapping[str, float], others: Sequence[Sense]) -> float:
    if not others:
        return 1.0
    if all(sense.is_name for sense in others) and table.kind != "sentence-model":
        return weights.TABLE_OVER_NAMES
    seen = sum(counts.values())
    if table.kind == "sentence-model":
        return weights.MODEL_TRUST * min(seen, 1.0)  # its counts sum to how sure it is
    if table.kind == "interface-strings":
        return weights.STRINGS_TRUST * seen / (seen + weights.STRINGS_DOUBT)
    return weights.LEARNED_TRUST * seen / (seen + weights.LEARNED_DOUBT)


def _scaled(senses: Sequence[Sense], total: float) -> list[Sense]:
    factor = total / (sum(sense.weight for sense in senses) or 1.0)
    return [Sense(sense.text, sense.weight * factor, *sense[2:]) for sense in senses]


def _merged(senses: Iterable[Sense]) -> list[Sense]:
    """One sense for each text, with the origin that gave it most."""
    merged: dict[str, Sense] = {}
    for sense in sorted(senses, key=lambda sense: -sense.weight):
        known = merged.setdefault(sense.text, sense)
        if known is not sense:
            merged[sense.text] = Sense(known.text, known.weight + sense.weight, *known[2:])
    return list(merged.values())
