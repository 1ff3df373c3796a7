import re
import threading
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from clirsearch.plugin import Floats, MissingError, Result, ResultRanker, option
from clirsearch_dense.cache import cached_vectors

_SENTENCE_END = re.compile(r"(?<=[.!?])\s+|(?<=[。！？])|\n")
_SHORTEST = 60  # bytes, which count Chinese and Latin text about alike


class Dense(ResultRanker):
    """Mixes the search's score with how near a document, and its best sentence, is to the query."""

    name = "dense"
    model: str = option(
        "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2",
        "a name on Hugging Face, or a folder",
    )
    weight: float = option(0.6, "the model's share of the mix", minimum=0)
    depth: int = option(50, "how many of the best hits to reorder", minimum=1)
    sentences: int = option(30, "the most of each document's sentences to read", minimum=1)

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        self._lock = threading.Lock()  # the tokenizer is not safe for threads

    def score(self, result: Result) -> list[float]:
        passages = [_sentences(hit.document.full_text)[: self.sentences] for hit in result.hits]
        vectors = cached_vectors(self.model, [s for each in passages for s in each], self._encode)
        starts = np.cumsum([0, *map(len, passages[:-1])])
        query, wholes = self._encode([result.query])[0], np.add.reduceat(vectors, starts)
        nearness = np.maximum.reduceat(vectors @ query, starts)
        nearness += wholes @ query / np.linalg.norm(wholes, axis=1) / 2
        found = np.array([hit.score for hit in result.hits])
        weight = min(self.weight, 1.0)
        return list(weight * _standardised(nearness) + (1 - weight) * _standardised(found))

    def _encode(self, texts: Sequence[str]) -> Floats:
        with self._lock:
            return np.asarray(
                self._model.encode(list(texts), normalize_embeddings=True, show_progress_bar=False)
            )

    @cached_property
    def _model(self) -> Any:
        from sentence_transformers import SentenceTransformer

        folder = self.root / self.model
        try:
            return SentenceTransformer(str(folder) if folder.is_dir() else self.model)
        except (OSError, ValueError) as error:
            raise MissingError(f"cannot load the model {self.model!r}: {error}") from error


def _sentences(text: str) -> list[str]:
    """A short piece, such as a title or an abbreviation's half, joins the next."""
    sentences = [""]
    for piece in filter(None, map(str.strip, _SENTENCE_END.split(text))):
        if len(sentences[-1].encode()) < _SHORTEST:
            sentences[-1] = f"{sentences[-1]} {piece}".lstrip()
        else:
            sentences.append(piece)
    return sentences


def _standardised(scores: Floats) -> Floats:
    return np.asarray((scores - scores.mean()) / (scores.std() or 1.0))
