"""Translations as a synonyms file for a Lucene query analyzer, such as Solr's."""

import logging
from collections.abc import Iterator
from functools import cache

import regex

from clirsearch.errors import ConfigError, MissingError
from clirsearch.kinds.language import Language
from clirsearch.query.context import Context

log = logging.getLogger("clirsearch")
_MOST_WORDS = 5  # for a key: more add little, and take the room of other keys
_LEAST_WEIGHT = 0.1  # beside the first word's 1
_ALONE = r"\p{Han}\p{Hiragana}"
_LETTERS = rf"[[\w]--[{_ALONE}\p{{Katakana}}ー]]+"
# As Lucene's standard tokenizer cuts text.
_TOKEN = regex.compile(rf"(?V1)[{_ALONE}]|[\p{{Katakana}}ー]+|{_LETTERS}(?:['’]{_LETTERS})*")


def query_synonyms(context: Context, source: Language, most_bytes: int) -> Iterator[str]:
    """Lines such as `电 影 => film, movie|.8`: glossaries first, then the commonest words."""
    target = context.target.name
    if source.name == target:
        raise ConfigError("the queries' language and the documents' must differ")
    if not context.lexicon.links(source.name, target):
        raise MissingError(f"no dictionary translates {source.name} to {target}")
    if not context.statistics[target].combined.tokens:
        raise MissingError(f"the index has no text in {target}; index, attach or train first")
    seen, size = set(), 0
    for word in _headwords(context, source):
        key = " ".join(_TOKEN.findall(word.lower()))
        if not key or key in seen or not _is_key(word, context, source):
            continue
        if not (weights := _weights(word, context, source)):
            continue
        line = f"{key} => {', '.join(_weighted(*each) for each in weights)}\n"
        if (size := size + len(line.encode())) > most_bytes:
            log.warning("rarer words are left out, to keep the file under %d bytes", most_bytes)
            return
        seen.add(key)
        yield line


def _headwords(context: Context, source: Language) -> list[str]:
    lexicon, target = context.lexicon, context.target.name
    glossaries = {
        each.source if store.info.source == source.name else each.target
        for store in lexicon.stores
        if store.info.is_glossary
        and {store.info.source, store.info.target} == {source.name, target}
        for each in store.entries()
    }
    counts, is_stopword = context.statistics[target].combined, cache(context.target.is_stopword)

    @cache
    def is_indexed(piece: str) -> bool:
        terms = context.target.terms(piece)
        return bool(terms and counts.frequency(terms).all())

    def is_findable(translation: str) -> bool:
        pieces = [each for each in translation.split() if not is_stopword(each)]
        return bool(pieces) and all(map(is_indexed, pieces))

    words = lexicon.headwords(source.name, target, is_findable)  # a look-up costs far more
    return sorted(words, key=lambda word: (word not in glossaries, -source.frequency(word), word))


def _is_key(word: str, context: Context, source: Language) -> bool:
    """Not a function word, and nothing that a query in the documents' language may hold."""
    target = context.target
    if not source.writes(word) or source.is_stopword(word):
        return False
    if any(source.writes(each) and not target.writes(each) for each in _TOKEN.findall(word)):
        return True
    counts = context.statistics[target.name].combined
    is_indexed = counts.frequency(target.terms(word)).all()
    return not is_indexed and target.frequency(word) <= source.frequency(word)


def _weights(word: str, context: Context, source: Language) -> list[tuple[str, float]]:
    """Single words, since Lucene scores only those as one term. The first has the weight 1."""
    target, counts = context.target, context.statistics[context.target.name].combined
    rules = context.lexicon.rules(word, source.name, target.name)
    if any(each.rule == "keep" for each in rules):
        return []
    blocked = {each.text.casefold() for each in rules if each.rule == "block"}
    pinned = [each for each in rules if each.rule == "pin"]
    weights, spellings = dict[str, float](), dict[str, str]()
    for sense in pinned or context.lexicon.lookup(word, source.name, target.name):
        words = [(w.term, sense.text[w.start : w.end].lower()) for w in target.words(sense.text)]
        words = [(term, text) for term, text in words if not target.is_stopword(text)]
        if sense.text.casefold() in blocked or not counts.frequency([t for t, _ in words]).all():
            continue
        for term, text in words:
            weights[term] = weights.get(term, 0.0) + sense.weight / len(words)
            spellings.setdefault(term, text)
    best = sorted(weights, key=lambda term: -weights[term])[:_MOST_WORDS]
    shares = [(spellings[term], weights[term] / (weights[best[0]] or 1.0)) for term in best]
    return [
        (text, share) for text, share in shares if share >= _LEAST_WEIGHT and _TOKEN.search(text)
    ]


def _weighted(text: str, weight: float) -> str:
    boost = f"|{weight:.1f}".replace("|0.", "|.").replace("|1.0", "")
    return " ".join(token + boost for token in _TOKEN.findall(text))
