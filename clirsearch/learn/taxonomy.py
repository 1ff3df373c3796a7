"""Learns shop terms from Shopify's product taxonomy, whose names exist in some thirty locales."""

import logging
import re
import tarfile
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path

from clirsearch.errors import InputError
from clirsearch.kinds.language import Language, language_code
from clirsearch.learn.parallel.counting import votes
from clirsearch.lexicon.compiled import PIVOT
from clirsearch.lexicon.table import Row

log = logging.getLogger("clirsearch")
_FILE = re.compile(r"(?:^|/)(attributes|categories|values)/([\w-]+)\.yml$")
_LARGEST_FILE = 50_000_000  # bytes; the publisher's have about two million
_LONGEST_NAME = 120  # characters

Pairs = list[tuple[str, str]]
"""Names with their English."""


def taxonomy_names(path: Path, codes: Collection[str]) -> dict[str, Pairs]:
    """The distinct names of each of these languages that the taxonomy has.

    Args:
        path: An archive or a clone of the publisher's repository, or its `data/localizations`.
        codes: The languages wanted.

    Raises:
        InputError: It cannot be read, or holds no taxonomy.
    """
    names: dict[str, dict[tuple[str, str], str]] = defaultdict(dict)
    for part, locale, data in _files(path, {*codes, PIVOT}):
        names[locale].update(
            ((part, key), name) for key, name in _names(data, f"{part}/{locale}.yml")
        )
    if not (english := names.pop(PIVOT, None)):
        raise InputError(f"{path} has no categories/en.yml; give Shopify's product-taxonomy")
    pairs: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for locale, own in names.items():
        pairs[language_code(locale)] |= {(own[key], english[key]) for key in own.keys() & english}
    return {code: sorted(own) for code, own in sorted(pairs.items()) if own}


def aligned_rows(pairs: Pairs, near: Language, english: Language) -> tuple[list[Row], list[Row]]:
    """How often each word and phrase stands for each other, into English and out of it."""
    counts: tuple[Counter[Row], Counter[Row]] = Counter(), Counter()
    for _, is_forward, row in votes(pairs, near, english):
        # Names of kinds are plural, where a dictionary's translations are not.
        text = _singular(row.text, english) if is_forward else row.text
        counts[not is_forward][row._replace(text=text)] += 1
    forward, backward = ([row._replace(count=n) for row, n in own.items()] for own in counts)
    return forward, backward


def _singular(text: str, english: Language) -> str:
    first, _, last = text.rpartition(" ")
    lemmas = english.lemmas(last) if last.endswith("s") and last.islower() else ()
    return f"{first} {lemmas[0]}".lstrip() if lemmas else text


def _files(path: Path, codes: Collection[str]) -> Iterator[tuple[str, str, bytes]]:
    """Each wanted file's part of the taxonomy, its locale and its bytes."""

    def wanted(name: str, size: int) -> re.Match[str] | None:
        found = _FILE.search(name)
        return (
            found if found and language_code(found[2]) in codes and size <= _LARGEST_FILE else None
        )

    try:
        if path.is_dir():
            for each in sorted(path.rglob("*.yml")):
                if found := wanted(each.as_posix(), each.stat().st_size):
                    yield found[1], found[2], each.read_bytes()
            return
        with tarfile.open(path) as archive:
            for member in archive:
                if (found := wanted(member.name, member.size)) and (
                    file := archive.extractfile(member)
                ):
                    yield found[1], found[2], file.read()
    except (tarfile.TarError, EOFError) as error:
        raise InputError(f"{path} is not a whole tar archive, nor a folder") from error
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error


def _names(data: bytes, where: str) -> Iterator[tuple[str, str]]:
    """A file is `locale: part: id: name: text`. Every value is read as text, as "No" is."""
    import yaml

    try:
        ((_, parts),) = yaml.load(data, getattr(yaml, "CBaseLoader", yaml.BaseLoader)).items()
        for entries in parts.values():
            for key, entry in entries.items():
                if isinstance(name := entry.get("name"), str) and 0 < len(name) <= _LONGEST_NAME:
                    yield key, name
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise InputError(f"{where}{f', line {mark.line + 1}' if mark else ''}: not YAML") from error
    except (AttributeError, ValueError) as error:
        raise InputError(f"{where} is not laid out as the taxonomy's files are") from error
