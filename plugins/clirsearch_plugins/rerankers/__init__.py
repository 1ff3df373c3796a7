"""Evidence from the web about a word's candidates (Utsuro et al. 2004, section 3)."""

from clirsearch.plugin import Reranker, hookimpl
from clirsearch_plugins.rerankers.contexts import Contexts
from clirsearch_plugins.rerankers.hits import Hits


@hookimpl
def clirsearch_rerankers() -> list[type[Reranker]]:
    return [Hits, Contexts]
