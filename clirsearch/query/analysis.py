"""Splits a query into words and gives each its possible languages."""

from collections.abc import Sequence

from clirsearch.kinds.language import Language
from clirsearch.query.syntax import Operand
from clirsearch.text.detection import UNDETERMINED, run_language, word_languages
from clirsearch.text.scripts import RUN
from clirsearch.values import Word


def analyse(query: str, operands: Sequence[Operand], languages: Sequence[Language]) -> list[Word]:
    runs = [
        (number, run)
        for number, operand in enumerate(operands)
        for run in RUN.finditer(query, operand.start, operand.end)
    ]
    spaced = [run.group() for _, run in runs if not run["unspaced"]]
    readings = iter(word_languages(spaced, [each for each in languages if each.spaced]))
    words = []
    for number, run in runs:
        text, (start, end) = run.group(), run.span()
        if not run["unspaced"]:
            words.append(Word(start, end, text, next(readings), operand=number))
        elif language := run_language(text, query, languages):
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
