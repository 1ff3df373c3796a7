"""What document formats must do."""

import gzip
import json
import tempfile
from contextlib import suppress
from pathlib import Path

from clirsearch.document import Document, storable
from clirsearch.errors import ClirsearchError
from clirsearch.files.text import InputFile
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.dictionary import Skipped
from clirsearch.kinds.documents import DocumentFormat
from clirsearch.reading.formats import Formats
from clirsearch.testing.expect import expect, require


def check_document_format(name: str, sample: Path, *, plugins: Plugins = ()) -> None:
    """Check that a format recognises and reads a file, compressed too, and refuses a damaged one.

    `sample` is a small file in the format `name`, not compressed.

    Example:
        >>> check_document_format("text", Path("examples/help.en.txt"))
    """
    registry = Registry.of(plugins)
    format = registry.create(DocumentFormat, name)
    for suffix in (*format.suffixes, *format.shared_suffixes):
        is_plain = suffix == Path(f"a{suffix}").suffix.lower()
        require(is_plain, "a suffix is a dot and a word in lower case", suffix)
    expect(Formats(registry).of(InputFile(sample)).name, name, "it is recognised")

    def read(path: Path) -> list[Document]:
        found = list(format.read(InputFile(path)))
        require(all(isinstance(e, Document | Skipped) for e in found), "it gives documents", found)
        return [each for each in found if isinstance(each, Document)]

    documents = read(sample)
    for each in documents:
        texts = (each.id, each.title, each.text, each.url, each.date or "", each.language or "")
        require(all(isinstance(text, str) for text in texts), "all but fields is text", each)
        require(_is_json(dict(each.fields)), "fields are JSON values", each.fields)
    require(any(each.full_text.strip() for each in documents), "the sample gives text", documents)
    ids = [each.id for each in documents]
    require(len(set(ids)) == len(ids), "each document has its own id", ids)
    expect(read(sample), documents, "a second reading gives the same")
    with tempfile.TemporaryDirectory() as scratch:
        copy, data = Path(scratch) / sample.name, sample.read_bytes()
        for damaged in (b"", data[: len(data) // 2], b"\xff\x00" + data):
            copy.write_bytes(damaged)
            try:
                with suppress(ClirsearchError):
                    format.recognises(InputFile(copy))
                    read(copy)
            except Exception as error:
                raise AssertionError(f"a damaged file raises file.error, not {error!r}") from error
        packed = copy.with_name(f"{copy.name}.gz")
        packed.write_bytes(gzip.compress(data))
        rule = "it reads through InputFile, so that a compressed file gives the same"
        try:
            expect([d.text for d in read(packed)], [d.text for d in documents], rule)
        except (ValueError, ClirsearchError) as error:
            raise AssertionError(f"{rule}, but got {error!r}") from error


def _is_json(value: object) -> bool:
    try:
        return bool(json.dumps(value, default=storable, allow_nan=False))
    except (TypeError, ValueError):
        return False
