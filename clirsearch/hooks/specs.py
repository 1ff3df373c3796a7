"""The hooks. Each returns named things; configuration picks them by name, never by order."""

from collections.abc import Iterable

import pluggy

from clirsearch.kinds.backend import Backend
from clirsearch.kinds.dictionary import DictionaryFormat, PublishedDictionary
from clirsearch.kinds.documents import DocumentFormat
from clirsearch.kinds.language import Language
from clirsearch.kinds.measures import Association, Similarity
from clirsearch.kinds.renderer import Renderer
from clirsearch.kinds.stages import Generator, Pruner, Reranker, ResultRanker, Weighter
from clirsearch.kinds.web import WebSource
from clirsearch.strategy import Strategy

hookspec = pluggy.HookspecMarker("clirsearch")
hookimpl = pluggy.HookimplMarker("clirsearch")


@hookspec
def clirsearch_languages() -> Iterable[type[Language]]:
    """Languages, named by their codes."""


@hookspec
def clirsearch_document_formats() -> Iterable[type[DocumentFormat]]:
    """File formats for `index`, and for queries and corpora."""


@hookspec
def clirsearch_dictionary_formats() -> Iterable[type[DictionaryFormat]]:
    """File formats for `dict add`."""


@hookspec
def clirsearch_dictionaries() -> Iterable[PublishedDictionary]:
    """Dictionaries for `dict install`."""


@hookspec
def clirsearch_generators() -> Iterable[type[Generator]]:
    """Sources of candidate translations."""


@hookspec
def clirsearch_rerankers() -> Iterable[type[Reranker]]:
    """Context-free evidence about candidates."""


@hookspec
def clirsearch_weighters() -> Iterable[type[Weighter]]:
    """Ways to score candidates against the rest of the query."""


@hookspec
def clirsearch_pruners() -> Iterable[type[Pruner]]:
    """Ways to choose among scored candidates."""


@hookspec
def clirsearch_result_rankers() -> Iterable[type[ResultRanker]]:
    """Ways to reorder the best hits."""


@hookspec
def clirsearch_strategies() -> Iterable[Strategy]:
    """Ready-made choices of the stages."""


@hookspec
def clirsearch_associations() -> Iterable[type[Association]]:
    """Measures of how strongly two terms go together."""


@hookspec
def clirsearch_similarities() -> Iterable[type[Similarity]]:
    """Measures of how alike two context vectors are."""


@hookspec
def clirsearch_web_sources() -> Iterable[type[WebSource]]:
    """Search engines for the re-rankers."""


@hookspec
def clirsearch_backends() -> Iterable[type[Backend]]:
    """Search engines."""


@hookspec
def clirsearch_renderers() -> Iterable[type[Renderer]]:
    """Query formats for `translate --format`."""


KINDS: dict[str, type] = {
    "languages": Language,
    "document_formats": DocumentFormat,
    "dictionary_formats": DictionaryFormat,
    "dictionaries": PublishedDictionary,
    "generators": Generator,
    "rerankers": Reranker,
    "weighters": Weighter,
    "pruners": Pruner,
    "result_rankers": ResultRanker,
    "strategies": Strategy,
    "associations": Association,
    "similarities": Similarity,
    "web_sources": WebSource,
    "backends": Backend,
    "renderers": Renderer,
}
"""What each hook returns, by the hook's name without `clirsearch_`."""
