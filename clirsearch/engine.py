"""The Python API."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, closing
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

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
from clirsearch.folder.update import Update
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.backend import Backend
from clirsearch.kinds.language import Language
from clirsearch.kinds.renderer import Renderer
from clirsearch.query.reading import Manner
from clirsearch.query.translation import checked_query, translate
from clirsearch.search.merging import FilterValues, Search, check_page
from clirsearch.search.rendering import Fields, balanced_by_statistics, boosts_by_field
from clirsearch.strategy import Choice, Strategy
from clirsearch.values import Changes, Document, Result

if TYPE_CHECKING:
    from clirsearch.learn.indexed import IndexedCorpus


class Engine:
    """Translates queries and searches an index folder. Safe to share between threads.

    Get one from `open`, `create` or `translator`.

    Example:
        >>> engine.search("latest 电影", languages="en").hits[0].title
        "Jackie Chan's latest movie"
    """

    def __init__(self, deployment: Deployment) -> None:
        self._deployment = deployment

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
        return self._deployment.languages[self._deployment.code(tag)]

    def add(
        self,
        documents: Iterable[Document],
        *,
        prune: Paths = (),
        skip_bad: bool = False,
        learn: bool = True,
    ) -> Changes:
        """Add documents, replacing those with the same ids. All are written or none.

        Args:
            documents: What to index. Of two with one id, the later stays.
            prune: Files or folders. Documents that came from them and are now gone are deleted.
            skip_bad: Warn of a document that cannot be stored, and go on.
            learn: Learn the words of documents that translate each other. If false, they are only
                paired, and the next `add` that learns catches up.

        Raises:
            InputError: A document is past a limit, or in a language that the index lacks.
            StorageError: The folder cannot be written.

        Example:
            >>> engine.add([Document("tea", "Green tea is picked in spring.")])
            Changes(added=1, replaced=0, unchanged=0, deleted=0)
        """
        pruned = list(map(located, as_paths(prune)))
        with closing(Spool(documents, self._deployment.languages, skip_bad)) as spool:
            with self._deployment.updating(learn) as update:
                update.add(spool, pruned)
            return update.changes

    def delete(self, ids: Iterable[str]) -> Changes:
        """Delete the documents with these ids.

        Raises:
            InputError: An id is unknown. Then nothing is deleted.

        Example:
            >>> engine.delete(["plastic-film-en"]).deleted
            1
        """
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
        """Improve the choice of translations with text that is counted but not searched.

        Args:
            texts: Passages from the same field as the documents.
            language: Their language.
            replace: Forget the language's earlier background text.

        Returns:
            The number of words counted.

        Raises:
            ConfigError: The engine does not have that language.

        Example:
            >>> engine.train(["Banks raise rates."], "en")
            3
        """
        code = self._deployment.code(language)
        with self._updating() as update:
            return update.train([texts] if isinstance(texts, str) else texts, code, replace)

    def learn(
        self, pairs: Iterable[tuple[str, str, float]], source: str, target: str, name: str
    ) -> int:
        """Keep a learner's results in the index, beside what its own documents teach.

        Args:
            pairs: Each is a term, a translation and a score. A score of 1 counts as three
                occurrences in translated documents. They serve both directions.
            source: The language of the terms.
            target: The language of the translations.
            name: What was kept under this name before is replaced, so no pairs remove it.

        Returns:
            The number of pairs kept.

        Raises:
            ConfigError: The engine lacks a language, the two are the same, or the name is empty.
            InputError: A score is negative or not finite.
            StorageError: The folder cannot be written.

        Example:
            >>> engine.learn([("云盘", "cloud drive", 0.9)], "zh", "en", "mine")
            1
            >>> engine.learn([], "zh", "en", "mine")
            0
        """
        from clirsearch.learn.collection.results import checked, keep

        near, far = self.language(source), self.language(target)
        if near.name == far.name or not name:
            raise ConfigError("learned pairs need a name and two different languages")
        kept = checked(pairs)
        with self._updating() as update:
            keep(update.data, kept, near, far, name)
        return len(kept)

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
        readers = deployment.indexed_view().snapshot.readers
        return IndexedCorpus(deployment.folder, languages, readers, deployment.dictionaries)

    def translate(
        self,
        query: str,
        *,
        to: str | Sequence[str] | None = None,
        strategy: str | Strategy | None = None,
        overrides: Mapping[str, str] | None = None,
        prefix: bool = False,
        correct: bool | None = None,
        syntax: bool | None = None,
    ) -> Result:
        """Put a query in each language, without searching.

        Args:
            query: Text in one language or a mix, with any quotes, `AND`, `OR` and `NOT`.
            to: The languages wanted; by default all of the engine's.
            strategy: A strategy or its name; by default the configured one.
            overrides: Maps a word as typed to the one translation to use, or to itself.
            prefix: The last word may be unfinished, unless a space or a mark follows it.
            correct: Put right the words that no document has; by default as configured. An engine
                without documents corrects nothing.
            syntax: False makes quotes, operators and dashes plain text; by default as configured.

        Raises:
            QueryError: The query is too long.
            ConfigError: A language or the strategy is unknown.
            MissingError: A language has no dictionary, and the engine has no index. With one, the
                words stay as typed, and a warning gives the fix once.

        Example:
            >>> engine.translate("电影", overrides={"电影": "film"}).translations["en"].text
            'film'
        """
        manner = self._manner(prefix, correct, syntax)
        return self._translate(self._deployment.view(), query, to, strategy, overrides, manner)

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
        prefix: bool = False,
        correct: bool | None = None,
        syntax: bool | None = None,
    ) -> Result:
        """Translate a query, and return one page of the best documents with the translations.

        Args:
            query: As for `translate`, as are `strategy`, `overrides`, `prefix`, `correct` and
                `syntax`.
            k: How many hits to return.
            offset: How many of the best to skip first.
            languages: The languages of the documents to search; by default all.
            filters: Maps a field to the value, or one of the values, that a document must have.
            snippets: Give each hit a snippet and highlights. A search is faster without.

        Raises:
            QueryError: The query, `k` or `offset` is past a limit.
            ConfigError: A language or the strategy is unknown.
            MissingError: There is no index.
            StorageError: The index cannot be read.

        Example:
            >>> [hit.id for hit in engine.search("河岸 散步", k=1, languages="en").hits]
            ['river-bank-en']
        """
        check_page(k, offset)
        deployment, manner = self._deployment, self._manner(prefix, correct, syntax)
        view = deployment.indexed_view()
        translated = self._translate(view, query, languages, strategy, overrides, manner)
        search = Search(translated, view.snapshot.readers, deployment.scanners, self.config.ranking)
        rankers = deployment.pipeline(strategy).result_rankers
        found = search.page(slice(offset, offset + k), filters or {}, rankers)
        return search.with_snippets(found) if snippets else found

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
        syntax: bool | None = None,
    ) -> Any:
        """Translate a query, and write it for another search engine.

        Args:
            query: As for `translate`, as are `strategy`, `overrides` and `syntax`.
            format: `lucene` gives a string, `opensearch` a dict and `whoosh` a query object.
            to: The language of that engine's documents.
            fields: The fields to search, with any boosts, as in `["title^2", "body"]`.
            max_clauses: The lightest alternatives are dropped to stay within this many.
            schema: The index's schema, which `whoosh` needs.

        Raises:
            QueryError: The query is too long, or its required words exceed `max_clauses`.
            ConfigError: The format, language or strategy is unknown.

        Example:
            >>> "movie" in engine.render("电影", "lucene", to="en", fields=["body"])
            True
        """
        renderer = self._deployment.registry.create(Renderer, format)
        view, boosts = self._deployment.view(), boosts_by_field(fields)
        manner = self._manner(False, False, syntax)  # only the other engine knows its own words
        (found,) = self._translate(
            view, query, to, strategy, overrides, manner
        ).translations.values()
        most = max(max_clauses // max(len(boosts), 1), 0)
        context = view.context(query, found.language, self._deployment.pipeline(strategy).tables)
        tree = balanced_by_statistics(found.tree, context, most)
        return renderer.render(tree, boosts, schema)

    def sample(self, documents: int = limits.SAMPLE_DOCUMENTS) -> int:
        """Count an attached index's statistics afresh, and return the number of words.

        Args:
            documents: How many random documents to read in each language.

        Raises:
            ConfigError: The index is not an attached one.
        """
        return self._deployment.sample(documents)

    def upgrade(self) -> bool:
        """Rebuild a folder of an older format from its stored documents, as its next write would.

        It is rebuilt whole or not at all. Earlier releases cannot open it afterwards.

        Returns:
            Whether the folder had an older format.

        Raises:
            StorageError: The folder cannot be read or written.

        Example:
            >>> engine.upgrade()
            False
        """
        return self._deployment.upgrade()

    def check(self, *, repair: bool = False) -> list[Problem]:
        """What is damaged in the index folder and its glossaries, after any repair.

        Args:
            repair: First rebuild what can be rebuilt.

        Example:
            >>> engine.check()
            []
        """
        return self._deployment.check(repair)

    def get(self, id: str) -> Document | None:
        """The stored document with this id, or None.

        Example:
            >>> engine.get("festival-en").title
            'Film festival tickets'
        """
        return self._deployment.indexed_view().snapshot.get([id]).get(id)

    def strategies(self) -> dict[str, str]:
        """Each strategy's description by name, the deployment's default first."""
        deployment = self._deployment
        every = [*deployment.registry.values(Strategy), *deployment.config.strategies.values()]
        described = {strategy.name: strategy.description for strategy in every}
        return {deployment.config.strategy: "", **described}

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
                    "documents": snapshot.readers[code].count(),
                    "words": statistics.collection.tokens,
                    "background_words": statistics.background.tokens,
                }
                for code, statistics in snapshot.statistics.items()
            },
            "dictionaries": [each.name for each in deployment.dictionaries.among(self.languages)],
            "learning": {"enabled": self.config.learning.enabled, **view.learned.sizes()},
        }

    def _translate(
        self,
        view: View,
        query: str,
        to: str | Sequence[str] | None,
        strategy: str | Strategy | None,
        overrides: Mapping[str, str] | None,
        manner: Manner,
    ) -> Result:
        query, pipeline = checked_query(query), self._deployment.pipeline(strategy)
        contexts = [
            view.context(query, code, pipeline.tables) for code in self._deployment.codes(to)
        ]
        return translate(contexts, pipeline, overrides or {}, view.collection, manner)

    def _manner(self, prefix: bool, correct: bool | None, syntax: bool | None) -> Manner:
        return Manner(
            self.config.correct if correct is None else correct,
            prefix,
            self.config.syntax if syntax is None else syntax,
        )

    def _updating(self) -> AbstractContextManager[Update]:
        return self._deployment.updating()


def _codes(tags: Sequence[str], registry: Registry) -> list[str]:
    tags = tags.split(",") if isinstance(tags, str) else tags
    if not tags:
        raise ConfigError("name at least one language, as in zh,en")
    return list(dict.fromkeys(registry.language(tag).name for tag in tags))
