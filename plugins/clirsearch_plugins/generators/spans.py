"""Merging and splitting a query's words."""

from collections.abc import Iterator, Sequence

from clirsearch.plugin import Context, Word, is_word

EVEN_CHANCE = 0.5
_WEAK_GUESS = 0.3  # about the weight of what one source has seen once


def is_known(word: Word) -> bool:
    """Whether its translations are more than a weak guess."""
    return word.confidence >= _WEAK_GUESS


def is_held(text: str, context: Context) -> bool:
    """Whether the target language's documents have the word, as they would a brand or a code."""
    terms = context.target.terms_of(text)
    counts = context.statistics[context.target.name].collection
    return bool(terms) and bool(counts.frequency(terms).all())


def stretches(words: Sequence[Word], context: Context) -> Iterator[list[Word]]:
    """Runs of whole words with no punctuation or operator between them."""
    stretch: list[Word] = []
    for word in (word for word in words if not word.is_part):
        if stretch and not _touch(stretch[-1], word, context.query):
            yield stretch
            stretch = []
        stretch.append(word)
    if stretch:
        yield stretch


def unspaced_runs(words: Sequence[Word], context: Context) -> Iterator[list[Word]]:
    """Runs of foreign Chinese or Japanese words with nothing at all between them."""
    run: list[Word] = []
    for word in (word for word in words if not word.is_part and is_unspaced(word, context)):
        if not is_word(word.source) or any(_is_number(each.text) for each in word.candidates[-1:]):
            continue
        if run and (run[-1].end, run[-1].language) != (word.start, word.language):
            yield run
            run = []
        run.append(word)
    if run:
        yield run


def is_unspaced(word: Word, context: Context) -> bool:
    """Whether `word` is foreign, and in the script of a language without spaces."""
    language = context.languages.get(word.language)
    if language is None or language is context.target:
        return False
    return not language.spaced and language.writes(word.source)


def spanning(words: Sequence[Word], context: Context, language: str | None = None) -> Word:
    """One word, with no candidates yet, in the place of several."""
    first, end = words[0], words[-1].end
    languages = {language or first.language: 1.0}
    return Word(
        first.start, end, context.query[first.start : end], languages, operand=first.operand
    )


def is_content_word(word: Word, context: Context) -> bool:
    """Whether `word` is at least as likely to carry meaning as to be a function word."""
    return context.content_share(word) >= EVEN_CHANCE


def as_part(word: Word, boost: float) -> Word:
    return word.replace(is_part=True, boost=word.boost * boost)


def replaced(words: Sequence[Word], old: Sequence[Word], new: Sequence[Word]) -> list[Word]:
    """`words` with `new` in the place of `old`, in the query's order."""
    gone = set(map(id, old))
    kept = [*(word for word in words if id(word) not in gone), *new]
    return sorted(kept, key=lambda word: (word.start, word.is_part))


def _is_number(text: str) -> bool:
    return text[:1].isdigit()


def _touch(left: Word, right: Word, query: str) -> bool:
    return left.operand == right.operand and not query[left.end : right.start].strip(
        " -‐\xa0\u3000"
    )
