"""A Whoosh folder that opens in the same time whatever its size.

Whoosh maps a segment's file, but then copies each part that it opens into memory."""

import io
import mmap
from pathlib import Path
from typing import Any

from whoosh.filedb.filestore import FileStorage
from whoosh.filedb.structfile import BufferFile

_BUFFER_BYTES = 1024  # reads are short and scattered


class Storage(FileStorage):  # type: ignore[misc]
    def __init__(self, folder: Path) -> None:
        super().__init__(str(folder), supports_mmap=False)  # so that Whoosh asks for `subset`

    def open_file(self, name: str, **settings: Any) -> Any:
        if not name.endswith(".seg"):
            return super().open_file(name, **settings)
        with Path(self.folder, name).open("rb") as file:
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        whole = _Part(mapped, 0, len(mapped), name)
        whole.onclose = lambda _: mapped.close()
        return whole

    def temp_storage(self, name: str | None = None) -> Any:
        """Whoosh makes the folder twice, and keeps the error in a cycle with every caller's frame,
        and so with their open files."""
        if name and (made := Path(self.folder, name)).is_dir():
            return FileStorage(str(made))
        return super().temp_storage(name)


class _Part(BufferFile):  # type: ignore[misc]
    def __init__(self, mapped: mmap.mmap, start: int, length: int, name: str | None) -> None:
        super().__init__(b"", name)
        self._mapped, self._start, self._end = mapped, start, start + length
        self.file = io.BufferedReader(_Stream(mapped, start, length), _BUFFER_BYTES)

    def subset(self, position: int, length: int, name: str | None = None) -> "_Part":
        return _Part(self._mapped, self._start + position, length, name or self._name)

    def get(self, position: int, length: int) -> bytes:
        start = self._start + position
        return self._mapped[start : min(start + length, self._end)]


class _Stream(io.RawIOBase):
    def __init__(self, mapped: mmap.mmap, start: int, length: int) -> None:
        self._mapped, self._start, self._length, self._position = mapped, start, length, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(offset + (0, self._position, self._length)[whence], 0)
        return self._position

    def readinto(self, buffer: Any) -> int:
        size = max(min(len(buffer), self._length - self._position), 0)
        start = self._start + self._position
        buffer[:size] = self._mapped[start : start + size]
        self._position += size
        return size
