"""Pruners that look only at the candidates' order and weights."""

from clirsearch.plugin import Pruner, Word, option, weights

_NOTABLE_LEAD = 0.05  # in log score; a word that helps less is left out of the explanation


class First(Pruner):
    """Keeps the dictionary's first translation."""

    name = "first"

    def prune(self, word: Word) -> Word:
        return word.keeping(word.candidates[:1], "it is the dictionary's first")


class All(Pruner):
    """Keeps every translation, all with the same weight."""

    name = "all"

    def prune(self, word: Word) -> Word:
        return word.keeping((c.weighted(1.0) for c in word.candidates), "all are kept")


class Soft(Pruner):
    """Shows the heaviest candidate and searches with a weighted few."""

    name = "soft"
    keep: int = option(10, "the most candidates to keep", minimum=1)
    floor: float = option(
        weights.SOFT_FLOOR, "the least weight to keep, as a share of the best", minimum=0
    )

    def prune(self, word: Word) -> Word:
        best, *rest = sorted(word.candidates, key=lambda candidate: -candidate.weight)
        kept = [best, *(c for c in rest if c.weight >= best.weight * self.floor)][: self.keep]
        reason = "it has the highest weight"
        if rest and word.clues:
            leads = [mine - other for mine, other in zip(best.scores, rest[0].scores, strict=True)]
            if max(leads) > _NOTABLE_LEAD:
                reason += f", helped most by “{word.clues[leads.index(max(leads))].text}”"
        return word.keeping(kept, reason)
