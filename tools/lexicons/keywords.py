"""Evidence from lists of search terms: two words that tag the same things mean the same."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from lexicons.programs import emoji, presets
from lexicons.wordnets import Counts

_LEAST = 0.08  # of a pair's count, where 1 is a pair that alone tags one thing


def keyword_counts(code: str, work: Path) -> Counts:
    """From CLDR's keywords for emoji and OpenStreetMap's terms for the things on a map."""
    own, english = dict(_tags(code, work)), dict(_tags("en", work))
    things = [(own[key], english[key]) for key in sorted(own.keys() & english.keys())]
    near, far = (Counter(word for thing in things for word in thing[side]) for side in (0, 1))
    together = Counter(pair for thing in things for pair in product(*thing))
    # As in IBM's Model 1, a word shares its vote among a thing's words by how well each fits.
    counts: Counts = Counter()  # type: ignore[assignment]
    for words, others in things:
        for word in words:
            fits = [(2 * together[word, e] / (near[word] + far[e])) ** 3 for e in others]
            for other, fit in zip(others, fits, strict=True):
                counts[word, other] += fit ** (4 / 3) / sum(fits)
    return {pair: count for pair, count in counts.items() if count >= _LEAST}


def _tags(code: str, work: Path) -> Iterator[tuple[str, list[str]]]:
    for key, each in emoji(code, work).items():
        yield key, sorted({word.lower() for word in each.get("default", ())})
    for key, text in presets(code, work).items():
        if key.endswith(".terms") and isinstance(text, str):
            yield key, sorted({word.strip().lower() for word in re.split("[,，、،]", text)} - {""})
