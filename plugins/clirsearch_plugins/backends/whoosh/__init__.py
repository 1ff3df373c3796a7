from pathlib import Path

from clirsearch.plugin import Backend, IndexReader, IndexWriter, Language, option


class Whoosh(Backend):
    """A Whoosh index per language, in pure Python."""

    name = "whoosh"
    k1: float = option(1.2, "BM25: how long repeats of a word keep adding to a score", minimum=0)
    b: float = option(0.75, "BM25: how much a long document is held back", minimum=0)

    def reader(self, folder: Path, language: Language) -> IndexReader:
        from clirsearch_plugins.backends.whoosh.own import Reader

        return Reader(folder, language, self.k1, self.b)

    def writer(self, folder: Path, language: Language) -> IndexWriter:
        from clirsearch_plugins.backends.whoosh.own import Writer

        return Writer(folder, language)
