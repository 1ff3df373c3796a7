from collections.abc import Container, Iterator, Sequence
from itertools import groupby, islice, product
from math import prod

import regex

from clirsearch.plugin import (
    Candidate,
    Context,
    Generator,
    Language,
    Word,
    is_word,
    option,
    weights,
)
from clirsearch_plugins.generators.decompounding import Part, best_split
from clirsearch_plugins.generators.dictionary import translated
from clirsearch_plugins.generators.spans import (
    as_part,
    is_content_word,
    is_held,
    replaced,
    spanning,
    unspaced_runs,
)

_LONGEST = 60  # characters
_MOST_SPLITS = 8  # in a query; each costs some milliseconds
_SURE = 0.7  # a word whose translations weigh more is not searched for other readings
_LEAST_CHANCE = 0.05  # of a split that is worth searching
_JOINED_SENSES = 3  # of each part; the candidates multiply with every one more
_MOST_JOINED = 4  # parts
_PHONETIC = regex.compile(r"[\p{Katakana}ー\p{Thai}]+")


class Compounds(Generator):
    """The parts of compounds, and loan words by their sound: "Bibliotheksdach" is "library roof",
    and 레인부츠 "rain boots"."""

    name = "compounds"
    boost: float = option(
        weights.COMPOUNDS_BOOST, "weight in the search of a known compound's parts", minimum=0
    )

    def generate(self, words: Sequence[Word], context: Context) -> list[Word]:
        for run in list(islice(_phonetic_runs(words, context), _MOST_SPLITS)):
            whole = spanning(run, context)
            if split := best_split(whole.source, context.languages[whole.language], context):
                gone = [word for word in words if word.overlaps(whole)]
                words = replaced(words, gone, list(_recut(whole, split.parts, run)))
        doubtful = (word.source for word in words if _may_hide_words(word, context))
        tried = set(islice(doubtful, _MOST_SPLITS))
        return [each for word in words for each in self._with_parts(word, tried, context)]

    def _with_parts(self, word: Word, tried: Container[str], context: Context) -> list[Word]:
        language = context.languages.get(word.language)
        if not (language and language.spaced) or any(c.preferred for c in word.candidates):
            return [word]
        if word.source in tried:
            split = best_split(word.source, language, context)
            if split and (chance := split.chance(word.confidence)) >= _LEAST_CHANCE:
                return _with_split(word, split.parts, chance, context)
        parts = _known_parts(word, language, context) if self.boost else ()
        return [word, *(as_part(part, self.boost) for part in parts)]


def _may_hide_words(word: Word, context: Context) -> bool:
    language = context.languages.get(word.language, context.target)
    if language is context.target or not language.spaced:
        return False
    if word.confidence >= _SURE or len(word.source) > _LONGEST:
        return False
    text = word.source
    return is_word(text) and is_content_word(word, context) and not is_held(text, context)


def _with_split(word: Word, parts: Sequence[Part], chance: float, context: Context) -> list[Word]:
    whole = word.adding(c.weighted(c.weight * chance) for c in _joined(parts, context))
    if len(parts) == 1:
        return [whole]
    share = chance / (chance + word.confidence)
    boost = word.boost * (1 - share * (1 - weights.UNKNOWN_COMPOUND_WHOLE))
    single = weights.UNKNOWN_COMPOUND_PARTS * (chance * share) ** weights.ALTERNATIVE_FLATTENING
    return [
        whole.replace(boost=boost),
        *(as_part(_piece(word, part), single) for part in parts if part.candidates),
    ]


def _piece(word: Word, part: Part) -> Word:
    start, end, text = word.start + part.start, word.start + part.end, word.source
    languages = {word.language: 1.0}
    return Word(
        start, end, text[part.start : part.end], languages, part.candidates, "", word.operand
    )


def _joined(parts: Sequence[Part], context: Context) -> Iterator[Candidate]:
    if len(parts) == 1:
        yield from parts[0].candidates
        return
    most = _JOINED_SENSES if len(parts) <= _MOST_JOINED else 1
    choices = [
        sorted(part.candidates, key=lambda c: -c.weight)[:most] for part in parts if part.candidates
    ]
    total = prod(sum(each.weight for each in own) for own in choices) or 1.0
    for chosen in product(*choices):
        text = (" " if context.target.spaced else "").join(each.text for each in chosen)
        yield Candidate(text, prod(each.weight for each in chosen) / total, Compounds.name)


def _known_parts(word: Word, language: Language, context: Context) -> Iterator[Word]:
    """The parts that the language's own splitter finds, which an index holds too."""
    offset = 0
    for text in language.compound_parts(word.source):
        offset = max(word.source.find(text, offset), offset)
        piece = _piece(word, Part(offset, offset + len(text), (), 0.0)).replace(source=text.title())
        offset += len(text)
        found = translated(piece, context).candidates
        yield piece.replace(
            candidates=tuple(c for c in found if not context.target.is_stopword(c.text))
        )


def _phonetic_runs(words: Sequence[Word], context: Context) -> Iterator[list[Word]]:
    """Katakana and Thai, where a segmenter cuts an unknown loan word into short words by chance."""
    for run in unspaced_runs(words, context):
        for is_phonetic, group in groupby(run, lambda word: bool(_PHONETIC.fullmatch(word.source))):
            own = list(group)
            is_doubtful = len(own) > 1 or own[0].confidence < _SURE
            is_free = not any(c.preferred for word in own for c in word.candidates)
            if is_phonetic and is_doubtful and is_free and own[-1].end - own[0].start <= _LONGEST:
                yield own


def _recut(whole: Word, parts: Sequence[Part], old: Sequence[Word]) -> Iterator[Word]:
    """The run's new words. One that was there before keeps its candidates."""
    before = {(word.start, word.end): word for word in old}
    for part in parts:
        new = _piece(whole, part)
        known = before.get((new.start, new.end), new.replace(candidates=()))
        share = 1 - known.confidence
        yield known.adding(
            c.weighted(c.weight * share)
            for c in part.candidates
            if not (known.candidates and c.evidence)
        )
