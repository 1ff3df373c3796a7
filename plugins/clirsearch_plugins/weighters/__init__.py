"""Ways to score candidates against the rest of the query."""

from clirsearch.plugin import Weighter, hookimpl
from clirsearch_plugins.weighters.context import ContextWeighter
from clirsearch_plugins.weighters.mutual_information import MutualInformation


@hookimpl
def clirsearch_weighters() -> list[type[Weighter]]:
    return [ContextWeighter, MutualInformation]
