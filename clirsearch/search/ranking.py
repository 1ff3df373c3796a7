"""Scores the best hits as a reader would: by title, best sentence, closeness and spelling.

A back end knows only how often words occur. The rest is worked out here from the stored text, so
it is the same on every back end."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence

from clirsearch.folder.config import RankingWeights
from clirsearch.kinds import weights
from clirsearch.kinds.backend import IndexReader, idf
from clirsearch.search.matching import Match, Matcher
from clirsearch.tree import Alternative, Group
from clirsearch.values import Hit

_K1 = 1.2  # as in BM25
_NEAR = 5  # positions; words further apart say nothing about each other
_OUT_OF_ORDER = 0.5  # positions added to the distance of two words that are swapped
# The usual number of positions, by whether the language has spaces between words.
_TITLE_LENGTH = {True: 4, False: 6}
_SENTENCE_LENGTH = {True: 18, False: 28}


def ranked(
    hits: Sequence[Hit], matcher: Matcher, reader: IndexReader, typed: str, settings: RankingWeights
) -> list[Hit]:
    """The first hits gain by the further parts. No part is negative, so the rest stay below."""
    if not hits:
        return []
    judge, scored = _Judge(matcher, reader, typed), []
    factors = {"words": 1.0, **settings.factors}
    total = sum(factors.values())
    for rank, hit in enumerate(hits):
        measured = {"words": hit.score, **(judge.parts(hit) if rank < settings.depth else {})}
        parts = {name: value * factors[name] / total for name, value in measured.items()}
        scored.append(Hit(hit.document, sum(parts.values()), score_parts=parts))
    return scored


class _Judge:
    """One query in one language. Each part of a score is a share of the query's weight."""

    def __init__(self, matcher: Matcher, reader: IndexReader, typed: str) -> None:
        self._matcher, self._typed = matcher, typed.casefold()
        self._shares = _shares(matcher.groups, reader)
        self._spaced = matcher.analyzer.spaced

    def parts(self, hit: Hit) -> dict[str, float]:
        title, text = self._matcher.matches(hit.title), self._matcher.matches(hit.document.text)
        length = title.sentence_ends[-1]
        exact = self._exact(text.found, hit.document.text) | self._exact(title.found, hit.title)
        return {
            "title": self._covered(title.found, length / _TITLE_LENGTH[self._spaced]),
            "sentence": max(self._best_sentence(*title), self._best_sentence(*text)),
            "closeness": max(self._closeness(title.found), self._closeness(text.found)),
            "spelling": sum(exact.values()),
        }

    def _covered(self, matches: Sequence[Match], relative_length: float) -> float:
        """BM25 of a title or sentence, in which each word counts once."""
        best: dict[int, float] = {}
        for match in matches:
            if match.weight > best.get(match.group, 0.0):
                best[match.group] = match.weight
        damping = _K1 * (1 + weights.SENTENCE_LENGTH * (relative_length - 1))
        return sum(self._shares[n] * w * (_K1 + 1) / (w + damping) for n, w in best.items())

    def _best_sentence(self, matches: Sequence[Match], ends: Sequence[int]) -> float:
        sentences = defaultdict(list)
        for match in matches:
            sentences[bisect_right(ends, match.position)].append(match)
        usual = _SENTENCE_LENGTH[self._spaced]
        lengths = {n: ends[n] - (ends[n - 1] if n else 0) for n in sentences}
        return max(
            (self._covered(own, lengths[n] / usual) for n, own in sentences.items()), default=0
        )

    def _closeness(self, matches: Sequence[Match]) -> float:
        """Each pair of words gains by its smallest distance (Rasolofo and Savoy 2003)."""
        pairs: dict[tuple[int, int], float] = {}
        for number, left in enumerate(matches):
            for right in matches[number + 1 : number + 1 + 2 * _NEAR]:
                distance: float = max(right.position - left.last_position, 1)
                if distance > _NEAR:
                    break
                if right.group != left.group and right.start >= left.end:
                    distance += _OUT_OF_ORDER * (right.group < left.group)
                    pair = min(left.group, right.group), max(left.group, right.group)
                    pairs[pair] = max(
                        pairs.get(pair, 0.0), left.weight * right.weight / distance**2
                    )
        shares = self._shares
        return min(sum(2 * min(shares[a], shares[b]) * gain for (a, b), gain in pairs.items()), 1.0)

    def _exact(self, matches: Sequence[Match], text: str) -> dict[int, float]:
        """The shares of the words that the text spells just as they were typed."""
        return {
            match.group: self._shares[match.group] * match.weight
            for match in matches
            if (written := text[match.start : match.end].casefold()) in self._typed
            and written == match.text.casefold()
        }


def _shares(groups: Sequence[Group], reader: IndexReader) -> list[float]:
    """Each group's boost x IDF, as a share of their sum."""
    alternatives = list(dict.fromkeys(each for group in groups for each in group.alternatives))
    holding: Mapping[Alternative, float] = dict(
        zip(alternatives, reader.holding(alternatives), strict=True)
    )
    documents = reader.count()
    pooled = (sum(each.weight * holding[each] for each in group.alternatives) for group in groups)
    own = [g.boost * idf(min(n, documents), documents) for g, n in zip(groups, pooled, strict=True)]
    return [each / (sum(own) or 1.0) for each in own]
