"""XML of any size, record by record."""

import re
from collections.abc import Collection, Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from clirsearch import limits
from clirsearch.files.text import InputFile, composed

_ENTITY = re.compile(r"""<!ENTITY\s+[^%\s][^"'>]{0,99}(?:"([^"]*)"|'([^']*)')""")
_NESTED = re.compile(r"&(?!#|(?:amp|lt|gt|quot|apos);)|&#(?:0*38|x0*26);")
_LONGEST_ENTITY = 1_000


def root_name(file: InputFile) -> str:
    """The outermost element's name, or nothing if the file is not XML."""
    head = file.head().lstrip()
    found = re.search(r"<(?:\w+:)?(\w+)", re.sub(r"<!--.*?-->", "", head, flags=re.DOTALL))
    return found[1] if found and head.startswith("<") else ""


def xml_records(
    file: InputFile, names: Collection[str]
) -> Iterator[tuple[Element, dict[str, str]]]:
    """The outermost elements with these names, each with the attributes that it has or inherits.

    Namespaces are dropped. Nothing outside the file is ever read."""
    parser: Any = XMLPullParser(("start", "end"))
    parents: list[Element] = []
    prolog, size, is_first = "", 0, True
    try:
        for block in file.blocks():
            block = block.lstrip() if is_first else block
            is_first &= not block
            if not parents:
                _check_entities(prolog := prolog + block, file)
            if (size := size + len(block)) > limits.RECORD_CHARACTERS:
                raise file.error(f"an entry may have {limits.RECORD_CHARACTERS:,} characters")
            parser.feed(block)
            for event, element in parser.read_events():
                if event == "start":
                    element.tag = _local(element.tag)
                    element.attrib = {_local(key): value for key, value in element.items()}
                    parents.append(element)
                    if len(parents) > limits.NESTING:
                        raise file.error(f"its elements nest more than {limits.NESTING} deep")
                    continue
                parents.pop()
                if not any(parent.tag in names for parent in parents):
                    if element.tag in names:
                        yield element, {k: v for e in (*parents, element) for k, v in e.items()}
                    size = 0
                    if parents:
                        parents[-1].remove(element)
        parser.close()
    except ParseError as error:
        cause = str(error).partition(":")[0]
        raise file.error(f"the XML is broken ({cause})", error.position[0]) from None


def text_of(element: Element | None, without: Collection[str] = ()) -> str:
    """Its text with plain spaces, leaving out the named elements."""

    def pieces(each: Element) -> Iterator[str]:
        yield each.text or ""
        for child in each:
            yield from () if child.tag in without else pieces(child)
            yield child.tail or ""

    return "" if element is None else composed(" ".join("".join(pieces(element)).split()))


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _check_entities(prolog: str, file: InputFile) -> None:
    for value in map("".join, _ENTITY.findall(prolog)):
        if len(value) > _LONGEST_ENTITY or _NESTED.search(value):
            raise file.error(f"an XML entity may have {_LONGEST_ENTITY:,} characters and no other")
