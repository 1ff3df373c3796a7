"""Search engines."""

from clirsearch.plugin import Backend, hookimpl
from clirsearch_plugins.backends.whoosh import Whoosh


@hookimpl
def clirsearch_backends() -> list[type[Backend]]:
    return [Whoosh]
