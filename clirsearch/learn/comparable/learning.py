"""Terms and their translations from news in two languages (Utsuro et al. 2004)."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from scipy import sparse

from clirsearch.errors import ConfigError, InputError, unknown
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.measures import Association, Floats, Sparse
from clirsearch.kinds.stages import Reranker
from clirsearch.learn.comparable.articles import ArticlePair, day_numbers, similar_articles
from clirsearch.learn.comparable.reranking import reranked
from clirsearch.learn.comparable.termhood import Composition, wholeness
from clirsearch.learn.pairs import Indexes, LearnedPair, best_of, finished
from clirsearch.learn.terms import Terms
from clirsearch.learn.text import Text, batches
from clirsearch.learn.vectors import associated
from clirsearch.lexicon.library import Library
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.progress import track
from clirsearch.strategy import Choice
from clirsearch.values import Document

_RERANKED = 50  # a term's candidates for re-rankers: more can rescue more, at a look-up each
_SHORTLIST = 2_000  # candidates compared word by word: more finds rarer ones, more slowly
_UNRELATED = 0.1  # what is left of a score if none of the words match
_BATCH_PAIRS = 10_000_000  # counted at once: more is faster, and takes more memory
_LARGE_TEXT = 1_000_000  # words; past this, candidates seen once are given up to save memory
_LEAST_WHOLENESS = 0.5  # of a found term: higher drops more fragments, and some real terms
_WHOLENESS_POWER = 0.5  # higher lets a candidate's wholeness count more against its association


class Articles:
    """Two collections, with each source article paired to those that report the same thing.

    Args:
        source_articles: Documents in the language `source`. They need no date.
        target_articles: Documents in the language `target`.
        days: How far apart partners' dates may be.
        min_similarity: The least cosine of partners' translated words.
        margin: The share of either article's best cosine that a partner must also reach.
        lexicon: From `IndexedCorpus.lexicon`, in place of the installed dictionaries.
        plugins: As for `Engine.open`.

    Attributes:
        pairs: The `ArticlePair`s found.

    Raises:
        InputError: A side has no text, or a date cannot be read.
        MissingError: The languages have no dictionary.

    Example:
        >>> sides = [read_documents(f"examples/news.{code}.jsonl") for code in ("en", "zh")]
        >>> learned = Articles(*sides, "en", "zh").learn(candidates=3)
    """

    def __init__(
        self,
        source_articles: Iterable[Document],
        target_articles: Iterable[Document],
        source: str,
        target: str,
        *,
        days: int = 2,
        min_similarity: float = 0.08,
        margin: float = 0.9,
        lexicon: Lexicon | None = None,
        plugins: Plugins = (),
    ) -> None:
        self._registry = Registry.of(plugins)
        self._languages = self._registry.pair(source, target)
        by_code = {each.name: each for each in self._languages}
        self._lexicon = lexicon or Library(plugins=self._registry).lexicon(by_code)
        these, those = list(source_articles), list(target_articles)
        dates = day_numbers(these), day_numbers(those)
        self._near, self._far = (
            Text([article.full_text for article in articles], language)
            for articles, language in zip((these, those), self._languages, strict=True)
        )
        if not (len(self._near) and len(self._far)):
            raise InputError(f"there is no {target if len(self._near) else source} text")
        found = similar_articles((self._near, self._far), dates, days, self._lexicon).tocoo()
        of_source, of_target = (found.max(axis=axis).toarray().ravel() for axis in (1, 0))
        best = np.maximum(of_source[found.row], of_target[found.col])
        kept = found.data >= np.maximum(min_similarity, margin * best)
        rows, columns, cosines = found.row[kept], found.col[kept], found.data[kept]
        self.pairs = [
            ArticlePair(these[row].id, those[column].id, cosine)
            for row, column, cosine in zip(rows, columns, cosines.tolist(), strict=True)
        ]
        self._paired = np.unique(rows)
        partners = sparse.csr_array((np.ones(len(rows), np.float32), (rows, columns)), found.shape)
        self._partners = partners[self._paired]

    def learn(
        self,
        *,
        terms: Sequence[str] | None = None,
        method: str = "combined",
        rerankers: Sequence[Choice] = (),
        candidates: int = 10,
        threshold: float = 0.0,
        min_count: int = 10,
    ) -> list[LearnedPair]:
        """Learn translations from the paired articles.

        Args:
            terms: The terms to translate; by default those that occur `min_count` times and that
                no dictionary has.
            method: `combined` or an association measure.
            rerankers: Re-rankers for each term's best candidates, such as `web-contexts`.
            candidates: The most translations to keep for a term.
            threshold: The least score to keep.

        Raises:
            ConfigError: The method or a re-ranker is unknown.
            InputError: No two articles pair up.
        """
        methods = ["combined", *self._registry.names(Association)]
        if method not in methods:
            raise ConfigError(unknown("method", method, methods))
        stages = [self._registry.create(Reranker, choice) for choice in rerankers]
        if not self.pairs:
            raise InputError("no two articles pair up; raise --days or lower --min-similarity")
        sources, listed = self._sources(terms, min_count)
        targets = Terms.found(self._far, "ngrams", least=1 + (len(self._far) > _LARGE_TEXT))
        measure = self._registry.create(Association, "phi2" if method == "combined" else method)
        present = sources.presence[[number for _, number in listed]]
        scored: Iterator[tuple[Indexes, Floats]] = self._scores(present, targets, measure)
        if method == "combined":
            scored = self._combined([term for term, _ in listed], scored, targets)
        most, spelling = (
            max(candidates, _RERANKED) if stages else candidates,
            cache(targets.spelling),
        )
        pairs = (
            LearnedPair(term, spelling(int(columns[n])), float(scores[n]))
            for (term, _), (columns, scores) in zip(listed, scored, strict=True)
            for n in best_of(scores, most)
            if scores[n] > 0
        )
        by_term = reranked(pairs, stages, self._languages, self._lexicon, self._registry)
        return finished((pair for own in by_term for pair in own[:candidates]), terms, threshold)

    def _sources(
        self, terms: Sequence[str] | None, least: int
    ) -> tuple[Terms, list[tuple[str, int]]]:
        if terms is not None:
            return (sources := Terms.asked(self._near, terms)), sources.listed(terms)
        sources, (near, far) = Terms.found(self._near, "ngrams", least), self._languages
        is_whole = wholeness(sources) >= _LEAST_WHOLENESS
        return sources, [
            (term, number)
            for term, number in sources.listed(None)
            if is_whole[number]
            and not any(
                self._lexicon.lookup(f, near.name, far.name) for f in (term, *near.lemmas(term))
            )
        ]

    def _scores(
        self, present: Sparse, targets: Terms, measure: Association
    ) -> Iterator[tuple[Indexes, Floats]]:
        """An article and its partners, joined, count as one pair of sentences (section 2.3)."""
        near, far = present[:, self._paired], (self._partners @ targets.presence.T).sign().tocsr()
        holding = far.sum(axis=0)
        for some in track(
            batches((near @ np.diff(far.indptr)).astype(int), _BATCH_PAIRS), "Counting"
        ):
            own = near[some]
            scores = associated(own @ far, measure, own.sum(axis=1), holding, len(self._paired))
            for start, end in pairwise(scores.indptr):
                yield scores.indices[start:end], scores.data[start:end]

    def _combined(
        self, terms: Sequence[str], scored: Iterator[tuple[Indexes, Floats]], targets: Terms
    ) -> Iterator[tuple[Indexes, Floats]]:
        """Rare terms tie with all else in their articles, so the words themselves must decide."""
        whole = wholeness(targets) ** _WHOLENESS_POWER
        composition = Composition(self._languages[0], targets, self._lexicon)
        for term, (columns, scores) in zip(terms, scored, strict=True):
            scores = scores * whole[columns]
            best = best_of(scores, _SHORTLIST)
            shares = composition.shares(term, columns[best])
            yield columns[best], scores[best] * _UNRELATED ** (1 - shares)
