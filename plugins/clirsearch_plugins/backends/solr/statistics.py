"""How many documents hold each alternative, and the IDF that Solr will give it."""

import json
import time
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from clirsearch.plugin import Alternative, idf
from clirsearch_plugins.backends.solr.client import Collection, is_partial
from clirsearch_plugins.renderers.lucene import escaped, phrase, quoted

_KEEP_SECONDS = 300  # for counts, since the index changes without a word
_MOST_KEPT = 100_000  # counts: more save requests and cost memory
_COUNTS_PER_REQUEST = 500  # to stay well under Solr's limit on a form's size
_SEPARATOR = " ; "  # between texts that are analysed in one request


@dataclass
class _Known:
    since: float
    visible: int
    sizes: Mapping[str, int]
    """For each searched field, the documents that have it, visible or not."""
    shards: int
    """Among how many the statistics are split: 1 if Solr shares them."""
    is_whole: bool
    holding: dict[Alternative, int] = field(default_factory=dict)
    idfs: dict[str, dict[str, float]] = field(default_factory=dict)


class _Counted(NamedTuple):
    counts: list[int]
    is_whole: bool


class Statistics:
    def __init__(self, collection: Collection, fields: Sequence[str], visible: list[str]) -> None:
        self._collection, self._fields, self._visible = collection, fields, visible
        self._known: _Known | None = None

    def count(self) -> int:
        return self._recent().visible

    def holding(self, alternatives: Sequence[Alternative]) -> list[int]:
        known = self._recent().holding
        plain = [each._replace(weight=1.0) for each in alternatives]
        missing = list(set(plain) - known.keys())
        queries = [
            " ".join(f"{escaped(name)}:{phrase(each)}" for name in self._fields) for each in missing
        ]
        counted = self._count(queries, self._visible)
        fresh = dict(zip(missing, counted.counts, strict=True))
        if counted.is_whole:
            known.update(fresh)
        return [fresh[each] if each in fresh else known[each] for each in plain]

    def idfs(self, texts: Sequence[str]) -> dict[str, dict[str, float]]:
        """By text and field: the sum over the terms that the field's analyzer makes of it."""
        known = self._recent()
        missing = list(set(texts) - known.idfs.keys())
        terms = self._analysed(missing) if missing else {}
        wanted = list(
            {(name, term) for (_, name), own in terms.items() for stack in own for term in stack}
        )
        queries = [f"{{!term cache=false f={quoted(n)} v={quoted(term)}}}" for n, term in wanted]
        counted = self._count(queries, [])
        counts = dict(zip(wanted, counted.counts, strict=True))

        def of_stack(name: str, stack: Sequence[str]) -> float:
            # The shard that scores a document has that one, and its share of the others.
            others = max(max(counts[name, term] for term in stack) - 1, 0)
            return idf(1 + others / known.shards, max(known.sizes[name] // known.shards, 1))

        fresh: dict[str, dict[str, float]] = {text: {} for text in missing}
        for (text, name), stacks in terms.items():
            fresh[text][name] = sum(of_stack(name, stack) for stack in stacks)
        if counted.is_whole:
            known.idfs.update(fresh)
        return {text: fresh[text] if text in fresh else known.idfs[text] for text in texts}

    def _analysed(self, texts: Sequence[str]) -> dict[tuple[str, str], list[list[str]]]:
        """By text and field, the terms at each position."""
        asked = {
            "analysis.fieldname": ",".join(self._fields),
            "analysis.query": _SEPARATOR.join(texts),
        }
        found = self._collection.call("POST", "analysis/field", asked)["analysis"]["field_names"]
        # Java counts offsets in UTF-16 units.
        ends = list(accumulate(len((t + _SEPARATOR).encode("utf-16-le")) // 2 for t in texts))
        terms = {}
        for name in self._fields:
            stacks: list[dict[int, list[str]]] = [{} for _ in texts]
            for token in found[name]["query"][-1]:
                number = min(bisect_right(ends, token["start"]), len(texts) - 1)
                if token["end"] <= ends[number]:
                    stacks[number].setdefault(token["position"], []).append(token["text"])
            for text, own in zip(texts, stacks, strict=True):
                terms[text, name] = list(own.values()) or [[text]]  # as in a string field
        return terms

    def _count(self, queries: Sequence[str], filters: Sequence[str]) -> _Counted:
        counts, is_whole = [], True
        for start in range(0, len(queries), _COUNTS_PER_REQUEST):
            batch = queries[start : start + _COUNTS_PER_REQUEST]
            texts = {f"q{n}": query for n, query in enumerate(batch)}
            # Uncached, or one search would push the owner's filters out of Solr's cache.
            facets = [f"{{!query key={key} cache=false v=${key}}}" for key in texts]
            answer = self._all({"fq": filters, "facet": "true", "facet.query": facets, **texts})
            found = answer.get("facet_counts", {}).get("facet_queries", {})
            counts += [found.get(key, 0) for key in texts]
            is_whole &= not is_partial(answer)
        return _Counted(counts, is_whole)

    def _all(self, parameters: Mapping[str, Any]) -> Any:
        return self._collection.search({"q": "*:*", "rows": 0, **parameters})

    def _recent(self) -> _Known:
        known = self._known
        if (
            known is None
            or not (known.visible and known.is_whole)
            or time.monotonic() - known.since > _KEEP_SECONDS
            or len(known.holding) > _MOST_KEPT
        ):
            answer = self._all({"fq": self._visible, "shards.info": "true", "debug": "track"})
            # A statsCache in solrconfig.xml adds this step to a distributed search.
            is_shared = "GET_TERM_STATS" in json.dumps(answer.get("debug"))
            sizes = self._count([f"{escaped(name)}:*" for name in self._fields], [])
            known = self._known = _Known(
                time.monotonic(),
                answer["response"]["numFound"],
                dict(zip(self._fields, sizes.counts, strict=True)),
                1 if is_shared else len(answer.get("shards.info", ())) or 1,
                sizes.is_whole and not is_partial(answer),
            )
        return known
