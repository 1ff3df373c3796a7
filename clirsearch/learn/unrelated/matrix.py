"""Matches two word lists by the pattern of their co-occurrences alone (Rapp 1995)."""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy.optimize import quadratic_assignment

from clirsearch.errors import InputError
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.measures import Association, Floats
from clirsearch.learn.pairs import Indexes, LearnedPair, best_of, finished
from clirsearch.learn.unrelated.corpus import Corpus
from clirsearch.progress import track

FORMULAS = ("squared-ratio", "count", "ratio")
_WORDS_BETWEEN = 11  # in a co-occurrence: a wider window gives more counts, and vaguer ones
_LEAST_GAIN = 1e-6  # a swap must beat rounding error, or the search might never end
_USUAL_WORDS, _MOST_WORDS = 100, 500  # a search takes the cube of this


class Matrices:
    """Two texts' co-occurrence counts, for matching two word lists without a dictionary.

    Args:
        source_texts: Passages in the language `source`.
        target_texts: Passages in the language `target`.
        terms: Source words, by default the 100 commonest. One that does not occur is left out.
        target_terms: The same for the target.
        anchors: Known pairs, which join the lists.
        plugins: As for `Engine.open`.

    Raises:
        InputError: Fewer than 2 or more than 500 of a list's words occur.

    Example:
        >>> sides = [read_passages(f"examples/help.{code}.txt") for code in ("nl", "en")]
        >>> matched = Matrices(*sides, "nl", "en", anchors=[("tabel", "table")]).match(restarts=2)
    """

    def __init__(
        self,
        source_texts: Iterable[str],
        target_texts: Iterable[str],
        source: str,
        target: str,
        *,
        terms: Sequence[str] | None = None,
        target_terms: Sequence[str] | None = None,
        anchors: Iterable[tuple[str, str]] = (),
        plugins: Plugins = (),
    ) -> None:
        self._registry, self._terms = Registry.of(plugins), terms
        languages = self._registry.pair(source, target)
        near, far = Corpus(source_texts, languages[0]), Corpus(target_texts, languages[1])
        these: dict[int, str] = {}
        those: dict[int, str] = {}
        for left, right in anchors:
            row, column = near.number(left), far.number(right)
            if row is not None and column is not None and not (row in these or column in those):
                these[row], those[column] = left, right
        self._anchors = len(these)
        self._near, self._far = _Counts(near, these, terms), _Counts(far, those, target_terms)

    def match(
        self,
        *,
        method: str = "count",
        restarts: int = 50,
        candidates: int = 10,
        threshold: float = 0.0,
    ) -> list[LearnedPair]:
        """Pair the words so that the two matrices differ least.

        Args:
            method: The association measure that fills the matrices.
            restarts: How many searches to run. A pair's score is the share that end with it.
            candidates: The most translations to keep for a word.
            threshold: The least score to keep.
        """
        near, far = self._weighted(method)
        votes, chance = np.zeros(near.shape), np.random.default_rng(0)
        for _ in track(range(restarts), "Searching"):
            order = _descended(near, far, _guess(near, far, self._anchors, chance), self._anchors)
            votes[np.arange(len(order)), order] += 1 / restarts
        pairs = (
            LearnedPair(word, self._far.words[column], float(row[column]))
            for word, row in zip(self._near.words, votes[:, : len(self._far.words)], strict=False)
            for column in best_of(row, candidates)
            if row[column]
        )
        return finished(pairs, self._terms, threshold)

    def curve(self, method: str = FORMULAS[0], samples: int = 1_000) -> dict[int, float]:
        """The paper's figure, over the anchors: the mean difference by how many are misplaced.

        Each point is the mean of `samples` random orders. Under 3 anchors raise `InputError`.
        """
        if (size := self._anchors) < 3:
            raise InputError("the curve needs a seed of 3 or more pairs that occur in the texts")
        near, far = (_mean_one(each[:size, :size]) for each in self._weighted(method))
        chance, means = np.random.default_rng(0), {0: difference(near, far)}
        for misplaced in track(range(2, size + 1), f"Drawing {method}"):
            orders = (_with_misplaced(size, misplaced, chance) for _ in range(samples))
            means[misplaced] = sum(difference(near, far[o][:, o]) for o in orders) / samples
        return means

    def _weighted(self, method: str) -> tuple[Floats, Floats]:
        """The shorter list is filled up with words that meet none."""
        measure = self._registry.create(Association, method)
        size = max(len(self._near.words), len(self._far.words))
        near, far = (
            np.pad(side.weighted(measure), (0, size - len(side.words)))
            for side in (self._near, self._far)
        )
        return near, far


def difference(near: Floats, far: Floats) -> float:
    return float(abs(near - far).sum())


class _Counts:
    def __init__(
        self, corpus: Corpus, anchors: dict[int, str], terms: Sequence[str] | None
    ) -> None:
        words = dict(anchors)
        for term in corpus.lemmas[:_USUAL_WORDS] if terms is None else terms:
            if (number := corpus.number(term)) is not None:
                words.setdefault(number, term)
        if not 1 < len(words) <= _MOST_WORDS:
            raise InputError(
                f"{len(words):,} {corpus.language.name} terms and anchors occur in the text;"
                f" a matrix takes 2 to {_MOST_WORDS}"
            )
        self.words, numbers = list(words.values()), np.array(list(words))
        before = np.sum(
            [
                c.toarray()
                for c in corpus.neighbours(numbers, _WORDS_BETWEEN + 1, content_only=False)
            ],
            axis=0,
        )
        self._joint = (before + before.T) * (1 - np.eye(len(words)))
        self._alone, self._total = corpus.counts[numbers], corpus.counts.sum()

    def weighted(self, measure: Association) -> Floats:
        return _mean_one(measure.score(self._joint, self._alone[:, None], self._alone, self._total))


def _mean_one(matrix: Floats) -> Floats:
    return matrix / (matrix.mean() or 1.0)


def _with_misplaced(size: int, misplaced: int, chance: np.random.Generator) -> Indexes:
    order, moved = np.arange(size), chance.choice(size, misplaced, replace=False)
    while (order[moved] == moved).any():
        order[moved] = chance.permutation(moved)
    return order


def _guess(near: Floats, far: Floats, anchors: int, chance: np.random.Generator) -> Indexes:
    """A start by quadratic assignment. It squares differences, so large entries are tamed."""
    fixed = np.column_stack([np.arange(anchors)] * 2)
    options = {"maximize": True, "partial_match": fixed, "P0": "randomized", "rng": chance}
    return np.asarray(quadratic_assignment(np.log1p(near), np.log1p(far), options=options).col_ind)


def _descended(near: Floats, far: Floats, order: Indexes, anchors: int) -> Indexes:
    """`order` after swapping two words for as long as that lowers the difference."""
    has_improved = True
    while has_improved:
        has_improved = False
        for word in range(anchors, len(order)):
            placed = far[order][:, order]
            now = abs(near - placed).sum(axis=1)
            swapped = abs(near[word] - placed).sum(axis=1) + abs(near - placed[word]).sum(axis=1)
            # The two words' own cell stays as it is, but the sums above have moved it.
            swapped += 2 * (abs(near[word] - placed[word]) - near[word] - placed[word])
            gains = (now[word] + now - swapped)[anchors:]
            gains[word - anchors] = 0
            if gains.max() > _LEAST_GAIN:
                other = anchors + int(gains.argmax())
                order[[word, other]], has_improved = order[[other, word]], True
    return order
