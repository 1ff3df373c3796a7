"""Downloads packages with their registries' own clients, and reads them without running them."""

import json
import re
import subprocess
import sys
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal, NamedTuple

from clirsearch.errors import MissingError
from clirsearch.plugin import replacing

Files = dict[str, bytes]
_PIP = [sys.executable, "-m", "pip", "download", "--no-deps", "--ignore-requires-python"]
_DOWNLOAD = {
    "debian": ["apt-get", "download"],
    "pypi": [*_PIP, "--only-binary", ":all:"],  # pip would run a source archive's setup.py
    "npm": ["npm", "pack", "--ignore-scripts"],
}


class Package(NamedTuple):
    registry: Literal["debian", "pypi", "npm"]
    name: str

    def files(self, pattern: str, work: Path) -> Files:
        """The files whose paths match `pattern`, in the order of their paths."""
        archive, wanted = self._archive(work), re.compile(pattern)
        if self.registry == "pypi":
            with zipfile.ZipFile(archive) as wheel:
                return {n: wheel.read(n) for n in sorted(filter(wanted.search, wheel.namelist()))}
        if self.registry == "debian":
            archive = _unpacked(archive)
        with tarfile.open(archive) as tar:
            return dict(sorted(_members(tar, wanted)))

    def _archive(self, work: Path) -> Path:
        folder = work / self.registry / self.name.removeprefix("@").replace("/", "-").lower()
        if not folder.exists():
            folder.parent.mkdir(parents=True, exist_ok=True)
            with TemporaryDirectory(dir=folder.parent) as scratch:
                draft = Path(scratch, "download")
                draft.mkdir()
                _run([*_DOWNLOAD[self.registry], self.name], draft)
                draft.rename(folder)
        return next(path for path in folder.iterdir() if path.suffix in (".deb", ".whl", ".tgz"))


def conda_package(name: str, work: Path) -> Path:
    """The folder in which a package of conda-forge's is unpacked."""
    folder = work / "conda" / name
    if not (folder / "conda-meta").exists():
        create = ["micromamba", "create", "--yes", "--no-deps", "--channel", "conda-forge"]
        _run([*create, "--prefix", str(folder), name])
    return folder


def released_file(commit: str, path: str) -> bytes:
    """A file of this repository as an earlier commit has it."""
    return _run(["git", "show", f"{commit}:{path}"], Path(__file__).parent)


def kept(path: Path, compute: Callable[[], Any]) -> Any:
    """What `compute` gives, as JSON reads it back. It is computed only if `path` is missing."""
    if not path.exists():
        text = json.dumps(compute(), ensure_ascii=False)
        with replacing(path) as draft:
            draft.write_text(text, "utf-8", errors="ignore")
    return json.loads(path.read_bytes())


def debian_names(prefix: str) -> list[str]:
    """The packages in apt's local lists whose names start with `prefix`."""
    return _run(["apt-cache", "pkgnames", prefix]).decode().split()


def _unpacked(deb: Path) -> Path:
    """Kept, since every language reads the same packages and xz is slow."""
    path = deb.with_suffix(".tar")
    if not path.exists():
        draft = deb.with_suffix(".draft")
        draft.write_bytes(_run(["dpkg-deb", "--fsys-tarfile", str(deb)]))
        draft.rename(path)
    return path


def _members(tar: tarfile.TarFile, wanted: re.Pattern[str]) -> Iterator[tuple[str, bytes]]:
    for member in tar:
        if member.isfile() and wanted.search(member.name) and (file := tar.extractfile(member)):
            yield member.name, file.read()


def _run(command: list[str], folder: Path | None = None) -> bytes:
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    except FileNotFoundError as error:
        raise MissingError(f"{command[0]} is not installed") from error
    if done.returncode:
        raise MissingError(f"`{' '.join(command)}` failed: {done.stderr.decode().strip()}")
    return done.stdout
