"""What one page says: its lines, and what it tells search engines."""

import re
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote, urlsplit

from selectolax.lexbor import LexborHTMLParser

from clirsearch.files.site import marks
from clirsearch.files.site.content import Line, Selectors, content_lines, plain
from clirsearch.files.site.pages import SourcePage
from clirsearch.files.site.parsing import parse

REDIRECT, NOINDEX = "redirect", "noindex"
_REFRESH = re.compile(r"\s*\d(?:\.\d*)?\s*[;,]\s*\S")  # to an address, within ten seconds
_GENERATED = re.compile(r"(?:^|/)(?:genindex(?:-[^/]*)?|py-modindex)$|/(?:_modules|_static)(?:/|$)")
_ENDING = re.compile(r"(?:/index)?\.(?:x?html?|md|markdown|mdx)$|/$", re.IGNORECASE)
_TAG = re.compile(r"(?!und\b|zxx\b|mul\b)[a-z]{2,3}(?:[-_][a-z0-9]+)*", re.IGNORECASE)
_ROBOTS_SETTINGS = ("max-", "unavailable_after")
_SHORT = 500  # characters. A longer page named 404 or search is about that subject.


@dataclass
class Page:
    """`source` has lost its text, so that a large site fits in memory."""

    source: SourcePage
    title: str
    lines: list[Line]
    is_marked: bool
    """The page says where its content is."""
    claim: str = ""
    """The language tag that it gives itself."""
    language: str = ""
    canonical: str = ""
    alternates: dict[str, str] = field(default_factory=dict)
    date: str | None = None
    has_own_title: bool = False
    """The title is from front matter, so it has no site's name in it."""
    unwanted: str = ""
    """Why it is not for search, if it is not."""
    front: dict[str, Any] = field(default_factory=dict)
    """The front matter."""

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)


def read_page(source: SourcePage, selectors: Selectors) -> Page:
    html, front = source.text, dict[str, Any]()
    if source.format == "markdown":
        from clirsearch.files.site.markdown import rendered

        html, front = rendered(html)
        html = f"<main>{html}</main>"
    tree, address = parse(html), urlsplit(source.url)
    origin = f"{address.scheme}://{address.netloc}/" if address.netloc else ""
    title = tree.css_first("title:not(svg title)")
    page = Page(
        source._replace(text=""),
        plain(_setting(front, "title") or (title.text() if title else "")),
        *content_lines(tree, selectors, origin),
        claim=_claim(tree, front),
        date=_setting(front, "date") or None,
        has_own_title=bool(_setting(front, "title")),
        front=front,
    )
    for link in tree.css("link[rel][href]"):
        kinds, href = (link.attrs.get("rel") or "").lower().split(), link.attrs.get("href") or ""
        if "canonical" in kinds:
            page.canonical = page.canonical or href.strip()
        elif "alternate" in kinds and (tag := link.attrs.get("hreflang")) and tag != "x-default":
            page.alternates[tag] = href
    page.unwanted = _unwanted(page, tree, front)
    return page


def bare_path(url: str) -> str:
    """The same for `/a/`, `/a/index.html`, `/a.html` and `/a`."""
    return _ENDING.sub("", unquote(urlsplit(url).path))


def _setting(front: dict[str, Any], name: str) -> str:
    value = front.get(name, "")
    return "" if isinstance(value, dict | list) else str(value).strip()


def _claim(tree: LexborHTMLParser, front: dict[str, Any]) -> str:
    root = tree.root.attributes if tree.root else {}
    tags = [_setting(front, "lang"), root.get("lang"), root.get("xml:lang")]
    return next((tag.strip() for tag in tags if tag and _TAG.fullmatch(tag.strip())), "")


def _unwanted(page: Page, tree: LexborHTMLParser, front: dict[str, Any]) -> str:
    """`noindex` comes last, since the user can set it aside."""
    refresh = _metas(tree, "meta[http-equiv=refresh i]:not(noscript meta)")
    if any(map(_REFRESH.match, refresh)) or "redirect_to" in front:
        return REDIRECT
    if _is(front, "draft", "true") or _is(front, "published", "false"):
        return "draft"
    path = bare_path(page.source.url)
    name, is_short = path.rpartition("/")[2].partition(".")[0], len(page.text) < _SHORT
    if name == "404" and (is_short or path == "/404"):
        return "not found"
    if _GENERATED.search(path) or (
        name == "search" and is_short and tree.css_first(marks.SEARCH_RESULTS)
    ):
        return "generated"
    search = front.get("search")
    if (
        (isinstance(search, dict) and _is(search, "exclude", "true"))
        or _is(front, "search", "false")
        or _is(front, "search_exclude", "true")
    ):
        return "excluded"
    if not (page.lines or page.title):
        return "empty"
    robots = _metas(tree, "meta[name=robots i], meta[name=clirsearch i]")
    robots += [*page.source.robots.splitlines(), _setting(front, "robots")]
    return NOINDEX if any(map(_forbids, robots)) or _is(front, "noindex", "true") else ""


def _metas(tree: LexborHTMLParser, selector: str) -> list[str]:
    return [meta.attrs.get("content") or "" for meta in tree.css(selector)]


def _is(front: dict[str, Any], name: str, value: str) -> bool:
    return _setting(front, name).lower() == value


def _forbids(robots: str) -> bool:
    """Rules after another crawler's name, as in `googlebot: noindex`, are for that crawler."""
    is_ours = True
    for rule in map(str.strip, robots.lower().split(",")):
        if rule.startswith(_ROBOTS_SETTINGS):
            continue
        agent, _, words = rule.rpartition(":")
        is_ours = agent.strip() == "clirsearch" if agent else is_ours
        if is_ours and {"noindex", "none"} & set(words.split()):
            return True
    return False
