"""A page's content as lines: one for each block, with its headings' anchors."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from urllib.parse import unquote

from selectolax.lexbor import LexborHTMLParser, LexborNode

from clirsearch.files.site import marks

_LEVELS = {f"h{level}": level for level in range(1, 7)}
_BLOCKS = frozenset(
    [
        *("p", "div", "li", "dt", "dd", "tr", "td", "th", "pre", "blockquote", "br", "hr", "ul"),
        *("ol", "dl", "table", "caption", "section", "article", "header", "footer", "aside", "nav"),
        *("main", "figure", "figcaption", "details", "summary", "address", "label", "legend"),
        *_LEVELS,
    ]
)
_PERMALINK_SIGNS = frozenset(["¶", "#", "§", "🔗", "⚓", "⚓︎", "\u200b"])
_UNSPACED = "\u3001-\u30ff\u3400-\u9fff\uff01-\uff60"
_SOFT_BREAK = re.compile(f"(?<=[{_UNSPACED}])[ \t]*\n\\s*(?=[{_UNSPACED}])")
_ELSEWHERE = re.compile(r"(?:[a-zA-Z][\w+.-]*:|//)")
_LETTERS = re.compile(r"[^\W\d_]")
_MOSTLY = 0.8  # of a line's letters, in links
_LOOK_BACK = 5  # nodes before a heading, and levels above it, where its anchor may be


class Line(NamedTuple):
    text: str
    level: int = 0
    """Of a heading."""
    anchor: str = ""
    links: int = 0
    """How many links into the site it has, if it is little else."""
    is_included: bool = False
    """The user's selector asked for it."""


class Selectors(NamedTuple):
    include: Sequence[str] = ()
    exclude: Sequence[str] = ()


def content_lines(
    tree: LexborHTMLParser, selectors: Selectors, origin: str = ""
) -> tuple[list[Line], bool]:
    """The lines, and whether the page marks them as its content.

    Links that start with `origin` stay in the site, as relative ones do."""
    if (body := tree.body) is None:
        return [], False
    included = [node for selector in selectors.include for node in body.css(selector)]
    roots = _marked(body, included)
    skipped = _ids(body.css(marks.FURNITURE))
    if not roots:
        around = (node for node in body.css(marks.SURROUNDINGS) if not node.css_first("h1"))
        skipped |= _ids(around) - _ids(body.css(marks.NOTES))
    walk = _Walk(body, roots or [body], included, skipped, selectors.exclude, origin)
    return walk.lines, bool(roots)


def plain(text: str) -> str:
    """On one line. A line break in the source does not part Chinese or Japanese words."""
    if not text.isascii():
        text = _SOFT_BREAK.sub("", text.replace("\u200b", "").replace("\xad", ""))
    return " ".join(text.split())


def _marked(body: LexborNode, included: Sequence[LexborNode]) -> list[LexborNode]:
    for selector in marks.CONTENT:
        if found := [node for node in body.css(selector) if node.text().strip()]:
            return found
    # A teaser is an article too, and what the user includes may be a mere addition.
    for nodes in (list(included), body.css("article")):
        if any(node.css_first("h1") for node in nodes) or (
            nodes and 2 * sum(map(_size, nodes)) > _size(body)
        ):
            return nodes
    return []


def _size(node: LexborNode) -> int:
    return len(node.text(strip=True))


def _ids(nodes: Iterable[LexborNode]) -> set[int]:
    return {node.mem_id for node in nodes}


def _ancestors(nodes: Iterable[LexborNode]) -> set[int]:
    found: set[int] = set()
    for node in nodes:
        above = node.parent
        while above is not None and above.mem_id not in found:
            found.add(above.mem_id)
            above = above.parent
    return found


class _Place(NamedTuple):
    """What holds inside an element."""

    is_read: bool = False
    is_included: bool = False
    in_link: bool = False
    in_heading: bool = False
    in_data: bool = False
    """In a table's cell or in code, where links are not a menu."""


class _Walk:
    """One pass over the tree, without recursion, since unclosed tags nest it very deep."""

    def __init__(
        self,
        body: LexborNode,
        roots: Sequence[LexborNode],
        included: Sequence[LexborNode],
        skipped: set[int],
        exclude: Sequence[str],
        origin: str,
    ) -> None:
        self.lines: list[Line] = []
        self._pieces: list[str] = []
        self._linked: list[str] = []
        self._links = 0
        self._origin, self._roots, self._included = origin, _ids(roots), _ids(included)
        self._skipped, self._ways_in = skipped, _ancestors([*roots, *included])
        self._excluded = _ids(n for each in (marks.IGNORED, *exclude) for n in body.css(each))
        self._special = self._roots | self._included | skipped | self._excluded
        self._note_titles = _ids(body.css(marks.NOTE_TITLES))
        self._run(body)

    def _run(self, body: LexborNode) -> None:
        pieces, place = self._pieces, _Place()
        opened: list[tuple[LexborNode, _Place, bool]] = []
        node: LexborNode | None = body
        while node is not None or opened:
            if node is None:
                node, outer, is_block = opened.pop()
                if place.in_heading and not outer.in_heading:
                    self._end_heading(node, place)
                elif is_block:
                    self._end_line(place)
                place = outer
            elif (tag := node.tag or "") == "-text":
                if place.is_read:
                    pieces.append(text := node.text_content or "")
                    if place.in_link:
                        self._linked.append(text)
            else:
                inner = self._inside(node, tag, place)
                is_block = tag in _BLOCKS or (inner is not None and inner[:2] != place[:2])
                if is_block:
                    self._end_line(place)
                if inner is not None:
                    opened.append((node, place, is_block))
                    node, place = node.first_child, inner
                    continue
            node = node.next if opened else None

    def _inside(self, node: LexborNode, tag: str, place: _Place) -> _Place | None:
        """None if nothing in the element is read."""
        key = node.mem_id
        if key in self._special or tag in marks.NEVER_TEXT:
            if key in self._excluded:
                return None
            if key in self._included:
                place = place._replace(is_read=True, is_included=True)
            else:
                place = place._replace(is_read=key in self._roots)
        if not place.is_read:
            return place if key in self._ways_in else None
        if tag == "a":
            return self._inside_link(node, place)
        if tag in _LEVELS and key not in self._note_titles:
            return place._replace(in_heading=True)
        if tag == "td" or tag == "pre":
            return _Place(True, place.is_included, place.in_link, place.in_heading, True)
        return place

    def _inside_link(self, node: LexborNode, place: _Place) -> _Place | None:
        if (address := node.attrs.get("href")) is None:
            return place
        if "#" in address and node.text(strip=True) in _PERMALINK_SIGNS:
            return None
        is_own = not _ELSEWHERE.match(address) or (
            self._origin and address.startswith(self._origin)
        )
        if place.in_data or place.is_included or not is_own:
            return place
        self._links += 1
        return place._replace(in_link=True)

    def _end_line(self, place: _Place) -> None:
        if place.in_heading:
            self._pieces.append(" ")
        elif self._pieces:
            if text := plain("".join(self._pieces)):
                links = max(self._links, 1) if self._linked and self._is_links(text) else 0
                self.lines.append(Line(text, 0, "", links, place.is_included))
            self._clear()

    def _end_heading(self, node: LexborNode, place: _Place) -> None:
        if text := plain("".join(self._pieces)).removesuffix("¶").rstrip():
            level, anchor = _LEVELS[node.tag or ""], _anchor(node, self._roots)
            self.lines.append(Line(text, level, anchor, 0, place.is_included))
        self._clear()

    def _is_links(self, text: str) -> bool:
        linked = len(_LETTERS.findall("".join(self._linked)))
        return linked >= _MOSTLY * len(_LETTERS.findall(text))

    def _clear(self) -> None:
        self._pieces.clear()
        self._linked.clear()
        self._links = 0


def _anchor(heading: LexborNode, roots: set[int]) -> str:
    """The id of the heading, of a target in or just before it, or of what it is the start of."""
    if found := heading.id or _target(heading):
        return found
    node = heading
    for _ in range(_LOOK_BACK):
        before, is_first = _before(node)
        parent = node.parent
        if not is_first or parent is None or parent.tag == "body":
            return before or _permalink(heading)
        is_section = parent.tag == "section" or "sect" in (parent.attrs.get("class") or "")
        if parent.id and is_section:
            return parent.id
        if before or parent.mem_id in roots:
            return before or _permalink(heading)
        if parent.id:
            return _permalink(heading) or parent.id
        if parent.tag == "a" and (name := parent.attrs.get("name")):
            return name
        node = parent
    return _permalink(heading)


def _before(node: LexborNode) -> tuple[str, bool]:
    """The nearest empty target before the node, and whether no text is before it in its parent."""
    found, earlier = "", node.prev
    for _ in range(2 * _LOOK_BACK):
        if earlier is None:
            return found, True
        if not earlier.is_comment_node and earlier.text(strip=True):
            break
        if earlier.tag in ("a", "span", "p", "div"):
            found = found or earlier.id or _target(earlier)
        earlier = earlier.prev
    return found, False


def _target(node: LexborNode) -> str:
    target = node.css_first("a[id], a[name], span[id]")
    return (target.id or target.attrs.get("name") or "") if target else ""


def _permalink(heading: LexborNode) -> str:
    """Where the heading's own link leads, if the page has that place."""
    link = heading.css_first("a[href^='#']")
    wanted = unquote((link.attrs.get("href") or "")[1:]) if link else ""
    above = heading.parent
    while wanted and above is not None and above.is_element_node:
        if above.id == wanted:
            return wanted
        above = above.parent
    return ""
