"""The dictionaries and glossaries that a user has."""

import logging
import re
import tempfile
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path

from clirsearch.errors import ConfigError, MissingError, StorageError, unknown
from clirsearch.files.home import data_home
from clirsearch.files.text import InputFile
from clirsearch.folder.config import Config
from clirsearch.forking import beside
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.dictionary import DictionaryFormat, Entry, PublishedDictionary
from clirsearch.kinds.language import Language, language_code
from clirsearch.lexicon.compile import compile_dictionary
from clirsearch.lexicon.compiled import compiled_languages
from clirsearch.lexicon.download import download, unpacked
from clirsearch.lexicon.formats import by_source, format_to_write, recognised_format
from clirsearch.lexicon.learned import NAME as LEARNED
from clirsearch.lexicon.learned import Learned
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.lexicon.mixing import PIVOT, MixedLexicon
from clirsearch.lexicon.store import SUFFIX, DictionaryInfo, Sense, Store, is_by_stem
from clirsearch.lexicon.synonyms import directed
from clirsearch.lexicon.table import KINDS, Table

log = logging.getLogger("clirsearch")


class Dictionaries:
    """Installs, lists and looks up dictionaries and glossaries.

    Args:
        index: An index folder. Its own glossaries are then included, and `add` and `remove` work
            on them. Without it they work on those that all indexes share.
        plugins: As for `Engine.open`.

    Example:
        >>> own = Dictionaries("indexes/default")
        >>> own.add("examples/glossary.csv", "zh", "en").name
        'glossary'
        >>> own.lookup("云盘")["zh", "en"][0].text
        'cloud drive'
        >>> own.remove("glossary")
    """

    def __init__(self, index: str | PathLike[str] | None = None, *, plugins: Plugins = ()) -> None:
        config = Config.read(Path(index)) if index else Config((), glossaries=())
        self._registry = Registry.of(plugins, config.plugins)
        self._config = config
        self._all_codes = self._registry.names(Language)
        self._home = data_home() / "dictionaries"
        self._folders = [*(Path(index or "") / folder for folder in config.glossaries), self._home]
        self._own = self._folders[0]
        self._index, self._uses_learned = Path(index) if index else None, config.learning.enabled

    def install(self, pair: str, files: Sequence[str | PathLike[str]] = ()) -> list[DictionaryInfo]:
        """Compile the published dictionaries for a pair such as `de-en`.

        Each comes from `files`, else from the system's copy, else from its publisher.

        Raises:
            ConfigError: No dictionary is published for the pair.
        """
        published = self._published(set(map(language_code, re.split(r"[-,]", pair))))
        if not published:
            pairs = {_pair_name(each) for each in self._registry.values(PublishedDictionary)}
            raise ConfigError(
                f"{unknown('pair', pair, {*pairs, 'shop'})}; for others use: clirsearch dict add"
            )
        if not files:
            first, *others = published
            with beside(
                lambda: [self._install(e, None) for e in others], when=bool(others)
            ) as rest:
                return [self._install(first, None), *rest()]
        paths = [Path(file) for file in files]
        return [self._install(_published_as(path, published), path) for path in paths]

    def add(
        self,
        file: str | PathLike[str],
        source: str,
        target: str,
        *,
        name: str | None = None,
        format: str | None = None,
        encoding: str | None = None,
        separator: str | None = None,
        one_way: bool = False,
    ) -> DictionaryInfo:
        """Compile a glossary or dictionary. One of that name for these languages is replaced.

        Args:
            file: The glossary or dictionary, or a folder of `.mo` catalogues.
            source: The language of its headwords.
            target: The language of their translations. The same as `source` makes them synonyms.
            name: By default the file's.
            format: Like `encoding` and `separator`, it is recognised unless given.
            one_way: In a table of synonyms, the first column finds the second, but not back.

        Raises:
            InputError: The file cannot be read.
            ConfigError: A language or the format is unknown, or another dictionary has the name.
        """
        codes = tuple(language.name for language in self._pair(source, target))
        is_synonyms = codes[0] == codes[1]
        if one_way and not is_synonyms:
            raise ConfigError("--one-way is for synonyms, where --from and --to are the same")
        given = InputFile(Path(file), encoding, separator, codes)
        reader = self._reader(given, format)
        name = re.sub(r"[^\w.-]+", "-", name or Path(given.name).stem).strip(".-") or "glossary"
        info = DictionaryInfo(name, codes[0], codes[1], 0, reader.is_glossary or is_synonyms)
        old = None
        with suppress(StorageError):  # a missing or damaged one is no loss
            old = Store(self._own / f"{name}{SUFFIX}").info
            if old.licence or {old.source, old.target} != set(codes):
                raise ConfigError(
                    f"{name} is another {old.source}-{old.target} dictionary; pass --name"
                )
        info = self._compile(self._own, info, reader, given, one_way)
        if old:
            log.warning(
                "%s replaces an earlier one of %d pairs; --name keeps both", name, old.pairs
            )
        return info

    def remove(self, name: str) -> None:
        """Delete a glossary or dictionary: the index's own, if there is an index.

        Raises:
            ConfigError: None has that name.
        """
        paths = {path.stem: path for path in self._own.glob(f"*{SUFFIX}")}
        if name not in paths:
            hint = "; for an index's own, pass --index" * (self._own == self._home)
            raise ConfigError(unknown("glossary", name, paths) + hint)
        paths[name].unlink()

    def export(
        self,
        name: str | None = None,
        *,
        source: str | None = None,
        target: str | None = None,
        format: str = "tsv",
    ) -> Iterable[str]:
        """The text of the named glossary or dictionary, or of all between two languages.

        `format` is a format's name, or a file's suffix such as `.csv`. The name `learned` gives
        what the index has learned, unless a glossary has that name.

        Raises:
            ConfigError: The name is unknown, or the format cannot be written.
            MissingError: Nothing translates from `source` to `target`.
        """
        writer, stores = format_to_write(format, self._registry), self._stores(self._all_codes)
        if name == LEARNED and self._index and all(s.info.name != name for s in stores):
            learned = self._learned()
            codes = learned.direction(*(tag and language_code(tag) for tag in (source, target)))
            return writer.write(by_source(learned.entries(*codes)), *codes)
        if name is not None:
            if not (named := [store for store in stores if store.info.name == name][:1]):
                raise ConfigError(unknown("dictionary", name, {s.info.name for s in stores}))
            stores, own = named, (named[0].info.source, named[0].info.target)
            is_turned = (
                language_code(source or "") == own[1] or language_code(target or "") == own[0]
            )
            source, target = source or own[is_turned], target or own[not is_turned]
        if not (source and target):
            raise ConfigError("name a dictionary, or pass --from and --to")
        near, far = self._pair(source, target)
        lexicon = Lexicon(stores, {near.name: near, far.name: far})
        if not lexicon.links(near.name, far.name):
            raise self._missing(near.name, far.name)
        return writer.write(by_source(lexicon.entries(near.name, far.name)), near.name, far.name)

    def pairs(
        self,
        file: str | PathLike[str],
        source: str,
        target: str,
        *,
        format: str | None = None,
        encoding: str | None = None,
    ) -> Iterator[tuple[str, str]]:
        """The pairs of a glossary or translation memory, read as by `add` but not added."""
        codes = language_code(source), language_code(target)
        given = InputFile(Path(file), encoding, languages=codes)
        for entry in self._reader(given, format).read(given, *codes):
            if isinstance(entry, Entry) and entry.rule != "block":
                yield entry.source, entry.target

    def installed(self) -> list[DictionaryInfo]:
        """Every dictionary and glossary, the index's own first."""
        return [store.info for store in self._stores(self._all_codes)]

    def learned(self) -> list[DictionaryInfo]:
        """What the index has learned, as one dictionary for each direction."""
        return self._learned().infos()

    def lookup(
        self, word: str, source: str | None = None, target: str | None = None
    ) -> dict[tuple[str, str], list[Sense]]:
        """The word's senses in each direction that has any, by (source, target).

        `source` is the word's language; by default, every language written in its script.
        `target` is the language wanted. By default an English word is put only into the languages
        of the index and of the installed dictionaries, and not into all twenty.
        """
        learned = self._learned() if self._uses_learned else Learned()
        find, codes = self._registry.language, self._all_codes
        stores = self._stores(codes)
        lexicon = MixedLexicon(stores, {}, learned.tables(codes), KINDS, find)
        pairs = [
            sorted((i.source, i.target)) for i in (*(s.info for s in stores), *learned.infos())
        ]
        wanted = [*self._config.languages, *(self._config.readers or ()), *filter(None, [target])]
        pairs += ([find(tag).name, PIVOT] for tag in wanted if find(tag).name != PIVOT)
        directions = [(a, b) for pair in pairs for a, b in (pair, pair[::-1])]
        directions += ((code, PIVOT) for code in compiled_languages() if code in codes)
        found = {}
        for near, far in dict.fromkeys(directions):
            language = find(near)
            if target and far != language_code(target):
                continue
            if near == language_code(source) if source else language.writes(word):
                # A language that was only guessed may lack its extra.
                with suppress(*() if source else (MissingError,)):
                    forms = (word, *language.lemmas(word))
                    senses = next(filter(None, (lexicon.lookup(f, near, far) for f in forms)), ())
                    if senses and (source or not is_by_stem(senses)):
                        found[near, far] = list(senses)
        return found

    def _pair(self, source: str, target: str) -> tuple[Language, Language]:
        return self._registry.language(source), self._registry.language(target)

    def _reader(self, file: InputFile, format: str | None) -> DictionaryFormat:
        """Only gettext's catalogues come as a folder."""
        usual = "mo" if file.path.is_dir() else None
        return recognised_format(file, format or usual, self._registry)

    def _learned(self) -> Learned:
        return Learned.open(self._index) if self._index else Learned()

    def _stores(self, codes: Collection[str]) -> list[Store]:
        for dictionary in self._published(set(codes), within=True):
            self._ensure(dictionary)
        stores = map(Store, self._paths())
        return [s for s in stores if s.info.source in codes and s.info.target in codes]

    def _paths(self) -> list[Path]:
        return [path for folder in self._folders for path in sorted(folder.glob(f"*{SUFFIX}"))]

    def _missing(self, source: str, target: str) -> MissingError:
        published = self._published({source, target})
        fix = f"add FILE --from {source} --to {target}"
        return MissingError(
            f"no {source}-{target} dictionary is installed; run: clirsearch dict"
            f" {f'install {_pair_name(published[0])}' if published else fix}"
        )

    def _published(self, codes: set[str], within: bool = False) -> list[PublishedDictionary]:
        return [
            each
            for each in self._registry.values(PublishedDictionary)
            if {each.source, each.target} <= codes and (within or len(codes) == 2)
        ]

    def _ensure(self, dictionary: PublishedDictionary) -> None:
        if dictionary.automatic and not (self._home / f"{dictionary.name}{SUFFIX}").exists():
            log.info("Compiling %s (%s). This happens once.", dictionary.name, dictionary.licence)
            self._install(dictionary, None)

    def _install(self, dictionary: PublishedDictionary, path: Path | None) -> DictionaryInfo:
        reader = self._registry.create(DictionaryFormat, dictionary.format)
        info = DictionaryInfo(
            dictionary.name, dictionary.source, dictionary.target, 0, False, dictionary.licence
        )
        path = path or next(filter(Path.exists, dictionary.system_paths), None)
        with tempfile.TemporaryDirectory() as scratch:
            path = unpacked(path, Path(scratch)) if path else download(dictionary, Path(scratch))
            return self._compile(self._home, info, reader, InputFile(path))

    def _compile(
        self,
        folder: Path,
        info: DictionaryInfo,
        reader: DictionaryFormat,
        file: InputFile,
        one_way: bool = False,
    ) -> DictionaryInfo:
        source, target = self._pair(info.source, info.target)
        entries = reader.read(file, info.source, info.target)
        entries = directed(entries, source, one_way) if info.is_synonyms else entries
        return compile_dictionary(folder / f"{info.name}{SUFFIX}", info, entries, source, target)


class Library(Dictionaries):
    """With what an engine needs besides, which is not public."""

    @property
    def folders(self) -> list[Path]:
        return self._folders

    def stores(self) -> list[Store]:
        """Every dictionary and glossary, opened."""
        return self._stores(self._all_codes)

    def present(self) -> list[DictionaryInfo]:
        """As `installed`, but it compiles none that has yet to be."""
        return [Store(path).info for path in self._paths()]

    def damaged(self) -> list[Path]:
        return [path for path in self._paths() if not Store.is_sound(path)]

    def among(self, codes: Collection[str]) -> list[DictionaryInfo]:
        """The dictionaries and glossaries that translate among these languages."""
        return [store.info for store in self._stores(codes)]

    def lexicon(
        self,
        languages: Mapping[str, Language],
        warn: Callable[[str], None] | None = None,
        tables: Collection[str] = (),
        learned: Sequence[Table] = (),
    ) -> Lexicon:
        """Look-ups among `languages`. It is an error if one of them has no dictionary, unless
        there is a `warn` to call with the fix. `tables` are the kinds to mix in."""
        lexicon = (
            self._mixed(languages, tables, learned)
            if tables
            else Lexicon(self._stores(languages), languages)
        )
        pairs: list[tuple[str, str]] = []
        for code in sorted(languages, key=lambda code: code == "en"):
            others = [other for other in languages if other != code]
            is_named = any(code in pair for pair in pairs)
            if others and not is_named and not any(lexicon.links(code, each) for each in others):
                pairs.append((code, "en" if "en" in others else others[0]))
        if pairs:
            fixes = ", and ".join(str(self._missing(*pair)) for pair in pairs)
            if warn is None:
                raise MissingError(fixes)
            warn(fixes)
        return lexicon

    def _mixed(
        self, languages: Mapping[str, Language], kinds: Collection[str], learned: Sequence[Table]
    ) -> Lexicon:
        """With the dictionaries of every language, since a reader may type any."""
        own = self._stores({*languages, PIVOT} if len(languages) > 1 else languages)
        paths = {store.path for store in own}
        others = [Store(path) for path in self._paths() if path not in paths]
        stores = own + [s for s in others if not s.info.is_synonyms]
        return MixedLexicon(stores, languages, learned, kinds, self._registry.language)


def _pair_name(dictionary: PublishedDictionary) -> str:
    return "-".join(sorted((dictionary.source, dictionary.target), key=lambda code: code == "en"))


def _published_as(path: Path, published: Sequence[PublishedDictionary]) -> PublishedDictionary:
    """Which of a pair's dictionaries a file is: the one that it is named after, else the first."""
    return next((each for each in published if each.name in path.name.lower()), published[0])
