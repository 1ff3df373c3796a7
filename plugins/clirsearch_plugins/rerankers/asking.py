"""Asks a web source, within a time budget when someone is waiting."""

import logging
import threading
import time
from abc import ABC, abstractmethod
from concurrent.futures import Future
from typing import Any

from clirsearch.plugin import (
    ConfigError,
    Context,
    Reranker,
    WebError,
    WebSource,
    Word,
    in_background,
    option,
)

log = logging.getLogger("clirsearch")
_MAX_LATE = 8  # look-ups that may run on after their query, to fill the cache for the next
_SECONDS_BETWEEN_WARNINGS = 10


class Asking(Reranker, ABC):
    web: dict[str, Any] = option({}, 'the web source, as in { name = "mediawiki" }')
    budget: float = option(1.0, "seconds from a query's start to wait for the web", minimum=0)

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        if not self.web:
            raise ConfigError(f'the re-ranker {self.name!r} needs web = {{ name = "..." }}')
        self._running = threading.BoundedSemaphore(_MAX_LATE)
        self._quiet_until = 0.0

    @abstractmethod
    def reranked(self, word: Word, web: WebSource, context: Context) -> Word: ...

    def rerank(self, word: Word, context: Context) -> Word:
        web = context.component(WebSource, self.web)
        if word.language == context.target.name or word.language not in context.languages:
            return word
        if context.started is None:
            return self.reranked(word, web, context)
        if not context.content_share(word):
            return word
        try:
            left = context.started + self.budget - time.monotonic()
            return self._in_background(word, web, context).result(max(left, 0))
        except (WebError, TimeoutError) as error:
            if time.monotonic() >= self._quiet_until:
                self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_WARNINGS
                cause = str(error) or f"no answer within the budget of {self.budget:g} s"
                log.warning("the re-ranker %r is skipped: %s", self.name, cause)
            return word

    def _in_background(self, word: Word, web: WebSource, context: Context) -> Future[Word]:
        if not self._running.acquire(blocking=False):
            raise TimeoutError
        future = in_background(lambda: self.reranked(word, web, context))
        future.add_done_callback(lambda _: self._running.release())
        return future
