"""What the indexed documents can tell about a query before it is searched."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from clirsearch.kinds.backend import IndexReader
from clirsearch.kinds.language import Language
from clirsearch.tree import Alternative, Boolean, Group, Node

_OPTION = re.compile(r"-[A-Za-z][A-Za-z\d-]*")
_CHECKED_DOCUMENTS = 20  # an index that cannot tell -l from l is checked against this many texts
_LONGEST_CLUSTER = 3  # characters; up to here an option is letters, not a word to exclude
_WORD_FREQUENCY = 1e-6


@dataclass(frozen=True)
class Collection:
    """Without readers, as in a query that is only translated, it holds nothing."""

    readers: Mapping[str, IndexReader]
    languages: Mapping[str, Language]
    """Those that the query may be in."""
    reader: str = ""
    """The code of the one that it is likeliest to be in, if the caller has said."""

    def holds(self, text: str) -> bool:
        """Whether a document in any language has the word or phrase, in any of its forms."""
        return any(reader.holding([Alternative(text)])[0] for reader in self.readers.values())

    def writers(self, run: str) -> list[Language]:
        """The languages that a run of characters may be in. Chinese and Japanese share many words,
        so those whose documents hold it go before the others."""
        able = [each for each in self.languages.values() if not each.spaced and each.writes(run)]
        if len(able) < 2 or not self.readers:
            return able
        held = [
            each
            for each in able
            if each.name in self.readers and self.readers[each.name].holding([Alternative(run)])[0]
        ]
        return held or able

    def lacks(self, code: str, nodes: Sequence[Node]) -> bool:
        """Whether the language has documents, and none of them matches all of `nodes`."""
        reader = self.readers.get(code)
        return bool(
            reader and reader.count() and not reader.search(Boolean((*nodes,)), 1, {}).total
        )

    def is_option(self, command: str, text: str) -> bool:
        """Whether the documents write `text` with its dash. A real word, such as `-name`, must
        also stand in one document with the command."""
        if not (found := _OPTION.match(text)):
            return False
        option = found[0]
        is_word = len(option) > _LONGEST_CLUSTER and any(
            each.frequency(option[1:]) > _WORD_FREQUENCY for each in self.languages.values()
        )
        own, beside = (Group((Alternative(each),)) for each in (option, command or option))
        query = Boolean(must=(own, beside)) if is_word else Boolean(must=(own,), should=(beside,))
        written = re.compile(rf"(?<![\w-]){re.escape(option)}(?![A-Za-z\d])")
        return any(
            written.search(hit.document.full_text)
            for reader in self.readers.values()
            for hit in reader.search(query, _CHECKED_DOCUMENTS, {}).hits
        )
