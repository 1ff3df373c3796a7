"""Translated text from files."""

from collections.abc import Iterator, Mapping, Sequence

from clirsearch.errors import InputError
from clirsearch.files.documents import Paths
from clirsearch.files.text import InputFile
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.reading.documents import read_documents
from clirsearch.reading.folders import input_files
from clirsearch.reading.formats import Formats


def read_parallel(
    source: Paths,
    target: Paths,
    *,
    aligned: bool = False,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    plugins: Plugins = (),
) -> Iterator[tuple[str, str]]:
    """Read translated text as the pairs that `learn_parallel` takes.

    Files are paired in order, and so are their records, unless both sides have the same ids.

    Args:
        source: Files or folders in one language.
        target: Their translations.
        aligned: Pair line with line, and not document with document.
        columns: As for `read_documents`, as are `encoding`, `separator` and `plugins`.

    Raises:
        InputError: The sides' files, records or lines do not pair up.

    Example:
        >>> len(list(read_parallel("examples/help.nl.txt", "examples/help.en.txt", aligned=True)))
        40
    """
    plugins = Registry.of(plugins) if plugins else ()
    formats = Formats(plugins)

    def pieces(file: InputFile) -> dict[object, str]:
        if aligned and formats.of(file).name != "json" and not columns:
            return dict(file.lines())
        if not separator and formats.of(file).name == "text":
            return {0: file.text()}  # here a line break may end a sentence, so it stays
        read = read_documents(
            file.path, columns=columns, encoding=encoding, separator=separator, plugins=plugins
        )
        documents = list(read)
        by_id: dict[object, str] = {each.id: each.full_text for each in documents}
        return (
            by_id
            if len(by_id) == len(documents)
            else dict(enumerate(d.full_text for d in documents))
        )

    sides = (list(input_files(side, formats, encoding)) for side in (source, target))
    for near, far in _paired(*sides):
        left, right = pieces(near), pieces(far)
        if len(left) != len(right):
            what = (
                "lines; without --aligned, sentences are aligned for you" if aligned else "records"
            )
            raise InputError(
                f"{near.path} has {len(left):,} and {far.path} has {len(right):,} {what}"
            )
        order = left if left.keys() == right.keys() else right
        yield from zip(left.values(), map(right.__getitem__, order), strict=True)


def _paired(these: list[InputFile], those: list[InputFile]) -> list[tuple[InputFile, InputFile]]:
    if len(these) != len(those):
        raise InputError(f"{len(these)} source files and {len(those)} target files do not pair up")
    pairs, names = list(zip(these, those, strict=True)), {file.name for file in those}
    for near, far in pairs:
        if near.name != far.name and near.name in names:
            raise InputError(f"{near.path} would pair with {far.path}; name the files in order")
    return pairs
