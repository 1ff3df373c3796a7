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
    """The query's words in order, each with its possible languages."""
    languages, reader = collection.languages.values(), collection.reader
    runs = [
        (number, run, run.lastgroup != "sign" and collection.writers(run[0]))
        for number, operand in enumerate(operands)
        for run in _RUN_OR_SIGN.finditer(query, operand.start, operand.end)
    ]
    spaced = [run[0] for _, run, writers in runs if not (run.lastgroup or writers)]
    readings = iter(word_languages(spaced, [each for each in languages if each.spaced], reader))
    words = []
    for number, run, writers in runs:
        text, (start, end) = run.group(), run.span()
        if writers and (language := run_language(text, query, writers, reader)):
            words += [
                Word(
                    start + token.start,
                    start + token.end,
                    text[token.start : token.end],
                    {language.name: 1.0},
                    lemma=token.term,
                    operand=number,
                )
                for token in language.query_words(text)
            ]
        else:
            own = {UNDETERMINED: 1.0} if run.lastgroup else next(readings)
            words.append(Word(start, end, text, own, operand=number))
    return words


def is_sign(word: Word) -> bool:
    """Whether it is an emoji or a command's option, which are the same in every language."""
    return word.source.startswith("-") or EMOJI.match(word.source) is not None
