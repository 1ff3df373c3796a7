"""RSS 1 and 2, and Atom. Nothing that a feed names is fetched."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from hashlib import blake2b
from html import escape, unescape
from urllib.parse import quote, urljoin, urlsplit
from xml.etree.ElementTree import Element, tostring

from clirsearch.plugin import (
    Document,
    DocumentFormat,
    InputFile,
    Skipped,
    html_text,
    root_name,
    text_of,
    xml_records,
)

_ROOTS = ("rss", "feed", "RDF")
_BODIES = ("encoded", "content", "description", "summary")  # the fullest first
_DATES = ("pubDate", "published", "date", "updated")


class Feed(DocumentFormat):
    """An RSS or Atom feed, with a document in each item."""

    name, suffixes, precedence = "feed", (".rss", ".atom"), -1
    shared_suffixes = (".xml", ".rdf")

    def recognises(self, file: InputFile) -> bool:
        root = root_name(file)
        return root in _ROOTS and (root != "RDF" or "purl.org/rss/" in file.head())

    def read(self, file: InputFile) -> Iterator[Document | Skipped]:
        if root_name(file) not in _ROOTS:
            raise file.error("it is not an RSS or Atom feed; pass another --format")
        language = ""
        for item, attributes in xml_records(file, ("item", "entry", "language")):
            if item.tag == "language":
                language = text_of(item)
                continue
            document = _document(item, attributes.get("base", ""), attributes.get("lang", language))
            yield document if document.full_text else Skipped("an item has no title or text")


def _document(item: Element, base: str, language: str) -> Document:
    is_atom, heading = item.tag == "entry", _first(item, "title")
    title = " ".join(_text(heading, "text").split())
    title = title if is_atom else unescape(title)
    text = _text(_first(item, *_BODIES), "text" if is_atom else "html")
    url = _address(item, base)
    id = text_of(_first(item, "guid", "id")) or item.get("about") or url
    categories = (each for each in item if each.tag in ("category", "subject"))
    tags = [text_of(each) or each.get("label") or each.get("term") for each in categories]
    author = text_of(item.find("author/name")) or text_of(_first(item, "creator"))
    fields = {"tags": list(filter(None, tags)), "author": author}
    return Document(
        id or f"item-{blake2b((title + text).encode(), digest_size=6).hexdigest()}",
        text,
        title,
        date=_date(text_of(_first(item, *_DATES))),
        fields={name: value for name, value in fields.items() if value},
        url=url,
        claimed_language=text_of(item.find("language")) or language,
    )


def _first(item: Element, *names: str) -> Element | None:
    """Not `media:content`, which has a `url` and loses its prefix."""
    found = (each for name in names for each in item.findall(name))
    return next((each for each in found if text_of(each) and not each.get("url")), None)


def _text(element: Element | None, usual_type: str) -> str:
    if element is None:
        return ""
    if len(element):
        html = escape(element.text or "") + "".join(tostring(e, "unicode") for e in element)
    else:
        is_html = "html" in element.get("type", usual_type)
        html = (element.text or "") if is_html else escape(element.text or "")
    # An <h1> would be taken for a title, and left out of the text.
    html = re.sub("(?i)(</?h)1", r"\g<1>2", html)
    return html_text(f"<main>{html}</main>")[1]


def _address(item: Element, base: str) -> str:
    links = (each for each in item.findall("link") if each.get("rel", "alternate") == "alternate")
    found = [each.get("href") or text_of(each) for each in links]
    found += [text_of(g) for g in item.findall("guid") if g.get("isPermaLink") != "false"]
    for link in filter(None, found):
        with suppress(ValueError):
            url = urljoin(base, link.strip())
            if urlsplit(url).scheme in ("http", "https") or url.startswith("/"):
                return quote(url, "%/:?#[]@!$&'()*+,;=")
    return ""


def _date(text: str) -> str | None:
    """RSS writes dates as mail does. One that cannot be read stays as it is."""
    from email.utils import parsedate_to_datetime

    if not re.match(r"\d{4}-", text):
        with suppress(ValueError, OverflowError):
            return parsedate_to_datetime(text).isoformat()
        with suppress(ValueError):
            return datetime.strptime(text.rpartition(", ")[2], "%d %b %Y").date().isoformat()
    return text or None
