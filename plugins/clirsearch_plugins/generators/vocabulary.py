"""The target language's words as the user's own text spells them."""

from clirsearch.plugin import Context


class Vocabulary:
    """Normalised words, searchable by prefix. For a language without spaces, every stretch of
    characters that may be a foreign name."""

    def __init__(self, context: Context) -> None:
        statistics = context.statistics[context.target.name]
        counts = statistics.collection if statistics.collection.tokens else statistics.background
        self._words = words = counts.searchable_spellings(context.target)
        self.spelling = words.commonest
        """The commonest way to write a word. Empty if the text lacks it."""
        self.following, self.has_prefix = words.following, words.has_prefix
        self.sound, self.sounding_like = words.sound, words.sounding_like

    @classmethod
    def of(cls, context: Context) -> "Vocabulary":
        return context.cached("vocabulary", lambda: cls(context))

    def __len__(self) -> int:
        return len(self._words)

    def __bool__(self) -> bool:
        return bool(self._words)
