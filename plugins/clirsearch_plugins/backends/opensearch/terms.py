"""Writes terms as text that the server's analyzer puts back at their positions.

A space leads to the next position, `a|b` is two terms at one, and `_` is a position with none."""

import re
from collections.abc import Iterable

from clirsearch.plugin import Document, Language, Pattern

_GAP = "_"
_RESERVED = re.compile(r"[\s|]")
_STAND_IN = "¦"  # for a reserved character inside a term
_POSITION_CHARACTERS = 8_000  # the default of 255 would cut a position in two; Lucene takes 32 kB
ANALYSIS = {
    "tokenizer": {"positions": {"type": "whitespace", "max_token_length": _POSITION_CHARACTERS}},
    "filter": {
        "stacked": {"type": "pattern_capture", "patterns": ["([^|]+)"], "preserve_original": False},
        "gaps": {"type": "stop", "stopwords": [_GAP]},
    },
    "analyzer": {"terms": {"tokenizer": "positions", "filter": ["stacked", "gaps"]}},
}


def document_texts(document: Document, language: Language) -> list[str]:
    """The values of the text field. The title counts twice."""
    title, text = (
        _written((token.position, token.term) for token in language.index_tokens(each))
        for each in (document.title, document.text)
    )
    return [title, title, text] if title else [text]


def phrase_text(pattern: Pattern) -> str:
    """One term a position, because the server would take several as a choice."""
    return _written(dict(pattern).items()) or _GAP


def flat_phrase_text(pattern: Pattern) -> str:
    """For an index of format 1, where no character is reserved."""
    terms = dict(pattern)
    return " ".join(terms.get(place, _GAP) for place in range(max(terms, default=0) + 1))


def _written(terms: Iterable[tuple[int, str]]) -> str:
    stacks: dict[int, str] = {}
    for position, term in terms:
        safe = term if term.isalnum() else _RESERVED.sub(_STAND_IN, term)
        stacks[position] = f"{stacks[position]}|{safe}" if position in stacks else safe
    return " ".join(stacks.get(position, _GAP) for position in range(max(stacks, default=-1) + 1))
