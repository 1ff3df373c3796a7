"""A LangChain retriever."""

from typing import Any

from pydantic import Field

from clirsearch.engine import Engine
from clirsearch.errors import import_extra
from clirsearch.search.passages import Passage

import_extra("langchain_core", "langchain")

from langchain_core.documents import Document  # noqa: E402
from langchain_core.retrievers import BaseRetriever  # noqa: E402
from langchain_core.runnables.config import run_in_executor  # noqa: E402


class Retriever(BaseRetriever):
    """A LangChain retriever. A hit's title, score, snippet and fields become its metadata.

    `invoke` and `ainvoke` take `k`, `filters` and other settings, which replace these for one call.

    Attributes:
        engine: What it searches.
        k: How many documents to return.
        settings: More arguments for `Engine.search` or `passages`, whose errors pass through.
        max_characters: If set, it returns up to `k` passages with at most this many characters in
            all, not whole documents. Their metadata has `url`, `headings`, `start` and `end` but
            no snippet, and `source`: the field of that name, or else the address or the id.

    Example:
        >>> Retriever(engine=engine, settings={"languages": "en"}).invoke("河岸 散步")[0].id
        'river-bank-en'
    """

    engine: Engine
    k: int = 4
    settings: dict[str, Any] = Field(default_factory=dict)
    max_characters: int | None = None

    def _get_relevant_documents(
        self, query: str, *, run_manager: Any, **more: Any
    ) -> list[Document]:
        settings = {"k": self.k, "max_characters": self.max_characters, **self.settings, **more}
        if (most := settings.pop("max_characters")) is not None:
            passages = self.engine.passages(query, max_characters=most, **settings)
            return list(map(_document, passages))
        hits = self.engine.search(query, **settings).hits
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

    async def _aget_relevant_documents(
        self, query: str, *, run_manager: Any, **more: Any
    ) -> list[Document]:
        """LangChain's own version takes no settings."""
        return await run_in_executor(
            None, self._get_relevant_documents, query, run_manager=run_manager.get_sync(), **more
        )


def _document(passage: Passage) -> Document:
    about = passage.to_dict()
    text, fields = about.pop("text"), about.pop("fields")
    metadata = {"source": passage.url or passage.id, **fields, **about}
    return Document(text, id=passage.id, metadata=metadata)
