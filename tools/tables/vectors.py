"""A language's commonest words as vectors of a multilingual sentence model."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

MODEL = "sentence-transformers/LaBSE"  # its half a million tokens hold most common words whole
_WORDS = 35_000  # more reach rarer words, of which the model knows little
_BATCH = 256


def common_words(code: str) -> list[str]:
    """Lemmas, the commonest first. Names are kept only where another script must spell them."""
    import simplemma
    import wordfreq
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    words: dict[str, None] = {}
    for word in wordfreq.iter_wordlist(code):
        is_latin = word[0] < "\u0250"
        if not word.isalpha() or (is_latin and (len(word) < 3 or code in ("zh", "ja", "ru"))):
            continue
        if code in SUPPORTED_LANGUAGES:
            if is_latin and code != "en" and not simplemma.is_known(word, code):
                continue
            word = simplemma.lemmatize(word.title() if code == "de" else word, code)
        words[word] = None
        if len(words) == _WORDS:
            break
    return list(words)


def word_vectors(code: str, words: Sequence[str], work: Path) -> NDArray[np.float32]:
    """Unit vectors, centred on the language's mean. Encoding is slow, so `work` keeps them."""
    path, known = work / f"{Path(MODEL).name}.{code}.npz", {}
    if path.exists():
        with np.load(path) as stored:
            known = dict(zip(stored["words"].tolist(), stored["vectors"], strict=True))
    if missing := [word for word in words if word not in known]:
        known.update(zip(missing, _encoded(missing), strict=True))
        np.savez(path, words=list(known), vectors=np.array(list(known.values()), np.float16))
    vectors = np.array([known[word] for word in words], np.float32)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    vectors -= vectors.mean(axis=0)
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))


def _encoded(words: Sequence[str]) -> NDArray[np.float16]:
    """Batches of one length need no padding, which would be half of the work."""
    model = _model()
    lengths = np.array([len(each) for each in model.tokenizer(list(words))["input_ids"]])
    vectors = np.zeros((len(words), model.get_embedding_dimension()), np.float16)
    for length in np.unique(lengths):
        rows = np.flatnonzero(lengths == length)
        vectors[rows] = model.encode([words[row] for row in rows.tolist()], batch_size=_BATCH)
    return vectors


@cache
def _model() -> Any:
    from sentence_transformers import SentenceTransformer

    return SentenceTransformer(MODEL, device="cpu")
