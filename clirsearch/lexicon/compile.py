"""Turns a format's entries into a store."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from operator import attrgetter
from pathlib import Path

import numpy as np

from clirsearch import limits
from clirsearch.errors import InputError
from clirsearch.forking import beside
from clirsearch.kinds.dictionary import Entry, Skipped
from clirsearch.kinds.language import Language
from clirsearch.lexicon.priors import Side, fitted, phrase_frequency
from clirsearch.lexicon.store import DictionaryInfo, Store
from clirsearch.progress import track

log = logging.getLogger("clirsearch")
_DIRECTION_SAMPLE = 200  # entries that are read to tell whether the languages are swapped
_PAIRS_FOR_TWO_CORES = 20_000  # fewer are stemmed sooner than a process is copied
_GARBLED = re.compile("[ÂÃâ][^\0-\x7f]")


def term_of(text: str, language: Language) -> str:
    """What a word's inflected and derived forms have in common."""
    return " ".join(language.terms(text)) if language.spaced else ""


def compile_dictionary(
    path: Path,
    info: DictionaryInfo,
    entries: Iterable[Entry | Skipped],
    source: Language,
    target: Language,
) -> DictionaryInfo:
    """Write the store. A glossary's weights stay as given; a dictionary's are fitted."""
    source_key, target_key = cache(source.normalize), cache(target.normalize)
    # A language's word list is built when it is first asked, which takes as long as reading does.
    with beside(partial(_open_word_list, source), when=not info.is_glossary) as opened:
        kept, skipped = _distinct(info, entries, source_key, target_key)
        if not info.is_glossary:
            _open_word_list(target)
            opened()
    if not kept:
        reasons = "".join(f"; {count} skipped: {reason}" for reason, count in skipped.items())
        raise InputError(f"{info.name} has no pairs from {source.name} to {target.name}{reasons}")

    if _is_turned(kept[:_DIRECTION_SAMPLE], source, target):
        raise InputError(
            f"{info.name} runs from {target.name} to {source.name}; swap --from and --to"
        )

    sources, targets, readings, given, names, aliases, rules = (
        list(map(attrgetter(name), kept))
        for name in ("source", "target", "reading", "weight", "is_name", "is_alias", "rule")
    )
    look_up_sources = partial(_look_up, sources, names, source, info)
    with beside(look_up_sources, when=len(kept) > _PAIRS_FOR_TWO_CORES) as looked_up:
        target_terms, target_side = _look_up(targets, names, target, info)
        source_terms, source_side = looked_up()
    forward = backward = weights = np.array(given, np.float64)
    if source_side and target_side:
        forward, backward = fitted(weights, (source_side, target_side))
    pairs = zip(
        *(sources, targets, map(source_key, sources), map(target_key, targets)),
        *(source_terms, target_terms, readings, given),
        *(forward.tolist(), np.where(aliases, 0.0, backward).tolist(), map(int, names), rules),
        strict=True,
    )
    # Chinese and Japanese words are often glossed by a phrase; German ones have their own entries.
    mentions = (
        (term, number)
        for number, (entry, terms) in enumerate(zip(kept, target_terms, strict=True), 1)
        if not entry.is_alias and 0 < entry.target.count(" ") < 3
        if terms or entry.reading  # of names, those that are also words
        for term in terms.split() or target.terms(entry.target)
    )
    info = replace(info, pairs=len(kept), skipped=dict(skipped))
    Store.write(
        path,
        info,
        track(pairs, f"Writing {info.name}", len(kept)),
        () if source.spaced else mentions,
    )
    return info


def _distinct(
    info: DictionaryInfo,
    entries: Iterable[Entry | Skipped],
    source_key: Callable[[str], str],
    target_key: Callable[[str], str],
) -> tuple[list[Entry], Counter[str]]:
    """Each pair once, and how many entries gave none, by reason."""
    skipped: Counter[str] = Counter()
    distinct: dict[tuple[str, str, str], Entry] = {}
    for entry in track(entries, f"Reading {info.name}"):
        if isinstance(entry, Skipped):
            skipped[entry.reason] += 1
            continue
        if info.is_glossary:
            entry.source, entry.target = _ungarbled(entry.source), _ungarbled(entry.target)
        near, far = entry.source, entry.target
        if len(near) > limits.TERM_CHARACTERS or len(far) > limits.TERM_CHARACTERS:
            skipped["too long for a term; `learn parallel` reads sentences"] += 1
        elif not (source_key(near) and target_key(far)):
            skipped["one side is empty"] += 1
        else:
            key = source_key(near) if entry.is_alias else near, far, entry.rule
            known = distinct.setdefault(key, entry)
            if known is not entry and not (entry.is_alias or info.is_synonyms):
                known.weight += entry.weight
                known.is_name &= entry.is_name
                known.is_alias = False
    return list(distinct.values()), skipped


def _open_word_list(language: Language) -> None:
    language.frequency("a")


def _is_turned(entries: Sequence[Entry], source: Language, target: Language) -> bool:
    """Whether the scripts show that the columns are the other way round."""
    straight = sum(source.writes(e.source) + target.writes(e.target) for e in entries)
    return sum(source.writes(e.target) + target.writes(e.source) for e in entries) > 2 * straight


def _ungarbled(text: str) -> str:
    """Files that several people have edited often hold UTF-8 that was saved twice."""
    if not _GARBLED.search(text):
        return text
    from ftfy import fix_encoding

    if (fixed := fix_encoding(text)) != text:
        log.warning("read %r as %r", text, fixed)
    return fixed


def _look_up(
    texts: Sequence[str], names: Sequence[bool], language: Language, info: DictionaryInfo
) -> tuple[list[str], Side | None]:
    """Each text's term and, but for a glossary, the frequencies. Names have no derived forms, so
    they get no term. In one sorted pass, a word list on disk is read once and from end to end."""
    words = {text for text, is_name in zip(texts, names, strict=True) if not is_name}
    terms, frequencies, frequency = {}, dict[str, float](), phrase_frequency(language)
    for text in track(sorted(set(texts), key=str.lower), f"Stemming {info.name} ({language.name})"):
        if text in words:
            terms[text] = term_of(text, language)
        if not info.is_glossary:
            lower = text.lower()
            frequencies[lower] = frequency(lower)
    own = ["" if is_name else terms[text] for text, is_name in zip(texts, names, strict=True)]
    return own, None if info.is_glossary else _side(texts, frequencies)


def _side(texts: Sequence[str], frequencies: dict[str, float]) -> Side:
    numbers = dict(zip(frequencies, range(len(frequencies)), strict=True))
    rows = np.fromiter(map(numbers.__getitem__, map(str.lower, texts)), np.intp, len(texts))
    return rows, np.fromiter(frequencies.values(), np.float64, len(numbers))
