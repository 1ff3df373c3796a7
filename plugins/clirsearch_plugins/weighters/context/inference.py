"""Mean-field inference over all of a query's candidates, which stand in one row, word by word."""

from collections.abc import Sequence

import numpy as np

from clirsearch.plugin import Floats, Word

_ROUNDS = 2  # more carry a choice further through the query, and take longer


class Layout:
    """Which candidates belong to which word."""

    def __init__(self, words: Sequence[Word]) -> None:
        sizes = [len(word.candidates) for word in words]
        self.owner = np.repeat(np.arange(len(words)), sizes)
        """For each candidate, its word."""
        self.starts = np.cumsum([0, *sizes[:-1]])
        """For each word, its first candidate."""

    def softmax(self, scores: Floats) -> Floats:
        """Probabilities that sum to 1 within each word."""
        raised = np.exp(scores - np.maximum.reduceat(scores, self.starts)[self.owner])
        return np.asarray(raised / np.add.reduceat(raised, self.starts)[self.owner])


def mean_field(alone: Floats, links: Floats, layout: Layout) -> Floats:
    """Each candidate's probability, from its own score and its links to the likely others."""
    probabilities = layout.softmax(alone)
    for _ in range(_ROUNDS):
        # Half a step at a time, or two words could swap their choices for ever.
        probabilities = (probabilities + layout.softmax(alone + links @ probabilities)) / 2
    return layout.softmax(alone + links @ probabilities)
