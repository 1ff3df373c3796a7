"""Weighs kinds of evidence by how well they find translations that are already known."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import softmax

from clirsearch.kinds.measures import Floats
from clirsearch.learn.text import Mask

_PULL = 2.0  # toward the usual weights, which therefore decide when there are few examples


def fitted_weights(examples: Sequence[tuple[Floats, Mask]], usual: Floats) -> Floats:
    """An example is a row of evidence for each candidate, and which candidates are right."""
    useful = [(evidence, right) for evidence, right in examples if right.any()]

    def loss(weights: Floats) -> tuple[float, Floats]:
        total, slope = _PULL * ((weights - usual) ** 2).sum(), 2 * _PULL * (weights - usual)
        for evidence, right in useful:
            found = chances(evidence, weights) + 1e-30
            hit = found[right].sum()
            total -= np.log(hit)
            slope += (found - found * right / hit) @ evidence
        return total, slope

    return np.asarray(minimize(loss, usual, jac=True, method="L-BFGS-B").x)


def chances(evidence: Floats, weights: Floats) -> Floats:
    return np.asarray(softmax(evidence @ weights))
