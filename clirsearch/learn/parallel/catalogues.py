"""Translated text from a program's catalogues and from translation memories."""

import re
from collections.abc import Iterator

from clirsearch.files.documents import Paths, as_paths
from clirsearch.files.text import InputFile
from clirsearch.hooks.registry import Plugins
from clirsearch.lexicon.library import Dictionaries

_COMPILED = (".mo", ".gmo")
_PLACEHOLDER = re.compile(
    r"""
      %% | %[<>]                                            # a per cent sign, GCC's quotes
    | %(?:\d+\$|\(\w+\))?[-+#']*(?:\d+|\*)?(?:\.(?:\d+|\*))?  # printf, also with a name
      (?:hh|ll|[hlLzjtq])?[a-zA-Z](?![A-Z]{2})
    | %[A-Z_]+%? | %\d+                                     # %PRODUCTNAME, Qt
    | [%$]?\{\{?[\w.:!]*\}\}? | \$\(\w+\) | \$[A-Za-z_\d]+  # str.format, templates, shells
    | </?(?:a|b|i|u|p|br|em|tt|big|small|span|strong|code)\b[^<>]*> | &\#?\w+;
    """,
    re.VERBOSE | re.ASCII,
)


def read_catalogues(
    paths: Paths, source: str, target: str, *, encoding: str | None = None, plugins: Plugins = ()
) -> Iterator[tuple[str, str]]:
    """Read files that hold both languages as the pairs that `learn_parallel` takes.

    Args:
        paths: TMX, XLIFF, PO or MO files, or folders of MO files. The messages of MO files lose
            their placeholders and markup.
        source: The language of each pair's first text.
        target: The language of its second.
        encoding: By default the one that each file declares.
        plugins: As for `Engine.open`.

    Raises:
        InputError: A file cannot be read, or a folder has no catalogue for these languages.
    """
    library = Dictionaries(plugins=plugins)
    for path in as_paths(paths):
        pairs = library.pairs(path, source, target, encoding=encoding)
        if path.is_dir() or InputFile(path).suffix in _COMPILED:
            pairs = ((_plain(left), _plain(right)) for left, right in pairs)
        yield from pairs


def _plain(message: str) -> str:
    return " ".join(_PLACEHOLDER.sub(" ", message).split())
