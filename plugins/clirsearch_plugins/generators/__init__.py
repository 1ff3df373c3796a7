"""Sources of candidate translations."""

from clirsearch.plugin import Generator, hookimpl
from clirsearch_plugins.generators.dictionary import Dictionary


@hookimpl
def clirsearch_generators() -> list[type[Generator]]:
    return [Dictionary]
