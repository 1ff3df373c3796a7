"""The pruners of Fung, Liu and Cheung (1999), in a form that keeps the other translations."""

from typing import ClassVar

from clirsearch.plugin import Pruner, Word, option
from clirsearch_plugins.pruners.by_clue import Nearest, OneBest, Voting, has_evidence
from clirsearch_plugins.pruners.by_weight import Soft

_PLAUSIBLE = 0.4  # lower lets the method choose rarer words, which mutual information favours
_LEAD = 1.2  # higher searches less with the translations that the method did not choose


class Softened(Soft):
    method: ClassVar[Pruner]
    plausible: float = option(
        _PLAUSIBLE, "the least weight that may be chosen, as a share of the best", minimum=0
    )
    lead: float = option(_LEAD, "the choice weighs at least this many times any other", minimum=1)

    def prune(self, word: Word) -> Word:
        ranked = sorted(word.candidates, key=lambda candidate: -candidate.weight)
        least = ranked[0].weight * min(self.plausible, 1)
        contest = word.replace(candidates=tuple(c for c in ranked if c.weight >= least))
        if not has_evidence(contest):
            return super().prune(word).replace(reason="it has the highest weight")
        decided = self.method.prune(contest)
        (choice,) = decided.candidates
        others = [candidate for candidate in ranked if candidate is not choice]
        lifted = choice.weighted(max(choice.weight, others[0].weight * self.lead))
        pruned = super().prune(word.replace(candidates=(lifted, *others)))
        return pruned.replace(reason=decided.reason)


class SoftNearest(Softened):
    """The nearest word chooses among the plausible candidates, and a weighted few are searched."""

    name = "soft-nearest"
    method = Nearest()


class SoftVoting(Softened):
    """The other words vote among the plausible candidates, and a weighted few are searched."""

    name = "soft-voting"
    method = Voting()


class SoftOneBest(Softened):
    """The most telling word chooses among the plausible candidates; a weighted few are searched."""

    name = "soft-one-best"
    method = OneBest()
