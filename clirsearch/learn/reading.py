"""Translated text from files."""

from collections.abc import Iterator

from clirsearch.errors import InputError
from clirsearch.files.documents import Paths, input_files, read_documents
from clirsearch.files.text import InputFile


def read_parallel(
    source: Paths, target: Paths, *, aligned: bool = False, encoding: str | None = None
) -> Iterator[tuple[str, str]]:
    """Pairs of documents or, if `aligned`, of lines. The files are paired in order."""
    these, those = list(input_files(source, encoding)), list(input_files(target, encoding))
    if len(these) != len(those):
        raise InputError(
            f"there are {len(these)} source files and {len(those)} target files; they must pair up"
        )
    for near, far in zip(these, those, strict=True):
        left, right = (_pieces(file, aligned) for file in (near, far))
        if len(left) != len(right):
            what = (
                "lines; without --aligned the sentences are aligned for you"
                if aligned
                else "records"
            )
            raise InputError(
                f"{near.path} has {len(left):,} and {far.path} has {len(right):,} {what}"
            )
        yield from zip(left, right, strict=True)


def _pieces(file: InputFile, by_line: bool) -> list[str]:
    if not by_line:
        return [each.full_text for each in read_documents(file.path, encoding=file.encoding)]
    return [line for _, line in file.lines()]
