"""What the stages of a query must do, tried on the demo's documents."""

import math
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from clirsearch.demo import EXAMPLES, demo_engine
from clirsearch.engine import Engine
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.hooks.specs import hookimpl
from clirsearch.kinds.stages import Generator, Pruner, Reranker, ResultRanker, Weighter
from clirsearch.query.context import Context
from clirsearch.strategy import Choice, Strategy
from clirsearch.testing.expect import expect, require
from clirsearch.values import Word

_QUERIES = (*EXAMPLES, "", "?!", "zzzz", "的", "電影 𠮷 😀 2020年", '"河岸 散步" OR bank -电影')
Step = tuple[Sequence[Word], Context]


def check_generator(choice: Choice, *, plugins: Plugins = ()) -> None:
    """Check that a generator is repeatable, and keeps every word and their order."""
    generator = Registry.of(plugins).create(Generator, choice)
    for words, context in _steps(settled=False):
        made = list(generator.generate(words, context))
        expect(
            list(generator.generate(words, context)), made, "the same input gives the same words"
        )
        _check_weights(made)
        whole = [word for word in made if not word.is_part]
        for word in whole:
            expect(
                context.query[word.start : word.end], word.source, "a word is a span of the query"
            )
        require(all(a.end <= b.start for a, b in pairwise(whole)), "words keep their order", whole)
        lost = [word for word in words if not any(map(word.overlaps, whole))]
        expect(lost, [], "no word is lost")


def check_reranker(choice: Choice, *, plugins: Plugins = ()) -> None:
    """Check that a re-ranker leaves a word at least one candidate, and invents none."""
    registry = Registry.of(plugins)
    reranker = registry.create(Reranker, choice)
    for words, context in _steps():
        patient = replace(context, started=None, _registry=registry)
        for word in (word for word in words if len(word.candidates) > 1):
            _check_choice(word, reranker.rerank(word, patient))


def check_weighter(choice: Choice, *, plugins: Plugins = ()) -> None:
    """Check that a weighter returns the same words, with a score for each clue."""
    registry = Registry.of(plugins)
    weighter = registry.create(Weighter, choice)
    for words, context in (step for step in _steps() if step[0]):
        weighed = weighter.weigh(words, replace(context, _registry=registry))
        expect(len(weighed), len(words), "the same words come back")
        for before, after in zip(words, weighed, strict=True):
            _check_choice(before, after)
            sizes = {len(candidate.scores) for candidate in after.candidates}
            expect(sizes, {len(after.clues)}, "a candidate has a score for each clue")


def check_pruner(choice: Choice, *, plugins: Plugins = ()) -> None:
    """Check that a pruner keeps at least one candidate, invents none and gives its reason.

    Example:
        >>> check_pruner({"name": "soft", "keep": 2})
    """
    registry = Registry.of(plugins)
    pruner, weighter = registry.create(Pruner, choice), registry.create(Weighter, "context")
    for words, context in (step for step in _steps() if step[0]):
        for word in (*words, *weighter.weigh(words, context)):
            pruned = pruner.prune(word)
            _check_choice(word, pruned)
            require(pruned.reason, "`word.keeping` gives the reason for --explain", pruned.reason)


def check_result_ranker(choice: Choice, *, plugins: Plugins = ()) -> None:
    """Check that a result ranker gives each hit a finite score."""
    ranker = Registry.of(plugins).create(ResultRanker, choice)
    with _demo(()) as engine:
        for result in (engine.search(query, snippets=False) for query in _QUERIES):
            for some in (result, replace(result, hits=result.hits[:1])) if result.hits else ():
                scores = list(ranker.score(some))
                expect(len(scores), len(some.hits), "each hit gets a score")
                require(all(map(math.isfinite, scores)), "scores are finite", scores)


def check_strategy(strategy: str | Strategy, *, plugins: Plugins = ()) -> None:
    """Check that a strategy searches the demo collection, with the best hit first."""
    with _demo(plugins) as engine:
        for query in _QUERIES:
            result = engine.search(query, strategy=strategy)
            scores = [hit.score for hit in result.hits]
            expect(scores, sorted(scores, reverse=True), "the best hit comes first")
            _check_weights([word for each in result.translations.values() for word in each.words])
        found = engine.search("library", strategy=strategy).hits
        require(found, "a word that needs no translation finds its documents", found)


def check_renderer(name: str, *, schema: Any = None, plugins: Plugins = ()) -> None:
    """Check that a renderer is repeatable, and keeps fields, senses and operators.

    `schema` is passed on, and must have a field named `body`.
    """
    engine = Engine.translator(["zh", "en"], plugins=plugins)

    def rendered(query: str) -> str:
        return str(engine.render(query, name, to="en", fields=["body^2"], schema=schema))

    for query in (*_QUERIES, "a:b (c) [d] \\ / ~ ^ * C++"):
        expect(rendered(query), rendered(query), "the same query gives the same result")
    text = rendered("电影")
    require(
        all(each in text for each in ("body", "movi", "film")), "fields and senses are kept", text
    )
    require(rendered("电影 -狗") != rendered("电影 狗") != text, "operators are kept", text)


def _check_weights(words: Sequence[Word]) -> None:
    for each in (candidate for word in words for candidate in word.candidates):
        require(
            each.text and 0 <= each.weight < math.inf, "a candidate has text and a weight", each
        )


def _check_choice(before: Word, after: Word) -> None:
    expect((after.start, after.end), (before.start, before.end), "the word stays where it is")
    require(after.candidates, "at least one candidate is left", after)
    invented = {c.text for c in after.candidates} - {c.text for c in before.candidates}
    expect(invented, set(), "only generators add candidates")
    _check_weights([after])


@contextmanager
def _demo(plugins: Plugins) -> Iterator[Engine]:
    # Windows cannot remove the files that the engine still has open.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        demo_engine(Path(scratch) / "demo")
        yield Engine.open(Path(scratch) / "demo", plugins=plugins)


def _steps(settled: bool = True) -> Iterator[Step]:
    """Real input for a stage: as a generator gets it after `dictionary`, or as a weighter does."""
    steps: list[Step] = []

    class Early(Generator):
        name = "recorder"

        def generate(self, words: Sequence[Word], context: Context) -> Sequence[Word]:
            steps.extend([] if settled else [(words, context)])
            return words

    class Late(Weighter):
        name = "recorder"

        def weigh(self, words: Sequence[Word], context: Context) -> Sequence[Word]:
            steps.extend([(words, context)] if settled else [])
            return words

    class Recorders:
        clirsearch_generators = hookimpl(lambda self: [Early])
        clirsearch_weighters = hookimpl(lambda self: [Late])

    with _demo([Recorders()]) as engine:
        strategy = Strategy(generators=["dictionary", "recorder"], weighter="recorder")
        for query in _QUERIES:
            engine.translate(query, strategy=strategy)
        yield from steps
