"""What the search services share: paging, the cache and the settings for fetching."""

import json
import logging
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple
from urllib.parse import urlencode

import clirsearch
from clirsearch.plugin import (
    ConfigError,
    Found,
    Language,
    WebError,
    WebSource,
    html_text,
    option,
    origin,
)
from clirsearch_plugins.web.cache import DiskCache

if TYPE_CHECKING:
    from clirsearch_plugins.web.fetching import Fetcher
    from clirsearch_plugins.web.pages import Pages

log = logging.getLogger("clirsearch")
_MAX_PAGES = 10  # of results for one term; each is a request


class Page(NamedTuple):
    """One page of results."""

    hits: Any
    results: Sequence[tuple[str, str]]
    """Each link with its snippet, which may be HTML."""
    is_last: bool = False


class Remote(WebSource, ABC):
    url: str = option("", "the service's address; {language} stands for the language's code")
    pages: bool = option(False, "read the linked pages, not only the snippets")
    contact: str = option("", "your address or e-mail, for the User-Agent")
    delay: float = option(1.0, "seconds between two requests to one host", minimum=0)
    timeout: float = option(10.0, "seconds for one request", minimum=0.001)
    max_bytes: int = option(2_000_000, "the most to read of one reply", minimum=1)
    cache_days: float = option(30.0, "how long replies are kept on disk", minimum=0)
    allow_private: bool = option(False, "follow links and redirects to private addresses")
    _final_statuses: ClassVar[tuple[int, ...]] = ()

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        if not self.url.startswith(("http://", "https://")):
            raise ConfigError(f"the web source {self.name!r} needs an http or https url")

    @abstractmethod
    def result_pages(self, phrase: str, language: str) -> Iterator[Page]: ...

    def problem(self, status: int, answer: Any) -> str | None:
        """Why the service refused, if it did."""
        return None if status == 200 else f"HTTP {status}"

    def search(self, term: str, language: Language, limit: int) -> Found:
        hits, results = None, dict[str, str]()
        # Only letters stay, so that no word of a query is taken for the service's own syntax.
        phrase = "".join(c if c.isalnum() or c in "-'’.+#" else " " for c in term)
        try:
            pages = self.result_pages(f'"{" ".join(phrase.split())}"', language.name)
            for number, page in enumerate(pages, 1):
                hits, before = page.hits if number == 1 else hits, len(results)
                results.update({link or text: text for link, text in page.results})
                if page.is_last or not before < len(results) < limit or number == _MAX_PAGES:
                    break
        except (KeyError, TypeError, AttributeError, IndexError):
            raise WebError(f"the reply of {self.name} has an unexpected shape") from None
        texts = [self._text(*each, language.name) for each in list(results.items())[:limit]]
        return Found(_count(hits, len(results)), texts)

    def ask(
        self, language: str, parameters: Mapping[str, Any], secrets: Mapping[str, str] | None = None
    ) -> Any:
        """The service's JSON. A refusal is an error, and is not cached."""
        base = self.url.replace("{language}", language)
        url = f"{base}{'&' if '?' in base else '?'}{urlencode(parameters)}"
        if (answer := self._cache.get(key := f"{url} {secrets}")) is not None:
            return answer
        reply = self._fetcher.get(url, trusted=True, secrets=secrets)
        try:
            answer = json.loads(reply.body)
        except (ValueError, RecursionError):
            answer = None
        unreadable = "its reply is not JSON" if reply.is_whole else "its reply is over max_bytes"
        if problem := self.problem(reply.status, answer) or (answer is None and unreadable):
            raise WebError(f"{origin(url)} gave no results: {problem:.300}")
        self._cache.put(key, answer)
        return answer

    def _text(self, link: str, snippet: str, language: str) -> str:
        if self.pages and link != snippet:
            key = f"page {self.allow_private} {link}"
            if (text := self._cache.get(key)) is None:
                try:
                    self._cache.put(key, text := self._pages.text(link, language))
                except WebError as error:
                    log.warning("%s; its snippet stands in", error)
            if text:
                return str(text)
        return html_text(snippet)[1]

    @cached_property
    def _cache(self) -> DiskCache:
        return DiskCache(self.name, self.cache_days * 86_400)

    @cached_property
    def _fetcher(self) -> "Fetcher":
        from clirsearch_plugins.web.fetching import Fetcher

        agent = f"clirsearch/{clirsearch.__version__}" + f" ({self.contact})" * bool(self.contact)
        plain = " ".join(agent.encode("ascii", "replace").decode().split())
        bounds = self.delay, self.timeout, self.max_bytes
        return Fetcher(plain, *bounds, self.allow_private, self._final_statuses)

    @cached_property
    def _pages(self) -> "Pages":
        from clirsearch_plugins.web.pages import Pages

        return Pages(replace(self._fetcher, final_statuses=()))


def _count(given: Any, results: int) -> int | None:
    """A count that is missing, or lower than the results that came with it, is no count."""
    digits = str(given).removesuffix(".0").replace(",", "")
    if digits.isdecimal() and len(digits) < 19 and int(digits) >= results:
        return int(digits)
    return None if results else 0
