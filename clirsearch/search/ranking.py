"""Scores the best hits as a reader would: by title, best sentence, closeness and spelling.

A back end's score knows only how often words occur. The rest is worked out here from where they
stand, so it is the same on every back end."""

from collections.abc import Sequence

import numpy as np

from clirsearch.folder.config import RankingWeights
from clirsearch.kinds import weights
from clirsearch.kinds.backend import IndexReader, idf
from clirsearch.kinds.measures import Floats
from clirsearch.kinds.places import Located, Numbers, ranges
from clirsearch.search.matching import Matcher
from clirsearch.text.folding import unaccented
from clirsearch.tree import Group

FieldTexts = Sequence[tuple[str, float]]
"""A record's searched fields, each with its boost."""

_K1 = 1.2  # as in BM25
_NEAR = 5  # positions; words further apart say nothing about each other
_NEIGHBOURS = 8  # following matches that each is paired with, since several may share a position
_OUT_OF_ORDER = 0.5  # positions added to the distance of two words that are swapped
_TYPED_ACCENT = 3  # times the usual gain: whoever types caña does not mean cana
_DENSE_CELLS = 100_000  # up to here a table of all cells is faster than sorting those that occur
# The usual number of positions, by whether the language has spaces between words.
_TITLE_LENGTH = {True: 4, False: 6}
_SENTENCE_LENGTH = {True: 18, False: 28}


def further_parts(
    found: Located,
    fields: Sequence[FieldTexts],
    matcher: Matcher,
    reader: IndexReader,
    settings: RankingWeights,
) -> dict[str, Floats]:
    """What each hit gains beside its words. No part is negative, so other hits stay below.

    `found` has each hit's title and text in turn, and `fields` has an entry for each hit."""
    shares, factors = _shares(matcher.groups, reader), settings.factors
    parts = _Judge(found, 2 * len(fields), matcher, shares).parts()
    gains = {name: values * (factors[name] / settings.total) for name, values in parts.items()}
    if any(fields):
        gains["fields"] = _field_gains(fields, matcher, shares) * (settings.title / settings.total)
    return gains


def _field_gains(fields: Sequence[FieldTexts], matcher: Matcher, shares: Floats) -> Floats:
    """Each searched field counts as a title does, times its boost."""
    texts, boosts = zip(*(each for own in fields for each in own), strict=True)
    hits = np.repeat(np.arange(len(fields)), list(map(len, fields)))
    covered = _Judge(matcher.locate(texts), len(texts), matcher, shares).whole_texts()
    return np.bincount(hits, covered * boosts, len(fields))


class _Judge:
    """Texts in one language. Each measure is a share of the query's weight, for each text."""

    def __init__(self, found: Located, count: int, matcher: Matcher, shares: Floats) -> None:
        self._found, self._count, self._matcher, self._shares = found, count, matcher, shares
        self._matches = matcher.find(found)
        self._texts = self._matches.texts

    def parts(self) -> dict[str, Floats]:
        """For each hit. The texts are a title and a text in turn."""

        def of_title_or_text(values: Floats) -> Floats:
            return np.maximum(values[0::2], values[1::2])

        return {
            "title": self.whole_texts()[0::2],
            "sentence": of_title_or_text(self._best_sentences()),
            "closeness": of_title_or_text(self._closeness()),
            "spelling": self._exact_spelling(),
        }

    def whole_texts(self) -> Floats:
        lengths = np.zeros(self._count)
        lengths[self._texts] = self._found.text_lengths[self._matches.tokens]
        return self._covered(self._texts, lengths / _TITLE_LENGTH[self._matcher.language.spaced])

    def _best_sentences(self) -> Floats:
        tokens, best = self._matches.tokens, np.zeros(self._count)
        sentences = self._found.sentences[tokens]
        is_new = np.ones(len(tokens), bool)
        is_new[1:] = (sentences[1:] != sentences[:-1]) | (self._texts[1:] != self._texts[:-1])
        usual = _SENTENCE_LENGTH[self._matcher.language.spaced]
        lengths = self._found.sentence_lengths[tokens[is_new]] / usual
        np.maximum.at(best, self._texts[is_new], self._covered(is_new.cumsum() - 1, lengths))
        return best

    def _covered(self, units: Numbers, relative_lengths: Floats) -> Floats:
        """BM25 of each title or sentence, in which a word counts once. `units` are the matches'."""
        size, count = len(self._shares), len(relative_lengths)
        cells, best = _greatest(
            units * size + self._matches.groups, self._matches.weights, count * size
        )
        units, groups = np.divmod(cells, max(size, 1))
        damping = _K1 * (1 + weights.SENTENCE_LENGTH * (relative_lengths[units] - 1))
        return np.bincount(units, self._shares[groups] * best * (_K1 + 1) / (best + damping), count)

    def _closeness(self) -> Floats:
        """Each pair of words gains by its smallest distance (Rasolofo and Savoy 2003)."""
        found, size = self._matches, len(self._shares)
        if size < 2:
            return np.zeros(self._count)
        left = np.arange(len(found.firsts))
        reach = found.firsts.searchsorted(found.lasts + _NEAR, "right") - left - 1
        reach = np.minimum(reach, _NEIGHBOURS)
        right, left = ranges(left + 1, left + 1 + reach), left.repeat(reach)
        these, those = found.groups[left], found.groups[right]
        apart = ((these != those) & (found.ends[left] <= found.starts[right])).nonzero()[0]
        left, right, these, those = left[apart], right[apart], these[apart], those[apart]

        distances = np.maximum(found.firsts[right] - found.lasts[left], 1) + _OUT_OF_ORDER * (
            those < these
        )
        lighter = np.minimum(self._shares[these], self._shares[those])
        gains = 2 * lighter * found.weights[left] * found.weights[right] / distances**2
        pairs = np.minimum(these, those) * size + np.maximum(these, those)
        cells, best = _greatest(self._texts[left] * size**2 + pairs, gains, self._count * size**2)
        return np.minimum(np.bincount(cells // size**2, best, self._count), 1.0)

    def _exact_spelling(self) -> Floats:
        """For each hit, the share of the query that it spells just as it was typed."""
        found, size, count = self._matches, len(self._shares), self._count // 2
        if not len(exact := found.is_as_typed.nonzero()[0]):
            return np.zeros(count)
        spelt = [each.alternative.text.casefold() for each in self._matcher.sought]
        worth = np.array([1 if unaccented(each) == each else _TYPED_ACCENT for each in spelt])
        gains = found.weights[exact] * worth[found.sought[exact]]
        cells, best = _greatest(
            self._texts[exact] // 2 * size + found.groups[exact], gains, count * size
        )
        return np.bincount(cells // size, self._shares[cells % size] * best, count)


def _greatest(cells: Numbers, values: Floats, bound: int) -> tuple[Numbers, Floats]:
    """The distinct cells, which are below `bound`, and the greatest value of each."""
    if bound <= _DENSE_CELLS:
        table = np.zeros(bound)
        np.maximum.at(table, cells, values)
        distinct = (table > 0).nonzero()[0]
        return distinct, table[distinct]
    distinct, rows = np.unique(cells, return_inverse=True)
    greatest = np.zeros(len(distinct))
    np.maximum.at(greatest, rows, values)
    return distinct, greatest


def _shares(groups: Sequence[Group], reader: IndexReader) -> Floats:
    """Each group's boost x IDF, as a share of their sum."""
    counts = iter(reader.holding([each for group in groups for each in group.alternatives]))
    pooled = [sum(each.weight * next(counts) for each in group.alternatives) for group in groups]
    documents = reader.count()
    own = [g.boost * idf(min(n, documents), documents) for g, n in zip(groups, pooled, strict=True)]
    total = sum(own) or 1.0
    return np.array([each / total for each in own])
