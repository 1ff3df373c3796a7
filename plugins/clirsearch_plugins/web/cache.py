"""Replies on disk, so that a long run can resume and a service is asked only once."""

import json
import time
import zlib
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from clirsearch.plugin import data_home, replacing

_FORMAT = 1


class DiskCache:
    """A file for each key, named by its hash, since a key may hold a secret."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._folder = seconds, data_home() / "cache" / f"web-{_FORMAT}"

    def get(self, key: str) -> Any:
        path = self._path(key)
        with suppress(OSError, ValueError, zlib.error):
            if time.time() - path.stat().st_mtime < self._seconds:
                return json.loads(zlib.decompress(path.read_bytes()))
            path.unlink()
        return None

    def put(self, key: str, value: Any) -> None:
        if self._seconds:
            with suppress(OSError), replacing(self._path(key)) as draft:  # it only saves time
                draft.write_bytes(zlib.compress(json.dumps(value).encode()))

    def _path(self, key: str) -> Path:
        digest = sha256(key.encode()).hexdigest()
        return self._folder / digest[:2] / digest[2:]
