"""German and Dutch write a dash for a compound's repeated part: "Spielzelte und -tunnel"."""

import re
from collections.abc import Iterator, Sequence

from clirsearch.kinds.language import Language
from clirsearch.text.detection import word_languages
from clirsearch.text.editing import Edit

_REST = r"-[^\W\d_]{2,}"
_LIST = re.compile(
    rf"(?<![\w-])(?P<compound>\w[\w-]*+)(?:, {_REST})*+ (?:[&/]|und|oder|sowie|bzw\.|en|of) {_REST}"
)


def idle_dashes(query: str, languages: Sequence[Language]) -> Iterator[Edit]:
    """The edits that drop such dashes, which would exclude the very word that is sought."""
    for found in _LIST.finditer(query) if " -" in query else ():
        if _is_compound(found["compound"], [each for each in languages if each.spaced]):
            dashes = (at for at in range(*found.span()) if query[at - 1 : at + 1] == " -")
            yield from (Edit(at, at + 1, "") for at in dashes)


def _is_compound(word: str, languages: Sequence[Language]) -> bool:
    (shares,) = word_languages([word], languages)
    return any(
        each.name in shares and (each.compound_parts(word) or ("-" in word and each.particles))
        for each in languages
    )
