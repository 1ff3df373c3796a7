"""English words that translate the same foreign words (Bannard and Callison-Burch 2005)."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Any

import numpy as np
from scipy import sparse

from clirsearch.lexicon.compiled import PARAPHRASES, CompiledLexicon, Contents
from clirsearch.lexicon.model import Model
from clirsearch.plugin import Language

_KEPT = 8  # paraphrases of a word
_LEAST = 0.004  # likeness
_LEAST_LANGUAGES = 3  # that must link two words, since one language's homonym is no synonym
_FULL_AGREEMENT = 12  # languages: few words are in every lexicon
_RAREST = 2e-7  # the frequency of a word that is offered


def paraphrases(lexicons: Iterable[CompiledLexicon], english: Language) -> Contents:
    """A likeness is about P(paraphrase | word), and is highest where many languages agree."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    lexicons = list(lexicons)
    columns = [
        [numbers[own.english.trie.restore_key(n)] for n in range(len(own.english.trie))]
        for own in lexicons
    ]
    roots = languages = sparse.csr_array((len(numbers), len(numbers)))
    for lexicon, own in zip(lexicons, columns, strict=True):
        trip = _round_trip(lexicon, np.array(own), len(numbers))
        roots, languages = roots + trip.sqrt(), languages + trip.sign()
    likeness = (roots / _FULL_AGREEMENT).power(2).multiply(languages >= _LEAST_LANGUAGES).tocoo()
    words, found = list(numbers), defaultdict[str, list[tuple[float, str]]](list)
    for row, column, value in zip(likeness.row, likeness.col, likeness.data, strict=True):
        word, other = words[row], words[column]
        if value >= _LEAST and _is_offered(word, other, english):
            found[word].append((float(value), other))
    counts = {(w, e): n for w, own in found.items() for n, e in sorted(own, reverse=True)[:_KEPT]}
    near, far = ({pair[side]: pair[side] for pair in counts} for side in (0, 1))
    return Contents(near, {}, english=far, counts={PARAPHRASES: counts})


def _round_trip(lexicon: CompiledLexicon, columns: Any, size: int) -> Any:
    """The probability of going from one English word to another through this language."""
    words, english, sources, counts = lexicon.evidence()
    bias, _, power, _ = np.array([Model.fitted().sources[kind] for kind in lexicon.sources]).T
    votes = np.exp(bias[sources]) * counts ** (power[sources] + 0.5)
    pairs = sparse.csr_array((votes, (words, columns[english])), (words.max() + 1, size))
    trip = (_stochastic(pairs.T) @ _stochastic(pairs)).tocsr()
    trip.data[trip.data < _LEAST / 4] = 0
    trip.eliminate_zeros()
    return trip


def _stochastic(matrix: Any) -> Any:
    """Each row as shares. One with little evidence sums to less than 1."""
    return sparse.diags_array(1 / (matrix.sum(axis=1) + 0.2)) @ matrix


def _is_offered(word: str, other: str, english: Language) -> bool:
    if english.is_stopword(word) or english.is_stopword(other):
        return False
    is_common = min(map(english.frequency, other.split())) >= _RAREST
    return is_common and english.terms_of(word) != english.terms_of(other)
