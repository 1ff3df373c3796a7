"""The addresses in a sitemap (sitemaps.org): XML, an index of others or plain lines, or gzipped."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from clirsearch import limits
from clirsearch.errors import InputError
from clirsearch.files.text import InputFile
from clirsearch.files.xml import root_name, text_of, xml_records

TOO_LARGE = f"a sitemap may have {limits.EXPANDED_BYTES:,} bytes"


class Entry(NamedTuple):
    address: str
    is_sitemap: bool = False


def sitemap_entries(data: bytes) -> Iterator[Entry]:
    """Nothing if it is no sitemap, since many servers answer any address with a page.

    Raises:
        InputError: It is broken or too large. The entries before the fault come first.
    """
    with tempfile.TemporaryDirectory() as folder:
        file = InputFile(Path(folder, "sitemap"))
        file.path.write_bytes(data)
        try:
            yield from _entries(file)
        except InputError as error:
            raise InputError(str(error).removeprefix(str(file.path)).lstrip(":, ")) from None


def _entries(file: InputFile) -> Iterator[Entry]:
    with file.open() as stream:
        if len(stream.read(limits.EXPANDED_BYTES + 1)) > limits.EXPANDED_BYTES:
            raise file.error(TOO_LARGE)
    if not file.head().strip():
        raise file.error("it is empty")
    if root_name(file) in ("urlset", "sitemapindex"):
        for element, _ in xml_records(file, ("url", "sitemap")):
            translations = (each.get("href", "") for each in element.findall("link[@hreflang]"))
            for address in filter(None, (text_of(element.find("loc")), *translations)):
                yield Entry(address, element.tag == "sitemap")
    elif file.head().lstrip().lower().startswith(("http://", "https://")):
        yield from (Entry(line.strip()) for _, line in file.lines() if line.strip())
