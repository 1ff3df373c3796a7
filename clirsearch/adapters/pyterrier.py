"""PyTerrier transformers."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from clirsearch.engine import Engine
from clirsearch.errors import ConfigError, import_extra, unknown
from clirsearch.tree import Boolean
from clirsearch.values import Translation

if TYPE_CHECKING:
    Transformer = object
else:
    Transformer = import_extra("pyterrier", "pyterrier").Transformer

_COLUMNS = ["docno", "score", "rank", "language", "title", "text"]
_PIECE = re.compile(r'(?:(?<!\S)(-))?(?:"([^"]*)"|([^\s"]+))')  # a phrase or word, maybe excluded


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
        to: The language to write the query in.
        form: `words` is each word's first choice, with no marks but a phrase's quotes and an
            exclusion's dash. `weighted` is every kept candidate as Terrier's `word^0.4`, with
            phrases as single words and nothing required. `text` is the translation with all its
            marks, which Terrier may refuse.
        **settings: More arguments for `Engine.translate`, whose errors pass through.

    Raises:
        ConfigError: The form is unknown.

    Example:
        >>> Translator(engine, to="en").search("图书馆")["query"].tolist()
        ['library']
    """

    def __init__(self, engine: Engine, to: str, *, form: str = "words", **settings: Any) -> None:
        if form not in _FORMS:
            raise ConfigError(unknown("form", form, _FORMS))
        self.engine, self.to, self.form, self.settings = engine, to, form, settings

    def transform(self, topics: Any) -> Any:
        import pyterrier

        pyterrier.validate.columns(topics, includes=["qid", "query"])
        results = (self.engine.translate(q, to=self.to, **self.settings) for q in topics["query"])
        write = _FORMS[self.form]
        texts = [write(each) for result in results for each in result.translations.values()]
        return pyterrier.model.push_queries(topics).assign(query=texts)


def _words(text: str) -> list[str]:
    """Terrier has no escapes, so a mark can only be left out."""
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()


def _plain(translation: Translation) -> str:
    pieces = []
    for dash, phrase, word in _PIECE.findall(translation.text):
        if words := _words(phrase or word):
            is_phrase = len(words) > 1 and (phrase or dash)
            pieces.append(dash + ('"{}"' if is_phrase else "{}").format(" ".join(words)))
    return " ".join(pieces)


def _weighted(translation: Translation) -> str:
    """Not `query_toks`, which must be the index's own terms and is dropped in re-ranking.
    Not phrases, which need an index with positions."""
    weights: dict[str, float] = defaultdict(float)
    for group in translation.tree.groups():
        for each in group.alternatives:
            for word in (words := _words(each.text.lower())):
                weights[word] += group.boost * each.weight / len(words)
    wanted = [f"{word}^{weight:.4f}" for word, weight in weights.items() if round(weight, 4)]
    unwanted = [f"-{word}" for word in _excluded(translation.tree) if word not in weights]
    return " ".join(wanted + unwanted) if wanted else ""


def _excluded(tree: Boolean) -> list[str]:
    """The single words that rule a document out, whatever else it has."""
    found = [
        _words(each.text.lower())
        for clause in tree.must_not
        if not isinstance(clause, Boolean)
        for each in clause.alternatives
    ]
    return list(dict.fromkeys(words[0] for words in found if len(words) == 1))


_FORMS: dict[str, Callable[[Translation], str]] = {
    "words": _plain,
    "weighted": _weighted,
    "text": lambda translation: translation.text,
}
