"""The one way in for users' files: decompression, decoding and lines."""

import codecs
import lzma
import re
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from gzip import BadGzipFile
from pathlib import Path
from typing import IO

import regex

from clirsearch import limits
from clirsearch.errors import ConfigError, InputError
from clirsearch.files.encodings import MARK_BYTES, UnclearEncoding, marked, recognised
from clirsearch.files.streams import STANDARD_INPUT, decompressed, rereadable

_COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz", ".dz")
_BLOCK = 1 << 18  # bytes decoded at once
_HEAD_BYTES = 16_384  # to recognise a format by
_DECLARATION = re.compile(
    rb"""(?:<\?xml[^>]{0,99}encoding|<meta[^>]{0,199}charset|text/plain; *charset)"""
    rb"""\s*=\s*["']?([\w-]+)""",
    re.IGNORECASE,
)
_PIECE = regex.compile(r"(?s).{1,1000}[\p{M}\u1160-\u11ff]{0,30}")
_TOO_LONG = f"a record may have {limits.RECORD_CHARACTERS:,} characters; split this one"


@dataclass(frozen=True)
class InputFile:
    """A file that may be compressed, or `-` for standard input.

    `encoding` and `separator` are the user's word on it. `languages` help to guess the first."""

    path: Path
    encoding: str | None = None
    separator: str | None = None
    languages: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        try:
            "a".encode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise ConfigError(
                f"unknown encoding {self.encoding!r}; try utf-8, gbk, big5, shift_jis or cp1252"
            ) from None

    @property
    def name(self) -> str:
        """The file's name without a compression suffix."""
        is_compressed = self.path.suffix.lower() in _COMPRESSED_SUFFIXES
        return self.path.stem if is_compressed else self.path.name

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    def error(self, cause: str, line: int | None = None) -> InputError:
        name = "standard input" if self.path == STANDARD_INPUT else self.path
        return InputError(f"{name}{f', line {line}' if line else ''}: {cause}")

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The decompressed bytes."""
        try:
            with rereadable(self.path).open("rb") as raw:
                yield decompressed(raw)
        except (EOFError, lzma.LZMAError, zlib.error, BadGzipFile) as error:
            raise self.error(f"the compressed data is damaged or cut short ({error})") from error
        except OSError as error:
            raise self.error(error.strerror or str(error)) from error

    def data(self) -> bytes:
        with self.open() as stream:
            return stream.read()

    def head(self) -> str:
        """The first few thousand characters, roughly decoded, to recognise a format by."""
        with self.open() as stream:
            start = stream.read(_HEAD_BYTES)
        text = start.decode(marked(start) or self.encoding or "utf-8", "replace")
        return re.sub("\r\n?", "\n", text).lstrip("\ufeff")

    def lines(
        self, usual_encoding: str | None = None, *, lenient: bool = False
    ) -> Iterator[tuple[int, str]]:
        """Numbered lines without their ends. `usual_encoding` holds if they are not UTF-8.

        If `lenient`, a byte that cannot be read becomes U+FFFD, for the caller to judge."""
        number, rest = 0, ""
        for text in self.blocks(usual_encoding, lenient=lenient):
            *whole, rest = (rest + text).split("\n")
            if max(len(rest), len(whole[0]) if whole else 0) > limits.RECORD_CHARACTERS:
                raise self.error(_TOO_LONG, number + 1)
            yield from enumerate(whole, number + 1)
            number += len(whole)
        if rest:
            yield number + 1, rest

    def text(self) -> str:
        """The whole file as one record."""
        blocks, size = [], 0
        for block in self.blocks():
            blocks.append(block)
            if (size := size + len(block)) > limits.RECORD_CHARACTERS:
                raise self.error(_TOO_LONG)
        return "".join(blocks).removesuffix("\n")

    def blocks(self, usual_encoding: str | None = None, *, lenient: bool = False) -> Iterator[str]:
        """The text piece by piece, in composed form (NFC) and with plain line ends."""
        held = ""
        for text in self._decoded(usual_encoding, "replace" if lenient else "strict"):
            text = held + text
            # What follows may be an accent for the last letter, or the rest of a line end.
            cut = text.rfind("\n") + 1 or max(len(text.rstrip("\r")) - 8, 0)
            while 0 < cut < len(text) - 1 and (
                text[cut - 1] == "\r" or unicodedata.combining(text[cut])
            ):
                cut += 1
            held = text[cut:]
            yield _clean(text[:cut])
        yield _clean(held).rstrip("\x1a")

    def _decoded(self, usual: str | None, errors: str) -> Iterator[str]:
        """Bytes are ASCII until one is not, so the encoding is judged where it matters."""
        with self.open() as stream:
            block, line, decoder = stream.read(_BLOCK), 1, None
            declared = [found.decode() for found in _DECLARATION.findall(block[:MARK_BYTES])]
            name = marked(block[:4]) if self.encoding else marked(block[:MARK_BYTES])
            name = name or self.encoding
            while block:
                if name is None and not block.isascii():
                    block += stream.read(_BLOCK)
                    name = self._recognised(block, [*declared, usual or ""], line)
                if name and decoder is None:
                    decoder = codecs.getincrementaldecoder(name)(errors)
                following = stream.read(_BLOCK)
                try:
                    text = decoder.decode(block, not following) if decoder else block.decode()
                except UnicodeError as error:
                    before = getattr(error, "object", b"")[: getattr(error, "start", 0)]
                    cause = f"this is not {name} text; pass --encoding, or save it all as UTF-8"
                    raise self.error(cause, line + before.count(b"\n")) from None
                if "\0" in text:
                    cause = "this is not text (it has a NUL); for UTF-16, pass --encoding"
                    raise self.error(cause, line + text.count("\n", 0, text.index("\0")))
                yield text
                block, line = following, line + text.count("\n")

    def _recognised(self, block: bytes, declared: list[str], line: int) -> str:
        try:
            return recognised(block, declared, self.languages)
        except UnclearEncoding as unclear:
            plain = re.match(rb"[\x00-\x7f]*", block)
            cause = f"it is not UTF-8 and may be {unclear.args[0]}; pass --encoding"
            raise self.error(cause, line + (plain[0].count(b"\n") if plain else 0)) from None


def composed(text: str) -> str:
    """The text in composed form (NFC), as every document's is."""
    # In pieces, since sorting an endless run of accents would take the square of its length.
    if unicodedata.is_normalized("NFC", text):
        return text
    return "".join(unicodedata.normalize("NFC", piece) for piece in _PIECE.findall(text))


def _clean(text: str) -> str:
    """A byte-order mark stands inside a file too, where files were joined."""
    return composed(re.sub("\r\r?\n|\r", "\n", text).replace("\ufeff", ""))
