"""Runs a strategy's stages over a query's words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from clirsearch.errors import ConfigError, unknown
from clirsearch.hooks.registry import Registry
from clirsearch.kinds.stages import Generator, Pruner, Reranker, ResultRanker, Weighter
from clirsearch.lexicon.table import KINDS
from clirsearch.query.context import Context
from clirsearch.query.rules import apply_rules, outrank
from clirsearch.strategy import Strategy
from clirsearch.values import AS_TYPED, Candidate, Word

_WINDOW = 60  # words weighed together: a weighter's cost grows with the square of this
_MOST_CANDIDATES = 50  # for a word: more keep rarer senses, and slow every later stage


@dataclass(frozen=True)
class Pipeline:
    generators: Sequence[Generator]
    rerankers: Sequence[Reranker]
    weighter: Weighter | None
    pruner: Pruner
    result_rankers: Sequence[ResultRanker]
    tables: frozenset[str]
    key: object = field(default_factory=object)
    """Tells its remembered results from another strategy's."""

    @classmethod
    def build(
        cls, chosen: str | Strategy, configured: Mapping[str, Strategy], registry: Registry
    ) -> "Pipeline":
        strategy = _resolve(chosen, configured, registry)
        weighter = None if strategy.weighter == "none" else strategy.weighter
        if strategy.pruner is None:
            raise ConfigError(f"strategy {strategy.name!r} names no pruner")
        try:
            return cls(
                [registry.create(Generator, choice) for choice in strategy.generators or ()],
                [registry.create(Reranker, choice) for choice in strategy.rerankers or ()],
                registry.create(Weighter, weighter) if weighter else None,
                registry.create(Pruner, strategy.pruner),
                [registry.create(ResultRanker, each) for each in strategy.result_rankers or ()],
                frozenset(map(_table_kind, strategy.tables or ())),
            )
        except ConfigError as error:
            raise ConfigError(f"strategy {strategy.name!r}: {error}") from None

    def run(
        self, words: Sequence[Word], context: Context, overrides: Mapping[str, str]
    ) -> list[Word]:
        for generator in self.generators:
            words = generator.generate(words, context)
        if context.is_visible:
            words = [_without_hidden(word, context.is_visible) for word in words]
        words = apply_rules([_settled(word, context) for word in words], context, overrides)
        confidences = {(word.start, word.end, word.is_part): word.confidence for word in words}
        for reranker in self.rerankers:
            words = [reranker.rerank(w, context) if len(w.candidates) > 1 else w for w in words]
        if self.weighter and any(len(word.candidates) > 1 for word in words):
            windows = (words[start : start + _WINDOW] for start in range(0, len(words), _WINDOW))
            words = [word for window in windows for word in self.weighter.weigh(window, context)]
        return [self._pruned(w, confidences.get((w.start, w.end, w.is_part), 1.0)) for w in words]

    def _pruned(self, word: Word, confidence: float) -> Word:
        """The word's kept candidates. Stages share out its weight, but none changes the sum."""
        if len(word.candidates) > 1:
            word = outrank(word, self.pruner)
        return word.replace(candidates=_summing_to(confidence, word.candidates))


def _without_hidden(word: Word, is_visible: Callable[[str], bool]) -> Word:
    """What no dictionary gave may have come from a document that the reader must not see."""
    kept = (
        each
        for each in word.candidates
        if each.is_as_typed or not all(e.is_learned for e in each.evidence) or is_visible(each.text)
    )
    return word.replace(candidates=tuple(kept))


def _table_kind(name: str) -> str:
    if name not in KINDS:
        raise ConfigError(unknown("table", str(name), KINDS))
    return name


def _resolve(
    chosen: str | Strategy, configured: Mapping[str, Strategy], registry: Registry
) -> Strategy:
    """A strategy with what it extends filled in. A configured one may extend its namesake."""
    unused = dict(configured)

    def find(name: str) -> Strategy:
        if name in unused:
            return unused.pop(name)
        known = registry.names(Strategy)
        if name in configured and name not in known:
            raise ConfigError(f"strategy {name!r} extends itself")
        if name not in known:
            message = unknown("strategy", name, {*known, *configured})
            raise ConfigError("; ".join([message, *registry.problems]))
        return registry.value(Strategy, name)

    strategy = find(chosen) if isinstance(chosen, str) else chosen
    for _ in range(len(configured) + len(registry.names(Strategy)) + 1):
        if strategy.extends is None:
            return strategy
        strategy = strategy.over(find(strategy.extends))
    raise ConfigError(f"strategy {strategy.name!r} extends itself")


def _settled(word: Word, context: Context) -> Word:
    """The word with itself as a candidate where that is due, and no candidate twice."""
    native = word.languages.get(context.target.name, 0.0)
    if not word.candidates:
        return word.replace(candidates=(Candidate(word.source, 1.0, AS_TYPED),))
    itself = [Candidate(word.source, native, AS_TYPED)] if native else []
    merged: dict[tuple[str, ...], Candidate] = {}
    proposed = sorted([*itself, *word.candidates], key=lambda c: (not c.preferred, -c.weight))
    for candidate in proposed[:_MOST_CANDIDATES]:
        terms = context.target.terms_of(candidate.text)
        if known := merged.get(terms):
            merged[terms] = known.weighted(known.weight + candidate.weight)
        elif terms:
            merged[terms] = candidate
    ranked = sorted(merged.values(), key=lambda candidate: -candidate.weight)
    total = min(sum(candidate.weight for candidate in ranked), 1.0) or 1.0
    return word.replace(
        candidates=_summing_to(total, ranked or [Candidate(word.source, 1.0, AS_TYPED)])
    )


def _summing_to(wanted: float, candidates: Sequence[Candidate]) -> tuple[Candidate, ...]:
    total = sum(candidate.weight for candidate in candidates)
    if total == wanted:
        return tuple(candidates)
    shares = (c.weight / total if total else 1 / len(candidates) for c in candidates)
    return tuple(c.weighted(wanted * share) for c, share in zip(candidates, shares, strict=True))
