"""The target language's words as the user's own text spells them."""

from bisect import bisect_left

from clirsearch.plugin import Context, method_cache

_LONGEST_NAME = 10  # characters; longer finds few more names, and costs memory


class Vocabulary:
    """Normalised words, searchable by prefix. For a language without spaces, every stretch of
    characters that may be a foreign name."""

    def __init__(self, context: Context) -> None:
        statistics, language = context.statistics[context.target.name], context.target
        counts = statistics.collection if statistics.collection.tokens else statistics.background
        self.spelling = {
            word.lower() if word.isascii() else language.normalize(word): word
            for word in sorted(counts.spellings, key=counts.spellings.__getitem__)
        }
        """The commonest way to write each."""
        words = self.spelling.keys()
        self._sorted = sorted(
            words
            if language.spaced
            else {w[start : start + _LONGEST_NAME] for w in words for start in range(len(w) - 1)}
        )
        self.following = method_cache(self._following, 100_000)

    @classmethod
    def of(cls, context: Context) -> "Vocabulary":
        return context.cached("vocabulary", lambda: cls(context))

    def __len__(self) -> int:
        return len(self._sorted)

    def starting(self, prefix: str) -> list[str]:
        start = bisect_left(self._sorted, prefix)
        return self._sorted[start : bisect_left(self._sorted, f"{prefix}\U0010ffff", start)]

    def has_prefix(self, prefix: str) -> bool:
        row = bisect_left(self._sorted, prefix)
        return row < len(self._sorted) and self._sorted[row].startswith(prefix)

    def _following(self, prefix: str) -> frozenset[str]:
        """The characters that come after `prefix` in some word."""
        found, words = [], self._sorted
        row = bisect_left(words, f"{prefix}\0")
        while row < len(words) and words[row].startswith(prefix):
            found.append(words[row][len(prefix)])
            row = bisect_left(words, f"{prefix}{found[-1]}\U0010ffff", row)
        return frozenset(found)
