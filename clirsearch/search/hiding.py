"""Keeps hidden fields out of documents, hits and the words that are suggested."""

from dataclasses import dataclass, replace

from clirsearch.document import Document
from clirsearch.folder.records import shown
from clirsearch.folder.snapshot import Snapshot
from clirsearch.kinds.selection import is_among, without_fields
from clirsearch.query.collection import Collection
from clirsearch.tree import Alternative, Boolean, Group
from clirsearch.values import Hit

_CHECKED_RECORDS = 20  # a word that none of its best records shows is taken for hidden


@dataclass(frozen=True)
class Hiding:
    names: frozenset[str]
    snapshot: Snapshot

    @property
    def hides_searched(self) -> bool:
        """Whether the index's words may come from a hidden field."""
        boosts = self.snapshot.searched.boosts
        return any(is_among(name, self.names) for name in boosts) or any(
            name.rpartition("_")[0] in boosts for name in self.names
        )

    def hit(self, hit: Hit) -> Hit:
        hit = replace(hit, document=self._version(hit.document))
        if "url" not in self.names:
            return hit
        versions = tuple(each._replace(url="") for each in hit.translations)
        return replace(hit, url="", translations=versions)

    def shows(self, collection: Collection, text: str) -> bool:
        """Whether a document has the word or phrase outside its hidden fields."""
        query = Boolean(must=(Group((Alternative(text),)),))
        for code, reader in collection.readers.items():
            terms = collection.languages[code].terms
            wanted = set(terms(text))
            for hit in reader.search(query, _CHECKED_RECORDS, {}).hits:
                own = self._version(shown(hit.document))
                fields = self.snapshot.searched.lines(own, collection.readers)
                if wanted.issubset(terms("\n".join([hit.title, own.text, *fields]))):
                    return True
        return False

    def _version(self, document: Document) -> Document:
        """In a further language, a document's text may be made of fields such as `name_zh`."""
        visible, codes = without(self.names, document), self.snapshot.readers
        own_text = self.snapshot.searched.own_text
        is_of_fields = document.text == own_text(document, codes)
        return replace(visible, text=own_text(visible, codes)) if is_of_fields else visible


def without(names: frozenset[str], document: Document) -> Document:
    if not names:
        return document
    if "url" in names:
        names |= {"alternates"}  # a page's addresses in other languages
    return replace(
        document,
        fields=without_fields(document.fields, names),
        date=None if "date" in names else document.date,
        url="" if "url" in names else document.url,
    )
