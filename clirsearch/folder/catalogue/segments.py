"""The catalogue's files. A write adds one, and merges it with the last ones of its size."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from clirsearch.document import Document
from clirsearch.files.arrays import Arrays, Texts, load_arrays, save_arrays
from clirsearch.folder.catalogue.columns import Values, packed_values, unpacked_values
from clirsearch.folder.records import Part
from clirsearch.kinds.backend import id_key
from clirsearch.kinds.selection import field_values

CATALOGUE = "catalogue"
_GROWTH = 4  # a segment is left alone while it is this many times as large as the next


class Row(NamedTuple):
    key: int
    document: int
    """The key of the document's id."""
    number: int
    """Of the section, or -1 if the document has none."""
    anchor: int
    """Its key, or 0."""
    depth: int
    id: str
    url: str
    values: Values

    @classmethod
    def of(cls, record: Document) -> "Row":
        part = Part.of(record)
        return cls(
            id_key(record.id),
            id_key(part.id),
            part.number if part.sections else -1,
            id_key(part.anchor) if part.anchor else 0,
            len(part.headings),
            record.id,
            part.address(record),
            list(field_values(record)),
        )


KINDS = {
    "key": np.uint64,
    "document": np.uint64,
    "number": np.int32,
    "anchor": np.uint64,
    "depth": np.int16,
}


class Segment:
    """Rows in the order of their keys, and the keys that it deletes from earlier segments."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, self.keys, self.deleted = arrays, arrays["key"], arrays["deleted"]
        self.ids, self.urls = Texts(arrays, "id"), Texts(arrays, "url")

    @classmethod
    def of(cls, rows: Iterable[Row], deleted: Collection[int] = ()) -> "Segment":
        ordered = sorted(rows, key=lambda row: row.key)
        arrays = {n: np.array([getattr(r, n) for r in ordered], k) for n, k in KINDS.items()}
        return cls(
            {
                **arrays,
                **Texts.packed("id", (row.id for row in ordered)),
                **Texts.packed("url", (row.url for row in ordered)),
                **packed_values([row.values for row in ordered]),
                "deleted": np.array(sorted(deleted), np.uint64),
            }
        )

    @classmethod
    def load_all(cls, folder: Path) -> list["Segment"]:
        return [cls(load_arrays(path)) for path in sorted(folder.glob("*"))]

    def rows(self) -> Iterator[Row]:
        numbers = (self.arrays[name].tolist() for name in KINDS)
        values = unpacked_values(self.arrays, len(self.keys))
        return map(Row, *numbers, self.ids, self.urls, values)


class CatalogueWriter:
    """Changes one language's catalogue, in the folder of its statistics."""

    def __init__(self, collection: Path) -> None:
        self._folder = collection / CATALOGUE
        self._rows, self._deleted = dict[int, Row](), set[int]()

    def add(self, record: Document) -> None:
        row = Row.of(record)
        self._rows[row.key] = row

    def delete(self, record: Document) -> None:
        self._rows.pop(key := id_key(record.id), None)
        self._deleted.add(key)

    def save(self) -> None:
        rows, deleted = self._rows, self._deleted
        if not (rows or deleted):
            return
        paths = sorted(self._folder.glob("*"))
        while paths:
            last = Segment(load_arrays(paths[-1]))
            if len(last.keys) + len(last.deleted) > _GROWTH * (len(rows) + len(deleted)):
                break
            rows |= {row.key: row for row in last.rows() if row.key not in deleted}
            deleted.update(last.deleted.tolist())
            del last  # Windows keeps a file that is mapped
            paths.pop().unlink()
        segment = Segment.of(rows.values(), deleted if paths else ())
        save_arrays(self._folder / f"{len(paths):06}", segment.arrays)
        self._rows, self._deleted = {}, set()
