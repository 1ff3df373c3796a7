"""The engine-neutral query. It holds plain text, which each index analyses in its own way."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Alternative:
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

    def groups(self) -> Iterator[Group]:
        """The groups that can add to a score."""
        for clause in (*self.must, *self.should):
            if isinstance(clause, Group):
                yield clause
            else:
                yield from clause.groups()


Node = Group | Boolean
