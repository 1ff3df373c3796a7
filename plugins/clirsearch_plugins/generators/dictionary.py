from collections.abc import Iterable, Iterator
from functools import lru_cache

from clirsearch.plugin import Candidate, Context, Generator, Sense, Word

_OTHER_CASE = 0.3  # "Weg" is seldom "weg", and "turkey" seldom "Turkey"
_USUAL_OVER_REGIONAL = 3  # times as frequent, for a word to lend its senses to a regional one


class Dictionary(Generator):
    """What the dictionaries and glossaries give for the word, or else for its lemma."""

    name = "dictionary"

    def propose(self, word: Word, language: str, context: Context) -> Iterable[Candidate]:
        def find(text: str, lemma: str, code: str, is_first: bool) -> tuple[Candidate, ...]:
            senses = look_up(text, code, context, lemma)
            if senses and not any(sense.from_glossary for sense in senses):
                senses = tuple(dict.fromkeys([*senses, *_usual_senses(text, code, context)]))
            return tuple(candidates(senses, typed=None if is_first else text))

        known = context.cached(self.name, lambda: lru_cache(maxsize=50_000)(find))
        return known(word.source, word.lemma, language, not word.start)


def translated(word: Word, context: Context) -> Word:
    """A word that a generator has made, with the dictionaries' candidates."""
    return _DICTIONARY.generate([word], context)[0]


def look_up(text: str, language: str, context: Context, lemma: str = "") -> tuple[Sense, ...]:
    """The senses of `text` or, if it has none, of its first lemma that has."""
    lexicon, target = context.lexicon, context.target.name
    senses = lexicon.lookup(text, language, target)
    if senses and not (lemma and all(sense.is_name for sense in senses)):
        return senses
    forms = filter(None, (lemma, *context.languages[language].lemmas(text)))
    return next(filter(None, (lexicon.lookup(form, language, target) for form in forms)), senses)


def _usual_senses(text: str, language: str, context: Context) -> Iterator[Sense]:
    """Taiwan's 軟體 means what 软件 does, although dictionaries have it as "soft-bodied"."""
    source = context.languages[language]
    if source.spaced:
        return
    for lemma in source.lemmas(text):
        is_usual = source.frequency(lemma) > source.frequency(text) * _USUAL_OVER_REGIONAL
        if is_usual and lemma in source.respellings(text):
            yield from context.lexicon.lookup(lemma, language, context.target.name)


def candidates(
    senses: Iterable[Sense], share: float = 1.0, typed: str | None = None
) -> list[Candidate]:
    """Candidates that weigh `share` times as much as the senses, but together at most `share`.
    Senses in another case than `typed` give some of their weight to the others."""
    weighted = [
        (
            sense.weight
            * (_OTHER_CASE if typed and typed[0].isupper() != sense.headword[0].isupper() else 1),
            sense,
        )
        for sense in senses
    ]
    wanted = share * min(sum(sense.weight for _, sense in weighted), 1.0)
    factor = wanted / (sum(weight for weight, _ in weighted) or 1.0)
    return [
        Candidate(s.text, factor * weight, s.origin, (), s.from_glossary, s.evidence)
        for weight, s in weighted
    ]


_DICTIONARY = Dictionary()
