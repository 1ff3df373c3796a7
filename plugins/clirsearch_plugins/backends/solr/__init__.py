"""Solr, on one node or as SolrCloud."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clirsearch.plugin import Backend, IndexReader, Language, limits, option
from clirsearch_plugins.backends.attachment import (
    INDEXES_HELP,
    Attachment,
    NoDocuments,
    exposure_warnings,
)

if TYPE_CHECKING:
    from clirsearch_plugins.backends.solr.client import Client


class AttachedSolr(Backend):
    """Existing Solr cores or collections, read-only."""

    name = "solr-attached"
    is_attached = True
    indexes: dict[str, Any] = option({}, INDEXES_HELP)
    nodes: list[str] = option(["http://localhost:8983/solr"], "the nodes' addresses")
    handler: str = option("select", "the request handler that searches")
    timeout: float = option(30.0, "seconds to wait for a node", minimum=0.001)
    retries: int = option(4, "further rounds, with back-off, on 429, 503 or no answer", minimum=0)
    credentials: str = option("SOLR", "prefix of the variables _USER and _PASSWORD, or _TOKEN")
    ca_file: str = option("", "the certificate authority, if the system does not trust it")
    max_clauses: int = option(limits.CLAUSES, "Solr's maxBooleanClauses", minimum=1)

    @cached_property
    def client(self) -> "Client":
        from clirsearch_plugins.backends.solr.client import Client

        ca_file = str(self.root / self.ca_file) if self.ca_file else None
        return Client(self.nodes, self.timeout, self.retries, self.credentials, ca_file)

    def reader(self, folder: Path, language: Language) -> IndexReader:
        from clirsearch_plugins.backends.solr.attached import Reader
        from clirsearch_plugins.backends.solr.client import Collection

        if (attachment := Attachment.of(self.indexes, language.name)) is None:
            return NoDocuments()
        collection = Collection(self.client, attachment.index, self.handler)
        return Reader(collection, attachment, self.max_clauses)

    def serving_warnings(self) -> list[str]:
        return exposure_warnings(self.indexes)
