from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from clirsearch.plugin import Candidate, Context, Generator, Word, option, weights
from clirsearch_plugins.generators.dictionary import translated
from clirsearch_plugins.generators.spans import as_part

_JOINED_SENSES = 2  # of each part; the candidates multiply with every one more


class Compounds(Generator):
    """The parts of German and Dutch compounds: "Bibliotheksdach" is "library roof"."""

    name = "compounds"
    boost: float = option(
        weights.COMPOUNDS_BOOST, "weight in the search of a known compound's parts", minimum=0
    )

    def generate(self, words: Sequence[Word], context: Context) -> list[Word]:
        return [each for word in words for each in self._with_parts(word, context)]

    def _with_parts(self, word: Word, context: Context) -> list[Word]:
        parts = [translated(part, context) for part in _parts(word, context)]
        if not parts:
            return [word]
        if word.language == context.target.name or word.candidates:
            if any(candidate.preferred for candidate in word.candidates) or not self.boost:
                return [word]
            return [word, *(as_part(part, self.boost) for part in parts)]
        boost = word.boost * weights.UNKNOWN_COMPOUND_WHOLE
        whole = word.adding(_joined(parts, context)).replace(boost=boost)
        return [whole, *(as_part(part, weights.UNKNOWN_COMPOUND_PARTS) for part in parts)]


def _parts(word: Word, context: Context) -> Iterator[Word]:
    language = context.languages.get(word.language)
    offset = 0
    for text in language.compound_parts(word.source) if language else ():
        offset = max(word.source.find(text, offset), offset)
        start = word.start + offset
        offset += len(text)
        yield Word(
            start, start + len(text), text.title(), {word.language: 1.0}, operand=word.operand
        )


def _joined(parts: Sequence[Word], context: Context) -> Iterator[Candidate]:
    choices = [
        sorted(part.candidates, key=lambda candidate: -candidate.weight)[:_JOINED_SENSES]
        or [Candidate(part.source, 1.0, "")]
        for part in parts
    ]
    for chosen in product(*choices):
        text = (" " if context.target.spaced else "").join(each.text for each in chosen)
        yield Candidate(text, prod(each.weight for each in chosen), Compounds.name)
