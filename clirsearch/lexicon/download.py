"""Fetches a dictionary from its publisher."""

import tarfile
from pathlib import Path

from clirsearch.errors import MissingError
from clirsearch.kinds.dictionary import PublishedDictionary
from clirsearch.progress import track


def download(dictionary: PublishedDictionary, folder: Path) -> Path:
    """The dictionary's file, saved in `folder`."""
    import requests

    path = folder / dictionary.url.rsplit("/", 1)[-1]
    try:
        with requests.get(dictionary.url, stream=True, timeout=30) as reply, path.open("wb") as out:
            reply.raise_for_status()
            out.writelines(track(reply.iter_content(1 << 20), f"Downloading {dictionary.name}, MB"))
    except requests.RequestException as error:
        package = dictionary.debian_package
        raise MissingError(
            f"cannot download {dictionary.url} ({type(error).__name__}); fetch it yourself and pass"
            f" --file{f', or run: apt install {package}' if package else ''}"
        ) from error
    return unpacked(path, folder)


def unpacked(path: Path, folder: Path) -> Path:
    """`path`, or the index in it if it is one of FreeDict's archives."""
    if ".tar" not in path.suffixes:
        return path
    with tarfile.open(path) as archive:
        for member in archive:
            wanted = member.name.endswith((".index", ".dict", ".dict.dz"))
            if wanted and (stream := archive.extractfile(member)):
                (folder / Path(member.name).name).write_bytes(stream.read())
    return next(folder.glob("*.index"), path)
