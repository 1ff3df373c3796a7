"""The routes. Each is a few lines around the engine."""

import re
from collections.abc import Callable, Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Request
from fastapi.responses import JSONResponse

from clirsearch import limits
from clirsearch.engine import Engine
from clirsearch.errors import QueryError
from clirsearch.server import schemas
from clirsearch.server.lanes import Lane, Lanes
from clirsearch.server.routing import QuickJSON, QuickRoute
from clirsearch.server.visitors import Visitors

Text = Annotated[str, Query(max_length=limits.QUERY_CHARACTERS, description="The query.")]
Language = Annotated[str | None, Query(max_length=35, description="Default: all of the index's.")]
Strategy = Annotated[str | None, Query(max_length=200, description="See `/api/strategies`.")]
Explain = Annotated[bool, Query(description="Add the scores' parts and the rejected candidates.")]
Prefix = Annotated[bool, Query(description="The last word may be unfinished.")]
Correct = Annotated[bool | None, Query(description="Correct typos. Default: as configured.")]
Syntax = Annotated[
    bool | None, Query(description="False makes every character text. Default: as configured.")
]
Prefer = Annotated[
    str | None,
    Query(max_length=35, description="The reader's language. Translations are then one hit."),
]
Reader = Annotated[
    str | None,
    Query(max_length=35, description="The language that the query is likely to be in."),
]
Overrides = Annotated[
    tuple[str, ...],
    Query(max_length=100, description="`word=translation`, or `word=word` to keep it as typed."),
]
Filters = Annotated[
    tuple[str, ...],
    Query(max_length=100, description="`field=value`, or with `!=`, `<`, `<=`, `>` or `>=`."),
]
Sorts = Annotated[tuple[str, ...], Query(description="`field`, `field:asc` or `field:desc`.")]
Facets = Annotated[tuple[str, ...], Query(description="A field whose values are counted.")]


def api_router(
    engine: Engine, examples: Sequence[str], visitors: Visitors, lanes: Lanes
) -> APIRouter:
    """A route that reads documents takes the visitor's `engine` in place of the whole one."""
    visible = Depends(visitors.engine_for)
    errors: dict[int | str, dict[str, Any]] = {
        "4XX": {"model": schemas.Error},
        "5XX": {"model": schemas.Error},
    }
    router = APIRouter(responses=errors)

    async def reply(request: Request, lane: Lane, work: Callable[[], object]) -> JSONResponse:
        return await lane.run(lambda: QuickJSON(work()), request)

    async def search(
        request: Request,
        engine: Annotated[Engine, visible],
        q: Text = "",
        language: Language = None,
        strategy: Strategy = None,
        k: Annotated[int, Query(ge=1, le=limits.HITS_PER_REQUEST)] = 10,
        offset: Annotated[int, Query(ge=0, le=limits.RESULT_DEPTH)] = 0,
        override: Overrides = (),
        filter: Filters = (),
        explain: Explain = False,
        prefix: Prefix = False,
        correct: Correct = None,
        syntax: Syntax = None,
        prefer: Prefer = None,
        sort: Sorts = (),
        facet: Facets = (),
        reader: Reader = None,
    ) -> JSONResponse:
        """Translate a query and search the documents of every language.

        With `filter`, `sort` or `facet`, an empty or omitted `q` matches every document.
        """
        if not ("q" in request.query_params or filter or sort or facet):
            raise QueryError("q: Field required")
        filters = _filters(filter)
        return await reply(
            request,
            lanes.choose(request, q, k, offset, explain),
            lambda: engine.search(
                q,
                k=k,
                offset=offset,
                languages=language or None,
                strategy=strategy,
                overrides=dict(_pairs(override, "override")),
                filters=filters,
                sort=sort,
                facets=facet,
                prefer=prefer,
                prefix=prefix,
                correct=correct,
                syntax=syntax,
                reader=reader,
            ).to_dict(explain),
        )

    router.add_api_route(
        "/api/search", search, response_model=schemas.Found, route_class_override=QuickRoute
    )

    @router.get("/api/passages", response_model=schemas.Passages)
    async def passages(
        request: Request,
        engine: Annotated[Engine, visible],
        q: Text,
        language: Language = None,
        strategy: Strategy = None,
        k: Annotated[int, Query(ge=1, le=limits.HITS_PER_REQUEST)] = 5,
        max_characters: Annotated[int, Query(ge=1, description="In all texts together.")] = 4_000,
        override: Overrides = (),
        filter: Filters = (),
        correct: Correct = None,
        syntax: Syntax = None,
        prefer: Prefer = None,
        reader: Reader = None,
    ) -> JSONResponse:
        """The best passages with their sources, for a language model's prompt."""

        def found() -> object:
            best = engine.passages(
                q,
                k=k,
                max_characters=max_characters,
                languages=language or None,
                strategy=strategy,
                overrides=dict(_pairs(override, "override")),
                filters=_filters(filter),
                correct=correct,
                syntax=syntax,
                reader=reader,
                prefer=prefer,
            )
            return {"query": q, "passages": [each.to_dict() for each in best]}

        return await reply(request, lanes.choose(request, q, k), found)

    @router.get("/api/translate", response_model=schemas.Translated)
    async def translate(
        request: Request,
        engine: Annotated[Engine, visible],
        q: Text,
        language: Language = None,
        strategy: Strategy = None,
        override: Overrides = (),
        explain: Explain = False,
        prefix: Prefix = False,
        correct: Correct = None,
        syntax: Syntax = None,
        reader: Reader = None,
    ) -> JSONResponse:
        """Put a query in each language."""
        overrides = dict(_pairs(override, "override"))
        return await reply(
            request,
            lanes.choose(request, q, explain=explain),
            lambda: engine.translate(
                q,
                to=language or None,
                strategy=strategy,
                overrides=overrides,
                prefix=prefix,
                correct=correct,
                syntax=syntax,
                reader=reader,
            ).to_dict(explain),
        )

    @router.get("/api/render", response_model=schemas.Rendered)
    async def render(
        request: Request,
        engine: Annotated[Engine, visible],
        q: Text,
        format: Annotated[str, Query(max_length=200, description="`lucene` or `opensearch`.")],
        language: Language = None,
        field: Annotated[tuple[str, ...], Query(max_length=50, description="`name^boost`.")] = (),
        max_clauses: Annotated[int, Query(ge=1)] = limits.CLAUSES,
        strategy: Strategy = None,
        override: Overrides = (),
        syntax: Syntax = None,
        reader: Reader = None,
    ) -> JSONResponse:
        """A query in each language, to send to Solr, Elasticsearch or OpenSearch."""
        overrides = dict(_pairs(override, "override"))

        def rendered(tag: str) -> object:
            return engine.render(
                q,
                format,
                to=tag,
                fields=field,
                max_clauses=max_clauses,
                strategy=strategy,
                overrides=overrides,
                syntax=syntax,
                reader=reader,
            )

        codes = [engine.language(language).name] if language else engine.languages
        return await reply(
            request,
            lanes.choose(request, q),
            lambda: {"query": q, "rendered": {code: rendered(code) for code in codes}},
        )

    # The id is a parameter because browsers rewrite a path that holds "/" or "..".
    @router.get("/api/document", response_model=schemas.Document)
    async def document(
        request: Request,
        engine: Annotated[Engine, visible],
        id: Annotated[str, Query(max_length=limits.ID_BYTES)],
    ) -> JSONResponse:
        """A whole document."""

        def whole() -> object:
            if (found := engine.get(id)) is None:
                raise HTTPException(404, f"no document has the id {id!r}")
            return found.to_dict()

        return await reply(request, lanes.choose(request), whole)

    @router.get("/api/strategies", response_model_exclude_defaults=True)
    def strategies() -> schemas.Strategies:
        """What a search form can offer."""
        described = engine.strategies()
        return schemas.Strategies(
            default=next(iter(described)),
            strategies=[schemas.Strategy(name=n, description=d) for n, d in described.items()],
            languages=list(engine.languages),
            examples=list(examples),
            syntax=engine.config.syntax,
        )

    @router.get("/healthz")
    def health() -> dict[str, str]:
        """503 if the index or an installed dictionary cannot be read, and otherwise 200."""
        engine.translate("")
        return {"status": "ok"}

    return router


def _filters(texts: Sequence[str]) -> Sequence[str]:
    for text in texts:
        operator = re.search("[<>]=?|=", text)
        if (
            not (operator and operator.start())
            or len(text) - operator.end() > limits.QUERY_CHARACTERS
        ):
            raise QueryError(f"filter must be NAME=VALUE, not {text!r:.80}")
    return texts


def _pairs(texts: Sequence[str], parameter: str) -> list[tuple[str, str]]:
    pairs = [text.partition("=") for text in texts]
    for name, equals, value in pairs:
        if not (name and equals) or len(value) > limits.QUERY_CHARACTERS:
            raise QueryError(f"{parameter} must be NAME=VALUE, not {name + equals + value!r:.80}")
    return [(name, value) for name, _, value in pairs]
