"""The text of the tree that docutils parses.

Sphinx's markup is read from the errors that it causes, since registering it with docutils would
change it for the whole process."""

import re
from collections.abc import Iterator
from html import escape
from textwrap import dedent

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Parser

from clirsearch.plugin import Document, html_text, limits

_SETTINGS = {
    "file_insertion_enabled": False,
    "raw_enabled": False,
    "report_level": 5,
    "halt_level": 5,
    "syntax_highlight": "none",
    "line_length_limit": limits.RECORD_CHARACTERS,
}
_DIRECTIVE = re.compile(r"\s*\.\. +([\w:.+-]+?) ?::(.*)((?:\n[ \t]+:[\w-]+:(?: .*)?$)*)", re.M)
_NO_TEXT = re.compile(
    r"include|literalinclude|raw|toctree|index|image|highlight|(?:\w+:)?(?:current)?module|auto\w+"
    r"|meta|math|graphviz|mermaid|tabularcolumns|default-\w+|role|contents|testsetup"
)
_CODE = ("code", "code-block", "sourcecode", "doctest", "testcode", "testoutput")
_NO_TITLE = (*_CODE, "only", "ifconfig", "figure", "grid", "container")
_ROLE = re.compile(r":[\w:.+-]+:`[~!]?(.+?)(?:\s*<[^<>]*>)?`", re.DOTALL)
_UNSEEN = (
    nodes.comment,
    nodes.substitution_definition,
    nodes.raw,
    nodes.label,
    nodes.footnote_reference,
    nodes.image,
    nodes.pending,
)
_ERROR = 3  # a lesser message repeats text that the tree has too


def rst_document(text: str) -> Document:
    tree = _parsed(text)
    settings = _take_settings(tree)
    titles = (each for each in tree.findall(nodes.title) if isinstance(each.parent, nodes.section))
    title = settings.pop("title", "") or tree.get("title", "")
    if not title and (heading := next(titles, None)):
        title = _inline(heading, tree)
        heading.parent.remove(heading)
    language, date = settings.pop("lang", None), settings.pop("date", None)
    fields: dict[str, object] = {name: value for name, value in settings.items() if value}
    if tags := settings.get("tags"):
        fields["tags"] = [tag.strip() for tag in tags.split(",")]
    # As HTML, so that lines are joined as they are in every other page.
    body = "".join(f"<p>{escape(block)}</p>" for block in _blocks(tree, tree))
    title, text = html_text(f"<title>{escape(title)}</title><main>{body}</main>")
    return Document("", text, title, None, date or None, fields, claimed_language=language or "")


def _parsed(text: str) -> nodes.document:
    settings = frontend.get_default_settings(Parser)
    vars(settings).update(_SETTINGS)
    tree = utils.new_document("", settings)
    Parser().parse(text, tree)
    return tree


def _take_settings(tree: nodes.document) -> dict[str, str]:
    """Removes and returns a list of fields that stands above all text."""
    for node in tree.findall(lambda each: isinstance(each, nodes.Body)):
        if isinstance(node, nodes.field_list):
            node.parent.remove(node)
            pairs = (field.children for field in node.children)
            return {name.astext().lower(): value.astext() for name, value in pairs}
        if not isinstance(node, nodes.Invisible):
            break
    return {}


def _blocks(node: nodes.Node, root: nodes.document) -> Iterator[str]:
    if isinstance(node, nodes.system_message):
        if node["level"] >= _ERROR:
            for source in node.findall(nodes.literal_block):
                yield from _unparsed(source.astext(), root)
    elif isinstance(node, nodes.TextElement):
        yield _inline(node, root)
    elif not isinstance(node, _UNSEEN):
        for child in node.children:
            yield from _blocks(child, root)


def _unparsed(source: str, root: nodes.document) -> Iterator[str]:
    if not (found := _DIRECTIVE.match(source)):
        yield re.sub(r"[-=+~^|]{3,}", " ", source)  # a table or a heading that is out of line
    elif not _NO_TEXT.fullmatch(name := found[1].lower()):
        body = dedent(source[found.end() :])
        if name not in _NO_TITLE:
            yield from _blocks(_parsed(found[2].strip()), root)
        yield from [body] if name in _CODE else _blocks(_parsed(body), root)


def _inline(node: nodes.Node, root: nodes.document) -> str:
    if isinstance(node, _UNSEEN):
        return ""
    if isinstance(node, nodes.Text):
        return node.astext()
    if isinstance(node, nodes.problematic):
        return _ROLE.sub(r"\1", node.astext())
    if isinstance(node, nodes.substitution_reference):
        return (root.substitution_defs.get(node["refname"]) or node).astext()[:1_000]
    return "".join(_inline(child, root) for child in node.children)
