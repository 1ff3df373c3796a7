"""Evidence from a sentence model: each common word's nearest neighbours by LaBSE's vectors.

The rows are read from the release that computed them, so a build needs no model."""

import gzip
from pathlib import Path

from lexicons.fetching import released_file
from lexicons.wordnets import Counts

_RELEASE = "81e1e8a18258bbcc54fd47579dd23022a07a12ee"
_LANGUAGES = ("de", "es", "fr", "ja", "nl", "ru", "zh")


def neighbour_counts(code: str, work: Path) -> Counts:
    """A pair's count is the mean of the model's chances for it in the two directions."""
    counts: Counts = {}
    for pair in (f"{code}-en", f"en-{code}") if code in _LANGUAGES else ():
        table = released_file(_RELEASE, f"clirsearch/lexicon/tables/{pair}.sentence-model.tsv.gz")
        for line in gzip.decompress(table).decode().split("\n")[1:]:
            term, key, *cells = line.split("\t")
            for text, chance in zip(cells[0::2], cells[1::2], strict=True):
                words = (text, key or term) if pair.startswith("en") else (key or term, text)
                counts[words] = counts.get(words, 0.0) + float(chance) / 2
    return counts
