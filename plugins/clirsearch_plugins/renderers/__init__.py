"""Queries for other engines."""

from clirsearch.plugin import Renderer, hookimpl
from clirsearch_plugins.renderers.lucene import Lucene
from clirsearch_plugins.renderers.opensearch import OpenSearch
from clirsearch_plugins.renderers.whoosh import Whoosh


@hookimpl
def clirsearch_renderers() -> list[type[Renderer]]:
    return [Lucene, OpenSearch, Whoosh]
