"""Turns a format's entries into a store."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from clirsearch import limits
from clirsearch.errors import InputError
from clirsearch.kinds.dictionary import Entry, Skipped
from clirsearch.kinds.language import Language
from clirsearch.lexicon.priors import fitted, phrase_frequency
from clirsearch.lexicon.store import DictionaryInfo, Pair, Store
from clirsearch.progress import track

log = logging.getLogger("clirsearch")
_DIRECTION_SAMPLE = 200  # entries that are read to tell whether the languages are swapped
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
    skipped: Counter[str] = Counter()
    distinct: dict[tuple[str, str, str], Entry] = {}
    for entry in track(entries, f"Reading {info.name}"):
        if info.is_glossary and isinstance(entry, Entry):
            entry.source, entry.target = _ungarbled(entry.source), _ungarbled(entry.target)
        if isinstance(entry, Skipped):
            skipped[entry.reason] += 1
        elif max(len(entry.source), len(entry.target)) > limits.TERM_CHARACTERS:
            skipped["too long for a term; `learn parallel` reads sentences"] += 1
        elif not (source_key(entry.source) and target_key(entry.target)):
            skipped["one side is empty"] += 1
        else:
            key = (source_key(entry.source) if entry.is_alias else entry.source, entry.target)
            known = distinct.setdefault((*key, entry.rule), entry)
            if known is not entry and not (entry.is_alias or info.is_synonyms):
                known.weight += entry.weight
                known.is_name &= entry.is_name
                known.is_alias = False
    kept = list(distinct.values())
    if not kept:
        reasons = "".join(f"; {count} skipped: {reason}" for reason, count in skipped.items())
        raise InputError(f"{info.name} has no pairs from {source.name} to {target.name}{reasons}")

    if _is_turned(kept[:_DIRECTION_SAMPLE], source, target):
        raise InputError(
            f"{info.name} runs from {target.name} to {source.name}; swap --from and --to"
        )

    source_terms = _terms([(entry.source, entry.is_name) for entry in kept], source, info.name)
    target_terms = _terms([(entry.target, entry.is_name) for entry in kept], target, info.name)
    forward = backward = weights = np.array([entry.weight for entry in kept], np.float64)
    if not info.is_glossary:
        sides = (
            _side([entry.source for entry in kept], source),
            _side([entry.target for entry in kept], target),
        )
        forward, backward = fitted(weights, sides)
    pairs = (
        Pair(
            *(e.source, e.target, source_key(e.source), target_key(e.target), s, t, e.reading),
            *(e.weight, there, 0.0 if e.is_alias else back, e.is_name, e.rule),
        )
        for e, s, t, there, back in zip(
            kept, source_terms, target_terms, forward.tolist(), backward.tolist(), strict=True
        )
    )
    # Chinese and Japanese words are often glossed by a phrase; German ones have their own entries.
    mentions = (
        (term, number)
        for number, (entry, terms) in enumerate(zip(kept, target_terms, strict=True), 1)
        if not (source.spaced or entry.is_alias) and 0 < entry.target.count(" ") < 3
        if terms or entry.reading  # of names, those that are also words
        for term in terms.split() or target.terms(entry.target)
    )
    info = replace(info, pairs=len(kept), skipped=dict(skipped))
    Store.write(path, info, track(pairs, f"Writing {info.name}", len(kept)), mentions)
    return info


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


def _terms(texts: Sequence[tuple[str, bool]], language: Language, name: str) -> list[str]:
    """Names have no derived forms, so they get no term."""
    term = cache(lambda text: term_of(text, language))
    return ["" if is_name else term(text) for text, is_name in track(texts, f"Stemming {name}")]


def _side(texts: Sequence[str], language: Language) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """Each text's word number, and each word's frequency."""
    numbers: dict[str, int] = {}
    rows = np.array([numbers.setdefault(text.lower(), len(numbers)) for text in texts])
    return rows, np.array(list(map(phrase_frequency(language), numbers)))
