"""Documents' vectors on disk, by the model and the text, so a changed document is encoded anew."""

import logging
import sqlite3
from collections.abc import Callable, Sequence
from contextlib import closing
from hashlib import blake2b

import numpy as np

from clirsearch.plugin import Floats, data_home

log = logging.getLogger("clirsearch")
_FORMAT = 1


def cached_vectors(
    model: str, texts: Sequence[str], encode: Callable[[Sequence[str]], Floats]
) -> Floats:
    keys = [blake2b(f"{model}\0{text}".encode(), digest_size=16).digest() for text in texts]
    path = data_home() / "cache" / f"dense-{_FORMAT}.sqlite"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path)) as database:
            database.execute("CREATE TABLE IF NOT EXISTS vectors (key PRIMARY KEY, vector)")
            select = "SELECT key, vector FROM vectors WHERE key = ?"
            known = dict(row for key in keys for row in database.execute(select, [key]))
            if missing := {k: text for k, text in zip(keys, texts, strict=True) if k not in known}:
                packed = (row.astype("<f2").tobytes() for row in encode(list(missing.values())))
                known |= (new := dict(zip(missing, packed, strict=True)))
                with database:
                    database.executemany("REPLACE INTO vectors VALUES (?, ?)", new.items())
    except (OSError, sqlite3.Error) as error:
        log.warning("cannot use the cache %s (%s)", path, error)
        return encode(texts)
    return np.array([np.frombuffer(known[key], "<f2") for key in keys], np.float32)
