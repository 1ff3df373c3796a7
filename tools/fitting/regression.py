"""Fits the lexicon's model by maximum likelihood, and says how well its weights are calibrated."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import get_args

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import minimize

from clirsearch.lexicon.model import Model, Route, Traits
from clirsearch.lexicon.table import KINDS
from fitting.examples import Example

Floats = NDArray[np.float64]
_SOURCES, _ROUTES = (*KINDS, "dictionary", "names"), get_args(Route)
_START = (0.0, 0.7, 0.3, 0.2)  # a source's parameters where the examples say nothing of it
_VOTES = len(_SOURCES) * len(_START) + len(_ROUTES)
_PULL = 3.0  # toward the start, in examples
_BINS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)


class Batch:
    """The model's arithmetic on many examples at once."""

    def __init__(self, examples: Sequence[Example]) -> None:
        options = [option for each in examples for option in each.options]
        seen = [one for option in options for one in option.observations]
        self.word = np.repeat(np.arange(len(examples)), [len(each.options) for each in examples])
        self.option = np.repeat(np.arange(len(options)), [len(o.observations) for o in options])
        self.traits = np.array([option.traits for option in options], float)
        self.is_right = np.array([option.is_right for option in options])
        self.has_right = np.bincount(self.word, self.is_right) > 0
        values = np.log([(np.e, s.share, s.count, s.back_share, np.e) for s in seen])
        first = np.array([_SOURCES.index(s.kind) * len(_START) for s in seen])
        routes = [_VOTES - len(_ROUTES) + _ROUTES.index(s.route) for s in seen]
        columns = np.column_stack([first[:, None] + np.arange(len(_START)), routes])
        rows = np.repeat(np.arange(len(seen)), columns.shape[1])
        self.features = sparse.csr_array(
            (values.ravel(), (rows, columns.ravel())), (len(seen), _VOTES)
        )

    def forward(self, parameters: Floats) -> tuple[Floats, Floats, Floats]:
        """Each observation's vote, and each option's summed votes and probability."""
        votes = np.exp(self.features @ parameters[:_VOTES])
        summed = np.bincount(self.option, votes).astype(np.float64)
        scores = summed ** parameters[-1] * np.exp(self.traits @ parameters[_VOTES:-1])
        return votes, summed, scores / (1 + np.bincount(self.word, scores))[self.word]

    def loss(self, parameters: Floats) -> tuple[float, Floats]:
        """The negative log likelihood of a right option, or of none, and its gradient."""
        votes, summed, chances = self.forward(parameters)
        right = np.bincount(self.word, chances * self.is_right)
        likelihood = np.where(self.has_right, right, 1 - np.bincount(self.word, chances)) + 1e-12
        errors = chances - chances * self.is_right / likelihood[self.word]
        by_vote = parameters[-1] * (errors / summed)[self.option] * votes
        gradient = [self.features.T @ by_vote, errors @ self.traits, [errors @ np.log(summed)]]
        return float(-np.log(likelihood).sum()), np.concatenate(gradient)


def fitted(batch: Batch) -> Model:
    """The likeliest parameters. No exponent is negative, so more evidence never counts for less."""
    rest = [0.0] * (len(_ROUTES) + len(Traits._fields))
    start = np.array([*_START * len(_SOURCES), *rest, 1.0])
    bounds = [*((None, None), (0.2, 2), (0, 2), (0, 2)) * len(_SOURCES), (0, 0)]
    bounds += [(None, None)] * (len(start) - len(bounds))

    def loss(parameters: Floats) -> tuple[float, Floats]:
        value, gradient = batch.loss(parameters)
        away = parameters - start
        return value + _PULL * away @ away / 2, gradient + _PULL * away

    found = minimize(
        loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-7}
    )
    values = iter(found.x.round(3).tolist())
    return Model(
        {kind: [next(values) for _ in _START] for kind in _SOURCES},
        {route: next(values) for route in _ROUTES},
        {name: next(values) for name in Traits._fields},
        next(values),
    )


def parameters_of(model: Model) -> Floats:
    """The model's parameters in the order that `Batch` takes."""
    sources = [value for kind in _SOURCES for value in model.sources[kind]]
    return np.array([*sources, *model.routes.values(), *model.traits.values(), model.agreement])


def report(batch: Batch, model: Model) -> Iterator[str]:
    """How often the first translation is right, and how often at each weight."""
    chances = batch.forward(parameters := parameters_of(model))[2]
    order = np.lexsort((-chances, batch.word))
    first = order[np.flatnonzero(np.diff(batch.word[order], prepend=-1))]
    loss = batch.loss(parameters)[0] / len(first)
    yield (
        f"{len(first):,} words: first right {batch.is_right[first].mean():.3f},"
        f" any right {batch.has_right.mean():.3f}, loss {loss:.3f}"
    )
    sums = np.bincount(batch.word, chances)
    for low, high in pairwise(_BINS):
        if (inside := (low <= sums) & (sums < high)).any():
            yield (
                f"weights that sum to {low:.1f}-{high:.1f}: {inside.sum():6,} words,"
                f" mean {sums[inside].mean():.2f}, any right {batch.has_right[inside].mean():.2f}"
            )
