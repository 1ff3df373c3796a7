"""The one way in for users' files: decompression, decoding and lines."""

import bz2
import codecs
import gzip
import io
import lzma
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from clirsearch.errors import InputError

_COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz", ".dz")
_DECOMPRESSORS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh91AY": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}


@dataclass(frozen=True)
class InputFile:
    """A file that may be compressed. `encoding` is the user's word on it, if any."""

    path: Path
    encoding: str | None = None

    @property
    def name(self) -> str:
        """The file's name without a compression suffix."""
        return (
            self.path.stem if self.path.suffix.lower() in _COMPRESSED_SUFFIXES else self.path.name
        )

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.path}{f', line {line}' if line else ''}: {cause}")

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The decompressed bytes."""
        try:
            with self.path.open("rb") as raw:
                start = raw.peek(8)
                is_bz2 = start[:3] == b"BZh" and self.path.suffix.lower() == ".bz2"
                found = (d for magic, d in _DECOMPRESSORS.items() if start.startswith(magic))
                decompress = bz2.open if is_bz2 else next(found, None)
                yield decompress(raw) if decompress else raw
        except (EOFError, lzma.LZMAError, zlib.error, gzip.BadGzipFile) as error:
            raise self.error(f"the compressed data is damaged or cut short ({error})") from error
        except OSError as error:
            raise self.error(error.strerror or str(error)) from error

    def head(self) -> str:
        """The first few thousand characters, roughly decoded, to recognise a format by."""
        with self.open() as stream:
            return stream.read(8192).decode(self.encoding or "utf-8-sig", "replace")

    def lines(self, usual_encoding: str | None = None) -> Iterator[tuple[int, str]]:
        """Numbered lines without their ends. `usual_encoding` holds if they are not UTF-8."""
        with self.open() as stream:
            encoding = self.encoding or _encoding(stream.read(65_536), usual_encoding)
        with self.open() as stream:
            number = 0
            try:
                for number, line in enumerate(io.TextIOWrapper(stream, encoding), 1):
                    yield number, line.removesuffix("\n")
            except UnicodeDecodeError as error:
                raise self.error(f"this is not {encoding} text", number + 1) from error

    def text(self, usual_encoding: str | None = None) -> str:
        return "\n".join(line for _, line in self.lines(usual_encoding))


def _encoding(start: bytes, usual: str | None) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return usual or "utf-8-sig"
    return "utf-8-sig"
