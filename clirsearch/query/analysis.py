"""Splits a query into words and gives each its possible languages."""

from collections.abc import Sequence

import regex

from clirsearch.query.collection import Collection
from clirsearch.query.syntax import Operand
from clirsearch.text.detection import UNDETERMINED, run_language, word_languages
from clirsearch.text.scripts import RUN
from clirsearch.text.spelling import EMOJI, OPTION
from clirsearch.values import Word

_RUN_OR_SIGN = regex.compile(
    rf"(?P<sign>{OPTION.pattern}[A-Za-z\d]+(?:-[A-Za-z\d]+)*|{EMOJI.pattern})|{RUN.pattern}",
    regex.V1,
)


def analyse(query: str, operands: Sequence[Operand], collection: Collection) -> list[Word]:
    runs = [
        (number, run)
        for number, operand in enumerate(operands)
        for run in _RUN_OR_SIGN.finditer(query, operand.start, operand.end)
    ]
    spaced = [run.group() for _, run in runs if not run.lastgroup]
    readings = iter(
        word_languages(spaced, [each for each in collection.languages.values() if each.spaced])
    )
    words = []
    for number, run in runs:
        text, (start, end) = run.group(), run.span()
        if not run.lastgroup:
            words.append(Word(start, end, text, next(readings), operand=number))
        elif run["unspaced"] and (language := run_language(text, query, collection.writers(text))):
            words += [
                Word(
                    start + token.start,
                    start + token.end,
                    text[token.start : token.end],
                    {language.name: 1.0},
                    lemma=token.term,
                    operand=number,
                )
                for token in language.words(text)
            ]
        else:
            words.append(Word(start, end, text, {UNDETERMINED: 1.0}, operand=number))
    return words


def is_sign(word: Word) -> bool:
    """Whether it is an emoji or a command's option, which are the same in every language."""
    return word.source.startswith("-") or EMOJI.match(word.source) is not None
