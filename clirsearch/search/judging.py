"""One language's part in a search: its best hits' full scores, and the shown hits' snippets."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from clirsearch.document import Document
from clirsearch.folder.config import RankingWeights
from clirsearch.folder.records import own_text
from clirsearch.folder.scanning import Scanner
from clirsearch.folder.snapshot import Snapshot
from clirsearch.kinds.backend import Keys, id_key
from clirsearch.kinds.measures import Floats
from clirsearch.search.matching import Matcher
from clirsearch.search.ranking import FieldTexts, further_parts
from clirsearch.search.snippets import Marks
from clirsearch.values import Hit, Translation


class Judged(NamedTuple):
    scores: Floats
    parts: dict[str, Floats]

    def parts_of(self, number: int) -> dict[str, float]:
        return {name: float(values[number]) for name, values in self.parts.items()}


class Judge:
    """It asks the back end where the words stand, and reads the texts only if that cannot say."""

    def __init__(
        self,
        translation: Translation,
        typed: str,
        snapshot: Snapshot,
        scanner: Scanner,
        settings: RankingWeights,
    ) -> None:
        self._tree, self._typed, self._scanner = translation.tree, typed, scanner
        self._snapshot, self._reader = snapshot, snapshot.readers[translation.language]
        self._settings = settings

    def scored(self, keys: Keys, scores: Floats, read: Callable[[], Sequence[Document]]) -> Judged:
        """`scores` are the back end's for the records with these keys, which `read` gives."""
        parts = {"words": scores / self._settings.total}
        if not len(keys):
            return Judged(parts["words"], parts)
        searched, matcher = self._snapshot.searched, self._matcher
        fields: list[FieldTexts] = [()] * len(keys)
        if searched.boosts or (found := self._reader.locate(keys, matcher.terms)) is None:
            records = read()
            fields = [searched.texts(record, self._snapshot.readers) for record in records]
            texts = [
                text
                for record, own in zip(records, fields, strict=True)
                for text in (record.title, own_text(record) if own else record.text)
            ]
            found = matcher.locate(texts)
        parts |= further_parts(found, fields, matcher, self._reader, self._settings)
        return Judged(np.sum(list(parts.values()), axis=0), parts)

    def ranked(self, hits: Sequence[Hit]) -> list[Hit]:
        """A back end's hits, of which the first are judged."""
        records = [hit.document for hit in hits[: self._settings.depth]]
        scores = np.array([hit.score for hit in hits])
        judged = self.scored(_keys(records), scores[: len(records)], lambda: records)
        parts = [
            *map(judged.parts_of, range(len(records))),
            *({"words": score / self._settings.total} for score in scores[len(records) :].tolist()),
        ]
        return [
            Hit(hit.document, sum(own.values()), score_parts=own)
            for hit, own in zip(hits, parts, strict=True)
        ]

    def with_snippets(self, hits: Sequence[Hit], records: Sequence[Document]) -> list[Hit]:
        """`records` are those that the hits came from."""
        matcher, pairs = self._matcher, list(zip(hits, records, strict=True))
        texts = [text for hit, record in pairs for text in (record.title, hit.document.text)]
        is_as_stored = all(r.text.startswith(hit.document.text) for hit, r in pairs)
        found = self._reader.locate(_keys(records), matcher.terms) if is_as_stored else None
        marks = Marks(matcher.locate(texts) if found is None else found, texts, matcher)
        # A section's record has only its own heading.
        names = (text for h, r in pairs for text in (h.title, *h.headings) if text != r.title)
        others = {text: number for number, text in enumerate(dict.fromkeys(names))}
        more = Marks(matcher.locate([*others]), [*others], matcher) if others else marks
        marked = []
        for number, (hit, record) in enumerate(pairs):
            title, *headings = (
                marks.spans(2 * number) if text == record.title else more.spans(others[text])
                for text in (hit.title, *hit.headings)
            )
            snippet, highlights = marks.snippet(2 * number + 1)
            marked.append(
                hit.replace(
                    snippet=snippet,
                    highlights=highlights,
                    title_highlights=title,
                    heading_highlights=tuple(headings),
                )
            )
        return marked

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self._tree, self._scanner, self._typed)


def _keys(records: Sequence[Document]) -> Keys:
    return np.array([id_key(record.id) for record in records], np.uint64)
