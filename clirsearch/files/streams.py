"""A file's bytes: from a pipe as often as needed, and decompressed within bounds."""

import atexit
import bz2
import gzip
import io
import lzma
import re
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from clirsearch import limits

STANDARD_INPUT = Path("-")
_DECOMPRESSORS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY|\x17rE)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_TOO_LARGE = f"it expands to over {limits.EXPANSION} times its size; unpack it if you trust it"
_copies: dict[object, Path] = {}


def rereadable(path: Path) -> Path:
    """`path`, or a temporary copy if it is standard input or a pipe."""
    if path != STANDARD_INPUT and not (path.is_fifo() or path.is_socket()):
        return path
    key = sys.stdin if path == STANDARD_INPUT else path.stat().st_ino
    if key not in _copies:
        # Closed before it is read: Windows cannot open a temporary file that is still open.
        with tempfile.NamedTemporaryFile(delete=False) as copy:
            atexit.register(Path(copy.name).unlink, missing_ok=True)
            if path == STANDARD_INPUT:
                shutil.copyfileobj(sys.stdin.buffer, copy)
            else:
                with path.open("rb") as pipe:
                    shutil.copyfileobj(pipe, copy)
        _copies[key] = Path(copy.name)
    return _copies[key]


def decompressed(raw: io.BufferedReader) -> IO[bytes]:
    start = raw.peek(8)
    for magic, decompress in _DECOMPRESSORS.items():
        if re.match(magic, start):
            return io.BufferedReader(_Bounded(decompress(raw), raw))
    return raw


def checked_archive(data: bytes) -> io.BytesIO:
    """An xlsx or docx file, unless its parts expand too far."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_expansion(sum(part.file_size for part in archive.infolist()), len(data))
    return io.BytesIO(data)


class _Bounded(io.RawIOBase):
    def __init__(self, stream: IO[bytes], raw: IO[bytes]) -> None:
        self._stream, self._raw, self._size = stream, raw, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._stream.read(len(buffer))
        self._size += len(data)
        _check_expansion(self._size, self._raw.tell())
        buffer[: len(data)] = data
        return len(data)


def _check_expansion(expanded: int, packed: int) -> None:
    if expanded > max(limits.EXPANDED_BYTES, limits.EXPANSION * packed):
        raise OSError(_TOO_LARGE)
