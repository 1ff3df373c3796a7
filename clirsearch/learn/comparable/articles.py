"""Finds the articles in two languages that report the same thing (Utsuro et al. 2004, 2.2)."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from email.utils import parsedate_to_datetime
from itertools import count
from typing import NamedTuple

import numpy as np
from scipy import sparse

from clirsearch.errors import InputError
from clirsearch.kinds.measures import Floats, Sparse
from clirsearch.learn.pairs import Indexes
from clirsearch.learn.text import Text
from clirsearch.learn.vectors import scaled
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.progress import track
from clirsearch.values import Document

# An article is looked up by its heaviest terms, and a term lists the articles it is heaviest in.
# The work for one article is thus bounded, however large the other collection is.
# Raising any of the three misses fewer partners, and takes longer.
_TERMS_OF_AN_ARTICLE, _ARTICLES_OF_A_TERM, _SHORTLIST = 60, 100, 10
_BATCH = 500  # articles compared at once: more is faster, and takes more memory
_UNDATED = -1  # sorts before every real day
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年]?(\d\d?)[-/.月]?(\d\d?)(?!\d)")


class ArticlePair(NamedTuple):
    """The ids of two articles that report the same thing, and the cosine of their words."""

    source: str
    target: str
    similarity: float


def day_numbers(articles: Sequence[Document]) -> Indexes:
    return np.array([_day(article) if article.date else _UNDATED for article in articles])


def similar_articles(
    texts: tuple[Text, Text], days: tuple[Indexes, Indexes], window: int, lexicon: Lexicon
) -> Sparse:
    """The cosines of each source article with the likeliest targets within `window` days."""
    these, those = _vectors(*texts, lexicon)
    found = []
    for sources, targets in track(list(_by_day(*days, window)), "Pairing articles"):
        postings = _heaviest(those[targets].T.tocsr(), _ARTICLES_OF_A_TERM)
        for start in range(0, len(sources), _BATCH):
            some = sources[start : start + _BATCH]
            near = _heaviest(_heaviest(these[some], _TERMS_OF_AN_ARTICLE) @ postings, _SHORTLIST)
            rows, columns = some[near.tocoo().row], targets[near.tocoo().col]
            found.append((rows, columns, (these[rows] * those[columns]).sum(axis=1)))
    rows, columns, cosines = map(np.concatenate, zip(*found, strict=True))
    return sparse.csr_array((cosines, (rows, columns)), (these.shape[0], those.shape[0]))


def _day(article: Document) -> int:
    text = str(article.date).strip()
    try:
        found = _YEAR_FIRST.match(text)
        return (
            date(*map(int, found.groups())) if found else parsedate_to_datetime(text)
        ).toordinal()
    except ValueError:
        raise InputError(
            f"{article.path or 'the articles'}: {article.id!r} has the date {text!r:.40};"
            " write it as 2003-01-31"
        ) from None


def _by_day(near: Indexes, far: Indexes, window: int) -> Iterator[tuple[Indexes, Indexes]]:
    """An article without a date may pair with any."""
    sources, targets = np.argsort(near, kind="stable"), np.argsort(far, kind="stable")
    far = far[targets]
    if far[-1] == _UNDATED:
        near = np.full(len(near), _UNDATED)
    days, starts = np.unique(near[sources], return_index=True)
    undated = targets[: far.searchsorted(_UNDATED, "right")]
    for day, some in zip(days.tolist(), np.split(sources, starts[1:]), strict=True):
        first, last = far.searchsorted((max(day - window, 0), day + window + 1))
        yield some, targets if day == _UNDATED else np.concatenate([undated, targets[first:last]])


def _vectors(near: Text, far: Text, lexicon: Lexicon) -> tuple[Sparse, Sparse]:
    """Both sides' articles over the target's terms, by tf-idf."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    those = _counts(far, np.array([numbers[term] for term in far.terms], np.intp), len(numbers))
    codes = near.language.name, far.language.name
    cells = [
        (weight, row, numbers[term])
        for row, word in enumerate(track(near.vocabulary, "Translating"))
        if not near.language.is_stopword(word)
        for term, weight in lexicon.terms_for(word, *codes).items()
        if term in numbers
    ]
    weights, rows, columns = np.array(cells).reshape(-1, 3).T
    shape = len(near.vocabulary), len(numbers)
    translate = sparse.csr_array((weights, (rows.astype(int), columns.astype(int))), shape)
    these = _counts(near, np.arange(shape[0]), shape[0]) @ translate
    return _weighted(these), _weighted(those)


def _counts(text: Text, columns: Indexes, width: int) -> Sparse:
    cells = text.passage, columns[text.words]
    return sparse.csr_array((np.ones(len(text)), cells), (len(text.passages), width))


def _weighted(counts: Sparse) -> Sparse:
    holding: Floats = np.bincount(counts.indices, np.minimum(counts.data, 1), counts.shape[1])
    counts.data = (
        np.log1p(counts.data) * np.log((counts.shape[0] + 2) / (holding + 1))[counts.indices]
    )
    return scaled(counts)


def _heaviest(vectors: Sparse, most: int) -> Sparse:
    """Each row with only its `most` highest entries."""
    rows = np.repeat(np.arange(vectors.shape[0]), np.diff(vectors.indptr))
    order = np.lexsort((-vectors.data, rows))
    kept = order[np.arange(len(order)) - vectors.indptr[rows] < most]
    return sparse.csr_array(
        (vectors.data[kept], (rows[kept], vectors.indices[kept])), vectors.shape
    )
