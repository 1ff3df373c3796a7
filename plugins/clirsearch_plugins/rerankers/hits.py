import math

from clirsearch.plugin import Context, WebSource, Word, option
from clirsearch_plugins.rerankers.asking import Asking

_MISFIT = 0.25  # lower trusts the counts more against the dictionaries


class Hits(Asking):
    """Holds back candidates with far more or far fewer hits than the word itself."""

    name = "hit-counts"
    rule: str = option(
        "scaled", "by the two collections' sizes, or the paper's", choices=("scaled", "paper")
    )
    factor: float = option(8.0, "how far the scaled rule lets the hits differ", minimum=1)
    misfit: float = option(
        _MISFIT,
        "in a query, the share of its weight that the scaled rule leaves a misfit; 0 drops it",
        minimum=0,
    )

    def reranked(self, word: Word, web: WebSource, context: Context) -> Word:
        source = context.languages[word.language]
        if not (hits := web.search(word.source, source, 0).hits):
            return word
        if self.rule == "paper":
            lower, upper = paper_bounds(hits)
        else:
            near, far = web.size(source), web.size(context.target)
            ratio = far / near if near and far else 1.0
            lower, upper = scaled_bounds(hits, ratio, self.factor)
        kept = [
            each
            for each in word.candidates
            if each.preferred
            or (found := web.search(each.text, context.target, 0).hits) is None
            or lower < found <= upper
        ]
        if not kept:
            return word
        # Learning wants one right answer, but a search loses documents with each dropped synonym.
        if self.rule == "paper" or context.started is None or not self.misfit:
            return word.keeping(kept, "its hits fit the word's")
        held = (c if c in kept else c.weighted(c.weight * self.misfit) for c in word.candidates)
        return word.replace(candidates=tuple(sorted(held, key=lambda each: -each.weight)))


def paper_bounds(hits: int) -> tuple[float, float]:
    """Section 3.2. A candidate stays if lower < its hits <= upper."""
    if hits <= 100:
        return 0, 10_000 * hits
    if hits <= 20_000:
        return hits / 20, 1_000_000
    return 1_000, 50 * hits


def scaled_bounds(hits: int, ratio: float, factor: float) -> tuple[float, float]:
    """A factor either way of the hits expected at this `ratio` of sizes, with room for chance."""
    lower, upper = hits * ratio / factor, (hits + 1) * ratio * factor
    return lower - math.sqrt(lower), upper + math.sqrt(upper)
