from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from clirsearch.plugin import Candidate, Context, Generator, Language, Word, option, weights
from clirsearch_plugins.generators.dictionary import look_up, translated
from clirsearch_plugins.generators.spans import as_part, is_known
from clirsearch_plugins.languages.compounding import Compounding

_SHORTEST_PART, _LONGEST = 4, 45  # letters; shorter strings are often words by chance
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
        parts = [_as_content(translated(part, context), context) for part in _parts(word, context)]
        if not parts:
            return [word]
        if word.language == context.target.name or is_known(word):
            if any(candidate.preferred for candidate in word.candidates) or not self.boost:
                return [word]
            return [word, *(as_part(part, self.boost) for part in parts)]
        boost = word.boost * weights.UNKNOWN_COMPOUND_WHOLE
        whole = word.adding(_joined(parts, context)).replace(boost=boost)
        return [whole, *(as_part(part, weights.UNKNOWN_COMPOUND_PARTS) for part in parts)]


def _parts(word: Word, context: Context) -> Iterator[Word]:
    if (language := context.languages.get(word.language)) is None:
        return
    offset, texts = 0, language.compound_parts(word.source)
    if not (texts or is_known(word) or language is context.target):
        texts = _translatable_halves(word.source, language, context)
    for text, following in zip(texts, [*texts[1:], ""], strict=False):
        offset = max(word.source.find(text, offset), offset)
        # With its link a part may be a word too, and the right one: "Seiten" is not "seit".
        linked = word.source[offset : word.source.find(following, offset + len(text) - 1)]
        if following and len(linked) > len(text) and not language.is_foreign(linked):
            text = linked if look_up(linked, language.name, context) else text
        start = word.start + offset
        offset += len(text)
        yield Word(
            start, start + len(text), text.title(), {word.language: 1.0}, operand=word.operand
        )


def _translatable_halves(text: str, language: Language, context: Context) -> Sequence[str]:
    """A trade's words may be too rare for the language's own splitter, and still be known."""
    if not (isinstance(language, Compounding) and text.isalpha() and len(text) <= _LONGEST):
        return ()

    def is_part(half: str) -> bool:
        is_word = len(half) >= _SHORTEST_PART and language.frequency(half) > 0
        return (
            is_word
            and not language.is_stopword(half)
            and bool(look_up(half, language.name, context))
        )

    halves = (
        (text[: cut - len(link)], text[cut:])
        for cut in range(_SHORTEST_PART, len(text))
        if is_part(text[cut:])
        for link in language.links
        if text[:cut].endswith(link) and is_part(text[: cut - len(link)])
    )
    return max(halves, key=lambda pair: prod(map(language.frequency, pair)), default=())


def _as_content(part: Word, context: Context) -> Word:
    """No part of a compound is a function word: "Seiten-" is "pages", never "since"."""
    kept = (each for each in part.candidates if not context.target.is_stopword(each.text))
    return part.replace(candidates=tuple(kept))


def _joined(parts: Sequence[Word], context: Context) -> Iterator[Candidate]:
    choices = [
        sorted(part.candidates, key=lambda candidate: -candidate.weight)[:_JOINED_SENSES]
        or [Candidate(part.source, 1.0, "")]
        for part in parts
    ]
    for chosen in product(*choices):
        text = (" " if context.target.spaced else "").join(each.text for each in chosen)
        yield Candidate(text, prod(each.weight for each in chosen), Compounds.name)
