"""Runs re-ranker plugins over learned pairs, as a strategy runs them over a query's words."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from clirsearch.hooks.registry import Registry
from clirsearch.kinds.language import Language
from clirsearch.kinds.stages import Reranker
from clirsearch.learn.pairs import LearnedPair
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.progress import track
from clirsearch.query.context import Context
from clirsearch.statistics.counts import Statistics
from clirsearch.values import Candidate, Word


def reranked(
    pairs: Iterable[LearnedPair],
    rerankers: Sequence[Reranker],
    languages: tuple[Language, Language],
    lexicon: Lexicon,
    registry: Registry,
) -> Iterator[list[LearnedPair]]:
    """Each term's pairs. The best score stays what it was, so that a threshold still holds."""
    by_code = {each.name: each for each in languages}
    context = Context(
        "", languages[1], by_code, lexicon, dict.fromkeys(by_code, Statistics()), registry
    )
    terms = [(term, list(own)) for term, own in groupby(pairs, lambda pair: pair.source)]
    for term, own in track(terms, "Re-ranking"):
        total = sum(pair.score for pair in own)
        candidates = tuple(Candidate(pair.target, pair.score / total, "learned") for pair in own)
        word = Word(0, len(term), term, {languages[0].name: 1.0}, candidates)
        for reranker in rerankers:
            word = reranker.rerank(word, context) if len(word.candidates) > 1 else word
        ranked = sorted(word.candidates, key=lambda candidate: -candidate.weight)
        scale = own[0].score / (ranked[0].weight or 1.0)
        yield [LearnedPair(term, each.text, each.weight * scale) for each in ranked]
