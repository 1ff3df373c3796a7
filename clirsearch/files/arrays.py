"""Named arrays in one file, which is memory-mapped and so opens at once."""

import json
import mmap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from clirsearch.errors import check_format

Arrays = Mapping[str, NDArray[Any]]
_FORMAT = 1
_ALIGNMENT = 8


def save_arrays(path: Path, arrays: Arrays) -> None:
    """A line of JSON says where each array is, counted from that line's end."""
    places, offset = {}, 0
    for name, array in arrays.items():
        places[name] = array.dtype.str, len(array), offset
        offset += array.nbytes + -array.nbytes % _ALIGNMENT
    header = json.dumps({"format": _FORMAT, "arrays": places}).encode()
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(header + b" " * (-(len(header) + 1) % _ALIGNMENT) + b"\n")
        for array in arrays.values():
            file.write(np.ascontiguousarray(array).data)
            file.write(bytes(-array.nbytes % _ALIGNMENT))


def load_arrays(path: Path) -> dict[str, NDArray[Any]]:
    with path.open("rb") as file:
        header, start = json.loads(file.readline()), file.tell()
        check_format(header["format"], _FORMAT, path)
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return {
        name: np.frombuffer(mapped, kind, length, start + offset)
        for name, (kind, length, offset) in header["arrays"].items()
    }


class Texts(Sequence[str]):
    """Strings in two arrays. Only those that are asked for are decoded."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        self._bytes, self._ends = arrays[f"{name}_bytes"].data, arrays[f"{name}_ends"].data

    @staticmethod
    def packed(name: str, texts: Iterable[str]) -> dict[str, NDArray[Any]]:
        encoded = [text.encode(errors="surrogatepass") for text in texts]
        return {
            f"{name}_bytes": np.frombuffer(b"".join(encoded), np.uint8),
            f"{name}_ends": np.cumsum([0, *map(len, encoded)], dtype=np.int64),
        }

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __iter__(self) -> Iterator[str]:
        return map(self._text, range(len(self)))

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        rows = range(len(self))[index]
        return self._text(rows) if isinstance(rows, int) else list(map(self._text, rows))

    def _text(self, row: int) -> str:
        return str(self._bytes[self._ends[row] : self._ends[row + 1]], "utf-8", "surrogatepass")
