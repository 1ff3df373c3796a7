from clirsearch.plugin import Pruner, Word, hookimpl, option


class Nucleus(Pruner):
    """Keeps the fewest candidates that together have most of the weight."""

    name = "nucleus"
    mass: float = option(0.9, "the share of the weight to keep", minimum=0)

    def prune(self, word: Word) -> Word:
        kept, left = [], self.mass * sum(each.weight for each in word.candidates)
        for candidate in sorted(word.candidates, key=lambda each: -each.weight):
            kept.append(candidate)
            if (left := left - candidate.weight) <= 0:
                break
        return word.keeping(kept, f"{len(kept)} hold {self.mass:.0%} of the weight")


@hookimpl
def clirsearch_pruners() -> list[type[Pruner]]:
    return [Nucleus]
