"""The methods of `Engine` that take a query."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from clirsearch import limits
from clirsearch.deployment import Deployment
from clirsearch.document import Document
from clirsearch.errors import ConfigError, QueryError
from clirsearch.kinds.language import Language, language_code
from clirsearch.kinds.renderer import Fields, Renderer, boosts_by_field
from clirsearch.kinds.selection import Filter, FilterValues, Selection
from clirsearch.query.collection import Collection
from clirsearch.query.context import Context
from clirsearch.query.reading import Manner
from clirsearch.query.translation import checked_query, translate
from clirsearch.search.choosing import checked
from clirsearch.search.hiding import Hiding, without
from clirsearch.search.matching import Matcher
from clirsearch.search.merging import Search, check_page
from clirsearch.search.passages import SPARE_HITS, Passage, best_passages
from clirsearch.search.query_synonyms import query_synonyms
from clirsearch.search.rendering import balanced_by_statistics
from clirsearch.strategy import Strategy
from clirsearch.values import Result
from clirsearch.view import View

log = logging.getLogger("clirsearch")


class Searching:
    _deployment: Deployment
    _forced: tuple[Filter, ...] = ()
    _hidden: frozenset[str] = frozenset()
    _logs_warnings = True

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
        reader: str | None = None,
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
            reader: The language that the query is likely to be in. The engine need not have it,
                and words of other languages are still understood. Without it, a word that no
                document has is tried in every language that has a lexicon.

        Raises:
            QueryError: The query is too long.
            ConfigError: A language or the strategy is unknown.
            MissingError: A language has no dictionary, and the engine has no index. With one, the
                words stay as typed, and a warning gives the fix once.

        Example:
            >>> engine.translate("电影", overrides={"电影": "film"}).translations["en"].text
            'film'
        """
        manner = self._manner(prefix, correct, syntax, reader)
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
        prefer: str | None = None,
        sort: str | Sequence[str] = (),
        facets: str | Sequence[str] = (),
        reader: str | None = None,
    ) -> Result:
        """Translate a query, and return one page of the best documents with the translations.

        Args:
            query: As for `translate`, as are `strategy`, `overrides`, `prefix`, `correct`,
                `syntax` and `reader`.
            k: How many hits to return.
            offset: How many of the best to skip first.
            languages: The languages of the documents to search; by default all.
            filters: Maps a field to the value, or one of the values, that a document must have.
                Or texts such as `price>=10`, with `=`, `!=`, `<`, `<=`, `>` or `>=`.
            snippets: Give each hit a snippet and highlights. A search is faster without.
            prefer: The reader's language. Translations of a page or section are then one hit,
                ranked by the best of them and shown in this language where it exists. It is also
                the default of `reader`.
            sort: Fields to order by in place of relevance, as in `price:desc`.
            facets: Fields whose values are counted over all hits. With any of these, `sort` or
                `filters`, an empty query matches every document.

        Raises:
            QueryError: The query, `k` or `offset` is past a limit, or a range, sort or facet
                names a field that no document has. An equality only warns of that.
            ConfigError: A language or the strategy is unknown.
            MissingError: There is no index.
            StorageError: The index cannot be read.

        Example:
            >>> [hit.id for hit in engine.search("河岸 散步", k=1, languages="en").hits]
            ['river-bank-en']
        """
        check_page(k, offset)
        deployment = self._deployment
        manner = replace(self._manner(prefix, correct, syntax, reader or prefer), has_budget=True)
        view = deployment.indexed_view()
        asked = Selection.of(filters, sort, facets)
        own, warnings = checked(asked, view.snapshot, self._hidden, isinstance(filters, Mapping))
        translated = self._translate(view, query, languages, strategy, overrides, manner)
        for warning in (*translated.warnings, *warnings) if self._logs_warnings else ():
            log.warning("%s", warning)
        search = Search(
            replace(translated, warnings=(*translated.warnings, *warnings)),
            view.snapshot,
            deployment.scanners,
            deployment.config.ranking,
            browses=bool(own) and not query.strip(),
        )
        shown_in = language_code(prefer) if prefer else None
        found = search.page(
            slice(offset, offset + k),
            replace(own, filters=own.filters + self._forced),
            deployment.pipeline(strategy).result_rankers,
            view.grouping(shown_in is not None),
            shown_in,
            Hiding(self._hidden, view.snapshot).hit if self._hidden else None,
        )
        return search.with_snippets(found) if snippets else found

    def passages(
        self,
        query: str,
        *,
        k: int = 5,
        max_characters: int = 4_000,
        languages: str | Sequence[str] | None = None,
        strategy: str | Strategy | None = None,
        overrides: Mapping[str, str] | None = None,
        filters: FilterValues | None = None,
        correct: bool | None = None,
        syntax: bool | None = None,
        prefer: str | None = None,
        reader: str | None = None,
    ) -> list[Passage]:
        """The passages that best answer a query, best first, for a language model's prompt.

        Each is whole sentences around the matches, unless one sentence is too long. A long
        document may give several, and none overlap.

        Args:
            query: As for `search`, as are the arguments not named here.
            k: The most passages to return.
            max_characters: The most that their texts may have together.

        Raises:
            QueryError: The query, `k` or `max_characters` is past a limit.
            ConfigError: A language or the strategy is unknown.
            MissingError: There is no index.
            StorageError: The index cannot be read.

        Example:
            >>> found = engine.passages("河岸 散步", max_characters=300, languages="en")
            >>> found[0].id, sum(len(each.text) for each in found) <= 300
            ('river-bank-en', True)
        """
        check_page(k, 0)
        if max_characters < 1:
            raise QueryError("max_characters must be at least 1")
        found = self.search(
            query,
            k=min(k + SPARE_HITS, limits.RESULT_DEPTH),
            languages=languages,
            strategy=strategy,
            overrides=overrides,
            filters=filters,
            snippets=False,
            correct=correct,
            syntax=syntax,
            prefer=prefer,
            reader=reader,
        )
        matchers = {
            code: Matcher(found.translations[code].tree, self._deployment.scanners[code])
            for code in {hit.language for hit in found.hits}
        }
        return best_passages(found.hits, matchers, k, max_characters)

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
        reader: str | None = None,
    ) -> Any:
        """Translate a query, and write it for another search engine.

        Args:
            query: As for `translate`, as are `strategy`, `overrides`, `syntax` and `reader`.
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
        # Only the other engine knows its own words, so nothing is corrected.
        manner = self._manner(False, False, syntax, reader)
        (found,) = self._translate(
            view, query, to, strategy, overrides, manner
        ).translations.values()
        most = max(max_clauses // max(len(boosts), 1), 0)
        context = view.context(query, found.language, self._deployment.pipeline(strategy).tables)
        tree = balanced_by_statistics(found.tree, context, most)
        return renderer.render(tree, boosts, schema)

    def reads(self, language: str) -> bool:
        """Whether a query in that language is understood: it is the engine's own, or is translated.

        Example:
            >>> engine.reads("pt-BR"), engine.reads("tlh")
            (True, False)
        """
        deployment, code = self._deployment, language_code(language)
        tables = deployment.pipeline(None).tables
        lexicon = deployment.view().context("", deployment.codes(None)[0], tables).lexicon
        return code in deployment.languages or deployment.may_be_guest(code, lexicon)

    def query_synonyms(self, source: str, target: str, *, most_bytes: int = 1_000_000) -> list[str]:
        """The lines of a Solr synonyms file that translates queries into this index's words.

        Args:
            source: The queries' language.
            target: The documents' language.
            most_bytes: Rarer words are left out beyond this. ZooKeeper takes no more by default.

        Raises:
            ConfigError: A language is unknown, or both are the same, or the engine is restricted.
            MissingError: There is no dictionary, or the index has no text in `target`.

        Example:
            >>> engine.query_synonyms("zh", "en")  # doctest: +SKIP
        """
        deployment = self._deployment
        near, far = deployment.code(source), deployment.code(target)
        if self._forced or self._hidden:
            raise ConfigError("synonyms show the words of the whole index; use the whole engine")
        context = deployment.indexed_view().context("", far, deployment.pipeline(None).tables)
        return list(query_synonyms(context, context.languages[near], most_bytes))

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
        codes, is_visible = self._deployment.codes(to), None
        collection, hiding = view.visible(self._forced), Hiding(self._hidden, view.snapshot)
        if self._forced or hiding.hides_searched:
            holds = partial(hiding.shows, collection) if hiding.hides_searched else collection.holds
            is_visible = cache(holds)

        def context(code: str, guests: Sequence[Language]) -> Context:
            own = view.context(query, code, pipeline.tables, guests)
            return replace(own, is_visible=is_visible) if is_visible else own

        guests = self._deployment.guests(partial(context, codes[0]), manner.reader)
        contexts = [context(code, guests) for code in codes]
        collection = Collection(collection.readers, contexts[0].languages, manner.reader)
        return translate(contexts, pipeline, overrides or {}, collection, manner)

    def _without_hidden(self, document: Document) -> Document:
        return without(self._hidden, document)

    def _manner(
        self, prefix: bool, correct: bool | None, syntax: bool | None, reader: str | None
    ) -> Manner:
        return Manner(
            self._deployment.config.correct if correct is None else correct,
            prefix,
            self._deployment.config.syntax if syntax is None else syntax,
            reader=language_code(reader) if reader else "",
        )
