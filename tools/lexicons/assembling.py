"""Joins all sources' evidence for one language into a lexicon."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from heapq import nlargest
from pathlib import Path
from tempfile import TemporaryDirectory

import regex

from clirsearch.hooks.registry import Registry
from clirsearch.lexicon.compiled import PIVOT, CompiledLexicon, Contents
from clirsearch.plugin import Language
from lexicons import graph, keywords, sentence_model, wordnets
from lexicons.aligning import aligned, gathered
from lexicons.cleaning import without_vowel_points
from lexicons.fetching import kept
from lexicons.relatives import RELATIVES, Meanings, relative_counts
from lexicons.transliterations import trained_sounds
from lexicons.wordlists import WordList
from lexicons.wordnets import Counts

Rows = Sequence[tuple[str, str, float]]
LISTED: dict[str, Callable[[str, Path], Counts]] = {
    "open-dictionaries": graph.dictionary_counts,
    "translation-graph": graph.graph_counts,
    "wiktionary-senses": wordnets.sense_counts,
    "wordnets": wordnets.wordnet_counts,
    "keywords": keywords.keyword_counts,
    "sentence-model": sentence_model.neighbour_counts,
}
_WRITTEN = ("open-dictionaries", "translation-graph", "wiktionary-senses", "wordnets")
"""The sources whose words are lemmas already, since people listed them."""

_TERM = regex.compile(r"\p{L}[\p{L}\p{M}\d'’・]*(?:[ -][\p{L}\p{M}\d'’]+){0,3}")
_ENGLISH_TERM = regex.compile(r"[\p{Latin}\d][\p{Latin}\d']*(?:[ -][\p{Latin}\d']+){0,2}")
_LONGEST = 32  # characters
_KEPT = 8  # translations of a common word, from all sources together
_KEPT_IF_RARE, _RARE = 3, 3e-7  # for a word with a smaller share of running text
_LEAST_SHARE = 0.05  # of the best translation's
_RAREST_ENGLISH = 2e-8  # a share of running text: nobody searches for what is rarer


def assembled(code: str, work: Path) -> Contents:
    """The lexicon between a language and English. `work` keeps each slow step's result."""
    language, english = Registry().language(code), _english()
    words, rows = WordList(language, work), _listed(code, work)
    written = [word for source in _WRITTEN for word, _, _ in rows[source]]
    attested = {language.normalize(word): word for word in map(without_vowel_points, written)}
    attested.pop("", None)
    alignment = work / "evidence" / f"aligned.{code}.json"
    if not (alignment.exists() and words.spellings):
        _use_draft(language, words.contents(attested, attested))
    rows |= kept(alignment, lambda: aligned(gathered(code, work), language, english))
    if code in RELATIVES:
        meanings = {other: _meanings(other, work) for other in RELATIVES[code]}
        related = relative_counts(code, words.common(), meanings, work)
        rows["related-languages"] = [(*pair, count) for pair, count in related.items()]
    if "Latin" in language.scripts:
        # To the model a word is always nearest to its own spelling, a false friend or a typo too.
        rows["sentence-model"] = [
            (word, other, count)
            for word, other, count in rows["sentence-model"]
            if word.casefold() != other.casefold() and not english.is_foreign(other)
        ]
    near = _Side(partial(_lemma, language=language, words=words, attested=attested), language)
    far = _Side(partial(_english_lemma, english=english, work=work), english)
    counts = _pruned({name: _filed(own, near, far) for name, own in rows.items()}, words)
    pairs = {pair for own in counts.values() for pair in own}
    headwords = {key: near.spelling(key) for key, _ in pairs}
    return words.contents(headwords, attested.keys() & headwords.keys())._replace(
        english={key: far.spelling(key) for _, key in pairs},
        counts=counts,
        sounds={} if "Latin" in language.scripts else trained_sounds(pairs),
    )


def _use_draft(language: Language, contents: Contents) -> None:
    """The language finds its words by a list without translations, and not by the old lexicon."""
    with TemporaryDirectory() as scratch:
        draft = CompiledLexicon(contents.write(Path(scratch), language.name))
    language.word_list = draft.words  # type: ignore[attr-defined]


class _Side:
    """Files a source's texts under keys, and remembers how the sources spell each."""

    def __init__(self, lemma: Callable[[str], str], language: Language) -> None:
        self._lemma, self._language = cache(lemma), language
        self._spellings: dict[str, Counter[str]] = defaultdict(Counter)

    def key(self, text: str) -> str:
        """Empty for a text that is no term."""
        if lemma := self._lemma(text):
            self._spellings[key := self._language.normalize(lemma)][lemma] += 1
            return key
        return ""

    def spelling(self, key: str) -> str:
        """The commonest. Names of things often have a capital that the word lacks."""
        if not self._language.spaced and key.isalpha():
            return key
        lower_wins = 1 if self._language.capitalises_nouns else 3
        own = self._spellings[key]
        return max(own, key=lambda text: (own[text] * (lower_wins if text.islower() else 1), text))


def _lemma(text: str, language: Language, words: WordList, attested: Mapping[str, str]) -> str:
    text = without_vowel_points(text).strip()
    if len(text) > _LONGEST or not _TERM.fullmatch(text) or not language.writes(text):
        return ""
    if language.spaced and language.is_stopword(text):
        return ""
    if " " in (key := language.normalize(text)) or not language.spaced:
        return text
    if not words.spellings:
        return language.lemma(text)
    own = [key] if key in attested else words.lemmas(key)
    return words.spellings[own[0]] if own and key not in own else text


@cache
def _english_lemma(text: str, english: Language, work: Path) -> str:
    text = regex.sub(r"^(?:to|an?|the) ", "", text.replace("’", "'").strip())
    if len(text) > _LONGEST or not _ENGLISH_TERM.fullmatch(text) or text.isdigit():
        return ""
    if min(map(english.frequency, regex.split("[ -]", text))) < _RAREST_ENGLISH:
        return ""
    if text.lower() in _english_lemmas(work) or english.is_stopword(text):
        return text
    *rest, last = text.split(" ")
    is_form = not english.word_list.get(last.lower()).is_lemma  # type: ignore[attr-defined]
    lemma = next(iter(english.lemmas(last)), last) if is_form and last.endswith("s") else last
    return " ".join([*rest, lemma])


_english_lemmas = cache(wordnets.english_lemmas)


def _filed(rows: Rows, near: _Side, far: _Side) -> Counts:
    counts: Counts = defaultdict(float)
    for word, other, count in rows:
        if count > 0 and (key := near.key(word)) and (english := far.key(other)):
            counts[key, english] += count
    return counts


def _pruned(counts: Mapping[str, Counts], words: WordList) -> dict[str, Counts]:
    """Without the translations that no source gives much of a word."""
    wanted = set()
    for key, own in _summed_shares(counts.values()).items():
        share = max(words.frequency.get(key, 0.0), words.family[key])
        best = nlargest(
            _KEPT if share >= _RARE else _KEPT_IF_RARE, sorted(own), key=own.__getitem__
        )
        wanted |= {(key, other) for other in best if own[other] >= _LEAST_SHARE * own[best[0]]}
    pruned = {name: {p: n for p, n in own.items() if p in wanted} for name, own in counts.items()}
    return {name: own for name, own in pruned.items() if own}


def _summed_shares(sources: Iterable[Counts]) -> dict[str, dict[str, float]]:
    """For each word, each translation's summed shares. A source that saw little has less say."""
    summed: dict[str, dict[str, float]] = defaultdict(partial(defaultdict, float))
    for counts in sources:
        totals: dict[str, float] = defaultdict(float)
        for (word, _), count in counts.items():
            totals[word] += count
        for (word, other), count in counts.items():
            summed[word][other] += count / (totals[word] + 0.5)
    return summed


@cache
def _english() -> Language:
    """One for all languages, so that each English word is looked up once."""
    return Registry().language(PIVOT)


def _listed(code: str, work: Path) -> dict[str, Rows]:
    def read() -> dict[str, Rows]:
        return {
            name: [(*pair, round(count, 3)) for pair, count in source(code, work).items()]
            for name, source in LISTED.items()
        }

    return dict(kept(work / "evidence" / f"listed.{code}.json", read))


def _meanings(code: str, work: Path) -> Meanings:
    sources = ({(a, b): n for a, b, n in rows} for rows in _listed(code, work).values())
    meanings = {}
    for word, own in _summed_shares(sources).items():
        best = nlargest(3, own, key=own.__getitem__)
        total = sum(own.values()) or 1.0
        meanings[word] = {other: own[other] / total for other in best}
    return meanings
