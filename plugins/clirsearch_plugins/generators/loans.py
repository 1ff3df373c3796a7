import re
from collections.abc import Sequence
from functools import lru_cache

from clirsearch.plugin import AS_TYPED, Candidate, Context, Generator, Word, option, weights
from clirsearch_plugins.generators.spans import is_content_word

_RIVAL = 0.25  # of the best translation's weight, for the typed word to have to match its count
_OWN_WORD = 0.1  # of its frequency at home; a commoner word is the target language's own
_MAX_RATIO = 8.0  # so that the translations are still searched
_UNSEEN_FREQUENCY = 1e-7
_NAME_IN_CODE = re.compile(r"[A-Za-z\d]++(?:[._][a-z\d]++)++")  # sources.list, max_count


class Loans(Generator):
    """Names and commands that the documents leave untranslated: "Python" is no 蟒蛇 in a manual."""

    name = "loans"
    weight: float = option(
        weights.LOANS_WEIGHT,
        "weight of a word that is written as often as its translation",
        minimum=0,
    )

    def generate(self, words: Sequence[Word], context: Context) -> list[Word]:
        return [word.adding(self._as_typed(word, context)) for word in words]

    def _as_typed(self, word: Word, context: Context) -> list[Candidate]:
        target, counts = context.target, context.statistics[context.target.name].collection
        terms = target.terms_of(word.source)
        if not (word.candidates and len(terms) == 1 and _is_foreign(word, context)):
            return []
        if not counts.frequency(terms)[0]:
            return []
        if _is_in_a_name(word, context.query):
            return [Candidate(word.source, self.weight * _MAX_RATIO, AS_TYPED)]
        least = _RIVAL * max(each.weight for each in word.candidates)
        likely = (each.text for each in word.candidates if each.weight >= least)
        if not (rivals := [own for own in map(target.terms_of, likely) if own and own != terms]):
            return []  # a cognate has the same term
        in_prose = context.cached(self.name, lambda: lru_cache(20_000)(_Prose(context).count))
        most = max(min(map(in_prose, own)) for own in rivals)
        ratio = min(in_prose(terms[0]) / (most + 1), _MAX_RATIO)
        return [Candidate(word.source, self.weight * ratio, AS_TYPED)] if ratio else []


def _is_in_a_name(word: Word, query: str) -> bool:
    names = _NAME_IN_CODE.finditer(query) if "." in query or "_" in query else ()
    return any(name.start() <= word.start and word.end <= name.end() for name in names)


def _is_foreign(word: Word, context: Context) -> bool:
    """Whether the word cannot be one of the target language that is only spelt the same."""
    source, target = context.languages.get(word.language), context.target
    if source is None or source is target or not is_content_word(word, context):
        return False
    at_home = source.frequency(word.source) + _UNSEEN_FREQUENCY
    return not target.writes(word.source) or target.frequency(word.source) < _OWN_WORD * at_home


class _Prose:
    """Counts only sentences with the language's commonest function word, since translated
    documents keep whole lines of code and of English."""

    def __init__(self, context: Context) -> None:
        target, self._counts = context.target, context.statistics[context.target.name].collection
        words = getattr(target, "function_words", "").split()
        terms = [term for word in words for term in target.terms_of(word)[:1]]
        self._marker = terms[self._counts.frequency(terms).argmax()] if terms else None

    def count(self, term: str) -> int:
        if self._marker in (None, term):
            return int(self._counts.frequency([term])[0])
        return int(self._counts.cooccurrence([term, str(self._marker)])[0, 1])
