import re
import threading
import unicodedata
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from typing import Any, Literal

from clirsearch.plugin import Tagged, Token, Words, import_extra
from clirsearch_plugins.languages.kana import in_other_kana, kanji_variants, loan_variants
from clirsearch_plugins.languages.segmenting import segmented
from clirsearch_plugins.languages.unspaced import Piece, Unspaced

_CHUNK = 1_000  # characters; Sudachi refuses input over 49,149 bytes, and some characters expand
_KATAKANA = re.compile("[ァ-ヺー]{2,30}")
_ANY, _ONE_SCRIPT = re.compile(".+"), re.compile("[ァ-ヺー]+|[^ァ-ヺー]+")
LONG_VOWEL = re.compile(r"(?<=[oO])u(?!e)|(?<=[uU])u|(?<=[oO])o")  # English has Kyoto, not Kyouto
_TAGS: dict[str, Literal["noun", "adjective"]] = {
    **dict.fromkeys(("名詞", "接尾辞"), "noun"),
    **dict.fromkeys(("形容詞", "形状詞", "接頭辞"), "adjective"),
}
_LONGEST_RESPELLED = 30  # characters
_MOST_RESPELLINGS = 8  # each is a search
_SHORTEST_DOTTED = 3  # kana on each side of a middle dot
_per_thread = threading.local()


@cache
def _has_sudachi() -> bool:
    """Without it, a query is still cut into words, by the lexicon's word list."""
    return all(map(find_spec, ("sudachipy", "sudachidict_small", "jaconv")))


@cache
def _dictionary() -> Any:
    import_extra("sudachidict_small", "ja")
    return import_extra("sudachipy", "ja").Dictionary(dict="small")


def morphemes(text: str) -> Any:
    if not hasattr(_per_thread, "tokenizer"):
        dictionary = _dictionary()
        _per_thread.tokenizer = (getattr(dictionary, "tokenizer", None) or dictionary.create)("A")
    return _per_thread.tokenizer.tokenize(text)


class Japanese(Unspaced):
    """Japanese: Sudachi's short units in their normal forms. Documents need the extra `ja`."""

    name = "ja"
    scripts = ("Han", "Hiragana", "Katakana")
    has_tagger = True
    function_words = """
        の に は を が と で も へ や か な ね よ から まで より など ば て た だ です ます ない ず
        する 為る し いる 居る ある 有る なる 成る れる られる せる させる こと 事 もの 物 よう 様
        たい ため 為 つく いう 言う お 御 この 此の その 其の あの これ 此れ それ 其れ あれ どの
        どれ 何 なに なん 誰 いつ 何時 どこ 何処 なぜ 何故 どう 私 彼 また 又 及び そして
        しかし 下さる
    """

    def query_words(self, text: str) -> list[Token]:
        return self.words(text) if _has_sudachi() else self.tokens(text, self._by_word_list)

    def _by_word_list(self, run: str) -> Iterator[Piece]:
        """A run of katakana stays whole, since its syllables spell many short words by chance."""
        cuts = {n for n in range(1, len(run)) if not _KATAKANA.fullmatch(run, n - 1, n + 1)}
        words = self.word_list
        spans = segmented(run, words, cuts) if isinstance(words, Words) else [(0, len(run))]
        for start, end in spans:
            # Where no listed word covers them, katakana and kanji are still two words.
            is_listed = run[start:end] in words.among([run[start:end]])
            for piece in (_ANY if is_listed else _ONE_SCRIPT).finditer(run, start, end):
                yield piece[0], *piece.span()

    def segment(self, run: str) -> Iterator[Piece]:
        for base in range(0, len(run), _CHUNK):
            for each in morphemes(run[base : base + _CHUNK]):
                if each.end() > each.begin():
                    term = each.normalized_form().replace(" ", "") or each.surface()
                    yield term, base + each.begin(), base + each.end()

    def tags(self, text: str) -> Iterator[Tagged]:
        for base in range(0, len(text), _CHUNK):
            for each in morphemes(text[base : base + _CHUNK]):
                if tag := _TAGS.get(each.part_of_speech()[0]):
                    yield Tagged(base + each.begin(), base + each.end(), tag)

    def lemma(self, word: str) -> str:
        found = morphemes(word[:_CHUNK])
        return str(found[0].normalized_form()) if len(found) == 1 else self.normalize(word)

    def romanize(self, text: str) -> str:
        if not _has_sudachi():
            return ""
        kana = "".join(each.reading_form() or each.surface() for each in morphemes(text[:_CHUNK]))
        latin = import_extra("jaconv", "ja").kata2alphabet(kana).replace("-", "")
        return LONG_VOWEL.sub("", latin) if latin.isascii() else ""

    def reading(self, word: str) -> str:
        if word.isascii():
            return ""
        kana = word
        if not _KATAKANA.fullmatch(word):
            kana = "".join(m.reading_form() or m.surface() for m in morphemes(word[:_CHUNK]))
        return str(import_extra("jaconv", "ja").kata2hira(kana))

    def spellings(self, text: str) -> list[str]:
        return _KATAKANA.findall(unicodedata.normalize("NFKC", text))

    def respellings(self, word: str) -> list[str]:
        word = unicodedata.normalize("NFKC", word)
        if len(word) > _LONGEST_RESPELLED or word.isascii() or self.is_stopword(word):
            return []
        if not _has_sudachi():
            return []
        kana = [in_other_kana(word), *loan_variants(word), *self._with_middle_dot(word)]
        # Sudachi cuts an unknown spelling into particles, of which a search would keep too little.
        whole = (form for form in kana if form and not any(map(self.is_stopword, self.split(form))))
        by_terms = {self.terms_of(word): word}
        for form in (*kanji_variants(word), *whole):
            by_terms.setdefault(self.terms_of(form), form)
        return list(by_terms.values())[1 : _MOST_RESPELLINGS + 1]

    def _with_middle_dot(self, word: str) -> Iterator[str]:
        for cut in range(_SHORTEST_DOTTED, len(word) - _SHORTEST_DOTTED + 1):
            halves = word[:cut], word[cut:]
            if _KATAKANA.fullmatch(word) and all(map(self.frequency, halves)):
                yield "・".join(halves)

    def lemmas(self, word: str) -> list[str]:
        forms = [word.removesuffix("ー"), f"{word}ー"] if len(word) > 2 else []
        if 0 < len(word) <= _CHUNK and _has_sudachi():
            last = list(morphemes(word))[-1]
            stem = word[: last.begin()]
            forms = [stem + last.dictionary_form(), stem + last.normalized_form(), *forms]
        return [form for form in dict.fromkeys(forms) if form != word]
