"""What is searched for one word: its translations, itself, and other ways to write it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from clirsearch.folder.analyzer import distinct_term
from clirsearch.kinds import weights
from clirsearch.query.analysis import is_sign
from clirsearch.query.context import Context
from clirsearch.query.rules import OVERRIDE, blocked_terms
from clirsearch.text.scripts import has_unspaced
from clirsearch.text.spelling import other_spellings
from clirsearch.tree import Alternative, Group
from clirsearch.values import Candidate, Word

_SLOP = 2  # lets two words of a translation swap places
_RESPELLED_CANDIDATES = 3
_MAIN = 0.1  # of the best translation's weight
_UNSEEN = 1e-8  # about the frequency of the rarest word in the frequency lists

Extras = Mapping[tuple[int, int], Sequence[Alternative]]
"""Further alternatives for the words inside each span of the query."""


def group_for(
    word: Word, context: Context, extras: Extras, *, literal: bool = False, excludes: bool = False
) -> Group | None:
    """A function word gets a group only if `literal`. One that `excludes` spares false friends."""
    literal = literal or is_sign(word)
    # A word counts fully unless it is likelier a function word, as "de" is in French.
    boost = word.boost * (1 if literal else min(2 * context.content_share(word), 1))
    if not boost:
        return None

    def counts(text: str) -> bool:
        return literal or not context.target.is_stopword(text)

    candidates = [
        each for each in word.candidates if counts(each.text) or _is_a_noun_too(each, word, context)
    ]
    typed = _typed_weight(word, context) if counts(word.source) else 0.0
    if excludes and typed < weights.TYPED_EXCLUDES:
        typed = 0.0
    found = [*_translations(candidates, context), *_as_typed(word, typed, context)]
    for (start, end), further in extras.items():
        found += further if start <= word.start and word.end <= end else ()
    if not found:
        return None
    searched = sum(each.weight for each in candidates) / (word.confidence or 1.0)
    left = flattened(searched) * word.confidence**weights.DOUBT or max(e.weight for e in found)
    return Group(_heaviest(found, context), boost * left)


def _is_a_noun_too(candidate: Candidate, word: Word, context: Context) -> bool:
    """Whether a function word is a main translation of a content word, as "can" is of "Dose"."""
    is_main = candidate.weight >= _MAIN * word.candidates[0].weight and len(candidate.evidence) > 1
    return (
        is_main and context.content_share(word) == 1 and candidate.text in context.target.homographs
    )


def flattened(weight: float) -> float:
    """A document may use any good translation, not only the likeliest."""
    return float(weight**weights.ALTERNATIVE_FLATTENING)


def alternative(text: str, weight: float, context: Context) -> Alternative:
    """A translation, whose words may stand in another order."""
    if context.target.spaced:
        return Alternative(text, weight, _SLOP if len(context.target.terms_of(text)) > 1 else 0)
    return Alternative(
        text, weight, len(text) if " " in text and context.target.writes(text) else 0
    )


def _translations(candidates: Sequence[Candidate], context: Context) -> Iterator[Alternative]:
    best = max((candidate.weight for candidate in candidates), default=0.0) or 1.0
    for rank, candidate in enumerate(candidates):
        weight = flattened(candidate.weight / best)
        respells = rank < _RESPELLED_CANDIDATES
        forms = partial(_forms, candidate.text, respells, context)
        for text, share, slop in context.remembered(("forms", candidate.text, respells), forms):
            yield Alternative(text, weight * share, slop)


def _forms(text: str, respells: bool, context: Context) -> list[Alternative]:
    if text.startswith("-"):
        return [Alternative(text)]
    target, found = context.target, [alternative(text, 1.0, context)]
    if target.spaced and text.count(" ") == 1 and target.frequency(closed := text.replace(" ", "")):
        found.append(Alternative(closed, weights.RESPELLING))  # a "wet suit" is a "wetsuit"
    # With spaces between words, the index itself holds a word's other spellings.
    if respells and not target.spaced:
        found += (alternative(e, weights.RESPELLING, context) for e in target.respellings(text))
    return found


def _typed_weight(word: Word, context: Context) -> float:
    """A document may quote a word of another language, but it may also mean its own word of that
    spelling. So the commoner the word is in the target language, the less it counts there."""
    if word.candidates[0].is_as_typed:
        return 1.0
    if word.candidates[0].origin == OVERRIDE or (word.is_part and has_unspaced(word.source)):
        return 0.0
    if context.target.terms_of(word.source) in blocked_terms(word, context):
        return 0.0
    source = context.languages.get(word.language)
    if not (source and context.target.spaced):
        return 1.0
    commonness = context.target.frequency(word.source) / (source.frequency(word.source) + _UNSEEN)
    return float(max(1 - commonness**0.5, weights.TYPED_FALSE_FRIEND))


def _as_typed(word: Word, weight: float, context: Context) -> Iterator[Alternative]:
    if not weight:
        return
    yield Alternative(word.source, weight)
    spellings = list(other_spellings(word.source))
    if context.target.writes(word.source) and word.languages.get(context.target.name):
        spellings += context.target.respellings(word.source)
    for text in spellings:
        if not context.target.is_stopword(text):
            yield Alternative(text, weight * weights.RESPELLING)


def _heaviest(alternatives: Iterable[Alternative], context: Context) -> tuple[Alternative, ...]:
    """Two alternatives with the same terms would count each occurrence twice."""
    best: dict[object, Alternative] = {}
    for each in alternatives:
        terms = context.target.terms_of(each.text) or each.text
        key = each.text.startswith("-"), distinct_term(each.text, context.target) or terms
        if each.weight > best.setdefault(key, each).weight:
            best[key] = best[key]._replace(weight=each.weight)
    return tuple(best.values())
