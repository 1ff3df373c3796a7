"""Scores the best hits as a reader would: by title, best sentence, closeness and spelling.

A back end knows only how often words occur. The rest is worked out here from the stored text, so
it is the same on every back end."""

from collections.abc import Callable, Sequence

import numpy as np

from clirsearch.folder.config import RankingWeights
from clirsearch.folder.records import own_text
from clirsearch.kinds import weights
from clirsearch.kinds.backend import IndexReader, idf
from clirsearch.kinds.measures import Floats
from clirsearch.search.matching import Matcher
from clirsearch.search.scanning import Numbers
from clirsearch.text.folding import unaccented
from clirsearch.tree import Group
from clirsearch.values import Document, Hit

_K1 = 1.2  # as in BM25
_NEAR = 5  # positions; words further apart say nothing about each other
_NEIGHBOURS = 8  # following matches that each is paired with, since several may share a position
_OUT_OF_ORDER = 0.5  # positions added to the distance of two words that are swapped
_TYPED_ACCENT = 3  # times the usual gain: whoever types caña does not mean cana
# The usual number of positions, by whether the language has spaces between words.
_TITLE_LENGTH = {True: 4, False: 6}
_SENTENCE_LENGTH = {True: 18, False: 28}


def ranked(
    hits: Sequence[Hit],
    matcher: Matcher,
    reader: IndexReader,
    typed: str,
    settings: RankingWeights,
    fields_of: Callable[[Document], Sequence[tuple[str, float]]],
) -> list[Hit]:
    """The first hits gain by the further parts. No part is negative, so the rest stay below."""
    total = settings.total
    parts = [{"words": hit.score / total} for hit in hits]
    if best := hits[: settings.depth]:
        shares, factors = _shares(matcher.groups, reader), settings.factors
        texts = [text for hit in best for text in (hit.title, own_text(hit.document))]
        gains = {n: v * factors[n] for n, v in _Judge(texts, matcher, shares).parts(typed).items()}
        if any(fields := [fields_of(hit.document) for hit in best]):
            gains["fields"] = settings.title * _field_gains(fields, matcher, shares)
        for name, values in gains.items():
            for own, value in zip(parts, (values / total).tolist(), strict=False):
                own[name] = value
    return [
        Hit(hit.document, sum(own.values()), score_parts=own)
        for hit, own in zip(hits, parts, strict=True)
    ]


def _field_gains(
    fields: Sequence[Sequence[tuple[str, float]]], matcher: Matcher, shares: Floats
) -> Floats:
    """Each searched field counts as a title does, times its boost."""
    texts, boosts = zip(*(each for own in fields for each in own), strict=True)
    hits = np.repeat(np.arange(len(fields)), list(map(len, fields)))
    return np.bincount(hits, _Judge(texts, matcher, shares).whole_texts() * boosts, len(fields))


class _Judge:
    """Texts in one language. Each measure is a share of the query's weight, for each text."""

    def __init__(self, texts: Sequence[str], matcher: Matcher, shares: Floats) -> None:
        self._texts = texts
        self._matcher, self._shares = matcher, shares
        self._matches, self._sentence_ends = matcher.find(self._texts)

    def parts(self, typed: str) -> dict[str, Floats]:
        """For each hit. The texts are a title and a text in turn."""

        def of_title_or_text(values: Floats) -> Floats:
            return np.maximum(values[0::2], values[1::2])

        return {
            "title": self.whole_texts()[0::2],
            "sentence": of_title_or_text(self._best_sentences()),
            "closeness": of_title_or_text(self._closeness()),
            "spelling": self._exact_spelling(typed.casefold()),
        }

    def whole_texts(self) -> Floats:
        lengths = np.zeros(len(self._texts))
        np.maximum.at(lengths, self._sentence_ends >> 32, self._sentence_ends % 2**32)
        usual = _TITLE_LENGTH[self._matcher.analyzer.spaced]
        return self._covered(self._matches.texts, lengths / usual)

    def _best_sentences(self) -> Floats:
        ends = self._sentence_ends
        lengths = np.minimum(np.diff(ends, prepend=0), ends % 2**32)
        usual = _SENTENCE_LENGTH[self._matcher.analyzer.spaced]
        best = np.zeros(len(self._texts))
        sentences = ends.searchsorted(self._matches.firsts, "right")
        np.maximum.at(best, ends >> 32, self._covered(sentences, lengths / usual))
        return best

    def _covered(self, units: Numbers, relative_lengths: Floats) -> Floats:
        """BM25 of each title or sentence, in which a word counts once. `units` are the matches'."""
        size = len(self._shares)
        cells, best = _greatest(units * size + self._matches.groups, self._matches.weights)
        damping = _K1 * (1 + weights.SENTENCE_LENGTH * (relative_lengths[cells // size] - 1))
        gains = self._shares[cells % size] * best * (_K1 + 1) / (best + damping)
        return np.bincount(cells // size, gains, len(relative_lengths))

    def _closeness(self) -> Floats:
        """Each pair of words gains by its smallest distance (Rasolofo and Savoy 2003)."""
        found, size = self._matches, len(self._shares)
        left = np.repeat(np.arange(len(found.firsts)), _NEIGHBOURS)
        right = np.minimum(left + np.arange(len(left)) % _NEIGHBOURS + 1, len(found.firsts) - 1)
        near = found.firsts[right] - found.lasts[left] <= _NEAR
        left, right = left[near], right[near]
        apart = (found.groups[left] != found.groups[right]) & (
            found.ends[left] <= found.starts[right]
        )
        left, right = left[apart], right[apart]

        these, those = found.groups[left], found.groups[right]
        distances = np.maximum(found.firsts[right] - found.lasts[left], 1) + _OUT_OF_ORDER * (
            those < these
        )
        lighter = np.minimum(self._shares[these], self._shares[those])
        gains = 2 * lighter * found.weights[left] * found.weights[right] / distances**2
        pairs = np.minimum(these, those) * size + np.maximum(these, those)
        cells, best = _greatest(found.texts[left] * size**2 + pairs, gains)
        return np.minimum(np.bincount(cells // size**2, best, len(self._texts)), 1.0)

    def _exact_spelling(self, typed: str) -> Floats:
        """For each hit, the share of the query that it spells just as it was typed."""
        spelt = [each.alternative.text.casefold() for each in self._matcher.sought]
        found, size = self._matches, len(self._shares)
        rows = np.flatnonzero(np.array([each in typed for each in spelt], bool)[found.sought])
        columns = (
            rows,
            found.texts[rows],
            found.starts[rows],
            found.ends[rows],
            found.sought[rows],
        )
        exact = [
            row
            for row, text, start, end, sought in zip(*(c.tolist() for c in columns), strict=True)
            if self._texts[text][start:end].casefold() == spelt[sought]
        ]
        hits = found.texts[exact] // 2
        worth = np.array([1 if unaccented(each) == each else _TYPED_ACCENT for each in spelt])
        gains = found.weights[exact] * worth[found.sought[exact]]
        cells, best = _greatest(hits * size + found.groups[exact], gains)
        return np.bincount(cells // size, self._shares[cells % size] * best, len(self._texts) // 2)


def _greatest(keys: Numbers, values: Floats) -> tuple[Numbers, Floats]:
    """The distinct keys, and the greatest value of each."""
    distinct, rows = np.unique(keys, return_inverse=True)
    greatest = np.zeros(len(distinct))
    np.maximum.at(greatest, rows, values)
    return distinct, greatest


def _shares(groups: Sequence[Group], reader: IndexReader) -> Floats:
    """Each group's boost x IDF, as a share of their sum."""
    counts = iter(reader.holding([each for group in groups for each in group.alternatives]))
    pooled = [sum(each.weight * next(counts) for each in group.alternatives) for group in groups]
    documents = reader.count()
    rarity = np.array([idf(min(count, documents), documents) for count in pooled])
    own = rarity * [group.boost for group in groups]
    return np.asarray(own / (own.sum() or 1.0))
