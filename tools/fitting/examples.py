"""Words of parallel queries, with the evidence for each translation and whether it is right."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from trials import Half, half_of

import clirsearch
from clirsearch.hooks.registry import Registry
from clirsearch.lexicon.compiled import PIVOT, compiled_languages
from clirsearch.lexicon.learned import Learned
from clirsearch.lexicon.library import Library
from clirsearch.lexicon.mixing import MixedLexicon
from clirsearch.lexicon.model import Observation, Traits
from clirsearch.lexicon.table import KINDS, SHOP_TERMS
from clirsearch.plugin import Language

_SETS = {"keywords/shop": 300, "keywords/help": 400, "keywords/products": 400, "retrieval": 500}
"""With the most queries that each gives a language."""
_TAUGHT = ("de", "zh")  # the languages in which an index learns from half of the help pages
_LONGEST_PHRASE = 3  # words
_WEAKER_CLAIM = 0.7  # of another word's claim to a translation, below which a word loses it
_FROM_ENGLISH = 3  # one query in so many is also read the other way

Span = tuple[int, int]


class Option(NamedTuple):
    observations: Sequence[Observation]
    traits: Traits
    is_right: bool


class Example(NamedTuple):
    language: str
    half: Half
    options: Sequence[Option]


def examples(data: Path, work: Path) -> Iterator[Example]:
    """Each set is read with the shipped lexicons alone, and with each source that suits it."""
    registry = Registry()
    find, general = registry.language, [kind for kind in KINDS if kind != SHOP_TERMS]
    stores = [s for s in Library(plugins=registry).stores() if not s.info.is_glossary]
    for name, most in _SETS.items():
        english = _queries(data / name, PIVOT)
        for code in compiled_languages():
            lexicons = [MixedLexicon([], {}, [], general, find)]
            if own := [each for each in stores if code in (each.info.source, each.info.target)]:
                lexicons.append(MixedLexicon(own, {}, [], general, find))
            if name == "keywords/shop":
                lexicons.append(MixedLexicon([], {}, [], KINDS, find))
            if name == "keywords/help" and code in _TAUGHT:
                tables = Learned.open(_taught(data / name, code, work)).tables([code, PIVOT])
                lexicons += [MixedLexicon(each, {}, tables, general, find) for each in (own, [])]
            near, far = find(code), find(PIVOT)
            for n, (id, text) in enumerate(list(_queries(data / name, code).items())[:most]):
                ways = [(text, near, english[id], far), (english[id], far, text, near)]
                for lexicon in lexicons:
                    for way in ways[: 1 + (n % _FROM_ENGLISH == 0)]:
                        yield from (Example(code, half_of(id), e) for e in _options(lexicon, *way))


def _options(
    lexicon: MixedLexicon, text: str, source: Language, other: str, target: Language
) -> Iterator[list[Option]]:
    """A translation that another word of the query has a better claim to is not right here, or
    "chair" would be a translation of "mesa" wherever tables and chairs are sold."""
    is_there, spans = _judge(other, target), list(_spans(text, source))
    found = {
        span: _by_text(lexicon.observed(text[slice(*span)], source.name, target.name))
        for span in spans
    }
    claims = {
        (span, key): sum(seen.share for seen in own)
        for span, options in found.items()
        for key, own in options.items()
        if is_there(own[0].text)
    }

    def is_right(span: Span, key: str) -> bool:
        rivals = (s for s in spans if s[1] <= span[0] or span[1] <= s[0])
        best = max((claims.get((rival, key), 0.0) for rival in rivals), default=0.0)
        return claims.get((span, key), 0.0) > best * _WEAKER_CLAIM

    for span, options in found.items():
        if options:
            word = text[slice(*span)]
            yield [
                Option(own, Traits.of(own, target, word, source), is_right(span, key))
                for key, own in options.items()
            ]


def _spans(text: str, language: Language) -> Iterator[Span]:
    """The words and phrases that start and end with a content word."""
    words = language.query_words(text)
    content = [not language.is_stopword(text[w.start : w.end]) for w in words]
    for first in range(len(words)):
        for last in range(first, min(first + _LONGEST_PHRASE, len(words))):
            span = words[first].start, words[last].end
            if content[first] and content[last] and language.writes(text[slice(*span)]):
                yield span


def _by_text(observations: Iterable[Observation]) -> dict[str, list[Observation]]:
    found: dict[str, list[Observation]] = {}
    for seen in observations:
        found.setdefault(seen.text.casefold(), []).append(seen)
    return found


def _judge(text: str, language: Language) -> Callable[[str], bool]:
    """Whether the text has all of a translation's words. Most languages' endings may differ.

    A function word or one character is in most texts by chance."""
    if language.name == PIVOT:
        terms = set(language.terms_of(text))
        return lambda other: (
            not language.is_stopword(other) and terms.issuperset(language.terms_of(other))
        )
    plain, ending = language.normalize(text), 2 * language.spaced
    words = {plain[each.start : each.end] for each in language.query_words(plain)}

    def has(word: str) -> bool:
        if len(word) <= 1 + ending:
            return word in words
        return word[: max(len(word) - ending, 4)] in plain

    return lambda other: (
        not language.is_stopword(other) and all(map(has, language.normalize(other).split()))
    )


def _queries(folder: Path, code: str) -> dict[str, str]:
    path = folder / f"queries.{code}.jsonl"
    return {q.id: q.text for q in clirsearch.read_queries(path)} if path.exists() else {}


def _taught(folder: Path, code: str, work: Path) -> Path:
    """An index of every other page in both languages."""
    if not (index := work / f"taught-{code}").exists():
        pages = [
            clirsearch.Document(f"{tag}/{each.id}", each.text, each.title, tag)
            for tag in (PIVOT, code)
            for each in clirsearch.read_documents(folder / f"corpus.{tag}.jsonl.xz")
            if half_of(each.id) == "fitting"
        ]
        clirsearch.Engine.create(draft := index.with_suffix(".draft"), [code, PIVOT]).add(pages)
        draft.rename(index)
    return index
