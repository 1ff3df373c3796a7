"""OpenSearch, and Elasticsearch as far as it shares the API."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clirsearch.plugin import (
    Backend,
    ConfigError,
    IndexReader,
    IndexWriter,
    Language,
    limits,
    option,
)
from clirsearch_plugins.backends.attachment import (
    INDEXES_HELP,
    Attachment,
    NoDocuments,
    exposure_warnings,
)

if TYPE_CHECKING:
    from clirsearch_plugins.backends.opensearch.client import Client


class _Remote(Backend):
    nodes: list[str] = option(["http://localhost:9200"], "the nodes' addresses")
    timeout: float = option(30.0, "seconds to wait for a node", minimum=0.001)
    retries: int = option(4, "further rounds, with back-off, on 429, 503 or no answer", minimum=0)
    credentials: str = option(
        "OPENSEARCH", "prefix of the variables _USER and _PASSWORD, or _API_KEY"
    )
    ca_file: str = option("", "the certificate authority, if the system does not trust it")
    max_clauses: int = option(limits.CLAUSES, "the cluster's limit on a query's clauses", minimum=1)
    aws_service: str = option(
        "", "sign requests for Amazon: es, or aoss for Serverless", choices=("", "es", "aoss")
    )
    aws_region: str = option("", "by default, that of the AWS configuration")
    aws_roles: bool = option(False, "also take credentials from a role, as of the instance or task")

    @cached_property
    def client(self) -> "Client":
        from clirsearch_plugins.backends.opensearch.client import Client
        from clirsearch_plugins.backends.opensearch.signing import Signer

        signer = None
        if self.aws_service:
            signer = Signer(self.aws_service, self.aws_region, self.aws_roles)
        elif self.aws_region or self.aws_roles:
            raise ConfigError('to sign requests, also set aws_service = "es" or "aoss"')
        ca_file = str(self.root / self.ca_file) if self.ca_file else None
        return Client(self.nodes, self.timeout, self.retries, self.credentials, ca_file, signer)


class OpenSearch(_Remote):
    """An OpenSearch index per language, for collections past one machine."""

    name = "opensearch"
    prefix: str = option("clirsearch", "how the indexes' names start")
    shards: int = option(1, "for a new index", minimum=1)
    replicas: int = option(1, "for a new index", minimum=0)

    def reader(self, folder: Path, language: Language) -> IndexReader:
        from clirsearch_plugins.backends.opensearch.own import Commit, Reader

        commit = Commit.read(folder)
        return Reader(self.client, commit, language, self.max_clauses) if commit else NoDocuments()

    def writer(self, folder: Path, language: Language) -> IndexWriter:
        return self._writer(folder, language, is_fresh=False)

    def fresh_writer(self, folder: Path, language: Language) -> IndexWriter:
        return self._writer(folder, language, is_fresh=True)

    def _writer(self, folder: Path, language: Language, is_fresh: bool) -> IndexWriter:
        from clirsearch_plugins.backends.opensearch.own import Commit, Writer

        if (before := Commit.read(folder)) is None:
            before = Commit.first(self.prefix, language)
        elif is_fresh:
            before = before.successor()
        settings = {"number_of_shards": self.shards, "number_of_replicas": self.replicas}
        return Writer(self.client, folder, language, before, settings)


class AttachedOpenSearch(_Remote):
    """Existing OpenSearch or Elasticsearch indexes, read-only."""

    name = "opensearch-attached"
    is_attached = True
    indexes: dict[str, Any] = option({}, INDEXES_HELP)

    def reader(self, folder: Path, language: Language) -> IndexReader:
        from clirsearch_plugins.backends.opensearch.attached import Reader

        attachment = Attachment.of(self.indexes, language.name)
        return Reader(self.client, attachment, self.max_clauses) if attachment else NoDocuments()

    def serving_warnings(self) -> list[str]:
        return exposure_warnings(self.indexes)
