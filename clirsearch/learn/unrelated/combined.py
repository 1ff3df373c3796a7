"""The default for unrelated text: dense and sparse contexts, frequency and spelling together."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel
from scipy import sparse

from clirsearch.kinds.measures import Association, Floats, Sparse
from clirsearch.learn.pairs import Indexes, best_of
from clirsearch.learn.unrelated.calibration import chances, fitted_weights
from clirsearch.learn.unrelated.corpus import Corpus
from clirsearch.learn.unrelated.mapping import embedded, hubness, mapped, mutual_pairs
from clirsearch.learn.vectors import associated
from clirsearch.progress import track

_BY_DISTANCE = (1.0, 0.8, 0.7, 0.5, 0.4, 0.3)
# Larger vectors, for more words, tell more apart and cost time and memory.
_MOST_WORDS, _MOST_CONTEXTS, _DIMENSIONS = 50_000, 20_000, 300
_HELD_OUT = 1_000  # seed words at most: more steady the calibration, and leave fewer to map by
_SHORTLIST = 300  # candidates scored in full: more miss fewer, and take longer
_USUAL_WEIGHTS = {
    "dense cosine": 0.8,
    "hubness": -0.6,
    "window cosine": 1.0,
    "neighbour cosine": 0.2,
    "frequency": 0.3,
    "difference in frequency": -0.3,
    "spelling": 4.0,
    "close spelling": 4.0,
}


def combined_scores(
    corpora: tuple[Corpus, Corpus],
    seed: Indexes,
    asked: Indexes,
    targets: int,
    measure: Association,
    spelling: bool,
) -> Iterator[tuple[Indexes, Floats]]:
    """For each asked word, its likeliest translations and the chance of each.

    Some of the seed is held out, to weigh the evidence for this pair of languages and corpora."""
    source, target = corpora
    common = np.arange(min(source.seen(source.counts[:targets][-1] / 2), _MOST_WORDS))
    words = np.union1d(common, asked)
    seed = np.unique(seed[(seed[:, 0] < len(common)) & (seed[:, 1] < targets)], axis=0)
    seed = seed if len(seed) else np.zeros((1, 2), np.intp)
    known = np.random.default_rng(0).permutation(np.unique(seed[:, 0]))
    held_out = known[: min(_HELD_OUT, len(known) // 10)]
    sides = _Side(source, words, measure), _Side(target, np.arange(targets), measure)
    evidence = _Evidence(*sides, seed[~np.isin(seed[:, 0], held_out)], spelling)
    examples = []
    for word in track(held_out.tolist(), "Weighing the evidence"):
        shortlist, rows = evidence.about(word)
        examples.append((rows, np.isin(shortlist, seed[seed[:, 0] == word, 1])))
    weights = fitted_weights(examples, np.array(list(_USUAL_WEIGHTS.values())))
    for word in track(words.searchsorted(asked).tolist(), "Comparing"):
        shortlist, rows = evidence.about(word)
        yield shortlist, chances(rows, weights)


class _Side:
    def __init__(self, corpus: Corpus, words: Indexes, measure: Association) -> None:
        counts = corpus.neighbours(words, len(_BY_DISTANCE), content_only=True)
        self.neighbours = [_weighted(side, measure) for c in counts[:2] for side in (c, c.T)]
        window = counts.pop() * _BY_DISTANCE[-1]
        while counts:
            window += _BY_DISTANCE[len(counts) - 1] * counts.pop()
        window = window + window.T
        self.window = _weighted(window, measure)
        self.frequency = np.log(corpus.counts[words] / corpus.counts.sum())
        self.keys = np.array([corpus.language.normalize(corpus.lemmas[n]) for n in words], object)


class _Cosines:
    """Between sparse vectors that have a column for each known pair, in each of their parts.

    The vectors are never built, since a common word is in many pairs and would repeat."""

    def __init__(self, near: list[Sparse], far: list[Sparse], pairs: Indexes) -> None:
        self._parts = list(zip(near, far, strict=True))
        shape = near[0].shape[1], far[0].shape[1]
        self._translate = sparse.csr_array((np.ones(len(pairs), np.float32), pairs.T), shape)
        repeats = self._translate.sum(axis=0)
        self._lengths = np.sqrt(sum(part.power(2) @ repeats for part in far)) + 1e-9

    def relative(self, word: int, others: Indexes) -> Floats:
        """With `others`, as a multiple of what is high among them."""
        products = (
            far[others] @ (near[[word]] @ self._translate).toarray()[0] for near, far in self._parts
        )
        cosines = sum(products) / self._lengths[others]
        return cosines / (cosines.mean() + cosines.std() + 1e-9)


class _Evidence:
    def __init__(self, near: _Side, far: _Side, seed: Indexes, spelling: bool) -> None:
        self._near, self._far, self._spelling = near, far, spelling
        size = max(min(_DIMENSIONS, len(seed) // 4), 1)
        with ThreadPoolExecutor(2) as pool:  # scipy's products release the interpreter's lock
            these, those = pool.map(
                lambda s: embedded(s.window[:, :_MOST_CONTEXTS], size), (near, far)
            )
        pairs = np.unique(np.concatenate([seed, mutual_pairs(*mapped(these, those, seed))]), axis=0)
        self._these, self._those = mapped(these, those, pairs)
        self._hubness = hubness(self._those, self._these)
        self._window = _Cosines([near.window], [far.window], pairs)
        self._neighbours = _Cosines(near.neighbours, far.neighbours, pairs)

    def about(self, word: int) -> tuple[Indexes, Floats]:
        """The candidates, and a row for each in the order of `_USUAL_WEIGHTS`."""
        dense = self._those @ self._these[word]
        shortlist = best_of(2 * dense - self._hubness, _SHORTLIST)
        alike = np.zeros(len(shortlist))
        if self._spelling:
            scorer, key = Indel.normalized_similarity, [self._near.keys[word]]
            every = process.cdist(key, self._far.keys, scorer=scorer)[0]
            closest = best_of(every.astype(np.float64), 5)
            shortlist = np.union1d(shortlist, closest[every[closest] > 0.7])
            alike = every[shortlist]
        frequency = self._far.frequency[shortlist]
        columns = [
            *(10 * dense[shortlist], 10 * self._hubness[shortlist]),
            *(each.relative(word, shortlist) for each in (self._window, self._neighbours)),
            *(frequency, abs(frequency - self._near.frequency[word])),
            *(alike, np.maximum(alike - 0.6, 0)),
        ]
        return shortlist, np.column_stack(columns)


def _weighted(counts: Sparse, measure: Association) -> Sparse:
    """Rare contexts are smoothed (Levy et al. 2015) and single meetings discounted."""
    counts = counts.tocsr()
    rows, columns = counts.sum(axis=1), counts.sum(axis=0) ** 0.75
    scores = associated(
        counts, measure, rows, columns / max(columns.sum(), 1) * rows.sum(), rows.sum()
    )
    scores.data *= counts.data / (counts.data + 1)
    scores.eliminate_zeros()
    return scores
