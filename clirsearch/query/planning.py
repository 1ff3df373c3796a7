"""Turns translated words and the query's operators into a tree."""

import heapq
from collections.abc import Sequence

from clirsearch.query.context import Context
from clirsearch.query.rules import OVERRIDE
from clirsearch.query.syntax import Operand
from clirsearch.tree import Alternative, Boolean, Group, Node
from clirsearch.values import AS_TYPED, Candidate, Word

_SLOP = 2  # lets two words of a translation swap places
_FLATTEN = 0.5  # a document may use any good translation, not only the likeliest
_PHRASE_VARIANTS = 24


def plan(operands: Sequence[Operand], words: Sequence[Word], context: Context) -> Boolean:
    """AND binds tighter than OR. Phrases and AND chains are required; plain words only score."""
    must_not: list[Node] = []
    units: list[list[list[Operand]]] = []  # a unit is an OR of AND chains
    words_of: dict[Operand, list[Word]] = {operand: [] for operand in operands}
    for word in words:
        words_of[operands[word.operand]].append(word)
    for operand in operands:
        if operand.negated:
            must_not += _required(operand, words_of[operand], context)
        elif operand.joined_by == "AND" and units:
            units[-1][-1].append(operand)
        elif operand.joined_by == "OR" and units:
            units[-1].append([operand])
        else:
            units.append([[operand]])

    must: list[Node] = []
    plain: list[Word] = []
    for unit in units:
        if all(len(chain) == 1 and not chain[0].quoted for chain in unit):
            plain += [word for (operand,) in unit for word in words_of[operand]]
            continue
        chains = [
            Boolean(must=tuple(n for o in chain for n in _required(o, words_of[o], context)))
            for chain in unit
        ]
        must += chains[0].must if len(chains) == 1 else [Boolean(should=tuple(chains))]
    should = _groups(plain, context) or ([] if must else _groups(plain, context, literal=True))
    return Boolean(tuple(must), tuple(should), tuple(must_not))


def _required(operand: Operand, words: Sequence[Word], context: Context) -> list[Node]:
    """The node that a document must match to hold the operand, if it has a word at all."""
    whole = [word for word in words if not word.is_part]
    if operand.quoted and len(whole) > 1:
        return [_phrase(context.query[operand.start : operand.end], whole, context)]
    nodes: list[Node] = []
    content = [word for word in whole if context.content_share(word) > 0.5]
    for word in content or whole:
        groups = _groups([word], context) or _groups([word], context, literal=True)
        inside = [w for w in words if w.is_part and word.start <= w.start and w.end <= word.end]
        if parts := _groups(inside, context):
            spelt_out = Boolean(must=tuple(parts))
            nodes.append(Boolean(should=(*groups, spelt_out)) if len(parts) > 1 else groups[0])
        else:
            nodes += groups
    return nodes if len(nodes) < 2 else [Boolean(must=tuple(nodes))]


def _groups(words: Sequence[Word], context: Context, literal: bool = False) -> list[Group]:
    """A group for each word. Function words get one only if `literal`."""
    groups = []
    for word in words:
        share = 1.0 if literal else context.content_share(word)
        candidates = [
            c for c in word.candidates if literal or not context.target.is_stopword(c.text)
        ]
        if share and candidates and word.boost:
            boost = word.boost * sum(c.weight for c in candidates) ** _FLATTEN
            groups.append(Group(_alternatives(word, candidates, context), boost))
    return groups


def _alternatives(
    word: Word, candidates: Sequence[Candidate], context: Context
) -> tuple[Alternative, ...]:
    best = max(candidate.weight for candidate in candidates) or 1.0
    alternatives = [
        Alternative(c.text, (c.weight / best) ** _FLATTEN, _slop(c.text, context))
        for c in candidates
    ]
    # Chinese text often keeps a Latin name or term, and across scripts there are no false friends.
    if (
        not context.target.spaced
        and not context.target.writes(word.source)
        and all(c.text != word.source and c.origin != OVERRIDE for c in candidates)
    ):
        alternatives.append(Alternative(word.source))
    return tuple(alternatives)


def _slop(text: str, context: Context) -> int:
    if context.target.spaced:
        return _SLOP if len(context.target.terms_of(text)) > 1 else 0
    return len(text) if " " in text and context.target.writes(text) else 0


def _phrase(typed: str, words: Sequence[Word], context: Context) -> Group:
    """The phrase as typed, and its likeliest translations with their words in any order."""
    if all(word.candidates[0].origin == AS_TYPED for word in words):
        return Group((Alternative(typed),), float(len(words)))
    content = [word for word in words if context.content_share(word) > 0.5] or words
    variants = [(1.0, "")]
    for word in content:
        best = word.candidates[0].weight or 1.0
        longer = (
            (weight * (candidate.weight / best) ** _FLATTEN, f"{text} {candidate.text}".lstrip())
            for weight, text in variants
            for candidate in word.candidates
        )
        variants = heapq.nlargest(_PHRASE_VARIANTS, longer)
    loose = (
        Alternative(text, weight, 2 * len(context.target.pattern(text, True)))
        for weight, text in variants
    )
    return Group((Alternative(typed), *loose), float(len(content)))
