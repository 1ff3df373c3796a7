"""A LangChain retriever."""

from typing import Any

from pydantic import Field

from clirsearch.engine import Engine
from clirsearch.errors import import_extra

import_extra("langchain_core", "langchain")

from langchain_core.documents import Document  # noqa: E402
from langchain_core.retrievers import BaseRetriever  # noqa: E402


class Retriever(BaseRetriever):
    """A LangChain retriever. A hit's title, score, snippet and fields become its metadata.

    Attributes:
        engine: What it searches.
        k: How many documents to return.
        settings: More arguments for `Engine.search`, whose errors pass through.

    Example:
        >>> Retriever(engine=engine, settings={"languages": "en"}).invoke("河岸 散步")[0].id
        'river-bank-en'
    """

    engine: Engine
    k: int = 4
    settings: dict[str, Any] = Field(default_factory=dict)

    def _get_relevant_documents(
        self, query: str, *, run_manager: Any, **more: Any
    ) -> list[Document]:
        hits = self.engine.search(query, **{"k": self.k, **self.settings, **more}).hits
        return [
            Document(
                hit.document.text,
                id=hit.id,
                metadata={
                    **hit.document.fields,
                    **{"title": hit.title, "language": hit.language},
                    **{"score": hit.score, "snippet": hit.snippet},
                },
            )
            for hit in hits
        ]
