"""Which of a folder's files hold documents."""

import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from itertools import islice
from pathlib import Path

from clirsearch.errors import InputError
from clirsearch.files.documents import Paths, as_paths, files_under, record_documents
from clirsearch.files.records import Columns, json_records
from clirsearch.files.text import InputFile
from clirsearch.reading.formats import Formats

log = logging.getLogger("clirsearch")
_RECORDS_TRIED = 100
_NAMES_SHOWN = 5


def input_files(
    paths: Paths, formats: Formats, encoding: str | None = None, columns: Columns | None = None
) -> Iterator[InputFile]:
    """The named files, and those of a known type in the named folders.

    With `columns`, a folder's files that hold no documents are left out and counted too."""
    for path in as_paths(paths):
        if not path.is_dir():
            yield InputFile(path, encoding)
            continue
        known = _of_known_types(path, formats, encoding)
        sites = {file.path.parent for file in known if file.name == "index.html"}
        spare = {f.path for f in known if columns and _is_spare(f, sites, formats, columns)}
        if len(spare) == len(known):
            spare.clear()  # so that the error says what they lack
        if spare:
            names = ", ".join(str(each.relative_to(path)) for each in sorted(spare)[:_NAMES_SHOWN])
            count = "1 file that holds" if len(spare) == 1 else f"{len(spare)} files that hold"
            more = ", ..." * (len(spare) > _NAMES_SHOWN)
            log.warning("%s: left out %s no documents: %s%s", path, count, names, more)
        yield from (file for file in known if file.path not in spare)


def _of_known_types(folder: Path, formats: Formats, encoding: str | None) -> list[InputFile]:
    known, others = [], Counter[str]()
    for file in (InputFile(each, encoding) for each in files_under(folder)):
        with suppress(InputError):  # an .xml that cannot be opened is of no known type
            if formats.by_suffix(file):
                known.append(file)
                continue
        others[file.suffix or "no suffix"] += 1
    if not known:
        raise InputError(f"{folder} holds no file of a known type ({', '.join(formats.suffixes)})")
    if others:
        kinds = ", ".join(f"{count} {suffix}" for suffix, count in others.most_common())
        log.warning("%s: left out files of other types: %s", folder, kinds)
    return known


def _is_spare(file: InputFile, sites: set[Path], formats: Formats, columns: Columns) -> bool:
    """Settings, or a site's own data. A site's feed only repeats its pages."""
    is_in_site = not sites.isdisjoint(file.path.parents)
    format = formats.by_suffix(file)
    name = format.name if format else ""
    if (name, file.suffix) != ("json", ".json"):
        return is_in_site and (name == "feed" or file.name == "robots.txt")
    try:
        # Outside a site, an array or named columns mean an export, whose faults are errors.
        may_be_spare = is_in_site or (not columns.unmet and file.head().lstrip().startswith("{"))
        return may_be_spare and not _has_documents(file, columns)
    except InputError:
        return is_in_site


def _has_documents(file: InputFile, columns: Columns) -> bool:
    for record in islice(json_records(file), _RECORDS_TRIED):
        with suppress(InputError):
            if any(record_documents(file, [record], deepcopy(columns))):
                return True
    return False
