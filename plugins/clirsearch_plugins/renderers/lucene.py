import re
from collections.abc import Mapping
from typing import Any

from clirsearch.plugin import Alternative, Boolean, Group, Renderer

NOTHING = "*:* NOT *:*"  # edismax would read -*:* as everything but a word
_LEAST_BOOST = 0.0001  # the least that four decimals can show


class Lucene(Renderer):
    """Lucene's classic syntax, for Solr and for `query_string`, with OR as the default operator."""

    name = "lucene"

    def render(self, query: Boolean, fields: Mapping[str, float], schema: Any = None) -> str:
        prefixes = {f"{escaped(name)}:": boost for name, boost in fields.items()} or {"": 1.0}
        return _boolean(query, prefixes) or NOTHING


def _boolean(query: Boolean, prefixes: Mapping[str, float]) -> str:
    signed = (("+", query.must), ("", query.should), ("-", query.must_not))
    return " ".join(f"{sign}({_node(node, prefixes)})" for sign, nodes in signed for node in nodes)


def _node(node: Group | Boolean, prefixes: Mapping[str, float]) -> str:
    if isinstance(node, Boolean):
        return _boolean(node, prefixes)
    # Fixed point, because Lucene reads x^1e-05 as x^1 e-05.
    return " OR ".join(
        f"{prefix}{phrase(each)}^{max(each.weight * boost, _LEAST_BOOST):.4f}"
        for each in node.alternatives
        for prefix, boost in prefixes.items()
    )


def phrase(alternative: Alternative) -> str:
    text = quoted(" ".join(alternative.text.split()))
    return f"{text}~{alternative.slop}" if alternative.slop else text


def quoted(text: str) -> str:
    """Between quotes, only the quote and the backslash are special, and to Solr `${macro}`."""
    return '"' + re.sub(r'["\\]|(?<=\$)\{', r"\\\g<0>", text) + '"'


def escaped(name: str) -> str:
    """A hyphen inside a name needs no backslash, and with one edismax does not see the field."""
    return re.sub(r"[^\w.-]|^-|^(?=(?:AND|OR|NOT)$)", r"\\\g<0>", name)
