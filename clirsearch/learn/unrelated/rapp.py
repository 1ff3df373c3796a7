"""Translations from unrelated text, as Rapp 1999 finds them."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from clirsearch.kinds.measures import Association, Floats, Similarity, Sparse
from clirsearch.learn.pairs import Indexes
from clirsearch.learn.unrelated.corpus import Corpus
from clirsearch.learn.vectors import associated, scaled
from clirsearch.progress import track

_WINDOW = 3  # content words on each side, each place with a vector of its own
_BATCH = 200  # words compared at once: more are faster, and cost memory


def rapp_scores(
    corpora: tuple[Corpus, Corpus],
    seed: Indexes,
    asked: Indexes,
    targets: int,
    measures: tuple[Association, Similarity],
) -> Iterator[tuple[Indexes, Floats]]:
    """For each asked word, the commonest `targets` words and its similarity to each."""
    association, similarity = measures
    known, first = np.unique(seed[:, 0], return_index=True)
    translations, column = np.unique(seed[first, 1], return_inverse=True)
    these = _vectors(corpora[0], asked, known, column, association)
    every = np.arange(targets)
    those = _vectors(corpora[1], every, translations, np.arange(len(translations)), association)
    for start in track(range(0, len(asked), _BATCH), "Comparing"):
        yield from (
            (every, row) for row in similarity.between(these[start : start + _BATCH], those)
        )


def _vectors(
    corpus: Corpus, words: Indexes, known: Indexes, column: Indexes, measure: Association
) -> Sparse:
    """A vector for each position in the window, end to end, over the seed's translations."""
    counted = np.union1d(words, known)
    cells = (counted.searchsorted(known), column)
    translate = sparse.csr_array((np.ones(len(known)), cells), (len(counted), column.max() + 1))
    frequencies = corpus.counts[words], corpus.counts[counted] @ translate
    parts = [
        associated(
            side.tocsr()[counted.searchsorted(words)] @ translate,
            measure,
            *frequencies,
            corpus.counts.sum(),
        )
        for counts in corpus.neighbours(counted, _WINDOW, content_only=True)
        for side in (counts, counts.T)
    ]
    return scaled(sparse.hstack(parts, format="csr"), norm=1)
