"""Finds the menus, footers and site names that no markup gives away."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from clirsearch.files.site.content import Line
from clirsearch.files.site.reading import Page

SEPARATOR = re.compile(r" (?:[-–—|·•»/]|::) |｜| \((?=[^()]*\)$)")
_LABEL = 30  # characters. Less, amid content, is a label such as "Note" or a table's cell.
_MENU_LINES = 3


def drop_link_lists(page: Page) -> None:
    """With a heading that has nothing else under it, such as "On this page"."""
    runs = [list(run) for _, run in groupby(page.lines, key=lambda line: line.links > 0)]
    kept: list[Line] = []
    for run, following in zip(runs, [*runs[1:], []], strict=False):
        links = sum(line.links for line in run)
        if not (links and len(run) >= _MENU_LINES if page.is_marked else links > 1):
            kept += run
        elif (
            kept
            and kept[-1].level > 1
            and (not following or 0 < following[0].level <= kept[-1].level)
        ):
            kept.pop()
    page.lines = kept


def drop_repeated_blocks(groups: Iterable[Sequence[Page]]) -> None:
    """From pages that do not mark their content. A group is the pages of one language."""
    unmarked = [[page for page in group if not page.is_marked] for group in groups]
    repeated = {text for group in unmarked for text in _repeated_lines(group)}
    for page in (page for group in unmarked for page in group) if repeated else ():
        page.lines = _without(page, repeated) or page.lines


def drop_site_name(pages: Sequence[Page]) -> None:
    """From the end, or else the start, of the titles of one language's pages."""
    pages = [page for page in pages if not page.has_own_title]
    titles = {page.title for page in pages}
    endings = Counter(t[cut.start() :] for t in titles for cut in SEPARATOR.finditer(t))
    openings = Counter(t[: cut.end()] for t in titles for cut in SEPARATOR.finditer(t))
    for counts, remove in ((endings, str.removesuffix), (openings, str.removeprefix)):
        if common := [part for part, n in counts.items() if n > max(1, len(titles) / 2)]:
            common.sort(key=len, reverse=True)
            for page in pages:
                shorter = (remove(page.title, part) for part in common)
                page.title = next((t for t in shorter if t and t != page.title), page.title)
            return


def _repeated_lines(pages: Sequence[Page]) -> list[str]:
    """Those on half the pages. Versions and copies of a page count once."""
    outlines: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for page in pages:
        outline = (page.title, *(line.text for line in page.lines if line.level))
        outlines[outline].update(line.text for line in page.lines)
    counts = Counter(text for texts in outlines.values() for text in texts)
    enough = max(2, len(outlines) / 2, min(len(outlines), 3))
    return [text for text, n in counts.items() if n >= enough]


def _without(page: Page, repeated: set[str]) -> list[Line]:
    def is_repeated(line: Line) -> bool:
        is_title = line.level == 1 and line.text == page.title
        return line.text in repeated and not (line.is_included or is_title)

    runs = [(repeats, list(run)) for repeats, run in groupby(page.lines, key=is_repeated)]
    kept: list[Line] = []
    for number, (repeats, run) in enumerate(runs):
        is_inside = 0 < number < len(runs) - 1
        if not repeats or (is_inside and sum(len(e.text) for e in run if not e.level) < _LABEL):
            kept += run
        elif is_inside and run[-1].level > 1:  # such as "Parameters", over the page's own text
            kept.append(run[-1])
    return kept
