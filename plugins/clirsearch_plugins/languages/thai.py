"""Thai, which has spaces only between clauses."""

from collections.abc import Iterator
from itertools import pairwise

import regex

from clirsearch.plugin import Token, Words
from clirsearch_plugins.languages.segmenting import segmented
from clirsearch_plugins.languages.unspaced import Piece, Unspaced, longest_tokens

_THAI = regex.compile(r"(?:(?=\p{Thai})[\p{L}\p{M}])+")
# No word is cut inside one of these: a consonant with the vowels and marks around it.
_CLUSTER = regex.compile(r"\p{Logical_Order_Exception}?.[\p{M}ะาำ]*")


class Thai(Unspaced):
    """Thai: words by the lexicon's word list.

    The index holds clusters of letters and pairs of them, so a word is found wherever it stands."""

    name = "th"
    scripts = ("Thai",)
    head_first = True
    is_fallback = True  # a user may have written a plugin for it, for a release that had none
    function_words = """
        ที่ การ ความ ของ และ หรือ แต่ ใน กับ จาก โดย เพื่อ สำหรับ แบบ ให้ ได้ เป็น คือ มี จะ ก็ ว่า ไม่
        นี้ นั้น ฉัน ผม คุณ เรา เขา อะไร ใคร ที่ไหน เมื่อไร ทำไม อย่างไร ไหม ครับ ค่ะ
    """

    def segment(self, run: str) -> Iterator[Piece]:
        cuts = {found.end() for found in _CLUSTER.finditer(run)}
        words = self.word_list
        spans = segmented(run, words, cuts) if isinstance(words, Words) else [(0, len(run))]
        return ((run[start:end], start, end) for start, end in spans)

    def runs(self, text: str) -> Iterator[tuple[int, str, bool]]:
        """To the core, Thai letters are part of a spaced word, so each such word is cut again."""
        for base, run, _ in super().runs(text):
            cuts = {0, len(run), *(at for each in _THAI.finditer(run) for at in each.span())}
            for start, end in pairwise(sorted(cuts)):
                yield base + start, run[start:end], bool(_THAI.match(run, start))

    def index_tokens(self, text: str) -> list[Token]:
        return self.tokens(text, _clusters_and_pairs)

    def query_tokens(self, text: str) -> list[Token]:
        return longest_tokens(self.index_tokens(text))


def _clusters_and_pairs(run: str) -> Iterator[Piece]:
    spans = [found.span() for found in _CLUSTER.finditer(run)]
    for (start, end), following in zip(spans, [*spans[1:], None], strict=True):
        yield run[start:end], start, end
        if following:
            yield run[start : following[1]], start, following[1]
