"""PyTerrier transformers."""

from typing import TYPE_CHECKING, Any

from clirsearch.engine import Engine
from clirsearch.errors import import_extra

if TYPE_CHECKING:
    Transformer = object
else:
    Transformer = import_extra("pyterrier", "pyterrier").Transformer

_COLUMNS = ["docno", "score", "rank", "language", "title", "text"]


class Retriever(Transformer):
    """A PyTerrier transformer from queries to ranked documents.

    Args:
        engine: What it searches.
        k: How many documents to return for a query.
        **settings: More arguments for `Engine.search`, whose errors pass through.

    Example:
        >>> Retriever(engine, k=1, languages="en").search("河岸 散步")["docno"].tolist()
        ['river-bank-en']
    """

    def __init__(self, engine: Engine, k: int = 1000, **settings: Any) -> None:
        self.engine, self.k, self.settings = engine, k, settings

    def transform(self, topics: Any) -> Any:
        import pandas
        import pyterrier

        pyterrier.validate.query_frame(topics, extra_columns=["query"])
        rows = []
        for topic in topics.to_dict("records"):
            hits = self.engine.search(
                topic["query"], k=self.k, snippets=False, **self.settings
            ).hits
            for rank, hit in enumerate(hits):
                values = (hit.id, hit.score, rank, hit.language, hit.title, hit.document.text)
                rows.append({**topic, **dict(zip(_COLUMNS, values, strict=True))})
        return pandas.DataFrame(rows, columns=list(dict.fromkeys([*topics.columns, *_COLUMNS])))


class Translator(Transformer):
    """A PyTerrier transformer that translates `query`, for any retriever after it.

    Args:
        engine: What translates.
        to: The language to write the query in, as plain text.
        **settings: More arguments for `Engine.translate`, whose errors pass through.

    Example:
        >>> Translator(engine, to="en").search("图书馆")["query"].tolist()
        ['library']
    """

    def __init__(self, engine: Engine, to: str, **settings: Any) -> None:
        self.engine, self.to, self.settings = engine, to, settings

    def transform(self, topics: Any) -> Any:
        import pyterrier

        pyterrier.validate.columns(topics, includes=["qid", "query"])
        results = (self.engine.translate(q, to=self.to, **self.settings) for q in topics["query"])
        texts = [each.text for result in results for each in result.translations.values()]
        return pyterrier.model.push_queries(topics).assign(query=texts)
