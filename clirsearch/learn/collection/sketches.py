"""Suggests translations by content: the numbers, names, code and rare words that two share."""

import zlib
from collections.abc import Iterator, Mapping
from itertools import islice

import numpy as np
from scipy import sparse

from clirsearch.kinds.measures import Sparse
from clirsearch.learn.collection.words import Words
from clirsearch.learn.pairs import Indexes, best_in_rows
from clirsearch.values import Document

_START = 1_200  # characters of a document that are read: more tell similar pages apart, slower
_TERMS_A_WORD = 3  # translations that stand for a word
_FEWEST_TERMS = 7  # a shorter document is too easily mistaken for another
_MOST_HOLDERS = 400  # a term that more documents have is left out, which keeps time linear
_LEAST_SIMILARITY = 0.1  # a cosine
_MARGIN = 1.1  # by which the best must beat the next: higher misses pages that have near twins
_AT_ONCE = 500  # documents compared, which bounds memory


def sketch(document: Document, words: Words, target: str) -> bytes:
    """The hashes of the terms that the document's start has, or would have in `target`."""
    code = document.language or ""
    language = words.languages[code]
    text = document.full_text[:_START]
    if not language.spaced:  # a character has three bytes, and says as much as three letters
        text = text.encode()[:_START].decode(errors="ignore")
    if code == target:
        terms = {term for term in set(language.terms(text)) if not language.is_stopword(term)}
    elif len(written := set(language.split(text))) < _FEWEST_TERMS:
        return b""
    else:
        meanings = (words.meaning(word, code, target).terms for word in written)
        terms = {term for meaning in meanings for term in islice(meaning, _TERMS_A_WORD)}
    hashes = sorted({zlib.crc32(term.encode()) for term in terms})
    return np.array(hashes, "<u4").tobytes() if len(hashes) >= _FEWEST_TERMS else b""


def mutual_best(these: Mapping[str, bytes], those: Mapping[str, bytes]) -> list[tuple[str, str]]:
    """The ids whose sketches are clearly more like each other than like any other."""
    near, far = ([id for id in side if side[id]] for side in (these, those))
    if not (near and far):
        return []
    ours = [np.frombuffer(these[id], "<u4") for id in near]
    theirs = [np.frombuffer(those[id], "<u4") for id in far]
    terms, holders = np.unique(np.concatenate(theirs), return_counts=True)
    left, right = _matrix(ours, terms), _matrix(theirs, terms)
    most = np.maximum(holders, np.bincount(left.indices, minlength=len(terms)) // _TERMS_A_WORD)
    weights = np.log1p(len(far) / most) * (most <= _MOST_HOLDERS)
    left, right = _weighted(left, weights), _weighted(right, weights)
    back = dict(_clear_best(right, left))
    return [(near[a], far[b]) for a, b in _clear_best(left, right) if back.get(b) == a]


def _matrix(sketches: list[Indexes], terms: Indexes) -> Sparse:
    hashes = np.concatenate(sketches)
    rows = np.repeat(np.arange(len(sketches)), list(map(len, sketches)))
    columns = np.minimum(terms.searchsorted(hashes), len(terms) - 1)
    shared = terms[columns] == hashes
    cells = np.ones(shared.sum(), np.float32), (rows[shared], columns[shared])
    return sparse.csr_array(cells, shape=(len(sketches), len(terms)))


def _weighted(matrix: Sparse, weights: Indexes) -> Sparse:
    """With rows of length 1."""
    matrix.data *= weights[matrix.indices]
    matrix.eliminate_zeros()
    lengths = np.sqrt(matrix.power(2).sum(axis=1))
    matrix.data /= np.repeat(lengths, np.diff(matrix.indptr))
    return matrix


def _clear_best(these: Sparse, those: Sparse) -> Iterator[tuple[int, int]]:
    turned = those.T.tocsr()
    for start in range(0, these.shape[0], _AT_ONCE):
        scores = these[start : start + _AT_ONCE] @ turned
        for row, best in enumerate(best_in_rows(scores, 2), start):
            rival = best[1][1] if len(best) > 1 else 0.0
            if best and best[0][1] >= max(_LEAST_SIMILARITY, rival * _MARGIN):
                yield row, best[0][0]
