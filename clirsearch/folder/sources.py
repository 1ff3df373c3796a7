"""Remembers the id of each file that is one document, whatever folder it is indexed from."""

import json
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from clirsearch.errors import StorageError
from clirsearch.files.output import write_text
from clirsearch.values import Document


class FileIds:
    def __init__(self, data: Path) -> None:
        self._path = data / "files.json"
        self._has_changed = False

    @cached_property
    def _ids(self) -> dict[str, str]:
        """Read on need, because it grows with the index."""
        try:
            return json.loads(self._path.read_bytes()) if self._path.exists() else {}
        except ValueError as error:
            raise StorageError("files.json is damaged; run: clirsearch check --repair") from error

    @cached_property
    def _paths(self) -> dict[str, str]:
        return {id: path for path, id in self._ids.items()}

    def named(self, document: Document) -> Document:
        """With the id that its file had before, or its whole path if another file has that id."""
        if not document.path or document.line:
            return document
        if document.path not in self._ids:
            other = self._paths.get(document.id)
            id = document.path if other and Path(other).exists() else document.id
            self.forget(id)
            self._ids[document.path], self._paths[id], self._has_changed = id, document.path, True
        id, name = self._ids[document.path], Path(document.path).name
        if name not in (Path(id).name, Path(document.id).name):
            return document  # a stored row of a file has no line, but an id of its own
        return document if id == document.id else replace(document, id=id)

    def forget(self, id: str) -> None:
        if id in self._paths:
            del self._ids[self._paths.pop(id)]
            self._has_changed = True

    def save(self) -> None:
        if self._has_changed:
            write_text(self._path, json.dumps(self._ids))
