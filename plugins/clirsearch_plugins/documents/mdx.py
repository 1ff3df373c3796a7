"""MDX: Markdown with JavaScript and components, neither of which is run."""

import re
from collections.abc import Iterator
from functools import cache

import regex

from clirsearch.plugin import Document, DocumentFormat, InputFile, Skipped, page_document
from clirsearch_plugins.documents.pages import REDIRECT

_FRONT_MATTER = re.compile(r"\A\s*(---|\+\+\+)[ \t]*\n.*?^\1[ \t]*$", re.DOTALL | re.MULTILINE)
_SYNTAX = r"""
    (?(DEFINE)
        (?P<string> "[^"\n]*+" | (?<!\w)'[^'\n]*+' | `[^`]*+` )
        (?P<braces> \{ (?: /\*.*?\*/ | (?&string) | (?&braces) | [^{}] )*+ \} )
        (?P<round> \( (?: (?&string) | (?&round) | [^()] )*+ \) )
    )
    (?P<kept>
        ^[ \t]*+ (?P<fence>`{3,}+(?![^\n]*`)|~{3,}+) .*? (?: ^[ \t]*+(?P=fence) | \Z )
        | (?P<ticks>`++) [^\n]*? (?P=ticks) | \\. | \{\#[\w-]+\}
    )
    | (?<=\A\s*|\n[ \t]*\n) (?:import|export)[ \xa0{*]
        (?: (?&string) | (?&braces) | (?&round) | [^\n] | \n(?![ \t]*\n|\#) )*+
    | <!--.*?-->
    | \{ \s*+ (?: "(?P<said>[^"\n]*+)" | '(?P<said>[^'\n]*+)' ) \s*+ \}
    | (?&braces)
    | </?>
    | <(?P<end>/)? (?P<tag>[A-Za-z][\w.-]*+)
        (?P<attributes> \s (?: "[^"]*+" | '[^']*+' | (?&braces) | [^<>{}"'] )*+ )? /?>
"""
_SHOWN = re.compile(r"""\s(?:title|label|caption|summary|description)=(?:"([^"]*)"|'([^']*)')""")
_SECONDS = 20  # unclosed brackets take the square of the length


class Mdx(DocumentFormat):
    """MDX, without its imports, exports, expressions and tags."""

    name, suffixes, precedence = "mdx", (".mdx",), -1

    def read(self, file: InputFile) -> Iterator[Document | Skipped]:
        text = file.text()
        start = front.end() if (front := _FRONT_MATTER.match(text)) else 0
        try:
            body = _syntax().sub(_as_markdown, text[start:], timeout=_SECONDS)
        except (TimeoutError, MemoryError):
            raise file.error("it cannot be read as MDX; look for unclosed brackets") from None
        # In MDX, an indented line is not code.
        body = "\n".join(line.lstrip(" \t") for line in body.split("\n"))
        yield page_document(f"{text[:start]}\n{body}", "markdown") or REDIRECT


@cache
def _syntax() -> "regex.Pattern[str]":
    return regex.compile(_SYNTAX, regex.VERBOSE | regex.DOTALL | regex.MULTILINE)


def _as_markdown(found: "regex.Match[str]") -> str:
    if not (tag := found["tag"]):
        return found["kept"] or found["said"] or ""
    if re.fullmatch("h[1-6]", tag):
        return "\n\n" if found["end"] else f"\n\n{'#' * int(tag[1])} "
    shown = "".join(f"\n\n{a or b}\n\n" for a, b in _SHOWN.findall(found["attributes"] or ""))
    is_gap = tag in ("br", "p", "div", "li", "td", "th") or found.string.startswith(
        "<", found.end()
    )
    return shown or " " * is_gap
