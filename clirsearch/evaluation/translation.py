"""How often a strategy restores the original word of a mixed sentence."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from clirsearch.engine import Engine
from clirsearch.errors import InputError
from clirsearch.evaluation.mixing import MixedSentence
from clirsearch.files.charts import draw_lines
from clirsearch.kinds.language import Language
from clirsearch.progress import track
from clirsearch.values import Word

_PAPER_STRATEGIES = ("first", "nearest", "voting", "one-best")


@dataclass(frozen=True)
class Accuracy:
    """The share of the foreign `words` that one strategy restored, from 0 to 1."""

    strategy: str
    words: int
    accuracy: float
    by_primary_share: Mapping[int, float]
    """By the percentage of the sentence's words that are in the primary language, in tens."""


def evaluate_translation(
    engine: Engine, sentences: Iterable[MixedSentence], primary: str, strategies: Sequence[str] = ()
) -> list[Accuracy]:
    """Measure how often each strategy restores the words that were replaced.

    Args:
        engine: What translates.
        sentences: From `mix_sentences` or `read_mixed_sentences`.
        primary: The language to restore them to.
        strategies: Names; by default the deployment's own beside those of Fung et al.

    Raises:
        InputError: No sentence has a foreign word.

    Example:
        >>> case = MixedSentence("the 图书馆", ((4, 7, "library"),))
        >>> evaluate_translation(engine, [case], "en", ["default"])[0].accuracy
        1.0
    """
    language, cases = engine.language(primary), [each for each in sentences if each.originals]
    if not cases:
        raise InputError("no sentence has a foreign word to restore")
    results = []
    for name in dict.fromkeys(strategies or [next(iter(engine.strategies())), *_PAPER_STRATEGIES]):
        marks: dict[int, list[bool]] = defaultdict(list)
        for case in track(cases, name):
            words = (
                engine.translate(case.text, to=primary, strategy=name)
                .translations[language.name]
                .words
            )
            marks[_primary_share(case, language)] += [
                _is_right(original, words, language) for original in case.originals
            ]
        every = [mark for each in marks.values() for mark in each]
        by_share = {share: sum(each) / len(each) for share, each in sorted(marks.items())}
        results.append(Accuracy(name, len(every), sum(every) / len(every), by_share))
    return results


def draw_accuracy(results: Sequence[Accuracy], path: str | PathLike[str]) -> None:
    """Chart the `results` of `evaluate_translation` as in Figure 4 of Fung et al.

    The suffix of `path` chooses PNG, SVG or PDF. Without the extra `eval`, raises
    `MissingError`.
    """
    lines = {each.strategy: each.by_primary_share for each in results}
    draw_lines(Path(path), lines, "words in the primary language (%)", "translation accuracy")


def _primary_share(case: MixedSentence, language: Language) -> int:
    primary = sum(
        not any(start <= token.start < end for start, end, _ in case.originals)
        for token in language.words(case.text)
    )
    return 10 * round(10 * primary / (primary + len(case.originals)))


def _is_right(original: tuple[int, int, str], words: Sequence[Word], language: Language) -> bool:
    """The choice is the original word in any form, or holds it if a longer span was translated."""
    start, end, text = original
    for word in words:
        if word.start <= start and end <= word.end:
            chosen, wanted = language.terms(word.candidates[0].text), language.terms(text)
            is_whole = (word.start, word.end) == (start, end)
            return chosen == wanted if is_whole else set(wanted) <= set(chosen)
    return False
