import re
from collections.abc import Iterable, Iterator
from html import escape
from typing import cast
from xml.etree.ElementTree import Element

from clirsearch.plugin import (
    DictionaryFormat,
    Entry,
    InputFile,
    Rule,
    Skipped,
    language_code,
    root_name,
    text_of,
    xml_records,
)
from clirsearch_plugins.dictionaries.glosses import or_skipped

_BY_STATUS = {"admitted": 0.5, "deprecated": 0.1, "superseded": 0.1, "notrecommended": 0.1}
_OWN_NOTE = re.compile(r"clirsearch: (?:(pin|block|keep)|(\d[\d.]*(?:e[-+]\d+)?))")
_NOT_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


class Tbx(DictionaryFormat):
    """TermBase eXchange, versions 2 and 3. It writes version 3."""

    name = "tbx"
    suffixes = (".tbx",)

    def recognises(self, file: InputFile) -> bool:
        return root_name(file) in ("martif", "tbx")

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        for concept, _ in xml_records(file, ["termEntry", "conceptEntry"]):
            near, far = (list(_terms(concept, code)) for code in (source, target))
            own = _OWN_NOTE.fullmatch(text_of(concept.find("note")))
            rule, weight = (cast(Rule, own[1] or ""), float(own[2] or 1)) if own else ("", 1.0)
            pairs = (Entry(a, b, weight * x * y, rule=rule) for a, x in near for b, y in far)
            yield from or_skipped(pairs, f"not in both {source} and {target}")

    def write(self, entries: Iterable[Entry], source: str, target: str) -> Iterator[str]:
        yield (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            f'<tbx type="TBX-Core" style="dca" xml:lang="{source}"'
            ' xmlns="urn:iso:std:iso:30042:ed-2">\n'
            "<tbxHeader><fileDesc><sourceDesc><p>clirsearch</p></sourceDesc></fileDesc></tbxHeader>\n"
            "<text><body>\n"
        )
        for number, entry in enumerate(entries, 1):
            yield f'<conceptEntry id="c{number}">'
            yield f"<note>clirsearch: {entry.rule or format(entry.weight, '.10g')}</note>"
            for code, text in ((source, entry.source), (target, entry.target)):
                term = escape(_NOT_XML.sub(" ", text), quote=False)
                yield f'<langSec xml:lang="{code}"><termSec><term>{term}</term></termSec></langSec>'
            yield "</conceptEntry>\n"
        yield "</body></text>\n</tbx>\n"


def _terms(concept: Element, code: str) -> Iterator[tuple[str, float]]:
    """A deprecated term is still searched, since documents use it."""
    for language in concept:
        if (
            language.tag in ("langSet", "langSec")
            and language_code(language.get("lang", "")) == code
        ):
            for section in language:
                statuses = (
                    text_of(note).lower()
                    for note in section.iter()
                    if f"{note.tag}{note.get('type', '')}".endswith(("Status", "Authorization"))
                )
                status = " ".join(statuses)
                weight = min((w for name, w in _BY_STATUS.items() if name in status), default=1.0)
                yield from ((text_of(term), weight) for term in section.iter("term"))
