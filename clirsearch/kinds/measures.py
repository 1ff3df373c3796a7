"""The formulas that query weighting and learning share."""

from abc import ABC, abstractmethod
from typing import Any

from numpy.typing import NDArray

from clirsearch.kinds.component import Component

Floats = NDArray[Any]
Sparse = Any
"""A `scipy.sparse.csr_array`."""


class Association(Component, ABC):
    """How strongly two things go together.

    Example:
        >>> class Overlap(Association):
        ...     name = "overlap"
        ...
        ...     def score(self, joint, left, right, total):
        ...         return joint / (left + right + 1)
    """

    kind = "association measure"

    @abstractmethod
    def score(self, joint: Floats, left: Floats, right: Floats, total: float) -> Floats:
        """From how often both occur and how often each does, among `total`.

        The arrays broadcast. A score is finite and never negative, and 0 where `joint` is."""


class Similarity(Component, ABC):
    """How alike two vectors are.

    Example:
        >>> class Shared(Similarity):
        ...     name = "shared"
        ...
        ...     def between(self, these, those):
        ...         return (these.sign() @ those.sign().T).toarray() / these.shape[1]
    """

    kind = "similarity measure"

    @abstractmethod
    def between(self, these: Sparse, those: Sparse) -> Floats:
        """From 0 to 1, with a row for each of `these` and a column for each of `those`.

        The vectors are the rows, and have no negative entry."""
