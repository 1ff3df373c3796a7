"""Search engines."""

from clirsearch.plugin import Backend, hookimpl
from clirsearch_plugins.backends.opensearch import AttachedOpenSearch, OpenSearch
from clirsearch_plugins.backends.solr import AttachedSolr
from clirsearch_plugins.backends.tantivy import Tantivy
from clirsearch_plugins.backends.whoosh import AttachedWhoosh, Whoosh


@hookimpl
def clirsearch_backends() -> list[type[Backend]]:
    return [Whoosh, Tantivy, OpenSearch, AttachedWhoosh, AttachedOpenSearch, AttachedSolr]
