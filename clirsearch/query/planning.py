"""Turns translated words and the query's operators into a tree."""

import heapq
from collections.abc import Mapping, Sequence

from clirsearch.kinds import weights
from clirsearch.query.context import Context
from clirsearch.query.rules import OVERRIDE
from clirsearch.query.syntax import Operand
from clirsearch.tree import Alternative, Boolean, Group, Node
from clirsearch.values import AS_TYPED, Candidate, Word

_SLOP = 2  # lets two words of a translation swap places
_PHRASE_SLOP_PER_TERM = 2  # lets a quoted phrase's translations stand in any order
_PHRASE_VARIANTS = 24  # translations of a quoted phrase: more find more, at a search each
_CONTENT_SHARE = 0.5  # a word is required only if it is likelier a content than a function word

_Chain = list[Operand]
"""Operands joined by AND."""
_Unit = list[_Chain]
"""Chains joined by OR."""
_WordsOf = Mapping[Operand, Sequence[Word]]


def plan(operands: Sequence[Operand], words: Sequence[Word], context: Context) -> Boolean:
    """AND binds tighter than OR. Phrases and AND chains are required; plain words only score."""
    words_of = _words_by_operand(operands, words)
    must_not = _all_required([each for each in operands if each.negated], words_of, context)
    must: list[Node] = []
    plain: list[Word] = []
    for unit in _units([each for each in operands if not each.negated]):
        if _is_plain(unit):
            plain += [word for (operand,) in unit for word in words_of[operand]]
        else:
            must += _any_chain(unit, words_of, context)
    should = _groups(plain, context)
    if not should and not must:  # nothing but function words, so they are what is sought
        should = _groups(plain, context, literal=True)
    return Boolean(tuple(must), tuple(should), must_not)


def _words_by_operand(operands: Sequence[Operand], words: Sequence[Word]) -> _WordsOf:
    words_of: dict[Operand, list[Word]] = {operand: [] for operand in operands}
    for word in words:
        words_of[operands[word.operand]].append(word)
    return words_of


def _units(operands: Sequence[Operand]) -> list[_Unit]:
    units: list[_Unit] = []
    for operand in operands:
        if operand.joined_by == "AND" and units:
            units[-1][-1].append(operand)
        elif operand.joined_by == "OR" and units:
            units[-1].append([operand])
        else:
            units.append([[operand]])
    return units


def _is_plain(unit: _Unit) -> bool:
    """Whether it has neither AND nor quotes."""
    return all(len(chain) == 1 and not chain[0].quoted for chain in unit)


def _any_chain(unit: _Unit, words_of: _WordsOf, context: Context) -> tuple[Node, ...]:
    """The nodes that a document must match to hold one of the unit's chains."""
    chains = [_all_required(chain, words_of, context) for chain in unit]
    if len(chains) == 1:
        return chains[0]
    return (Boolean(should=tuple(Boolean(must=nodes) for nodes in chains)),)


def _all_required(
    operands: Sequence[Operand], words_of: _WordsOf, context: Context
) -> tuple[Node, ...]:
    return tuple(node for each in operands for node in _required(each, words_of[each], context))


def _required(operand: Operand, words: Sequence[Word], context: Context) -> list[Node]:
    """The node that a document must match to hold the operand, if it has a word at all."""
    whole = [word for word in words if not word.is_part]
    if operand.quoted and len(whole) > 1:
        return [_phrase(context.query[operand.start : operand.end], whole, context)]
    nodes = [
        node
        for word in _content_words(whole, context)
        for node in _whole_or_parts(word, words, context)
    ]
    return nodes if len(nodes) < 2 else [Boolean(must=tuple(nodes))]


def _content_words(words: Sequence[Word], context: Context) -> Sequence[Word]:
    """Those that are not function words, or all if none is left."""
    return [word for word in words if context.content_share(word) > _CONTENT_SHARE] or words


def _whole_or_parts(word: Word, words: Sequence[Word], context: Context) -> Sequence[Node]:
    """A compound is held by a document that has it whole, or has all of its parts."""
    groups = _groups([word], context) or _groups([word], context, literal=True)
    inside = [w for w in words if w.is_part and word.start <= w.start and w.end <= word.end]
    parts = _groups(inside, context)
    if len(parts) > 1:
        return [Boolean(should=(*groups, Boolean(must=tuple(parts))))]
    return groups


def _groups(words: Sequence[Word], context: Context, literal: bool = False) -> list[Group]:
    """A group for each word. Function words get one only if `literal`."""
    groups = []
    for word in words:
        share = 1.0 if literal else context.content_share(word)
        candidates = [
            c for c in word.candidates if literal or not context.target.is_stopword(c.text)
        ]
        if share and candidates and word.boost:
            boost = word.boost * _flattened(sum(c.weight for c in candidates))
            groups.append(Group(_alternatives(word, candidates, context), boost))
    return groups


def _flattened(weight: float) -> float:
    """A document may use any good translation, not only the likeliest."""
    return float(weight**weights.ALTERNATIVE_FLATTENING)


def _alternatives(
    word: Word, candidates: Sequence[Candidate], context: Context
) -> tuple[Alternative, ...]:
    best = max(candidate.weight for candidate in candidates) or 1.0
    alternatives = [
        Alternative(c.text, _flattened(c.weight / best), _slop(c.text, context)) for c in candidates
    ]
    if _may_stand_untranslated(word, candidates, context):
        alternatives.append(Alternative(word.source))
    return tuple(alternatives)


def _may_stand_untranslated(word: Word, candidates: Sequence[Candidate], context: Context) -> bool:
    """Chinese often keeps a Latin name or term, and across scripts there are no false friends."""
    return (
        not context.target.spaced
        and not context.target.writes(word.source)
        and all(c.text != word.source and c.origin != OVERRIDE for c in candidates)
    )


def _slop(text: str, context: Context) -> int:
    if context.target.spaced:
        return _SLOP if len(context.target.terms_of(text)) > 1 else 0
    return len(text) if " " in text and context.target.writes(text) else 0


def _phrase(typed: str, words: Sequence[Word], context: Context) -> Group:
    """The phrase as typed, and its likeliest translations with their words in any order."""
    if all(word.candidates[0].origin == AS_TYPED for word in words):
        return Group((Alternative(typed),), float(len(words)))
    content = _content_words(words, context)
    loose = (
        Alternative(text, weight, _PHRASE_SLOP_PER_TERM * len(context.target.pattern(text, True)))
        for weight, text in _likeliest_variants(content)
    )
    return Group((Alternative(typed), *loose), float(len(content)))


def _likeliest_variants(words: Sequence[Word]) -> list[tuple[float, str]]:
    """Weighted texts of one candidate for each word, by a beam search."""
    variants = [(1.0, "")]
    for word in words:
        best = word.candidates[0].weight or 1.0
        longer = (
            (weight * _flattened(candidate.weight / best), f"{text} {candidate.text}".lstrip())
            for weight, text in variants
            for candidate in word.candidates
        )
        variants = heapq.nlargest(_PHRASE_VARIANTS, longer)
    return variants
