"""The Python API."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self
from uuid import UUID

from clirsearch.deployment import Deployment
from clirsearch.document import id_text
from clirsearch.engine.warming import Warming
from clirsearch.engine.writing import Writing
from clirsearch.errors import ConfigError
from clirsearch.files.home import CONFIG_NAME
from clirsearch.files.output import write_text
from clirsearch.folder.config import Config
from clirsearch.folder.generations import STATE, State
from clirsearch.folder.records import joined
from clirsearch.folder.snapshot import Snapshot
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.backend import Backend
from clirsearch.kinds.language import Language
from clirsearch.kinds.selection import Filter, FilterValues, Selection, is_among
from clirsearch.strategy import Choice, Strategy
from clirsearch.values import Document

if TYPE_CHECKING:
    from clirsearch.learn.indexed import IndexedCorpus


class Engine(Warming, Writing):
    """Translates queries and searches an index folder. Safe to share between threads.

    Get one from `open`, `create` or `translator`. `Engine(path)` is `Engine.open(path)`, and
    `with` closes it at the block's end.

    Example:
        >>> engine.search("latest 电影", languages="en").hits[0].title
        "Jackie Chan's latest movie"
    """

    def __init__(self, deployment: Deployment | str | PathLike[str]) -> None:
        is_path = isinstance(deployment, str | PathLike)
        self._deployment = self.open(deployment)._deployment if is_path else deployment  # type: ignore[arg-type, assignment]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    @classmethod
    def open(cls, path: str | PathLike[str], *, plugins: Plugins = ()) -> Self:
        """Open an index folder. The engine sees later writes to it without being reopened.

        Args:
            path: The folder that holds `clirsearch.toml`.
            plugins: Modules, objects with hooks or paths of Python files, loaded beside the
                installed plugins for this engine only.

        Raises:
            MissingError: There is no index at `path`.
            ConfigError: A setting is wrong.
            StorageError: The folder's format is too new.

        Example:
            >>> Engine.open("indexes/default").languages
            ('zh', 'en')
        """
        config = Config.read(Path(path))
        return cls(Deployment(Path(path).absolute(), config, Registry.of(plugins, config.plugins)))

    @classmethod
    def create(
        cls,
        path: str | PathLike[str],
        languages: Sequence[str],
        *,
        backend: Choice = "whoosh",
        plugins: Plugins = (),
    ) -> Self:
        """Make a new index folder.

        Args:
            path: Where to make it.
            languages: The languages of both documents and queries, as codes or tags.
            backend: A back end's name, or a table of `name` and options.
            plugins: As for `open`.

        Raises:
            ConfigError: `path` already holds an index, or a language or the back end is unknown.

        Example:
            >>> Engine.create("indexes/new", ["zh-CN", "en"]).languages
            ('zh', 'en')
        """
        folder, registry = Path(path).absolute(), Registry.of(plugins)
        for name in (CONFIG_NAME, "data", STATE):
            if (folder / name).exists() and not (name == STATE and State.is_new(folder)):
                raise ConfigError(f"{path} already holds {name}; choose another folder")
        config = Config(_codes(languages, registry), backend)
        registry.create(Backend, backend)
        State().write(folder)
        write_text(folder / CONFIG_NAME, config.commented())
        return cls(Deployment(folder, config, registry))

    @classmethod
    def translator(cls, languages: Sequence[str], *, plugins: Plugins = ()) -> Self:
        """An engine without an index, which can only translate.

        The arguments are as for `create`. Methods that need an index raise `MissingError`.

        Example:
            >>> Engine.translator(["zh", "en"]).translate("图书馆", to="en").translations["en"].text
            'library'
        """
        registry = Registry.of(plugins)
        return cls(Deployment(None, Config(_codes(languages, registry)), registry))

    def close(self) -> None:
        """Let go of the index's files. Queries under way finish; later calls raise `StorageError`.

        Example:
            >>> with Engine.open("indexes/default") as other:
            ...     other.search("电影").total > 0
            True
        """
        self._deployment.close()

    def restricted(self, filters: FilterValues = (), *, hidden: Sequence[str] = ()) -> Self:
        """This engine for a reader who may see only some of it. It is cheap enough for a request.

        Hits, totals, facets, corrections, completions and `get` all obey it. Writes do not.
        The reader's mistakes are in `Result.warnings` only, and not in the log.

        Args:
            filters: As for `search`. They hold beside a call's own.
            hidden: Fields that are left out of documents, and that a call cannot name.
                `name` also stands for `name_zh` and the like.

        Raises:
            QueryError: A filter is malformed.

        Example:
            >>> engine.restricted({"shop": "north"}).search("电影").total
            0
        """
        narrower = copy(self)
        forced = (each._replace(is_forced=True) for each in Filter.all_of(filters))
        narrower._forced = (*self._forced, *forced)
        names = [hidden] if isinstance(hidden, str) else list(hidden)
        in_languages = (f"{name}_{code}" for name in names for code in self.languages)
        narrower._hidden = self._hidden.union(names, in_languages)
        narrower._logs_warnings = False
        return narrower

    @property
    def languages(self) -> tuple[str, ...]:
        """The codes of the engine's languages."""
        return tuple(self._deployment.languages)

    @property
    def config(self) -> Config:
        """The settings from `clirsearch.toml`."""
        return self._deployment.config

    def language(self, tag: str) -> Language:
        """The analyser of one of the engine's languages.

        Args:
            tag: A code or tag, such as `zh` or `en-US`.

        Raises:
            ConfigError: The engine does not have that language.

        Example:
            >>> engine.language("en").terms("Rivers")
            ['river']
        """
        return self._deployment.language(tag)

    def corpus(self, source: str, target: str) -> "IndexedCorpus":
        """The index's text and known translations in two languages, for `clirsearch.learn`.

        Raises:
            ConfigError: The engine lacks one of the languages, or they are the same.

        Example:
            >>> next(engine.corpus("zh", "en").documents("en")).language
            'en'
        """
        from clirsearch.learn.indexed import IndexedCorpus

        deployment = self._deployment
        languages = deployment.registry.pair(deployment.code(source), deployment.code(target))
        readers = deployment.indexed_view().snapshot.documents
        return IndexedCorpus(deployment.folder, languages, readers, deployment.dictionaries)

    def get(self, id: str | int | UUID) -> Document | None:
        """The stored document with this id, or None.

        Example:
            >>> engine.get("festival-en").title
            'Film festival tickets'
        """
        return next(self._visible(lambda snapshot: snapshot.get([id_text(id)]).values()), None)

    def documents(self) -> Iterator[Document]:
        """Every stored document as of now, in no set order.

        Example:
            >>> "festival-en" in {document.id for document in engine.documents()}
            True
        """
        return self._visible(lambda snapshot: map(joined, snapshot.all_records()))

    def strategies(self) -> dict[str, str]:
        """Each strategy's description by name, the deployment's default first."""
        deployment = self._deployment
        every = [*deployment.registry.values(Strategy), *deployment.config.strategies.values()]
        described = {strategy.name: strategy.description for strategy in every}
        return {deployment.config.strategy: "", **described}

    def serving_warnings(self) -> list[str]:
        """What the back end warns of before the engine is served. `create_app` logs them."""
        return self._deployment.backend.serving_warnings()

    def info(self) -> dict[str, Any]:
        """The deployment's settings and sizes, as plain data."""
        deployment, view = self._deployment, self._deployment.indexed_view()
        snapshot = view.snapshot
        return {
            "path": str(deployment.folder),
            "format": snapshot.format,
            "backend": deployment.backend.name,
            "strategy": deployment.config.strategy,
            "languages": {
                code: {
                    "documents": snapshot.count(code),
                    "words": statistics.collection.tokens,
                    "background_words": statistics.background.tokens,
                }
                for code, statistics in snapshot.statistics.items()
            },
            "fields": sorted(
                n
                for n in snapshot.field_names(if_quick=True) or ()
                if not is_among(n, self._hidden)
            ),
            "dictionaries": [each.name for each in deployment.dictionaries.among(self.languages)],
            "learning": {"enabled": self.config.learning.enabled, **view.learned.sizes()},
        }

    def _visible(self, read: Callable[[Snapshot], Iterable[Document]]) -> Iterator[Document]:
        view = self._deployment.indexed_view()
        if self._forced and view.snapshot.is_attached:  # it may filter on what it does not store
            narrower = replace(view.snapshot, readers=view.visible(self._forced).readers)
            return map(self._without_hidden, read(narrower))
        documents = read(view.snapshot)
        return map(self._without_hidden, filter(Selection(self._forced).passes, documents))


def _codes(tags: Sequence[str], registry: Registry) -> list[str]:
    tags = tags.split(",") if isinstance(tags, str) else tags
    if not tags:
        raise ConfigError("name at least one language, as in zh,en")
    return list(dict.fromkeys(registry.language(tag).name for tag in tags))
