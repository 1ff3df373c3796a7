"""A page's lines as a document with sections."""

import re

from clirsearch.document import Document, Section
from clirsearch.files.markup import ALTERNATES
from clirsearch.files.site.content import Line
from clirsearch.files.site.furniture import SEPARATOR
from clirsearch.files.site.reading import Page


def as_document(page: Page) -> Document:
    top = title_heading(page)
    sections = [Section(0, top.anchor if top else "")]
    used = {sections[0].anchor}
    texts: list[str] = []
    above: list[Line] = []
    start = 0
    for line in page.lines:
        if line is top:
            continue
        if line.level:
            above = [*(each for each in above if each.level < line.level), line]
            # Of two elements with one id, a browser opens the first.
            anchor = sections[-1].anchor if not line.anchor or line.anchor in used else line.anchor
            used.add(anchor)
            sections.append(Section(start, anchor, tuple(each.text for each in above)))
        texts.append(line.text)
        start += len(line.text) + 1
    return Document(
        page.source.id,
        "\n".join(texts),
        top.text if top else page.title,
        page.language,
        page.date,
        {ALTERNATES: page.alternates} if page.alternates else {},
        page.source.path,
        url=page.source.url,
        sections=sections,
    )


def title_heading(page: Page) -> Line | None:
    """The first heading, if it says what the title says or is the only h1."""
    if not (headings := [line for line in page.lines if line.level]):
        return None
    first = headings[0]
    if page.has_own_title:
        return first if first.text == page.title else None
    starts = (page.title[: cut.start()] for cut in SEPARATOR.finditer(page.title))
    if _name(first.text) in map(_name, (page.title, *starts)):
        return first
    is_only = not page.title or all(each.level > 1 for each in headings[1:])
    return first if first.level == 1 and is_only else None


def _name(heading: str) -> str:
    """Without its number and letter case."""
    return re.sub(r"^[\d.]+ ", "", heading).casefold()
