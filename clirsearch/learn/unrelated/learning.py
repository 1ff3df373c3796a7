"""Word translations from two texts that need have nothing to do with each other."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from clirsearch.errors import ConfigError, InputError, unknown
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.measures import Association, Similarity
from clirsearch.learn.pairs import LearnedPair, best_of, finished
from clirsearch.learn.unrelated.combined import combined_scores
from clirsearch.learn.unrelated.corpus import Corpus
from clirsearch.learn.unrelated.rapp import rapp_scores
from clirsearch.lexicon.library import Library
from clirsearch.lexicon.lookup import Lexicon

_METHODS = ("combined", "rapp")
# More of either reaches rarer words, and time grows with their product.
_MOST_TARGETS, _MOST_TERMS = 50_000, 10_000
# How often a candidate must occur: higher gives surer vectors, and fewer words to choose from.
_RAPP_MIN_COUNT = 100
_LOWEST_MIN_COUNT, _HIGHEST_MIN_COUNT = 2, 20
_WORDS_PER_COUNT = 1_000_000  # between those two, it rises by one for each this many words
# The senses that join the seed: more or lighter ones make it larger, and noisier.
_SEED_SENSES, _SEED_WEIGHT = 3, 0.1


def learn_unrelated(
    source_texts: Iterable[str],
    target_texts: Iterable[str],
    source: str,
    target: str,
    *,
    seed: Iterable[tuple[str, str]] | None = None,
    terms: Sequence[str] | None = None,
    method: str = "combined",
    candidates: int = 10,
    threshold: float = 0.0,
    min_count: int | None = None,
    association: str | None = None,
    similarity: str | None = None,
    spelling: bool = True,
    lexicon: Lexicon | None = None,
    plugins: Plugins = (),
) -> list[LearnedPair]:
    """Translations of single words, from the company that they keep.

    Args:
        source_texts: Passages in the language `source`. Good results need millions of words.
        target_texts: Passages in the language `target`.
        seed: Known pairs; by default the installed dictionaries'.
        terms: The words to translate; by default those that the seed lacks.
        method: `combined` or `rapp`.
        candidates: The most translations to keep for a word.
        threshold: The least score to keep.
        min_count: How often a candidate must occur.
        association: The measure that weighs a word's neighbours.
        similarity: The measure that compares two words' neighbours, for `rapp` only.
        spelling: Count a like spelling as evidence, for `combined` only.
        lexicon: From `IndexedCorpus.lexicon`, in place of the installed dictionaries.
        plugins: As for `Engine.open`.

    Raises:
        ConfigError: A name is unknown, or the method does not take a given setting.
        InputError: No pair of the seed occurs in the texts, or no word occurs often enough.

    Example:
        >>> sides = [read_passages(f"examples/help.{code}.txt") for code in ("nl", "en")]
        >>> seed = Dictionaries().pairs("examples/seed.tsv", "nl", "en")
        >>> learned = learn_unrelated(*sides, "nl", "en", seed=seed)
    """
    registry, is_rapp = Registry.of(plugins), method == "rapp"
    if method not in _METHODS:
        raise ConfigError(unknown("method", method, _METHODS))
    if similarity and not is_rapp:
        raise ConfigError("only the method 'rapp' takes a similarity measure")
    if is_rapp and not spelling:
        raise ConfigError("the method 'rapp' never uses spelling")
    measure = registry.create(Association, association or ("log-likelihood" if is_rapp else "mi"))
    comparison = registry.create(Similarity, similarity or "city-block")
    languages = registry.pair(source, target)
    needed = {each.name: each for each in languages if seed is None}
    lexicon = lexicon or Library(plugins=registry).lexicon(needed)
    corpora = near, far = Corpus(source_texts, languages[0]), Corpus(target_texts, languages[1])

    listed = list(_looked_up(near, far, lexicon) if seed is None else seed)
    numbered = ((near.number(left), far.number(right)) for left, right in listed)
    known = np.array([pair for pair in numbered if None not in pair], np.intp).reshape(-1, 2)
    if not len(known):
        raise InputError("no pair of the seed occurs in the two texts; check --from and --to")
    by_size = min(_LOWEST_MIN_COUNT + int(far.counts.sum()) // _WORDS_PER_COUNT, _HIGHEST_MIN_COUNT)
    least = min_count or (_RAPP_MIN_COUNT if is_rapp else by_size)
    if not (targets := min(far.seen(least), _MOST_TARGETS)):
        raise InputError(f"no {target} word occurs {least} times; pass a lower --min-count")
    if terms is None:
        new = np.setdiff1d(np.arange(near.seen(least)), known[:, 0])[:_MOST_TERMS]
        asked = {near.lemmas[number]: number for number in new.tolist()}
    else:
        asked = {term: number for term in terms if (number := near.number(term)) is not None}

    words = np.array(list(asked.values()), np.intp)
    if is_rapp:
        scored = rapp_scores(corpora, known, words, targets, (measure, comparison))
    else:
        scored = combined_scores(corpora, known, words, targets, measure, spelling)
    pairs = (
        LearnedPair(term, far.lemmas[found[n]], float(scores[n]))
        for term, (found, scores) in zip(asked, scored, strict=False)
        for n in best_of(scores, candidates)
    )
    return finished(pairs, terms, threshold)


def _looked_up(near: Corpus, far: Corpus, lexicon: Lexicon) -> Iterator[tuple[str, str]]:
    for lemma in near.lemmas[:_MOST_TARGETS]:
        senses = lexicon.lookup(lemma, near.language.name, far.language.name)
        yield from (
            (lemma, sense.text) for sense in senses[:_SEED_SENSES] if sense.weight > _SEED_WEIGHT
        )
