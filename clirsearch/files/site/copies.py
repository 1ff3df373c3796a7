"""Pages that yield to another: old versions, and copies that nobody has translated."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from urllib.parse import urljoin, urlsplit

from clirsearch.files.site.reading import Page, bare_path

_MOST_TITLES = 3  # that the versions of one page have had
_SAME = 0.8  # of a copy's text is its original's. The rest may say that it is not translated.


def old_versions(pages: Sequence[Page], base_url: str) -> Iterator[Page]:
    """Those whose canonical link leads to another of the pages, in the same language."""
    targets = _canonical_pages(pages, base_url)
    titles = defaultdict(set)
    for page in pages:
        if target := targets.get(page.source.id):
            titles[target.source.id, page.language].add(page.title)
    has_one_target = len({id for id, _ in titles}) == 1
    for page in pages:
        target = targets.get(page.source.id)
        if target is None or target is page or target.language != page.language:
            continue
        # A theme's mistake gives every page one canonical link, mostly to the home page.
        names = titles[target.source.id, page.language] | {target.title}
        is_shared = has_one_target and len(names) > 1
        if not (is_shared or len(names) > _MOST_TITLES or _leads_back(page, targets)):
            yield page


def copies(pages: Sequence[Page], code_of: Callable[[str], str]) -> Iterator[Page]:
    """Those with another page's text. The original is the one that is in the language it claims."""

    def is_true(page: Page) -> bool:
        return not page.claim or code_of(page.claim) == page.language

    def rank(page: Page) -> tuple[bool, bool, bool, int]:
        parts = _parts(page)
        is_source = page.source.format != "html"
        is_named = bool({page.language, "latest", "stable"} & set(parts))
        return not is_true(page), is_source, not is_named, len(parts)

    seen: set[tuple[str, str]] = set()
    originals: dict[tuple[str, ...], Page] = {}
    for page in sorted(pages, key=rank):
        marks = (page.claim.lower(), code_of(page.claim), page.language)
        place = (page.language, *(part for part in _parts(page) if part not in marks))
        original = originals.setdefault(place, page)
        is_untranslated = is_true(original) and not is_true(page) and _mostly_in(page, original)
        if is_untranslated or (page.title, page.text) in seen:
            yield page
        seen.add((page.title, page.text))


def _canonical_pages(pages: Sequence[Page], base_url: str) -> dict[str, Page]:
    """By path, since a site is often built for another host or folder than it is indexed for."""
    base = bare_path(base_url)
    by_path = {_key(page.source.url).removeprefix(base): page for page in pages}
    targets = {}
    for page in pages:
        try:
            key = _key(urljoin(page.source.url, page.canonical))
        except ValueError:
            continue
        tails = [key.removeprefix(base), *(key[cut.start() :] for cut in re.finditer("/", key))]
        if page.canonical and (found := next((t for t in tails if t in by_path), None)) is not None:
            targets[page.source.id] = by_path[found]
    return targets


def _key(url: str) -> str:
    query = urlsplit(url).query
    return bare_path(url) + f"?{query}" * bool(query)


def _leads_back(page: Page, targets: dict[str, Page]) -> bool:
    passed, here = set(), page.source.id
    while here in targets and here not in passed:
        passed.add(here)
        here = targets[here].source.id
    return here == page.source.id


def _parts(page: Page) -> list[str]:
    return [part for part in re.split(r"[/.]", bare_path(page.source.url).lower()) if part]


def _mostly_in(page: Page, original: Page) -> bool:
    known = {line.text for line in original.lines}
    shared = sum(len(line.text) for line in page.lines if line.text in known)
    return shared >= _SAME * min(sum(len(e.text) for e in p.lines) for p in (page, original))
