"""A query's whole way: parse, analyse, run a strategy and plan, for each target language."""

from collections.abc import Mapping, Sequence

from clirsearch import limits
from clirsearch.errors import QueryError
from clirsearch.query.analysis import analyse
from clirsearch.query.context import Context
from clirsearch.query.pipeline import Pipeline
from clirsearch.query.planning import plan
from clirsearch.query.syntax import parse
from clirsearch.text.scripts import has_unspaced
from clirsearch.values import AS_TYPED, Translation, Word


def checked_query(query: str) -> str:
    if len(query) > limits.QUERY_CHARACTERS:
        raise QueryError(
            f"the query has {len(query):,} characters; the limit is {limits.QUERY_CHARACTERS:,}"
        )
    # A lone surrogate, as from bytes that are not UTF-8, would fail in every encoder downstream.
    return query.encode(errors="replace").decode()


def translate(
    contexts: Sequence[Context], pipeline: Pipeline, overrides: Mapping[str, str]
) -> dict[str, Translation]:
    """One query, which the contexts share, in each context's target language."""
    query = contexts[0].query
    operands = parse(query)
    analysed = analyse(query, operands, list(contexts[0].languages.values()))
    translations = {}
    for context in contexts:
        code = context.target.name
        words = pipeline.run(analysed, context, overrides)
        translated = [
            word if context.content_share(word) else word.replace(boost=0.0)
            for word in words
            if _is_translated(word, code)
        ]
        whole = tuple(word for word in translated if not word.is_part)
        parts = tuple(word for word in translated if word.is_part)
        text = _spliced(query, whole, context.target.spaced)
        translations[code] = Translation(code, text, whole, plan(operands, words, context), parts)
    return translations


def _is_translated(word: Word, target: str) -> bool:
    if any(c.origin != AS_TYPED for c in (*word.candidates, *word.rejected)):
        return True
    return word.language != target and not word.source.isdigit()


def _spliced(query: str, words: Sequence[Word], spaced: bool) -> str:
    """The query with each word's choice in its place, and spaces as the target wants them."""
    pieces, position = [], 0
    for word in words:
        pieces += [query[position : word.start], word.candidates[0].text]
        position = word.end
    text = ""
    for piece in filter(None, [*pieces, query[position:]]):
        glued = text[-1:].isalnum() and piece[0].isalnum()
        needs_space = spaced or not (has_unspaced(text[-1:]) or has_unspaced(piece[0]))
        text += f" {piece}" if glued and needs_space else piece
    return text
