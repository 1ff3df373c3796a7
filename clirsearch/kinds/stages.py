"""The stages that a strategy chooses: generate, re-rank, weigh, prune, and rank the results."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, Generic, Protocol

from typing_extensions import TypeVar

from clirsearch.kinds.component import Component, option
from clirsearch.values import Candidate, Result, Word


class Readings(Protocol):
    """What the base classes need of a query's context."""

    def foreign_readings(self, word: Word) -> list[tuple[str, float]]: ...


# A plugin is given the whole `clirsearch.plugin.Context`, which a higher layer defines.
ContextT = TypeVar("ContextT", bound=Readings, default=Any)


class Generator(Component, Generic[ContextT]):
    """Proposes candidates. Override `propose`, or `generate` to merge or split words too.

    Example:
        >>> class Slang(Generator):
        ...     name = "slang"
        ...
        ...     def propose(self, word, language, context):
        ...         return [Candidate("thanks", 1.0, self.name)] if word.source == "3Q" else []
    """

    kind = "generator"

    def generate(self, words: Sequence[Word], context: ContextT) -> Sequence[Word]:
        """All of the query's `words`, in order, with more candidates in `context.target`."""
        result = []
        for word in words:
            for language, share in context.foreign_readings(word):
                proposed = self.propose(word, language, context)
                word = word.adding(
                    proposed if share == 1 else (c.weighted(c.weight * share) for c in proposed)
                )
            result.append(word)
        return result

    def propose(self, word: Word, language: str, context: ContextT) -> Iterable[Candidate]:
        """Candidates for `word` read as `language`. A dictionary's weights sum to about 1."""
        return ()


class Reranker(Component, ABC, Generic[ContextT]):
    """Reorders or drops a word's candidates on evidence from outside the query.

    Example:
        >>> class Brief(Reranker):
        ...     name = "brief"
        ...
        ...     def rerank(self, word, context):
        ...         brief = [c for c in word.candidates if len(c.text) < 20]
        ...         return word.keeping(brief or word.candidates, "brief")
    """

    kind = "re-ranker"

    @abstractmethod
    def rerank(self, word: Word, context: ContextT) -> Word:
        """`word` with new weights or fewer candidates, and at least one."""


class Weighter(Component, ABC, Generic[ContextT]):
    """Scores candidates against the query's other words.

    Example:
        >>> class Even(Weighter):
        ...     name = "even"
        ...
        ...     def weigh(self, words, context):
        ...         evened = (tuple(c.weighted(1.0) for c in w.candidates) for w in words)
        ...         return [w.replace(candidates=own) for w, own in zip(words, evened)]
    """

    kind = "weighter"

    @abstractmethod
    def weigh(self, words: Sequence[Word], context: ContextT) -> Sequence[Word]:
        """The same words with `clues`, and their candidates with `scores` or new weights.

        Every word has a candidate: one in the target language has itself."""


class Pruner(Component, ABC):
    """Chooses what is shown and searched.

    Example:
        >>> class Heaviest(Pruner):
        ...     name = "heaviest"
        ...
        ...     def prune(self, word):
        ...         return word.keeping([max(word.candidates, key=lambda c: c.weight)], "heaviest")
    """

    kind = "pruner"

    @abstractmethod
    def prune(self, word: Word) -> Word:
        """`word.keeping(...)` one candidate or a weighted few, the choice first."""


class ResultRanker(Component, ABC):
    """Reorders the best hits after the search.

    Example:
        >>> class Shortest(ResultRanker):
        ...     name = "shortest"
        ...
        ...     def score(self, result):
        ...         return [-len(hit.document.text) for hit in result.hits]
    """

    kind = "result ranker"
    depth: int = option(30, "how many of the best hits to reorder", minimum=1)

    @abstractmethod
    def score(self, result: Result) -> Sequence[float]:
        """A number on any scale for each of `result.hits`, higher for a better one."""
