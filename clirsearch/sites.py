"""Indexes a built or live site."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from clirsearch.engine import Engine
from clirsearch.engine.languages import Detector, report_lacking
from clirsearch.errors import ConfigError, InputError
from clirsearch.files.home import CONFIG_NAME
from clirsearch.files.site import furniture
from clirsearch.files.site.built import checked_base, folder_pages
from clirsearch.files.site.content import Selectors
from clirsearch.files.site.copies import copies, old_versions
from clirsearch.files.site.pages import SourcePage, is_address
from clirsearch.files.site.parsing import check_selectors
from clirsearch.files.site.reading import NOINDEX, Page, read_page
from clirsearch.files.site.sections import as_document
from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.language import language_code
from clirsearch.progress import track
from clirsearch.values import Changes


@dataclass(frozen=True)
class SiteReport:
    """What `index_site` did.

    Attributes:
        changes: The pages that were added, replaced, unchanged and deleted.
        left_out: How many pages stayed out, by reason, such as `redirect` or `noindex`.
        languages: The index's.
        is_complete: False if a crawl stopped early or failed in part. It then deleted nothing.

    Example:
        >>> SiteReport(Changes(added=2), {"redirect": 1}, ("en",)).left_out
        {'redirect': 1}
    """

    changes: Changes
    left_out: dict[str, int]
    languages: tuple[str, ...]
    is_complete: bool = True


def index_site(
    index: Engine | str | PathLike[str],
    source: str | PathLike[str],
    *,
    base_url: str | None = None,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    include_noindex: bool = False,
    prune: bool = False,
    learn: bool = True,
    language: str | None = None,
    encoding: str | None = None,
    relative_ids: bool = False,
    id_prefix: str = "",
    only: Collection[Path] | None = None,
    delete: Iterable[str] = (),
    max_pages: int | None = None,
    max_page_bytes: int | None = None,
    delay: float | None = None,
    plugins: Plugins = (),
) -> SiteReport:
    """Index a site's pages in one commit, so that each section is a hit with a `url`.

    A stored page that is now left out is deleted, as is one that a complete crawl did not find.

    Args:
        index: An engine or its folder. A missing index is made for the site's languages.
        source: The built site's folder, or the `http` or `https` address of a live one.
        base_url: Where the folder is served, such as `https://docs.example/`; by default `/`.
        include: CSS selectors of more to read as content.
        exclude: CSS selectors of what to pass over.
        include_noindex: Index pages that say `noindex` too, as on a staging site.
        prune: Delete the pages whose files are gone from the folder.
        learn: As for `Engine.add`.
        language: The language of the pages that name none; by default it is detected.
        encoding: The files'; by default it is recognised.
        relative_ids: A file's id is its path from the site's folder, not from the working folder.
        id_prefix: Goes before relative ids, to keep apart several sites in one index.
        only: The files of the folder to read; by default all its pages.
        delete: Ids to delete in the same commit, unless they are indexed again.
        max_pages: The most pages that a crawl fetches.
        max_page_bytes: A crawl leaves out a larger page.
        delay: Seconds between a crawl's requests.
        plugins: As for `Engine.open`, when `index` is a folder.

    Raises:
        InputError: The site has no page to index. Then nothing changes.
        ConfigError: A selector or `base_url` is wrong.
        WebError: A live site cannot be read.

    Example:
        >>> from pathlib import Path
        >>> Path("site").mkdir()
        >>> _ = Path("site/index.html").write_text("<h1>Tea</h1><p>Green tea is picked early.")
        >>> index_site("indexes/site", "site", base_url="/docs/").changes.added
        1
    """
    selectors = Selectors(*([e] if isinstance(e, str) else list(e) for e in (include, exclude)))
    check_selectors([*selectors.include, *selectors.exclude])
    engine, folder, registry = _opened(index, plugins)
    left_out, is_live, is_complete = Counter[str](), is_address(source), True
    sources: Iterable[SourcePage]
    if is_live:
        from clirsearch.files.site.crawl import crawl

        if base_url is not None:
            raise ConfigError("--base-url is for a folder; a live site's pages have addresses")
        given = {"max_pages": max_pages, "max_bytes": max_page_bytes, "delay": delay}
        bounds: dict[str, Any] = {name: n for name, n in given.items() if n is not None}
        found = crawl(str(source), folder / "crawl", **bounds)
        sources, is_complete, base = found.pages, found.is_complete, "/"
        left_out.update(found.left_out)
        source = found.start  # without its credentials
    else:
        base, prefix = checked_base(base_url or "/"), id_prefix if relative_ids else None
        sources = folder_pages(Path(source), base, prefix, encoding, left_out, only)

    pages = [read_page(each, selectors) for each in track(sources, "Reading pages")]
    for page in pages:
        if include_noindex and page.unwanted == NOINDEX:
            page.unwanted = ""
    codes = _sift(pages, base, registry, engine.languages if engine else (), language)
    left_out.update(page.unwanted for page in pages if page.unwanted)
    if not (wanted := _wanted(pages)):
        raise InputError(_nothing_to_index(source, left_out))

    gone = [page.source.id for page in pages if page.unwanted] if is_complete else []
    if engine and is_live and is_complete:
        stored = _stored_under(engine, str(source))  # those that are also added stay
        gone += [id for id in stored if id.startswith(found.folder)]
    gone += delete
    engine = engine or Engine.create(folder, codes, plugins=registry)
    pruned = [source] if prune and not is_live else []
    changes = engine.update(add=map(as_document, wanted), delete=gone, prune=pruned, learn=learn)
    return SiteReport(changes, dict(left_out.most_common()), engine.languages, is_complete)


def _opened(
    index: Engine | str | PathLike[str], plugins: Plugins
) -> tuple[Engine | None, Path, Registry]:
    if not isinstance(index, Engine):
        if not (Path(index) / CONFIG_NAME).exists():
            return None, Path(index), Registry.of(plugins)
        index = Engine.open(index, plugins=plugins)
    return index, Path(index.info()["path"]), index._deployment.registry


def _sift(
    pages: Sequence[Page], base: str, registry: Registry, codes: Sequence[str], default: str | None
) -> Sequence[str]:
    """Strips the pages to their content, settles their languages and marks those that stay out.

    Returns the index's languages: `codes`, or for a new index the site's."""
    wanted, detector = _wanted(pages), Detector(registry, codes)
    given = registry.language(default).name if default else ""

    def detected(page: Page) -> str:
        if given and not page.claim:
            return given
        return detector.language(f"{page.title}\n{page.text}", page.claim)

    for page in wanted:
        furniture.drop_link_lists(page)
    for page in track(wanted, "Detecting"):
        page.language = detected(page)
    sizes = [len(page.lines) for page in wanted]
    # Menus are in the language that a page claims, even where its text is not.
    groups = _grouped(wanted, lambda page: page.claim or page.language)
    furniture.drop_repeated_blocks(groups)
    for group in (*groups, *_grouped(wanted, lambda page: page.language)):
        furniture.drop_site_name(group)
    for page, size in zip(wanted, sizes, strict=True):
        if len(page.lines) != size:
            page.language = detected(page)

    if not codes:
        for page in (each for each in wanted if detector.supports(each.language)):
            is_named = page.language in (language_code(page.claim), given)
            detector.count(page.title + page.text, page.language, is_named)
        codes = detector.counted()
        detector = Detector(registry, codes)
        for page in (each for each in wanted if each.language not in codes):
            page.language = detected(page)

    for page in list(old_versions(wanted, base)):
        page.unwanted = "old version"
    for page in list(copies(_wanted(pages), language_code)):
        page.unwanted = "copy"
    lacking = defaultdict(list)
    for page in (each for each in _wanted(pages) if each.language not in codes):
        page.unwanted = "other language"
        lacking[page.language].append(page.source.id)
    report_lacking(lacking)
    return codes


def _wanted(pages: Sequence[Page]) -> list[Page]:
    return [page for page in pages if not page.unwanted]


def _grouped(pages: Sequence[Page], key: Callable[[Page], str]) -> list[list[Page]]:
    groups = defaultdict(list)
    for page in pages:
        groups[key(page)].append(page)
    return list(groups.values())


def _stored_under(engine: Engine, url: str) -> list[str]:
    """The ids of the crawled pages in the folder that the address names, or that its page is in."""
    parts = urlsplit(url)
    above, _, name = parts.path.rpartition("/")
    path = quote(above if "." in name and not name[-1].isdigit() else parts.path, "/%!$&'()*+,;=:@")
    start = f"{parts.scheme}://{parts.netloc.lower()}{path.rstrip('/')}/"
    crawled = (each.id for each in engine.documents() if each.sections and not each.path)
    return [id for id in crawled if f"{id}/".startswith(start)]


def _nothing_to_index(source: str | PathLike[str], left_out: Counter[str]) -> str:
    if not left_out:
        return f"{source} has no HTML or Markdown page"
    counts = ", ".join(f"{count:,} {reason}" for reason, count in left_out.most_common())
    fix = "; to index a site that is all noindex, pass --include-noindex" * (NOINDEX in left_out)
    return f"every page of {source} was left out ({counts}){fix}"
