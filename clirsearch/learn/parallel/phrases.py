"""The default for parallel text: each occurrence of a term votes for the words it is aligned to."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from clirsearch.kinds.measures import Floats, Sparse
from clirsearch.learn.pairs import Indexes
from clirsearch.learn.parallel.alignment import Links
from clirsearch.learn.terms import Terms, hashed
from clirsearch.learn.text import spread
from clirsearch.progress import track

_LONGEST = 6  # words of a translation: more find longer phrases, and take longer
_MOST_VOTERS = 200  # more occurrences of a term would not change its translation
_BATCH = 20_000  # occurrences that vote at once: more are faster, and cost memory
_DOUBT = 0.02  # keeps one word's links from settling a phrase alone
_LEAST_VOTE = 0.002  # smaller votes are dropped, to save memory
_FORWARD = 0.85  # only that direction can link one compound to several words


def aligned_phrases(terms: Terms, links: Links, single_words: bool) -> tuple[Sparse, Terms]:
    """Each term's share of votes for each target phrase, and those phrases."""
    longest = 1 if single_words else _LONGEST
    step = (terms.counts // _MOST_VOTERS + 1)[terms.numbers]
    voters = np.flatnonzero((np.arange(len(step)) - terms.offsets[terms.numbers]) % step == 0)
    parts = track(range(0, max(len(voters), 1), _BATCH), "Finding phrases")
    cast = (each for n in parts for each in _votes(terms, voters[n : n + _BATCH], links, longest))
    voter, firsts, sizes, votes = map(np.concatenate, zip(*cast, strict=True))
    spans = hashed(links.target, firsts, sizes)
    phrases = Terms(links.target, spans)
    rows, columns = terms.numbers[voter], phrases.hashes.searchsorted(spans[2])
    # One more voter, who abstains, makes a single occurrence less than certain.
    shares = votes / (np.bincount(terms.numbers[voters], minlength=len(terms))[rows] + 1)
    return sparse.csr_array((shares, (rows, columns)), (len(terms), len(phrases))), phrases


def _votes(
    terms: Terms, voters: Indexes, links: Links, longest: int
) -> Iterator[tuple[Indexes, Indexes, Indexes, Floats]]:
    """Voters, the first words and sizes of target spans, and the chance of each."""
    firsts, sizes, target = terms.firsts[voters], terms.sizes[voters], links.target
    widths = links.widths[firsts]
    words, owner = spread(target.offsets[terms.passages[voters]], widths)
    places = words - target.offsets[target.passage[words]]
    made, making = np.zeros(len(words)), np.zeros(len(words))
    for step in range(sizes.max(initial=0)):
        inside = np.flatnonzero(sizes[owner] > step)
        cells = links.rows[firsts[owner[inside]] + step] + places[inside]
        made[inside] += links.forward[cells]
        making[inside] += links.backward[cells]
    belongs = np.clip(_FORWARD * made + (1 - _FORWARD) * np.minimum(making, 1), _DOUBT, 1 - _DOUBT)
    log_odds = np.concatenate([[0], np.cumsum(np.log(belongs / (1 - belongs)))])

    rated = []
    for size in range(1, longest + 1):
        starts = np.flatnonzero(target.room[words] >= size)
        rated.append((size, starts, np.exp(log_odds[starts + size] - log_odds[starts])))
    totals = 1 + sum(np.bincount(owner[starts], each, len(voters)) for _, starts, each in rated)
    for size, starts, each in rated:
        chances = each / np.asarray(totals)[owner[starts]]
        kept = chances >= _LEAST_VOTE
        yield (
            voters[owner[starts[kept]]],
            words[starts[kept]],
            np.full(kept.sum(), size),
            chances[kept],
        )
