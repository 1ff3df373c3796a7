"""The engine-neutral query. It holds plain text, which each index analyses in its own way."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple


class Alternative(NamedTuple):
    """A word or phrase. With `slop` 0 it must stand exactly as written; otherwise its function
    words may differ and the rest may move by that many positions, as in Lucene."""

    text: str
    weight: float = 1.0
    slop: int = 0


@dataclass(frozen=True, slots=True)
class Group:
    """Alternatives that score as one term (Pirkola 1998; Darwish and Oard 2003)."""

    alternatives: tuple[Alternative, ...]
    boost: float = 1.0


@dataclass(frozen=True, slots=True)
class Boolean:
    """Matches all of `must`, or any of `should` if `must` is empty, and none of `must_not`.
    Its score is the sum over the clauses that match."""

    must: tuple["Group | Boolean", ...] = ()
    should: tuple["Group | Boolean", ...] = ()
    must_not: tuple["Group | Boolean", ...] = ()

    def groups(self, negated: bool = False) -> Iterator[Group]:
        """The groups that can add to a score and, if `negated`, those that exclude."""
        for clause in (*self.must, *self.should, *(self.must_not if negated else ())):
            if isinstance(clause, Group):
                yield clause
            else:
                yield from clause.groups(negated)

    def alternatives(self) -> list[Alternative]:
        return list(dict.fromkeys(a for group in self.groups(True) for a in group.alternatives))


Node = Group | Boolean
