"""Terms and their translations from translated text."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from clirsearch.errors import ConfigError, InputError, unknown
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.language import Language
from clirsearch.kinds.measures import Association, Sparse
from clirsearch.learn.pairs import LearnedPair, best_in_rows, finished
from clirsearch.learn.parallel.alignment import Links
from clirsearch.learn.parallel.phrases import aligned_phrases
from clirsearch.learn.parallel.segments import Cooccurrence, without_better_matched
from clirsearch.learn.parallel.sentences import align_sentences
from clirsearch.learn.terms import Terms
from clirsearch.learn.text import Text

log = logging.getLogger("clirsearch")
_BY_ALIGNMENT = ("alignment", "em")
# A pair costs the product of its sides' lengths.
_LONG_WORDS = 60  # a longer pair is split into sentences, which is faster but may misalign
_MOST_WORDS = 200  # a longer sentence is left out, which loses its terms
_LOCAL_SHARE = 0.5  # the default for van der Eijk's method: higher trades recall for precision


def learn_parallel(
    segments: Iterable[tuple[str, str]],
    source: str,
    target: str,
    *,
    terms: Sequence[str] | None = None,
    method: str = "alignment",
    unit: str | None = None,
    candidates: int = 10,
    threshold: float = 0.0,
    min_count: int = 2,
    local_share: float | None = None,
    position: bool = True,
    heads: bool = False,
    plugins: Plugins = (),
) -> list[LearnedPair]:
    """Translations from texts that translate each other: sentences, paragraphs or documents.

    Args:
        segments: Pairs of a text in the language `source` and its translation in `target`.
        terms: The terms to translate; by default all that occur `min_count` times.
        method: `alignment`, `em`, `van-der-eijk`, `gaussier` or an association measure.
        unit: What a term is: `words`, `nouns`, `noun-phrases` or `ngrams`.
        candidates: The most translations to keep for a term.
        threshold: The least score to keep.
        local_share: The share of a term's segments that a translation must occur in.
        position: Favour a translation that stands where the term does in its segment.
        heads: Also use the head nouns of phrases. These three are van der Eijk's settings.
        plugins: As for `Engine.open`.

    Raises:
        ConfigError: A name is unknown, or the method does not take a given setting.
        InputError: No pair of sentences has words on both sides.

    Example:
        >>> segments = read_parallel("examples/help.nl.txt", "examples/help.en.txt", aligned=True)
        >>> learn_parallel(segments, "nl", "en", terms=["keuzelijst"])[0].target
        'list box'
    """
    registry = Registry.of(plugins)
    methods = [*_BY_ALIGNMENT, "van-der-eijk", "gaussier", *registry.names(Association)]
    if method not in methods:
        raise ConfigError(unknown("method", method, methods))
    if method in _BY_ALIGNMENT and (local_share is not None or heads or not position):
        raise ConfigError(f"the method {method!r} has no local share, position or heads")
    unit = unit or {"alignment": "ngrams", "em": "words"}.get(method, "noun-phrases")
    near, far = _texts(segments, *registry.pair(source, target))
    found = cache(lambda least: Terms.found(near, unit, least))
    sources = found(min_count) if terms is None else Terms.asked(near, terms)

    scores: Sparse
    if method in _BY_ALIGNMENT:
        scores, targets = aligned_phrases(sources, Links(near, far), single_words=method == "em")
    else:
        targets, is_own = Terms.found(far, unit), method == "van-der-eijk"
        name = "mi" if method == "gaussier" else method
        measure = None if is_own else registry.create(Association, name)
        if local_share is None:
            local_share = _LOCAL_SHARE if is_own else 0.0
        ranking = Cooccurrence(measure, position, local_share)
        scores = ranking.scores(sources, targets)
        if method == "gaussier":
            scores = without_better_matched(scores, ranking.scores(found(1), targets))
        if heads:
            scores = ranking.with_heads(scores, sources, targets, found(1))
    best, spelling = list(best_in_rows(scores, candidates)), cache(targets.spelling)
    pairs = (
        LearnedPair(term, spelling(column), score)
        for term, number in sources.listed(terms)
        for column, score in best[number]
    )
    return finished(pairs, terms, threshold)


def _texts(segments: Iterable[tuple[str, str]], near: Language, far: Language) -> tuple[Text, Text]:
    kept, too_long = [], 0
    for pair in segments:
        for left, right, sizes in _pieces(*pair, near, far):
            too_long += max(sizes) > _MOST_WORDS
            if min(sizes) and max(sizes) <= _MOST_WORDS:
                kept.append((left, right))
    if too_long:
        log.warning("left out %d sentence pairs of over %d words", too_long, _MOST_WORDS)
    if not kept:
        raise InputError("the text has no pair of sentences with words on both sides")
    lefts, rights = zip(*kept, strict=True)
    return Text(lefts, near), Text(rights, far)


def _pieces(
    left: str, right: str, near: Language, far: Language
) -> Iterator[tuple[str, str, tuple[int, int]]]:
    """A short pair as it is, and a long one as aligned sentences, with their numbers of words."""
    sizes = len(near.split(left)), len(far.split(right))
    if max(sizes) <= _LONG_WORDS and "\n" not in left:
        yield left, right, sizes
        return
    these, those = near.sentences(left), far.sentences(right)
    for own, other in align_sentences(these, those):
        left, right = " ".join(these[n] for n in own), " ".join(those[n] for n in other)
        yield left, right, (len(near.split(left)), len(far.split(right)))
