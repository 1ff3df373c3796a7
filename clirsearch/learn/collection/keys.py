"""What a document's links, name and fields say about which others are its translations."""

import json
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from urllib.parse import unquote, urlsplit

from clirsearch.files.markup import ALTERNATES
from clirsearch.folder.records import Part
from clirsearch.kinds.language import language_code
from clirsearch.learn.collection.store import Store
from clirsearch.values import Document

_MOST_VERSIONS = 4  # in one language, as for regions: a key that more share names no one page
_MOST_HOLDERS = 200  # of a key, in all languages together
_LONGEST_MARKER = 10  # letters of a language's name
_SEPARATORS = re.compile(r"[\s/\\._\-=?&:#@()\[\]]+")
_REGION = re.compile(r"[a-z]{2}|han[st]|latn|cyrl|\d{3}")
_PARAMETERS = frozenset(["lang", "language", "locale", "hl"])
_PAGE_ENDING = re.compile(r"(?:(?:^|/)index)?\.x?html?$", re.IGNORECASE)
# A key starts with its kind. Each kind has the kind that it matches, and the way that this is.
_MATCHES = {
    "record": ("version", "record"),
    "version": ("record", "record"),
    "field": ("field", "field"),
    "link": ("at", "hreflang"),
    "at": ("link", "hreflang"),
    "path": ("path", "path"),
}


def keys_of(document: Document, pair_by: str) -> set[str]:
    code, url = document.language or "", document.fields.get("url")
    if (id := Part.document_id(document.id)) != document.id:  # a further language of one record
        return {f"version {id}"}
    names = [document.id, *([url] if isinstance(url, str) else [])]
    if document.path.endswith(f"/{document.id}"):
        names.append(document.path)
    keys = {f"path {key}" for name in names for key in _unmarked(name, code) if key}
    if (value := document.fields.get(pair_by)) not in (None, "", [], {}):
        keys.add(f"field {value if isinstance(value, str) else json.dumps(value)}")
    return {*keys, *_links(document, code), f"record {id}"}


def named_partners(store: Store, id: str, code: str) -> dict[str, tuple[str, str]]:
    """The pages in other languages that the page's keys name, each with its language and way."""
    found: dict[str, tuple[str, str]] = {}
    for key in store.keys_of(id):
        kind, _, value = key.partition(" ")
        wanted, way = _MATCHES[kind]
        by_language = defaultdict(list)
        for other, language in store.holders(f"{wanted} {value}", _MOST_HOLDERS):
            by_language[language].append(other)
        if len(by_language.pop(code, ())) > _MOST_VERSIONS:
            continue
        for language, others in by_language.items():
            for other in others if len(others) <= _MOST_VERSIONS else ():
                found.setdefault(other, (language, way))
    return found


def _unmarked(name: str, code: str) -> Iterator[str]:
    """The name as it is, for a default language, and without each mark of its language."""
    parts = [part for part in _SEPARATORS.split(name.casefold()) if part]
    yield " ".join(parts)
    marks = [place for place, part in enumerate(parts) if _named_language(part) == code]
    for place in marks:
        start = place - (place > 0 and parts[place - 1] in _PARAMETERS)
        end = place + 1
        yield " ".join(parts[:start] + parts[end:])
        while end < min(len(parts), place + 3) and _REGION.fullmatch(parts[end]):
            end += 1
            yield " ".join(parts[:start] + parts[end:])
    if len(marks) > 1:
        yield " ".join(part for place, part in enumerate(parts) if place not in marks)


@lru_cache(maxsize=10_000)
def _named_language(part: str) -> str:
    return language_code(part) if part.isalpha() and len(part) <= _LONGEST_MARKER else ""


def _links(document: Document, code: str) -> Iterator[str]:
    """The addresses that the page links to, and those at which it may be itself.

    Where the site's root is on disk is not known, so any tail of a page's id may be its address."""
    alternates = document.fields.get(ALTERNATES)
    if not isinstance(alternates, Mapping):
        alternates = {}
    for tag, link in alternates.items():
        language = language_code(tag)
        for address in _addresses(str(link), document.id):
            yield f"{'at' if language == code else 'link'} {language} {address}"
    if alternates or _PAGE_ENDING.search(document.id):
        parts = _page(document.id).split("/")
        for start in range(len(parts)):
            yield f"at {code} {'/'.join(parts[start:])}"


def _addresses(link: str, id: str) -> Iterator[str]:
    try:
        url = urlsplit(link.strip())
    except ValueError:
        return
    path, query = unquote(url.path), f"?{url.query}" * bool(url.query)
    if not (url.netloc or path.startswith("/")):
        path = posixpath.normpath(posixpath.join(posixpath.dirname(id), path)) if path else id
    yield _page(path) + query


def _page(path: str) -> str:
    """`a/`, `a.html` and `a/index.html` are one page."""
    return _PAGE_ENDING.sub("", path).strip("/")
