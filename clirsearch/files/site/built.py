"""The pages in a built site's folder."""

import logging
import os
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path
from urllib.parse import quote, urlsplit

from clirsearch.errors import ConfigError, InputError
from clirsearch.files.documents import file_id, files_under, located
from clirsearch.files.site.pages import SourcePage
from clirsearch.files.text import InputFile

log = logging.getLogger("clirsearch")
_HTML = (".html", ".htm", ".xhtml")
_MARKDOWN = (".md", ".markdown")
_SAFE = "/!$&'()*+,;=:@"


def checked_base(base_url: str) -> str:
    """Percent-encoded, with a slash at its end."""
    try:
        parts = urlsplit(base_url)
        is_web = parts.scheme in ("http", "https") and bool(parts.netloc)
        is_fit = (is_web or base_url.startswith(("/", "./", "../"))) and not {*"?#"} & {*base_url}
    except ValueError:
        is_fit = False
    if not is_fit:
        raise ConfigError(
            f"{base_url!r} is not a base address; give one like https://docs.example/ or /docs/"
        )
    return parts._replace(path=quote(parts.path.rstrip("/"), _SAFE + "%") + "/").geturl()


def folder_pages(
    folder: Path,
    base_url: str,
    id_prefix: str | None,
    encoding: str | None,
    left_out: Counter[str],
    only: Collection[Path] | None = None,
) -> Iterator[SourcePage]:
    """With an `id_prefix`, ids are paths from the folder. An unreadable page is counted."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder; name the folder of the built site")
    paths = [path for path in files_under(folder) if path.suffix.lower() in (*_HTML, *_MARKDOWN)]
    if only is not None:
        wanted = {path.resolve() for path in only}
        paths = [path for path in paths if path.resolve() in wanted]
    built = {path.with_suffix("") for path in paths if path.suffix.lower() in _HTML}
    for path in paths:
        is_html, stem = path.suffix.lower() in _HTML, path.with_suffix("")
        if not is_html and built & {stem, stem / "index", stem.with_suffix("")}:
            continue  # the source of a built page
        file, relative = InputFile(path, encoding), path.relative_to(folder).as_posix()
        try:
            text = file.text()
        except InputError as error:
            log.warning("skipped %s", error)
            left_out["unreadable"] += 1
            continue
        is_index = path.name in ("index.html", "index.htm")
        address = relative.removesuffix(path.name) if is_index else relative
        yield SourcePage(
            file_id(file, text) if id_prefix is None else id_prefix + relative,
            base_url + quote(os.fsencode(address), _SAFE),
            text,
            "html" if is_html else "markdown",
            str(located(path)),
        )
