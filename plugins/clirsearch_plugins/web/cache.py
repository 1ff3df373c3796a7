"""Replies on disk, so that a long run can resume and a service is asked only once."""

import json
import time
import zlib
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from clirsearch.plugin import data_home, replacing

_FORMAT = 1  # in the folder's name, so that replies in another format are never read
_SECONDS_BETWEEN_SWEEPS = 3600


class DiskCache:
    """A file for each key, named by its hash, since a key may hold a secret."""

    def __init__(self, name: str, seconds: float) -> None:
        self._seconds, self._folder = seconds, data_home() / "cache" / f"web-{_FORMAT}" / name
        self._next_sweep = 0.0

    def get(self, key: str) -> Any:
        path = self._path(key)
        with suppress(OSError, ValueError, zlib.error):
            if self._is_fresh(path):
                return json.loads(zlib.decompress(path.read_bytes()))
        return None

    def put(self, key: str, value: Any) -> None:
        if self._seconds:
            with suppress(OSError), replacing(self._path(key)) as draft:  # it only saves time
                draft.write_bytes(zlib.compress(json.dumps(value).encode()))
            self._sweep()

    def _sweep(self) -> None:
        """Most words are never asked for again, so their replies would stay for ever."""
        if time.time() < self._next_sweep:
            return
        self._next_sweep = time.time() + _SECONDS_BETWEEN_SWEEPS
        for path in self._folder.glob("*/*"):
            with suppress(OSError):
                if not self._is_fresh(path):
                    path.unlink()

    def _is_fresh(self, path: Path) -> bool:
        return time.time() - path.stat().st_mtime < self._seconds

    def _path(self, key: str) -> Path:
        digest = sha256(key.encode()).hexdigest()
        return self._folder / digest[:2] / digest[2:]
