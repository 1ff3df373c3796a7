"""Turns aligned lines into votes, a batch at a time."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from hashlib import blake2b

from clirsearch.learn.collection.lines import Line
from clirsearch.learn.collection.store import Pair, Store, Word
from clirsearch.learn.collection.words import Words
from clirsearch.learn.parallel.counting import votes
from clirsearch.lexicon.table import table_term

_BATCH_CHARACTERS = 1_500_000  # of lines that wait: more align rare words better, and cost memory
_DICTIONARY_COUNT = 3.0  # occurrences that a dictionary's entry counts as, shared by its senses
_SAME_SPELLING_COUNT = 1.0  # and that a word counts as for itself, as in names and code
_MOST_LEARNED_COUNT = 20.0  # that earlier batches count as, so that a new sense can still show


class Teacher:
    def __init__(self, store: Store, words: Words) -> None:
        self._store, self._words = store, words
        self._waiting: dict[tuple[str, str], dict[int, Line]] = defaultdict(dict)
        self._sizes: Counter[tuple[str, str]] = Counter()

    def add(self, pair: Pair, codes: tuple[str, str], lines: Sequence[Line]) -> None:
        """Only lines that no pair had before are aligned word by word."""
        hashed = {_hash(*codes, *line): line for line in lines}
        for new in self._store.use_lines(pair, list(hashed)):
            self._waiting[codes][new] = hashed[new]
            self._sizes[codes] += sum(map(len, hashed[new]))
            if self._sizes[codes] > _BATCH_CHARACTERS:
                self._teach(*codes)
        if self._sizes.total() > 2 * _BATCH_CHARACTERS:
            self._teach(*self._sizes.most_common(1)[0][0])

    def finish(self) -> None:
        for codes in list(self._waiting):
            self._teach(*codes)

    def _teach(self, near: str, far: str) -> None:
        waiting = self._waiting.pop((near, far))
        del self._sizes[near, far]
        hashes, languages = list(waiting), self._words.languages
        known = partial(self._known, source=near, target=far)
        found: dict[int, list[Word]] = defaultdict(list)
        for line, is_forward, (term, key, text, _) in votes(
            list(waiting.values()), languages[near], languages[far], known
        ):
            if term:
                source, target = (near, far) if is_forward else (far, near)
                found[hashes[line]].append((source, target, term, key, text))
        self._store.add_votes(found)

    def _known(self, word: str, source: str, target: str) -> Mapping[str, float]:
        near, far = self._words.languages[source], self._words.languages[target]
        terms = self._words.meaning(word, source, target).terms
        counts = {term: weight * _DICTIONARY_COUNT for term, weight in terms.items()}
        counts |= {term: _SAME_SPELLING_COUNT for term, weight in terms.items() if not weight}
        learned = self._store.translations(source, target, table_term(word, near))
        scale = _MOST_LEARNED_COUNT / max(sum(count for _, count in learned), _MOST_LEARNED_COUNT)
        for text, count in learned:
            for term in (own := far.terms_of(text)):
                counts[term] = counts.get(term, 0.0) + count * scale / len(own)
        return counts


def _hash(*texts: str) -> int:
    return int.from_bytes(blake2b("\n".join(texts).encode(), digest_size=8).digest(), signed=True)
