"""Bounds the work of one search, so that a pasted page costs little more than a question."""

from collections.abc import Sequence
from dataclasses import replace

from clirsearch import limits
from clirsearch.query.context import Context
from clirsearch.query.syntax import Operand
from clirsearch.tree import Boolean, Group, Node
from clirsearch.values import AS_TYPED, Candidate, Word

FEWER_WORDS = (
    f"the query is long, so only its {limits.TRANSLATED_WORDS} most telling words were translated"
)
FEWER_ALTERNATIVES = "the query is long, so only each word's likeliest translations were searched"
_LEAST_ALTERNATIVES = 2  # of a word, however many words there are


def affordable(
    words: Sequence[Word], operands: Sequence[Operand], context: Context
) -> tuple[list[Word], list[Word]]:
    """The words to translate, and those to search only as typed. Other plain words are left out.

    Words in quotes or beside an operator go first, and then the rarest, each once."""
    if len(words) <= limits.WORDS_IN_FULL:
        return list(words), []
    is_bound = [
        each.quoted or each.negated or "AND" in (each.joined_by, following.joined_by)
        for each, following in zip(operands, [*operands[1:], operands[-1]], strict=True)
    ]
    bound = [word for word in words if is_bound[word.operand]]
    plain = {word.source: word for word in reversed(words) if not is_bound[word.operand]}

    def commonness(word: Word) -> tuple[bool, float, int]:
        language = context.languages.get(word.language)
        frequency = language.frequency(word.source) if language else 0.0
        return not context.content_share(word), frequency, word.start

    kept = [*bound, *sorted(plain.values(), key=commonness)][: limits.TRANSLATED_WORDS]
    as_typed = (
        word.replace(candidates=(Candidate(word.source, 1.0, AS_TYPED),))
        for word in bound[limits.TRANSLATED_WORDS :]
    )
    return sorted(kept, key=lambda word: word.start), list(as_typed)


def thinned(tree: Boolean) -> Boolean:
    """The tree itself if it is within the budget, or else one with each group's best few."""
    sizes = [len(group.alternatives) for group in set(tree.groups(negated=True))]
    if sum(sizes) <= limits.SEARCHED_ALTERNATIVES:
        return tree
    return _with_at_most(tree, max(limits.SEARCHED_ALTERNATIVES // len(sizes), _LEAST_ALTERNATIVES))


def _with_at_most(tree: Boolean, most: int) -> Boolean:
    def cut(node: Node) -> Node:
        if not isinstance(node, Group):
            return _with_at_most(node, most)
        best = sorted(node.alternatives, key=lambda each: -each.weight)[:most]
        return replace(node, alternatives=tuple(best))

    return Boolean(*(tuple(map(cut, own)) for own in (tree.must, tree.should, tree.must_not)))
