"""A monolingual corpus as a stream of lemma numbers, kept on disk."""

import tempfile
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from clirsearch.errors import InputError
from clirsearch.kinds.language import Language
from clirsearch.kinds.measures import Sparse
from clirsearch.learn.pairs import Indexes
from clirsearch.progress import track

_CHUNK_WORDS = 3_000_000  # held at once: more are faster, and cost memory
_BREAK = 0  # the number of what stands between two passages


class Corpus:
    """Lemmas are numbered from the commonest on. Function words and numbers have none."""

    def __init__(self, passages: Iterable[str], language: Language) -> None:
        self.language = language
        self._file, self._sizes = tempfile.TemporaryFile(), list[int]()  # noqa: SIM115
        forms: dict[str, int] = defaultdict(count(1).__next__, {"": _BREAK})
        self._form_counts = np.zeros(1, np.int64)
        chunk = array("i")
        for passage in track(passages, f"Reading {language.name}"):
            chunk.extend(map(forms.__getitem__, language.split(passage)))
            chunk.append(_BREAK)
            if len(chunk) >= _CHUNK_WORDS:
                self._save(chunk, len(forms))
                chunk = array("i")
        self._save(chunk, len(forms))

        of_form, spellings = self._lemmatise(forms)
        counts = np.bincount(of_form[of_form >= 0], self._form_counts[of_form >= 0])
        order = np.argsort(-counts, kind="stable")
        self.lemmas, self.counts = [spellings[n] for n in order.tolist()], counts[order]
        self._of_form = np.append(np.argsort(order), -1)[of_form].astype(np.int32)
        self._numbers = {self._key(lemma): number for number, lemma in enumerate(self.lemmas)}

    def __del__(self) -> None:
        self._file.close()

    def number(self, word: str) -> int | None:
        """The lemma that `word` is, or else is a form of."""
        keys = (self._key(each) for each in (word, word.title(), word.lower()) if each)
        found = next((self._numbers[key] for key in keys if key in self._numbers), None)
        return self._numbers.get(self._key(self._lemma(word))) if found is None else found

    def seen(self, times: int) -> int:
        """How many lemmas occur that often."""
        return int((self.counts >= times).sum())

    def neighbours(self, words: Indexes, farthest: int, *, content_only: bool) -> list[Sparse]:
        """For each distance from 1, how often each of `words` stands so far before each other.

        If `content_only`, function words do not count toward the distance."""
        row = np.full(len(self.lemmas) + 1, -1, np.int32)
        row[words] = np.arange(len(words))
        shape = (len(words), len(words))
        totals = [sparse.csr_array(shape, dtype=np.float32) for _ in range(farthest)]
        for forms in track(self._chunks(), f"Counting {self.language.name}", len(self._sizes)):
            lemmas, passage = self._of_form[forms], np.cumsum(forms == _BREAK, dtype=np.int32)
            if content_only:
                lemmas, passage = lemmas[lemmas >= 0], passage[lemmas >= 0]
            rows = row[lemmas]
            for distance in range(1, farthest + 1):
                left, right = rows[:-distance], rows[distance:]
                kept = (left >= 0) & (right >= 0) & (passage[:-distance] == passage[distance:])
                ones = np.ones(kept.sum(), np.float32)
                totals[distance - 1] += sparse.csr_array((ones, (left[kept], right[kept])), shape)
        return totals

    def _lemmatise(self, forms: Iterable[str]) -> tuple[Indexes, list[str]]:
        """Each form's lemma, and each lemma as the corpus mostly spells it."""
        numbers: dict[tuple[str, bool], int] = defaultdict(count().__next__)
        spellings: dict[int, tuple[int, str]] = {}
        # A form that occurs once in a large corpus is not worth a look-up.
        least = 2 if self._form_counts.sum() > _CHUNK_WORDS else 1
        of_form = np.full(len(self._form_counts), -1, np.intp)
        for place, (form, times) in enumerate(zip(forms, self._form_counts.tolist(), strict=True)):
            if times >= least and (lemma := self._lemma(form)):
                of_form[place] = number = numbers[key := self._key(lemma)]
                own = (times, form) if self._key(form) == key else (0, lemma)
                spellings[number] = max(own, spellings.get(number, own))
        if not numbers:
            raise InputError(f"the {self.language.name} text has no words")
        return of_form, [spelling for _, spelling in spellings.values()]

    def _key(self, lemma: str) -> tuple[str, bool]:
        is_noun = self.language.capitalises_nouns and lemma[:1].isupper()
        return self.language.normalize(lemma), is_noun

    def _lemma(self, form: str) -> str:
        language = self.language
        if not language.writes(form) or form[0].isdigit() or language.is_stopword(form):
            return ""
        lemma = language.lemma(form)
        return "" if language.is_stopword(lemma) else lemma

    def _save(self, chunk: "array[int]", forms: int) -> None:
        counts = np.bincount(np.array(chunk), minlength=forms)
        counts[: len(self._form_counts)] += self._form_counts
        self._form_counts = counts
        self._sizes.append(len(chunk))
        self._file.write(chunk)

    def _chunks(self) -> Iterator[NDArray[np.int32]]:
        self._file.seek(0)
        return (np.frombuffer(self._file.read(4 * size), np.int32) for size in self._sizes)
