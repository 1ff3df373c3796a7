"""What association and similarity measures must do."""

import numpy as np

from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.measures import Association, Similarity
from clirsearch.strategy import Choice
from clirsearch.testing.expect import expect, require


def check_association(choice: Choice, *, plugins: Plugins = ()) -> None:
    """Check that scores broadcast, are finite and rise with co-occurrence.

    Example:
        >>> check_association("dice")
    """
    measure = Registry.of(plugins).create(Association, choice)
    alone, joint = np.array([0.0, 50, 50, 1000]), np.zeros((4, 4))
    joint[1:, 1:] = [[50, 10, 50], [40, 50, 50], [50, 50, 1000]]
    scores = measure.score(joint, alone[:, None], alone, 1000)
    expect(scores.shape, (4, 4), "the arrays broadcast")
    require(np.isfinite(scores).all() and scores.min() >= 0, "scores are finite and from 0", scores)
    require(not scores[joint == 0].any(), "what never occurs together scores 0", scores)
    require(scores[2, 1] > scores[1, 2], "occurring together more often scores higher", scores)


def check_similarity(choice: Choice, *, plugins: Plugins = ()) -> None:
    """Check that scores lie from 0 to 1 and rise with likeness.

    Example:
        >>> check_similarity("cosine")
    """
    from scipy.sparse import csr_array

    measure = Registry.of(plugins).create(Similarity, choice)
    vectors = csr_array([[0.5, 0.5, 0, 0], [0.5, 0.25, 0.25, 0], [0, 0, 0, 1], [0, 0, 0, 0]])
    scores = measure.between(vectors[[0, 3]], vectors)
    expect(scores.shape, (2, 4), "a row for each of these, a column for each of those")
    require(((scores >= 0) & (scores <= 1)).all(), "scores are from 0 to 1", scores)
    require(scores[0, 0] > scores[0, 1] > scores[0, 2], "more alike scores higher", scores)
