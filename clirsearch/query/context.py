"""What a stage may consult."""

import threading
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from clirsearch.hooks.registry import Registry
from clirsearch.kinds.component import Component
from clirsearch.kinds.language import Language
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.statistics.counts import Statistics
from clirsearch.strategy import Choice
from clirsearch.values import Word

T = TypeVar("T")
C = TypeVar("C", bound=Component)
_ABSENT = object()
_MOST_RECENT = 30_000


class Memo:
    """Values that are built once and shared by threads."""

    _MOST = 4_096  # far more than a deployment has, unless a caller makes keys of its input

    def __init__(self) -> None:
        self._values: dict[Hashable, Any] = {}
        self._recent: dict[Hashable, Any] = {}
        self._earlier: dict[Hashable, Any] = {}
        self._lock = threading.RLock()

    def get(self, key: Hashable, build: Callable[[], T]) -> T:
        values = self._values
        if key not in values:
            with self._lock:
                if key not in values:
                    values[key] = build()
                    if len(values) > self._MOST:
                        self._values = {}
        return cast(T, values[key])

    def recent(self, key: Hashable, build: Callable[[], T]) -> T:
        """Takes no lock: two threads may both build a value, which does no harm."""
        value = self._recent.get(key, _ABSENT)
        if value is _ABSENT:
            value = self._earlier.get(key, _ABSENT)
            value = build() if value is _ABSENT else value
            if len(self._recent) >= _MOST_RECENT:
                self._recent, self._earlier = {}, self._recent
            self._recent[key] = value
        return cast(T, value)

    def forget(self) -> None:
        self._values, self._recent, self._earlier = {}, {}, {}


@dataclass(frozen=True)
class Context:
    """One query on its way into one language."""

    query: str
    target: Language
    languages: Mapping[str, Language]
    lexicon: Lexicon
    statistics: Mapping[str, Statistics]
    """By language code."""
    _registry: Registry = field(repr=False)
    _memo: Memo = field(default_factory=Memo, repr=False)
    started: float | None = None
    """When the query came in, by `time.monotonic`. None while learning, when nobody waits."""
    corrects: bool = True
    """False if the caller wants a misspelt word to be left as it is."""
    is_visible: Callable[[str], bool] | None = field(default=None, repr=False)
    """Set if only some documents may be seen: whether one of those has a word."""

    def component(self, kind: type[C], choice: Choice) -> C:
        """Another plugin's component, by its name or a table of name and options."""
        return self._memo.get(
            (kind.kind, repr(choice)), lambda: self._registry.create(kind, choice)
        )

    def cached(self, key: Hashable, build: Callable[[], T]) -> T:
        """`build()`, kept for this target language until the index or a dictionary changes."""
        return self._memo.get((self.target.name, key), build)

    def remembered(self, key: Hashable, build: Callable[[], T]) -> T:
        """As `cached`, for one of many small values, such as a word's. Only the latest are kept."""
        if self.is_visible:
            return build()  # it may depend on who asks
        return self._memo.recent((self.target.name, key), build)

    def foreign_readings(self, word: Word) -> list[tuple[str, float]]:
        """The languages other than the target that `word` may be in, with their probabilities."""
        return [
            (code, share)
            for code, share in word.languages.items()
            if code != self.target.name and code in self.languages
        ]

    def content_share(self, word: Word) -> float:
        """The probability that `word` is not a function word."""
        text, total = word.lemma or word.source, 0.0
        for code, share in word.languages.items():
            if code not in self.languages or not self.languages[code].is_stopword(text):
                total += share
        return total
