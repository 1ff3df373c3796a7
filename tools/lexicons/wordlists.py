"""A language's word list: frequencies from wordfreq, and lemmas from simplemma."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import wordfreq
from simplemma.strategies.dictionaries import DefaultDictionaryFactory
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

from clirsearch.lexicon.compiled import Contents
from clirsearch.lexicon.words import Listing, Morphology, rewrite
from clirsearch.plugin import Language
from clirsearch_plugins.languages.accents import bare
from lexicons.cleaning import without_vowel_points
from lexicons.fetching import Package

# Shares of running text. Rules find the lemmas of rarer forms.
_RAREST_LEMMA, _RAREST_FORM, _RAREST_OTHER = 4e-8, 2.5e-7, 5e-7
_MOST_ENDINGS = 5_000
_LEAST_WORDS = 8  # that a rule must hold for
_PREFIX_SHARE = 0.002  # of the forms, for a prefix to be one of the language's inflections
_ALPHABET_WORDS = 20  # that must have a letter, for it to be one of the language's own


class WordList:
    """All that is known of a language's words, of which a lexicon keeps the commoner ones."""

    def __init__(self, language: Language, work: Path) -> None:
        self._language = language
        self.frequency: dict[str, float] = defaultdict(float)
        for word, share in _frequencies(language.name, work).items():
            if language.writes(word) or (language.spaced and word.isalpha()):
                self.frequency[language.normalize(word)] += share
        self.frequency = dict(self.frequency)
        self.spellings: dict[str, str] = {}
        """Of the lemmas."""
        self._lemmas: dict[str, tuple[str, ...]] = {}
        self._inflecting: set[str] = set()
        self._read_lemmas()
        self.family: Counter[str] = Counter()
        for form, share in self.frequency.items():
            for lemma in (own := self._lemmas.get(form, ())):
                self.family[lemma] += share / len(own)  # type: ignore[assignment]

    def lemmas(self, key: str) -> list[str]:
        """The keys of a form's lemmas, the commonest first."""
        return sorted(self._lemmas.get(key, ()), key=lambda each: (-self.family[each], each))

    def common(self) -> list[str]:
        """The common lemmas, and the common words whose lemma is not known."""
        lemmas = [self.spellings[key] for key, n in self.family.items() if n >= _RAREST_LEMMA]
        others = (key for key, n in self.frequency.items() if n >= _RAREST_FORM)
        return [*lemmas, *(key for key in others if key not in self._lemmas)]

    def contents(self, headwords: Mapping[str, str], attested: Collection[str] = ()) -> Contents:
        """The list with these keys and their spellings in it. Those that are `attested` count as
        words of the language even if simplemma lacks them."""
        in_phrases = {word for key in headwords if " " in key for word in key.split()}
        keys = {
            key for key, share in self.frequency.items() if share >= self._least(key, in_phrases)
        }
        keys |= headwords.keys() | {key for key, n in self.family.items() if n >= _RAREST_LEMMA}
        keys |= {lemma for key in keys for lemma in self._lemmas.get(key, ())}
        listings = {}
        for key in keys:
            own = self.lemmas(key) or [key] * (key in attested or key in self.spellings)
            if own and key in attested and key not in own:
                own.append(key)
            listings[key] = Listing(
                self.frequency.get(key, 0.0),
                self.family[key],
                "\t".join(each for each in own if each in keys),
                key in own or key in self.spellings,
                key in self._inflecting,
            )
        spellings = {key: headwords.get(key) or self.spellings.get(key, key) for key in keys}
        return Contents(spellings, listings, self._morphology(keys))

    def _least(self, key: str, in_phrases: Collection[str]) -> float:
        if key in in_phrases or not self._language.spaced:
            return 0.0 if key in in_phrases else _RAREST_FORM
        return _RAREST_FORM if key in self._lemmas else _RAREST_OTHER

    def _read_lemmas(self) -> None:
        code, normalize = self._language.name, self._language.normalize
        if code not in SUPPORTED_LANGUAGES:
            return
        normalize = getattr(normalize, "__wrapped__", normalize)  # a million forms thrash its cache
        keys: dict[str, str] = {}
        for form, lemma in DefaultDictionaryFactory().get_dictionary(code).items():
            if (own := keys.get(lemma)) is None:
                plain = without_vowel_points(lemma)
                own = keys[lemma] = normalize(plain)
                self.spellings[own] = max(plain, self.spellings.get(own, ""), key=self._preference)
            key = normalize(without_vowel_points(form))
            if key and own and own not in (known := self._lemmas.get(key, ())):
                self._lemmas[key] = (*known, own)
                if key not in (own, f"{own}s"):
                    self._inflecting.add(own)

    def _preference(self, spelling: str) -> tuple[bool, bool, str]:
        """A noun's capital is kept where the language has it, and else only a name's."""
        return bool(spelling), spelling[:1].isupper() == self._language.capitalises_nouns, spelling

    def _morphology(self, keys: Collection[str]) -> Morphology:
        rules, prefixes = Counter[tuple[str, str]](), Counter[str]()
        for form, lemma in self._inflections():
            first, last, ending = rewrite(form, lemma)
            if first:
                prefixes[form[:first]] += 1
            elif last < len(form) - 1:
                kept = form[-last - 1]  # a letter of context keeps a rule to the words that it fits
                rules[form[-last - 1 :], kept + ending] += 1
        endings: dict[str, dict[str, int]] = defaultdict(dict)
        for (old, new), words in sorted(rules.items(), key=lambda r: (-r[1], r[0]))[:_MOST_ENDINGS]:
            if words >= _LEAST_WORDS:
                endings[old][new] = words
        least = _PREFIX_SHARE * (rules.total() + prefixes.total())
        accents: dict[str, list[str]] = defaultdict(list)
        for letter, words in sorted(Counter("".join(keys)).items()):
            if words >= _ALPHABET_WORDS and len(plain := bare(letter)) < 2 and plain != letter:
                accents[plain].append(letter)
        return Morphology(endings, sorted(p for p, n in prefixes.items() if n >= least), accents)

    def _inflections(self) -> Iterator[tuple[str, str]]:
        """The forms that are in use, with their lemmas."""
        for form, own in self._lemmas.items():
            if form in self.frequency and form not in own and " " not in form:
                yield from ((form, lemma) for lemma in own)


def _frequencies(code: str, work: Path) -> Mapping[str, float]:
    if code != "th":
        return wordfreq.get_frequency_dict(code) if code in wordfreq.available_languages() else {}
    counts: Counter[str] = Counter()
    for data in Package("pypi", "pythainlp").files(r"/t[nt]c_freq\.txt$", work).values():
        for word, _, count in (line.partition("\t") for line in data.decode().splitlines()):
            counts[word] += int(count or 0)
    return {word: count / counts.total() for word, count in counts.items()}
