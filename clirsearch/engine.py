"""The Python API."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, closing
from os import PathLike
from pathlib import Path
from typing import Any, Self

from clirsearch import limits
from clirsearch.deployment import Deployment, View
from clirsearch.errors import ConfigError, InputError
from clirsearch.files.documents import Paths, as_paths, located
from clirsearch.files.home import CONFIG_NAME
from clirsearch.files.output import write_text
from clirsearch.folder.check import Problem
from clirsearch.folder.config import Config
from clirsearch.folder.generations import STATE, State
from clirsearch.folder.spool import Spool
from clirsearch.folder.update import Update, updating
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.backend import Backend
from clirsearch.kinds.language import Language
from clirsearch.kinds.renderer import Renderer
from clirsearch.query.translation import checked_query, translate
from clirsearch.search.merging import FilterValues, check_page, retrieve, with_snippets
from clirsearch.search.rendering import Fields, balanced_by_statistics, boosts_by_field
from clirsearch.strategy import Choice, Strategy
from clirsearch.values import Changes, Document, Result


class Engine:
    """Translates queries and searches an index folder. Safe to share between threads.

    Get one from `open`, `create` or `translator`. `plugins` are modules, objects with hooks or
    paths of Python files, loaded beside the installed ones for this engine only."""

    def __init__(self, deployment: Deployment) -> None:
        self._deployment = deployment

    @classmethod
    def open(cls, path: str | PathLike[str], *, plugins: Plugins = ()) -> Self:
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
        """Make a new index folder."""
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
        """An engine without an index, which can only translate."""
        registry = Registry.of(plugins)
        return cls(Deployment(None, Config(_codes(languages, registry)), registry))

    @property
    def languages(self) -> tuple[str, ...]:
        return tuple(self._deployment.languages)

    @property
    def config(self) -> Config:
        """The settings from `clirsearch.toml`."""
        return self._deployment.config

    def language(self, tag: str) -> Language:
        """The analyser of one of the engine's languages."""
        return self._deployment.languages[self._deployment.code(tag)]

    def add(
        self, documents: Iterable[Document], *, prune: Paths = (), skip_bad: bool = False
    ) -> Changes:
        """Add documents, replacing those with the same ids. All are written or none.

        Documents that are gone from the files or folders in `prune` are deleted. With
        `skip_bad`, a document that cannot be stored is a warning and not an error."""
        pruned = list(map(located, as_paths(prune)))
        with closing(Spool(documents, self._deployment.languages, skip_bad)) as spool:
            with self._updating() as update:
                update.add(spool, pruned)
            return update.changes

    def delete(self, ids: Iterable[str]) -> Changes:
        """Delete documents. An unknown id is an error, and then nothing is deleted."""
        wanted = [ids] if isinstance(ids, str) else list(dict.fromkeys(ids))
        with self._updating() as update:
            found = update.before.get(wanted)
            if missing := [repr(id) for id in wanted if id not in found]:
                raise InputError(
                    f"no document has the id {', '.join(missing[:5])}; nothing deleted"
                )
            update.delete(found.values())
        return update.changes

    def train(self, texts: Iterable[str], language: str, *, replace: bool = False) -> int:
        """Count background text for the statistics only, and return its number of words."""
        code = self._deployment.code(language)
        with self._updating() as update:
            return update.train([texts] if isinstance(texts, str) else texts, code, replace)

    def translate(
        self,
        query: str,
        *,
        to: str | Sequence[str] | None = None,
        strategy: str | Strategy | None = None,
        overrides: Mapping[str, str] | None = None,
    ) -> Result:
        """The query in each language, or in those of `to`.

        `overrides` maps a word as typed to the one translation to use, or to itself."""
        return self._translate(self._deployment.view(), query, to, strategy, overrides)

    def search(
        self,
        query: str,
        *,
        k: int = 10,
        offset: int = 0,
        languages: str | Sequence[str] | None = None,
        strategy: str | Strategy | None = None,
        overrides: Mapping[str, str] | None = None,
        filters: FilterValues | None = None,
        snippets: bool = True,
    ) -> Result:
        """The best `k` documents after the first `offset`, from all languages or the named ones.

        `filters` maps a field to the value, or one of the values, that a document must have."""
        check_page(k, offset)
        view = self._deployment.indexed_view()
        translated = self._translate(view, query, languages, strategy, overrides)
        page, rankers = (
            slice(offset, offset + k),
            self._deployment.pipeline(strategy).result_rankers,
        )
        found = retrieve(translated, view.snapshot.readers, page, filters or {}, rankers)
        return with_snippets(found, self._deployment.languages) if snippets else found

    def render(
        self,
        query: str,
        format: str,
        *,
        to: str,
        fields: Fields = (),
        max_clauses: int = limits.CLAUSES,
        schema: Any = None,
        strategy: str | Strategy | None = None,
        overrides: Mapping[str, str] | None = None,
    ) -> Any:
        """The query in one language, for another engine: a string for `lucene`, a dict for
        `opensearch`, or a query object for `whoosh`, which needs the index's `schema`."""
        renderer = self._deployment.registry.create(Renderer, format)
        view, boosts = self._deployment.view(), boosts_by_field(fields)
        (found,) = self._translate(view, query, to, strategy, overrides).translations.values()
        most = max(max_clauses // max(len(boosts), 1), 0)
        tree = balanced_by_statistics(found.tree, view.context(query, found.language), most)
        return renderer.render(tree, boosts, schema)

    def sample(self, documents: int = limits.SAMPLE_DOCUMENTS) -> int:
        """Count an attached index's statistics afresh, and return the number of words."""
        return self._deployment.sample(documents)

    def check(self, *, repair: bool = False) -> list[Problem]:
        """What is damaged in the index folder and its glossaries, after any repair."""
        return self._deployment.check(repair)

    def get(self, id: str) -> Document | None:
        return self._deployment.indexed_view().snapshot.get([id]).get(id)

    def strategies(self) -> dict[str, str]:
        """Each strategy's description by name, the deployment's default first."""
        deployment = self._deployment
        every = [*deployment.registry.values(Strategy), *deployment.config.strategies.values()]
        described = {strategy.name: strategy.description for strategy in every}
        return {deployment.config.strategy: "", **described}

    def info(self) -> dict[str, Any]:
        """The deployment's settings and sizes, as plain data."""
        deployment, snapshot = self._deployment, self._deployment.indexed_view().snapshot
        return {
            "path": str(deployment.folder),
            "backend": deployment.backend.name,
            "strategy": deployment.config.strategy,
            "languages": {
                code: {
                    "documents": snapshot.readers[code].count(),
                    "words": statistics.collection.tokens,
                    "background_words": statistics.background.tokens,
                }
                for code, statistics in snapshot.statistics.items()
            },
            "dictionaries": [each.name for each in deployment.dictionaries.among(self.languages)],
        }

    def _translate(
        self,
        view: View,
        query: str,
        to: str | Sequence[str] | None,
        strategy: str | Strategy | None,
        overrides: Mapping[str, str] | None,
    ) -> Result:
        query, pipeline = checked_query(query), self._deployment.pipeline(strategy)
        contexts = [view.context(query, code) for code in self._deployment.codes(to)]
        return Result(query, translate(contexts, pipeline, overrides or {}))

    def _updating(self) -> AbstractContextManager[Update]:
        deployment = self._deployment
        return updating(deployment.folder, deployment.languages, deployment.backend)


def _codes(tags: Sequence[str], registry: Registry) -> list[str]:
    tags = tags.split(",") if isinstance(tags, str) else tags
    if not tags:
        raise ConfigError("name at least one language, as in zh,en")
    return list(dict.fromkeys(registry.language(tag).name for tag in tags))
