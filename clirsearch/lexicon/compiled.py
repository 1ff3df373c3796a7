"""A compiled lexicon: one mapped file with all that is known between a language and English."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clirsearch.errors import StorageError, check_format
from clirsearch.files.arrays import load_arrays, save_arrays
from clirsearch.files.home import data_home
from clirsearch.files.output import replacing, writing
from clirsearch.lexicon.words import Keys, Listing, Morphology, Words, json_bytes

FORMAT = 1
PIVOT = "en"
PARAPHRASES = "paraphrases"
"""Stands for the language in the name of the lexicon from English to English."""
_SUFFIX = f"-{PIVOT}.lexicon"
_STEPS_AN_OCTAVE, _LEAST_COUNT = 2, 2.0**-8  # a count is stored as its logarithm
_COUNTS = _LEAST_COUNT * 2.0 ** (np.arange(256) / _STEPS_AN_OCTAVE)

Sounds = Mapping[str, Mapping[str, float]]
"""For a letter, or a letter and the next, how many times likelier than chance it makes each piece
of an English word."""


class Attested(NamedTuple):
    """What one source says of a word and one of its translations."""

    text: str
    source: str
    count: float  # type: ignore[assignment]
    share: float
    """Of all that the source says of the word."""
    back_share: float
    """Of all that the source says of the translation."""


class CompiledLexicon:
    """`LANGUAGE-en.lexicon`. Each pair of words is stored once and is read in both directions."""

    def __init__(self, path: Path) -> None:
        try:
            self._arrays = load_arrays(path)
            about = json.loads(self._arrays["about"].tobytes())
            check_format(about["format"], FORMAT, path)
            self.words = Words(self._arrays, "near")
            self.english = Keys(self._arrays, "far")
        except (OSError, ValueError, KeyError, RuntimeError) as error:
            raise StorageError(
                f"the lexicon {path} is damaged ({error}); build it again"
            ) from error
        self.sources: list[str] = about["sources"]
        self._targets, self._origins, self._counts = (
            self._arrays[name] for name in ("targets", "sources", "counts")
        )

    @staticmethod
    def of(code: str) -> "CompiledLexicon | None":
        """The lexicon between that language and English: the user's own, or else the package's."""
        for folder in lexicon_folders():
            try:
                path = folder / f"{code}{_SUFFIX}"
                return _opened(path, path.stat().st_mtime_ns)
            except OSError:
                continue
        return None

    def attested(self, key: str, from_english: bool) -> list[Attested]:
        """What each source says of a normalised word or phrase."""
        near, far = (self.english, self.words) if from_english else (self.words, self.english)
        if (number := near.trie.get(key)) is None or not len(
            rows := self._rows(number, from_english)
        ):
            return []
        others = (self._owners if from_english else self._targets)[rows]
        origins, counts = self._origins[rows], _COUNTS[self._counts[rows]]
        shares = counts / np.bincount(origins, counts)[origins]
        totals = self._totals[0] if from_english else self._totals[1]
        backs = np.minimum(counts / totals[others, origins], 1.0)
        columns = (each.tolist() for each in (others, origins, counts, shares, backs))
        return [
            Attested(far.spelling(other), self.sources[origin], count, share, back)
            for other, origin, count, share, back in zip(*columns, strict=True)
        ]

    def translates(self, key: str, from_english: bool = False) -> bool:
        """Whether the key has a translation."""
        if from_english:
            return key in self.english.trie
        number = self.words.trie.get(key)
        return number is not None and bool(self._arrays["sizes"][number])

    def keys(self, from_english: bool) -> Keys:
        """The words of one side."""
        return self.english if from_english else self.words

    def pairs(self, from_english: bool) -> Iterator[tuple[str, str]]:
        """Every word with each of its translations, as they are written."""
        numbers = zip(self._owners.tolist(), self._targets.tolist(), strict=True)
        for (near, far), _ in groupby(numbers):
            pair = self.words.spelling(near), self.english.spelling(far)
            yield pair[::-1] if from_english else pair

    def evidence(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], NDArray[Any]]:
        """All of it as columns: the numbers of the word, its English and the source; the count."""
        return self._owners, self._targets, self._origins, _COUNTS[self._counts]

    @cached_property
    def sounds(self) -> Sounds:
        """How the language spells English words. Empty if it writes Latin letters."""
        return dict(json.loads(self._arrays["sounds"].tobytes()))

    def _rows(self, number: int, from_english: bool) -> NDArray[Any]:
        if not from_english:
            return np.arange(*self._starts[number : number + 2])
        order, starts = self._by_english
        return order[starts[number] : starts[number + 1]]

    @cached_property
    def _starts(self) -> NDArray[np.int32]:
        return _running(self._arrays["sizes"])

    @cached_property
    def _owners(self) -> NDArray[np.int32]:
        sizes = self._arrays["sizes"]
        return np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)

    @cached_property
    def _by_english(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        order = np.argsort(self._targets, kind="stable").astype(np.int32)
        return order, _running(np.bincount(self._targets))

    @cached_property
    def _totals(self) -> list[NDArray[np.float16]]:
        """For each word of either side, each source's count."""
        width, counts, totals = len(self.sources), _COUNTS[self._counts], []
        for numbers, side in ((self._owners, self.words), (self._targets, self.english)):
            cells = numbers.astype(np.intp) * width + self._origins
            summed = np.bincount(cells, counts, len(side.trie) * width).clip(max=6e4)
            totals.append(summed.astype(np.float16).reshape(-1, width))
        return totals


class Contents(NamedTuple):
    """What a lexicon is compiled from. All words are given as keys."""

    spellings: Mapping[str, str]
    """Of every word of the language, with or without a translation."""
    listings: Mapping[str, Listing]
    morphology: Morphology = Morphology()
    english: Mapping[str, str] = {}
    """The spelling of every English word."""
    counts: Mapping[str, Mapping[tuple[str, str], float]] = {}
    """For each source, its count of each pair of a word and an English word."""
    sounds: Sounds = MappingProxyType({})

    def write(self, folder: Path, code: str) -> Path:
        """Compile the lexicon of that language into `folder`."""
        near, arrays = Words.packed_with("near", self.spellings, self.listings, self.morphology)
        far, english = Keys.packed("far", self.english)
        rows = sorted(
            (near[word], far[other], origin, count)
            for origin, own in enumerate(self.counts.values())
            for (word, other), count in own.items()
        )
        owners, targets, origins, counts = np.array(rows, float).reshape(-1, 4).T
        steps = np.log2(counts / _LEAST_COUNT) * _STEPS_AN_OCTAVE
        arrays |= english | {
            "about": json_bytes({"format": FORMAT, "sources": list(self.counts)}),
            "sizes": np.bincount(owners.astype(np.intp), minlength=len(near)).astype(np.uint16),
            "targets": targets.astype(np.uint32),
            "sources": origins.astype(np.uint8),
            "counts": steps.round().clip(0, 255).astype(np.uint8),
            "sounds": json_bytes(dict(self.sounds)),
        }
        path = folder / f"{code}{_SUFFIX}"
        with writing(path), replacing(path) as draft:
            draft.unlink(missing_ok=True)
            save_arrays(draft, arrays)
        return path


def compiled_words(code: str) -> Words | None:
    """The word list in a language's lexicon, or None if the language has no lexicon.

    Example:
        >>> compiled_words("es").get("toallas").lemmas
        'toalla'
    """
    lexicon = CompiledLexicon.of(code)
    return lexicon.words if lexicon else None


def lexicon_folders() -> list[Path]:
    """The user's own lexicons go before those that come with the package."""
    return [data_home() / "lexicons", Path(__file__).with_name("data")]


def compiled_languages() -> list[str]:
    """The codes of the languages that have a lexicon."""
    paths = (path for folder in lexicon_folders() for path in folder.glob(f"*{_SUFFIX}"))
    return sorted({path.name.removesuffix(_SUFFIX) for path in paths} - {PARAPHRASES})


@lru_cache(maxsize=64)
def _opened(path: Path, version: int) -> CompiledLexicon:
    """Kept for the process, since engines and commits can share it."""
    return CompiledLexicon(path)


def _running(sizes: Sequence[int] | NDArray[Any]) -> NDArray[np.int32]:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)
