"""The methods of `Engine` that change an index."""

from collections.abc import Iterable
from contextlib import closing
from uuid import UUID

from clirsearch import limits
from clirsearch.deployment import Deployment
from clirsearch.document import id_text
from clirsearch.engine.languages import with_claims_settled
from clirsearch.errors import ConfigError, InputError
from clirsearch.files.documents import Paths, as_paths, located
from clirsearch.folder.check import Problem
from clirsearch.folder.spool import Spool
from clirsearch.values import Changes, Document

Id = str | int | UUID
Ids = Id | Iterable[Id]


class Writing:
    _deployment: Deployment

    def add(
        self,
        documents: Iterable[Document],
        *,
        prune: Paths = (),
        skip_bad: bool = False,
        learn: bool = True,
    ) -> Changes:
        """Add documents, replacing those with the same ids. All are written or none.

        Args:
            documents: What to index. Of two with one id, the later stays.
            prune: Files or folders. Documents that came from them and are now gone are deleted.
            skip_bad: Warn of a document that cannot be stored, and go on.
            learn: Learn the words of documents that translate each other. If false, they are only
                paired, and the next `add` that learns catches up.

        Raises:
            InputError: A document is past a limit, or in a language that the index lacks.
            StorageError: The folder cannot be written.

        Example:
            >>> engine.add([Document("tea", "Green tea is picked in spring.")])
            Changes(added=1, replaced=0, unchanged=0, deleted=0)
        """
        return self.update(add=documents, prune=prune, skip_bad=skip_bad, learn=learn)

    def update(
        self,
        *,
        add: Iterable[Document] = (),
        delete: Ids = (),
        prune: Paths = (),
        skip_bad: bool = False,
        learn: bool = True,
    ) -> Changes:
        """Add and delete in one commit. The other arguments and the errors are those of `add`.

        Args:
            add: The documents to add or replace.
            delete: Ids, read after `add`. One that is unknown, or is also added, is passed over.

        Example:
            >>> engine.update(add=[Document("mate", "Mate is a drink.")], delete=["tea", "gone"])
            Changes(added=1, replaced=0, unchanged=0, deleted=1)
        """
        pruned = list(map(located, as_paths(prune)))
        add = with_claims_settled(add, self._deployment.registry, list(self._deployment.languages))
        with closing(Spool(add, self._deployment.languages, skip_bad)) as spool:
            gone = [id for id in _distinct(delete) if id not in spool]
            with self._deployment.updating(learn) as update:
                if len(spool) or not gone or pruned:
                    update.add(spool, pruned)
                update.delete(gone)
            return update.changes

    def delete(self, ids: Ids) -> Changes:
        """Delete the documents with these ids.

        Raises:
            InputError: An id is unknown. Then nothing is deleted.

        Example:
            >>> engine.delete(["plastic-film-en"]).deleted
            1
        """
        wanted = _distinct(ids)
        with self._deployment.updating() as update:
            found = update.before.records(wanted)
            if missing := [repr(id) for id in wanted if id not in found]:
                raise InputError(
                    f"no document has the id {', '.join(missing[:5])}; nothing deleted"
                )
            update.delete(wanted)
        return update.changes

    def train(self, texts: Iterable[str], language: str, *, replace: bool = False) -> int:
        """Improve the choice of translations with text that is counted but not searched.

        Args:
            texts: Passages from the same field as the documents.
            language: Their language.
            replace: Forget the language's earlier background text.

        Returns:
            The number of words counted.

        Raises:
            ConfigError: The engine does not have that language.

        Example:
            >>> engine.train(["Banks raise rates."], "en")
            3
        """
        code = self._deployment.code(language)
        with self._deployment.updating() as update:
            return update.train([texts] if isinstance(texts, str) else texts, code, replace)

    def learn(
        self, pairs: Iterable[tuple[str, str, float]], source: str, target: str, name: str
    ) -> int:
        """Keep a learner's results in the index, beside what its own documents teach.

        Args:
            pairs: Each is a term, a translation and a score. A score of 1 counts as three
                occurrences in translated documents. They serve both directions.
            source: The language of the terms.
            target: The language of the translations.
            name: What was kept under this name before is replaced, so no pairs remove it.

        Returns:
            The number of pairs kept.

        Raises:
            ConfigError: The engine lacks a language, the two are the same, or the name is empty.
            InputError: A score is negative or not finite.
            StorageError: The folder cannot be written.

        Example:
            >>> engine.learn([("云盘", "cloud drive", 0.9)], "zh", "en", "mine")
            1
            >>> engine.learn([], "zh", "en", "mine")
            0
        """
        from clirsearch.learn.collection.results import checked, keep

        near, far = (self._deployment.language(tag) for tag in (source, target))
        if near.name == far.name or not name:
            raise ConfigError("learned pairs need a name and two different languages")
        kept = checked(pairs)
        with self._deployment.updating() as update:
            keep(update.data, kept, near, far, name)
        return len(kept)

    def sample(self, documents: int = limits.SAMPLE_DOCUMENTS) -> int:
        """Count an attached index's statistics afresh, and return the number of words.

        Args:
            documents: How many random documents to read in each language.

        Raises:
            ConfigError: The index is not an attached one.
        """
        return self._deployment.sample(documents)

    def upgrade(self) -> bool:
        """Rebuild a folder of an older format from its stored documents, as its next write would.

        It also applies a change of the searched fields. It is rebuilt whole or not at all.
        Earlier releases cannot open it afterwards.

        Returns:
            Whether anything had to be rebuilt.

        Raises:
            StorageError: The folder cannot be read or written.

        Example:
            >>> engine.upgrade()
            False
        """
        return self._deployment.upgrade()

    def check(self, *, repair: bool = False) -> list[Problem]:
        """What is damaged in the index folder and its glossaries, after any repair.

        Args:
            repair: First rebuild what can be rebuilt.

        Example:
            >>> engine.check()
            []
        """
        return self._deployment.check(repair)


def _distinct(ids: Ids) -> list[str]:
    return list(dict.fromkeys(map(id_text, [ids] if isinstance(ids, Id) else ids)))
