"""The public `Dictionaries`, which also installs the terms that must first be aligned."""

import logging
import tempfile
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from clirsearch.errors import ConfigError, MissingError
from clirsearch.kinds.dictionary import PublishedDictionary
from clirsearch.kinds.language import language_code
from clirsearch.lexicon import library
from clirsearch.lexicon.compiled import PIVOT
from clirsearch.lexicon.download import download
from clirsearch.lexicon.store import DictionaryInfo
from clirsearch.lexicon.table import SHOP_TERMS, SUFFIX, FileTable, table_folders
from clirsearch.progress import track

log = logging.getLogger("clirsearch")
_SHOP = PublishedDictionary(
    *("shop", "", PIVOT, ""),
    licence="MIT, Shopify",
    url="https://github.com/Shopify/product-taxonomy/archive/refs/heads/main.tar.gz",
)


class Dictionaries(library.Dictionaries):
    __doc__ = library.Dictionaries.__doc__

    def install(self, pair: str, files: Sequence[str | PathLike[str]] = ()) -> list[DictionaryInfo]:
        """Compile the published dictionaries for a pair such as `de-en`, or the terms of `shop`.

        Each comes from `files`, else from the system's copy, else from its publisher. Shop terms
        are installed for all of the taxonomy's languages, or for the index's `languages` and
        `readers` if it names its readers.

        Raises:
            ConfigError: No dictionary is published for the pair.
            InputError: A file cannot be read.
            MissingError: The download failed.
        """
        if pair != _SHOP.name:
            return super().install(pair, files)
        if len(files) > 1:
            raise ConfigError("the shop terms are one archive or folder; pass one --file")
        with tempfile.TemporaryDirectory() as scratch:
            return self._install_shop(Path(files[0]) if files else download(_SHOP, Path(scratch)))

    def remove(self, name: str) -> None:
        """Delete a glossary, a dictionary or the shop terms: the index's own, if there is an index.

        Raises:
            ConfigError: None has that name.
        """
        is_glossary = any(info.name == name for info in super().installed())
        if name != _SHOP.name or is_glossary or self._index or not (paths := _shop_tables("*")):
            super().remove(name)
            return
        for path in paths:
            path.unlink()

    def installed(self) -> list[DictionaryInfo]:
        """Every dictionary and glossary, the index's own first, and then any shop terms."""
        codes = (path.name.partition("-")[0] for path in _shop_tables(f"*-{PIVOT}"))
        tables = (t for code in codes for t in FileTable.find(table_folders(), code, PIVOT))
        shop = [
            _info(t.source, sum(1 for _ in t.starting(""))) for t in tables if t.kind == SHOP_TERMS
        ]
        return [*super().installed(), *shop]

    def _install_shop(self, path: Path) -> list[DictionaryInfo]:
        from clirsearch.learn.taxonomy import aligned_rows, taxonomy_names

        config, find = self._config, self._registry.language
        tags = self._all_codes if config.readers is None else [*config.languages, *config.readers]
        names, infos = taxonomy_names(path, set(map(language_code, tags))), []
        for code, pairs in track(names.items(), "Aligning shop terms", len(names)):
            try:
                forward, backward = aligned_rows(pairs, find(code), find(PIVOT))
            except MissingError as error:
                log.warning("no shop terms for %s: %s", code, error)
                continue
            FileTable.write(table_folders()[0], SHOP_TERMS, PIVOT, code, backward)
            FileTable.write(table_folders()[0], SHOP_TERMS, code, PIVOT, forward)
            infos.append(_info(code, len(forward)))
        return infos


def _info(code: str, pairs: int) -> DictionaryInfo:
    return DictionaryInfo(_SHOP.name, code, PIVOT, pairs, False, _SHOP.licence)


def _shop_tables(pair: str) -> list[Path]:
    return sorted(table_folders()[0].glob(f"{pair}.{SHOP_TERMS}{SUFFIX}"))
