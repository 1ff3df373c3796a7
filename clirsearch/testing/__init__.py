"""Conformance checks for plugin authors. Each raises AssertionError and names the broken rule.

A check takes a choice, as a strategy names it, and any `plugins` that are not installed."""

from clirsearch.testing.attached import check_attached_backend
from clirsearch.testing.backend import check_backend
from clirsearch.testing.dictionaries import check_dictionary, check_dictionary_format
from clirsearch.testing.documents import check_document_format
from clirsearch.testing.language import check_language
from clirsearch.testing.measures import check_association, check_similarity
from clirsearch.testing.stages import (
    check_generator,
    check_pruner,
    check_renderer,
    check_reranker,
    check_result_ranker,
    check_strategy,
    check_weighter,
)
from clirsearch.testing.web import check_web_source

__all__ = [
    "check_association",
    "check_attached_backend",
    "check_backend",
    "check_dictionary",
    "check_dictionary_format",
    "check_document_format",
    "check_generator",
    "check_language",
    "check_pruner",
    "check_renderer",
    "check_reranker",
    "check_result_ranker",
    "check_similarity",
    "check_strategy",
    "check_web_source",
    "check_weighter",
]
