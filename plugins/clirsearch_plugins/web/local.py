from functools import cached_property

import clirsearch
from clirsearch.plugin import ConfigError, Found, Language, WebSource, limits, option


class LocalIndex(WebSource):
    """Another clirsearch index, which needs no network."""

    name = "index"
    path: str = option("", "the index folder")

    def search(self, term: str, language: Language, limit: int) -> Found:
        result = self._engine.search(
            f'"{" ".join(term.translate(_QUOTES).split())[: limits.QUERY_CHARACTERS - 2]}"',
            k=max(limit, 1),
            languages=language.name,
            strategy="untranslated",
            snippets=False,
        )
        return Found(result.total, [hit.document.full_text for hit in result.hits[:limit]])

    def size(self, language: Language) -> int:
        return int(self._engine.info()["languages"].get(language.name, {}).get("documents", 0))

    @cached_property
    def _engine(self) -> "clirsearch.Engine":
        if not self.path:
            raise ConfigError("the web source 'index' needs the option path")
        return clirsearch.Engine.open(self.root / self.path)


_QUOTES = str.maketrans(dict.fromkeys('"“”„＂', " "))
