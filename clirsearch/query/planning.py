"""Turns translated words and the query's operators into a tree."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace

from clirsearch.kinds import weights
from clirsearch.query.alternatives import Extras, flattened, group_for
from clirsearch.query.collection import Collection
from clirsearch.query.context import Context
from clirsearch.query.syntax import Operand
from clirsearch.text.spelling import LINKED_WORDS, SPACED_NUMBER, joined
from clirsearch.tree import Alternative, Boolean, Group, Node
from clirsearch.values import Word

_PHRASE_SLOP_PER_TERM = 2  # lets a quoted phrase's translations stand in any order
_PHRASE_VARIANTS = 24  # translations of a quoted phrase: more find more, at a search each
_CONTENT_SHARE = 0.5  # a word is required only if it is likelier a content than a function word

_Chain = list[Operand]
"""Operands joined by AND."""
_Unit = list[_Chain]
"""Chains joined by OR."""


class Plan:
    """AND binds tighter than OR. Phrases and AND chains are required; plain words only score."""

    def __init__(
        self,
        operands: Sequence[Operand],
        words: Sequence[Word],
        context: Context,
        collection: Collection,
        extras: Extras,
    ) -> None:
        self._context, self._extras = context, {**_joined_spellings(context.query), **extras}
        self._words_at = {
            each.start: [word for word in words if word.operand == number]
            for number, each in enumerate(operands)
        }
        self.loosened = [
            each
            for each in operands
            if each.may_be_title
            and not each.negated
            and collection.lacks(context.target.name, self._required(each))
        ]
        """The titles in quotes that no document has, whose words are searched instead."""
        self.tree = self._tree(
            [replace(each, quoted=False) if each in self.loosened else each for each in operands]
        )

    def _tree(self, operands: Sequence[Operand]) -> Boolean:
        must_not = self._all_required([each for each in operands if each.negated])
        must: list[Node] = []
        plain: list[Operand] = []
        for unit in _units([each for each in operands if not each.negated]):
            if _is_plain(unit):
                plain += [operand for (operand,) in unit]
            else:
                must += self._any_chain(unit)
        words = [word for operand in plain for word in self._words_at[operand.start]]
        should = self._groups(words)
        if not should and not must:  # nothing but function words, so they are what is sought
            should = self._groups(words, literal=True)
        further = [*self._inner_words(words), *(g for each in plain for g in self._names(each))]
        return Boolean(tuple(must), (*should, *further), must_not)

    def _any_chain(self, unit: _Unit) -> tuple[Node, ...]:
        """The nodes that a document must match to hold one of the unit's chains."""
        chains = list(map(self._all_required, unit))
        if len(chains) == 1:
            return chains[0]
        return (Boolean(should=tuple(Boolean(must=nodes) for nodes in chains)),)

    def _all_required(self, operands: Sequence[Operand]) -> tuple[Node, ...]:
        return tuple(node for each in operands for node in self._required(each))

    def _required(self, operand: Operand) -> list[Node]:
        """The node that a document must match to hold the operand, if it has a word at all."""
        context, words = self._context, self._words_at[operand.start]
        whole = [word for word in words if not word.is_part]
        if operand.quoted and len(whole) > 1:
            return [_phrase(context.query[operand.start : operand.end].strip(), whole, context)]
        nodes = [
            node
            for word in _content_words(whole, context)
            for node in self._whole_or_parts(word, words, operand.negated)
        ]
        return nodes if len(nodes) < 2 else [Boolean(must=tuple(nodes))]

    def _whole_or_parts(self, word: Word, words: Sequence[Word], excludes: bool) -> Sequence[Node]:
        """A compound is held by a document that has it whole, or has all of its parts."""
        groups = self._groups([word], excludes=excludes) or self._groups([word], literal=True)
        inside = [w for w in words if w.is_part and word.start <= w.start and w.end <= word.end]
        parts = self._groups(inside, excludes=excludes)
        if len(parts) > 1:
            return [Boolean(should=(*groups, Boolean(must=tuple(parts))))]
        return groups

    def _groups(self, words: Sequence[Word], **how: bool) -> list[Group]:
        return list(filter(None, (group_for(w, self._context, self._extras, **how) for w in words)))

    def _inner_words(self, words: Sequence[Word]) -> Iterator[Group]:
        """Words that were typed together may be written apart: 磁盘分区 also finds 分区."""
        for word in words:
            if word.language == self._context.target.name and not word.is_part:
                for text in self._context.target.inner_words(word.source):
                    yield Group((Alternative(text),), word.boost * weights.INNER_WORDS)

    def _names(self, operand: Operand) -> Iterator[Group]:
        """A name such as `sources.list` counts once more where it stands whole."""
        for found in LINKED_WORDS.finditer(self._context.query, operand.start, operand.end):
            yield Group((Alternative(found[0]),), weights.LINKED_WORDS)


def _joined_spellings(query: str) -> Extras:
    """A document with "email" has each word of "e-mail", and one with 12500 each of 12 500."""
    return {
        found.span(): [Alternative(joined(found[0]), weights.RESPELLING)]
        for pattern in (LINKED_WORDS, SPACED_NUMBER)
        for found in pattern.finditer(query)
        if pattern is SPACED_NUMBER or joined(found[0]).isalpha()
    }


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


def _content_words(words: Sequence[Word], context: Context) -> Sequence[Word]:
    """Those that are not function words, or all if none is left."""
    return [word for word in words if context.content_share(word) > _CONTENT_SHARE] or words


def _phrase(typed: str, words: Sequence[Word], context: Context) -> Group:
    """The phrase as typed, and its likeliest translations with their words in any order."""
    if all(word.candidates[0].is_as_typed for word in words):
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
            (weight * flattened(candidate.weight / best), f"{text} {candidate.text}".lstrip())
            for weight, text in variants
            for candidate in word.candidates
            # Quotes ask for the words themselves, and not for their pieces or paraphrases.
            if candidate.evidence or candidate.is_as_typed or candidate is word.candidates[0]
        )
        variants = heapq.nlargest(_PHRASE_VARIANTS, longer)
    return variants
