"""Ways to choose among scored candidates."""

from clirsearch.plugin import Pruner, hookimpl
from clirsearch_plugins.pruners.by_clue import Nearest, OneBest, Voting
from clirsearch_plugins.pruners.by_weight import All, First, Soft
from clirsearch_plugins.pruners.softened import SoftNearest, SoftOneBest, SoftVoting


@hookimpl
def clirsearch_pruners() -> list[type[Pruner]]:
    return [Nearest, Voting, OneBest, First, All, Soft, SoftNearest, SoftVoting, SoftOneBest]
