"""Loads what a first query would, by asking queries that are made from the index's own text."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from clirsearch.engine.searching import Searching
from clirsearch.folder.snapshot import Snapshot
from clirsearch.strategy import Strategy

_TITLES = 2  # of each language
_TITLE_CHARACTERS = 40
_NUMBER_AND_NAME = "search 1 Wilkinson"  # their generators load tables that few titles reach


class Warming(Searching):
    def warm_up(self) -> bool:
        """Load what the first query would have to wait for. `clirsearch serve` does so itself.

        It is nearly free until the index or a dictionary changes, and returns whether it had work.

        Raises:
            MissingError: There is no index.
            StorageError: The index cannot be read.

        Example:
            >>> _ = engine.warm_up()
            >>> engine.warm_up()
            False
        """
        deployment = self._deployment
        view = deployment.indexed_view()
        if view.is_warm:
            return False
        view.is_warm = True
        strategy = None
        if deployment.pipeline(None).rerankers:  # they may send the titles to a web service
            strategy = Strategy("warm-up", extends=deployment.config.strategy, rerankers=())
        search = partial(self.search, strategy=strategy)
        for title in (*_titles(view.snapshot), _NUMBER_AND_NAME):
            # Readers also type in languages that no document has.
            for code, translation in search(title, k=1).translations.items():
                text = translation.text[: 2 * _TITLE_CHARACTERS]
                search(text[:-1], k=3, prefix=True, prefer=code)
            search(_misspelt(title), k=1)
        return True


def _titles(snapshot: Snapshot) -> Iterator[str]:
    """None of an attached index, where listing documents opens a cursor on another's server."""
    for reader in () if snapshot.is_attached else snapshot.readers.values():
        for document in islice(reader.documents(), _TITLES):
            yield (document.title or document.text)[:_TITLE_CHARACTERS]


def _misspelt(text: str) -> str:
    word = max(text.lower().split(), key=len, default="")
    return word[:2] + word[3:4] + word[2:3] + word[4:]
