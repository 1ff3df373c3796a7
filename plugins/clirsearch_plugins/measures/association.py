"""Association measures. A pair that is rarer than chance has no association: its score is 0."""

import numpy as np

from clirsearch.plugin import Association, Floats

_TINY = 1e-30  # keeps divisions and logarithms finite


def log_ratio_to_chance(joint: Floats, expected: Floats, smoothing: float) -> Floats:
    """Pointwise mutual information, drawn toward 0 where little is expected."""
    return np.log((joint + smoothing) / (expected + smoothing))


class MutualInformation(Association):
    """log(P(a,b) / (P(a) P(b))) (Church and Hanks 1989). It favours rare terms."""

    name = "mi"

    def score(self, joint: Floats, left: Floats, right: Floats, total: float) -> Floats:
        expected = left / max(total, 1) * right
        return np.maximum(log_ratio_to_chance(joint, expected, _TINY), 0)


class LogLikelihood(Association):
    """The log-likelihood ratio of the two-by-two table (Dunning 1993), as Rapp 1999 writes it."""

    name = "log-likelihood"

    def score(self, joint: Floats, left: Floats, right: Floats, total: float) -> Floats:
        cells = (joint, left - joint, right - joint, total - left - right + joint, total)
        margins = (left, right, total - left, total - right)
        ratio = sum(map(_x_log_x, cells)) - sum(map(_x_log_x, margins))
        return np.where(joint * float(total) > left * 1.0 * right, np.maximum(ratio, 0), 0.0)


class PhiSquared(Association):
    """(ad - bc)^2 / ((a+b)(a+c)(b+d)(c+d)) (Gale and Church 1991)."""

    name = "phi2"

    def score(self, joint: Floats, left: Floats, right: Floats, total: float) -> Floats:
        excess = np.maximum(joint * float(total) - left * 1.0 * right, 0)  # ad - bc
        return excess**2 / np.maximum(left * 1.0 * right * (total - left) * (total - right), 1)


class Dice(Association):
    """2 f(a,b) / (f(a) + f(b))."""

    name = "dice"

    def score(self, joint: Floats, left: Floats, right: Floats, total: float) -> Floats:
        return 2 * joint / np.maximum(left + right, _TINY)


class SquaredRatio(Association):
    """f(a,b)^2 / (f(a) f(b)): formula 1 of Rapp 1995."""

    name = "squared-ratio"

    def score(self, joint: Floats, left: Floats, right: Floats, total: float) -> Floats:
        return joint * _ratio(joint, left, right)


class Count(Association):
    """f(a,b) itself: formula 2 of Rapp 1995."""

    name = "count"

    def score(self, joint: Floats, left: Floats, right: Floats, total: float) -> Floats:
        return joint * 1.0


class Ratio(Association):
    """f(a,b) / (f(a) f(b)): formula 3 of Rapp 1995."""

    name = "ratio"

    def score(self, joint: Floats, left: Floats, right: Floats, total: float) -> Floats:
        return _ratio(joint, left, right)


def _ratio(joint: Floats, left: Floats, right: Floats) -> Floats:
    return joint / np.maximum(left * 1.0 * right, _TINY)


def _x_log_x(count: object) -> Floats:
    count = np.maximum(np.asarray(count, np.float64), _TINY)
    return count * np.log(count)
