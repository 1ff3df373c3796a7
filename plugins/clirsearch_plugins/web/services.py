"""Search services with a JSON API."""

import logging
import os
import re
from collections.abc import Iterator
from itertools import count
from typing import Any
from urllib.parse import quote, urljoin

from clirsearch.plugin import ConfigError, Language, option
from clirsearch_plugins.web.remote import Page, Remote

log = logging.getLogger("clirsearch")
_WIKIMEDIA = re.compile(
    r"(?i)https?://([^/]*\.)?(wiktionary|mediawiki"
    r"|wiki(pedia|media|books|data|news|quote|source|versity|voyage))\.org(?![\w.-])"
)
_SET_CONTACT = "set the option contact to your e-mail or web address"


class SearXng(Remote):
    """A SearXNG instance, with `url` ending in /search. It seldom gives hit counts."""

    name = "searxng"
    _final_statuses = (429,)  # its limiter counts by the hour, and counts each retry

    def result_pages(self, phrase: str, language: str) -> Iterator[Page]:
        for number in count(1):
            asked = {"q": phrase, "format": "json", "language": language, "pageno": number}
            answer = self.ask(language, asked)
            results = [
                (each.get("url") or "", f"{each.get('title') or ''}<br>{each.get('content') or ''}")
                for each in answer["results"]
            ]
            yield Page(answer.get("number_of_results"), results)

    def problem(self, status: int, answer: Any) -> str | None:
        if status == 403:
            return "HTTP 403; add json to search.formats in the instance's settings.yml"
        if status == 429:
            return (
                "HTTP 429; the instance's limiter keeps programs out. Add this machine to pass_ip"
                " in its limiter.toml, or set server.limiter to false"
            )
        if (
            status == 200
            and answer
            and answer.get("unresponsive_engines")
            and not answer["results"]
        ):
            return f"its engines did not respond: {answer['unresponsive_engines']}"
        return super().problem(status, answer)


class MediaWiki(Remote):
    """The search of Wikipedia or another MediaWiki."""

    name = "mediawiki"
    url: str = option("https://{language}.wikipedia.org/w/api.php", "the wiki's api.php")

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        if _WIKIMEDIA.match(self.url) and not self.contact.strip():
            log.warning("Wikimedia may block a client that names no contact; %s", _SET_CONTACT)

    def result_pages(self, phrase: str, language: str) -> Iterator[Page]:
        asked = {"list": "search", "srsearch": phrase, "srwhat": "text", "srprop": "snippet"}
        wiki, following = self.url.replace("{language}", language), dict[str, Any]()
        articles = "../wiki/" if wiki.endswith("/w/api.php") else "index.php?title="
        while True:
            answer = self._query(language, **asked, srlimit=100, srinfo="totalhits", **following)
            results = [
                (
                    urljoin(wiki, articles + quote(each["title"].replace(" ", "_"))),
                    each.get("snippet", ""),
                )
                for each in answer["query"]["search"]
            ]
            following = answer.get("continue", {})
            yield Page(
                answer["query"].get("searchinfo", {}).get("totalhits"), results, not following
            )

    def size(self, language: Language) -> int | None:
        answer = self._query(language.name, meta="siteinfo", siprop="statistics")
        articles = answer.get("query", {}).get("statistics", {}).get("articles")
        return articles if isinstance(articles, int) else None

    def problem(self, status: int, answer: Any) -> str | None:
        """Its errors come with HTTP 200."""
        if isinstance(answer, dict) and isinstance(error := answer.get("error"), dict):
            return f"{error.get('code')}: {error.get('info')}"
        if status == 403 and not self.contact.strip():
            return f"HTTP 403; if the wiki wants to know who asks, {_SET_CONTACT}"
        return super().problem(status, answer)

    def _query(self, language: str, **asked: Any) -> Any:
        return self.ask(language, {"action": "query", "format": "json", "maxlag": 5, **asked})


class JsonApi(Remote):
    """Any search API that answers a GET with JSON."""

    name = "json"
    parameters: dict[str, Any] = option(
        {"q": "{query}"}, "with {query}, {language}, {key}, {page} from 1 and {offset} from 0"
    )
    headers: dict[str, Any] = option({}, "request headers, with {key}")
    key_variable: str = option("", "the environment variable that holds the key")
    results: str = option("results", "the path to the list of results, as in web.results")
    link: str = option("url", "the path to a result's address")
    snippet: str = option("snippet", "the path to a result's text")
    hits: str = option("", "the path to the number of hits")
    error: str = option("error", "the path to the message of a refusal")

    def result_pages(self, phrase: str, language: str) -> Iterator[Page]:
        if self.key_variable and not self._key:
            raise ConfigError(f"set {self.key_variable} to the key of the web source {self.name!r}")
        is_paged = any(mark in str(self.parameters) for mark in ("{page}", "{offset}"))
        values: dict[str, Any] = {"key": self._key, "language": language, "offset": 0}
        for values["page"] in count(1):
            answer = self.ask(
                language,
                _filled(self.parameters, {**values, "query": phrase}),
                _filled(self.headers, values),
            )
            results = [
                (str(_at(each, self.link) or ""), str(_at(each, self.snippet) or ""))
                for each in _at(answer, self.results) or ()
            ]
            # Some services leave the list out when it is empty, but then it is nowhere else either.
            if _at(answer, self.results) is None and self.link.rpartition(".")[2] in _listed_keys(
                answer
            ):
                raise ConfigError(f"the reply has its results elsewhere than at {self.results!r}")
            values["offset"] += len(results)
            yield Page(_at(answer, self.hits), results, not is_paged)

    def problem(self, status: int, answer: Any) -> str | None:
        if message := _at(answer, self.error):
            return f"HTTP {status}, {message}".replace(self._key or "\0", "(the key)")
        return super().problem(status, answer)

    @property
    def _key(self) -> str:
        return os.environ.get(self.key_variable, "").strip()


def _filled(templates: dict[str, Any], values: dict[str, Any]) -> dict[str, str]:
    filled = {}
    for name, template in templates.items():
        filled[name] = str(template)
        for mark, value in values.items():
            filled[name] = filled[name].replace(f"{{{mark}}}", str(value))
    return filled


def _at(value: Any, path: str) -> Any:
    for step in path.split("."):
        value = value.get(step) if isinstance(value, dict) else None
    return value


def _listed_keys(value: Any) -> set[str]:
    """The keys of the objects in a reply's lists."""
    if isinstance(value, dict):
        return set().union(*map(_listed_keys, value.values()))
    return (
        {key for each in value if isinstance(each, dict) for key in each}
        if isinstance(value, list)
        else set()
    )
