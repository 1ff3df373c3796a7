"""Evidence from wordnets: a word's synsets give English words."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import langcodes
import wordfreq

from lexicons.fetching import conda_package

Counts = dict[tuple[str, str], float]
"""For a word and an English word, how much a source speaks for the pair."""

_OWN_CODES = {"zh": "cmn", "ar": "arb", "no": "nob", "ms": "zsm"}
_OPEN = re.compile(r"(?i)CC.BY(?!.NC)|wordnet|Apache|MIT|ODC-BY")  # a CC BY-SA table may use these
_KEPT = 4  # English words of a synset
_IN_WIKTIONARY = 3.0  # for the English word whose entry gave the synset its translations


def wordnet_counts(code: str, work: Path) -> Counts:
    """From the wordnets that linguists made or checked: Open Multilingual Wordnet 1.4."""
    return _counts(sorted(_corpora(work).glob(f"omw-1.4/*/wn-data-{_tag(code)}.tab")), work)


def sense_counts(code: str, work: Path) -> Counts:
    """From the translations of Wiktionary's senses, which are linked to the same synsets."""
    return _counts(sorted(_corpora(work).glob(f"extended_omw/*/wn-*-{_tag(code)}.tab")), work)


def english_lemmas(work: Path) -> set[str]:
    """WordNet's words and phrases, in lower case."""
    return {word.lower() for own in _english(work).values() for word in own}


def _counts(paths: list[Path], work: Path) -> Counts:
    english, breadth, counts = (
        _english(work),
        _breadth(work),
        defaultdict[tuple[str, str], float](float),
    )
    for synset, word in sorted({each for path in paths for each in _lemmas(path)}):
        for other, share in english.get(synset, {}).items():
            counts[word, other] += share * math.sqrt(1 + breadth[synset])
    return counts


def _lemmas(path: Path) -> Iterator[tuple[str, str]]:
    header, *lines = path.read_text("utf-8").split("\n")
    for cells in (line.split("\t") for line in lines) if _is_open(header) else ():
        if len(cells) == 3 and cells[1].endswith("lemma"):
            # The Chinese wordnet writes an adjective's particle after a plus sign.
            yield cells[0].replace("-s", "-a"), cells[2].partition("+")[0].replace("_", " ")


def _is_open(header: str) -> bool:
    return bool(_OPEN.search(header.split("\t")[-1])) or "CLDR" in header


@cache
def _breadth(work: Path) -> Counter[str]:
    """How many languages have each synset in Wiktionary, which tells the everyday senses."""
    paths = _corpora(work).glob("extended_omw/wikt/*.tab")
    return Counter(synset for path in paths for synset in {each for each, _ in _lemmas(path)})


@cache
def _english(work: Path) -> dict[str, dict[str, float]]:
    """Each synset's likeliest words, by how common each is and how often it has this sense."""
    folder, senses = _corpora(work), defaultdict[str, dict[str, float]](dict)
    for line in (folder / "wordnet" / "index.sense").read_text().splitlines():
        key, offset, rank, tagged = line.split()
        word, kind = key.split("%")
        senses[word][f"{offset}-{'nvara'[int(kind[0]) - 1]}"] = (int(tagged) + 1) / int(rank)
    linked = set(_lemmas(folder / "extended_omw" / "wikt" / "wn-wikt-eng.tab"))
    found = {}
    for synset, words in _synsets(folder / "wordnet"):
        rated = {}
        for word in words:
            own, text = senses[word.lower()], word.replace("_", " ")
            common = wordfreq.word_frequency(text, "en") * 0.02 ** len(re.findall("[ -]", text))
            rate = math.sqrt(common + 1e-8) * own.get(synset, 0.0) / sum(own.values())
            rated[text] = rate * (_IN_WIKTIONARY if (synset, text) in linked else 1.0)
        best = sorted(rated, key=lambda each: -rated[each])[:_KEPT]
        total = sum(rated.values()) or 1.0
        found[synset] = {word: rated[word] / total for word in best if rated[word]}
    return found


def _synsets(folder: Path) -> Iterator[tuple[str, list[str]]]:
    for name, kind in (("noun", "n"), ("verb", "v"), ("adj", "a"), ("adv", "r")):
        for line in (folder / f"data.{name}").read_text().splitlines():
            if not line.startswith(" "):
                offset, _, _, size, *rest = line.split(" ")
                words = rest[: 2 * int(size, 16) : 2]
                yield f"{offset}-{kind}", [word.partition("(")[0] for word in words]


def _corpora(work: Path) -> Path:
    return conda_package("nltk_data", work) / "lib" / "nltk_data" / "corpora"


def _tag(code: str) -> str:
    return _OWN_CODES.get(code) or langcodes.Language.get(code).to_alpha3()
