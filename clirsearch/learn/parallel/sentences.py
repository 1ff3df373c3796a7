"""Sentence alignment by length (Gale and Church 1993)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr

from clirsearch.kinds.measures import Floats

# The paper's table 5: how many sentences of each side make a pair, and how often.
_BEADS = {(1, 1): 0.89, (1, 0): 0.0099, (2, 1): 0.089, (1, 2): 0.089, (2, 2): 0.011, (0, 1): 0.0099}
_VARIANCE = 6.8  # the paper's, per character: higher forgives more difference in length
# The band, in sentences: a wider one survives longer omissions, and takes longer.
_NARROWEST, _WIDEST = 50, 3_200
Bead = tuple[range, range]


def align_sentences(source: Sequence[str], target: Sequence[str]) -> list[Bead]:
    """The numbers of the sentences that translate each other, in order. One side may be empty.

    The search keeps to a band around the diagonal, so time grows linearly; it widens the band
    while the best path touches its edge.

    Args:
        source: A text's sentences.
        target: The sentences of its translation.

    Example:
        >>> align_sentences(["Sluit het venster."], ["Close the window."])
        [(range(0, 1), range(0, 1))]
    """
    near, far = (np.cumsum([0.0, *(len(each) or 1 for each in side)]) for side in (source, target))
    if not (source and target):
        return [(range(len(source)), range(len(target)))] if source or target else []
    # A Chinese character says more than a Latin letter, so both sides get the longer's measure.
    longer = max(near[-1], far[-1])
    near, far = near * longer / near[-1], far * longer / far[-1]
    width = _NARROWEST
    while True:
        beads, is_cramped = _best_path(near, far, width)
        if not is_cramped or width >= _WIDEST:
            return beads
        width *= 2


def _best_path(near: Floats, far: Floats, width: int) -> tuple[list[Bead], bool]:
    diagonal = np.minimum(far.searchsorted(near), len(far) - 1)
    lows = np.maximum(np.concatenate([[0], diagonal[:-1]]) - width, 0).tolist()
    highs = np.minimum(diagonal + width + 1, len(far)).tolist()
    kinds = list(_BEADS)
    skipped = np.concatenate([[0], np.cumsum(_cost(0.0, np.diff(far), (0, 1)))])
    costs: dict[int, Floats] = {}
    choices: list[NDArray[np.int8]] = []
    for row, (low, high) in enumerate(zip(lows, highs, strict=True)):
        ways = np.full((len(kinds), high - low), np.inf)
        if not row:
            ways[0, 0] = 0.0
        for way, (down, right) in zip(ways, kinds[:-1], strict=False):
            if row >= down:
                before = np.arange(
                    max(low - right, lows[row - down]), min(high - right, highs[row - down])
                )
                lengths = near[row] - near[row - down], far[before + right] - far[before]
                earlier = costs[row - down][before - lows[row - down]]
                way[before + right - low] = earlier + _cost(*lengths, (down, right))
        # Leaving out target sentences moves along the row, which a running minimum does at once.
        direct = ways.min(axis=0) - skipped[low:high]
        best = np.minimum.accumulate(direct)
        choices.append(np.where(best < direct, len(kinds) - 1, ways.argmin(axis=0)).astype(np.int8))
        costs[row] = best + skipped[low:high]
        costs.pop(row - 2, None)

    beads, is_cramped = [], False
    row, column = len(near) - 1, len(far) - 1
    while row or column:
        is_cramped |= 0 < column <= lows[row] or highs[row] - 1 <= column < len(far) - 1
        down, right = kinds[choices[row][column - lows[row]]]
        beads.append((range(row - down, row), range(column - right, column)))
        row, column = row - down, column - right
    return beads[::-1], is_cramped


def _cost(near: float, far: Floats, kind: tuple[int, int]) -> Floats:
    deviation = abs(far - near) / np.sqrt((near + far) / 2 * _VARIANCE)
    return np.asarray(-np.log(2 * _BEADS[kind]) - log_ndtr(-deviation))
