"""The addresses that a live page leads to, each in one spelling."""

import re
import string
from collections.abc import Iterable
from contextlib import suppress
from html.parser import HTMLParser
from urllib.parse import quote, urljoin, urlsplit

from clirsearch.errors import WebError
from clirsearch.files.web import origin

ROBOT = "clirsearch"
_UNRESERVED = frozenset(f"{string.ascii_letters}{string.digits}-._~")
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}
_TRACKING = re.compile(r"(?i)(utm_\w+|fbclid|gclid|msclkid|phpsessid|jsessionid)(=|$)")
_REFRESH = re.compile(r"""(?i)\s*[\d.]+\s*[;,\s]\s*(?:url\s*=\s*)?(?:'([^']*)|"([^"]*)|(.+))""")
_TARGETS = {"a": "href", "area": "href", "link": "href", "frame": "src", "iframe": "src"}
_PAGE_RELATIONS = {"canonical", "next", "prev"}
_RULES_WITH_VALUES = re.compile(r"max-[\w-]+|unavailable_after")


def resolved(link: str, base: str = "") -> str | None:
    """`link` without credentials, fragment or tracking, if it is an http or https address."""
    path, mark, query = link.strip().partition("#")[0].partition("?")
    try:
        parts = urlsplit(urljoin(base, path.replace("\\", "/") + mark + query))
        site = origin(parts.geturl()).removesuffix(_DEFAULT_PORTS[parts.scheme])
        if not site.isascii():
            site = f"{parts.scheme}://{site.partition('//')[2].encode('idna').decode()}"
        path = _without_dots(_encoded(re.sub(r"(?i);jsessionid=[^/]*", "", parts.path)))
        kept = (each for each in parts.query.split("&") if each and not _TRACKING.match(each))
        query = _encoded("&".join(kept))
    except (ValueError, WebError):
        return None
    return f"{site}{path}?{query}" if query else f"{site}{path}"


def links_of(html: str, url: str, robots_header: str = "") -> list[str]:
    """Those that a crawler may follow, in the page's order."""
    page = _Links()
    with suppress(AssertionError):  # html.parser's word for a broken `<![` section
        page.feed(html)
    base = resolved(page.bases[0], url) if page.bases else url
    may_follow = not any(map(_forbids_following, (robots_header, *page.rules)))
    links: Iterable[str] = dict.fromkeys([*page.refreshes, *(page.links if may_follow else ())])
    return list(dict.fromkeys(filter(None, (resolved(each, base or url) for each in links))))


class _Links(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.links: list[str] = []
        self.bases: list[str] = []
        self.refreshes: list[str] = []
        self.rules: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in reversed(attrs)}
        if tag == "base" and "href" in values:
            self.bases.append(values["href"])
        elif tag == "meta":
            content = values.get("content", "")
            if values.get("name", "").lower() in ("robots", ROBOT):
                self.rules.append(content)
            elif values.get("http-equiv", "").lower() == "refresh":
                found = _REFRESH.match(content.strip()[:2_000])
                self.refreshes += filter(None, found.groups() if found else ())
        elif target := values.get(_TARGETS.get(tag, "")):
            relations = set(values.get("rel", "").lower().replace(",", " ").split())
            is_page = tag != "link" or "hreflang" in values or relations & _PAGE_RELATIONS
            if is_page and "nofollow" not in relations:
                self.links.append(target)


def _forbids_following(rules: str) -> bool:
    """In `otherbot: noindex, nofollow`, both rules are for that robot alone."""
    robot = ROBOT
    for rule in rules.lower().split(","):
        name, colon, rest = map(str.strip, rule.partition(":"))
        if colon and _RULES_WITH_VALUES.fullmatch(name):
            continue
        robot, words = (name, rest) if colon else (robot, name)
        if robot == ROBOT and {"nofollow", "none"} & set(words.split()):
            return True
    return False


def _encoded(text: str) -> str:
    """RFC 3986, 6.2.2: what must be percent-encoded is, in capitals, and letters are not."""

    def normal(escape: re.Match[str]) -> str:
        character = chr(int(escape[1], 16)) if escape[1] else "%"
        return character if character in _UNRESERVED else f"%{ord(character):02X}"

    return re.sub(r"%([0-9A-Fa-f]{2})?", normal, quote(text, safe="%!$&'()*+,;=:@/?"))


def _without_dots(path: str) -> str:
    """urljoin leaves them in a whole address, and where they were percent-encoded."""
    kept: list[str] = []
    names = path.split("/")[1:]
    for name in names:
        if name == "..":
            del kept[-1:]
        elif name != ".":
            kept.append(name)
    return "/" + "/".join([*kept, ""] if names[-1:] in (["."], [".."]) else kept)
