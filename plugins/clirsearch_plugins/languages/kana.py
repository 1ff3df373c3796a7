"""Other ways to write a Japanese word, before a segmenter has had its say."""

import re
from collections.abc import Iterator

from clirsearch_plugins.languages.regional import converter

_HIRAGANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1)))
_KATAKANA = "".join(map(chr, range(ord("ァ"), ord("ヶ") + 1)))
_OTHER_KANA = str.maketrans(_HIRAGANA + _KATAKANA, _KATAKANA + _HIRAGANA)
_ONE_KANA = re.compile("[ぁ-ゖー]{2,}|[ァ-ヶー]{2,}")
_KANJI = re.compile("[\u3400-\u9fff\uf900-\ufad9\U00020000-\U000323af]")
_KE = re.compile(rf"(?<={_KANJI.pattern})[ヶケがガヵ](?={_KANJI.pattern})")
# The forms that names keep, beside the old forms that OpenCC knows.
_NAME_FORMS = """
    高髙 崎﨑嵜碕 辺邊邉 斎齋斉齊 島嶋嶌 浜濱濵 吉𠮷 富冨 峰峯 柳栁 徳德 桑桒 船舩 野埜 曽曾 桧檜
    竜龍 滝瀧 渕淵 館舘 松枩 黒黑 瀬瀨 恵惠 薮藪 篭籠 鴎鷗 舗舖 剣劍劔 凜凛 遥遙 槙槇
"""
_FORMS = {kanji: group for group in _NAME_FORMS.split() for kanji in group}
_SOUNDS = [
    *(("ヴァ", "バ"), ("ヴィ", "ビ"), ("ヴェ", "ベ"), ("ヴォ", "ボ"), ("ヴ", "ブ")),
    *(("ウィ", "ウイ"), ("ウェ", "ウエ"), ("ウォ", "ウオ")),
    *((f"{syllable}イ", f"{syllable}ー") for syllable in "エケセテネヘメレゲゼデベペェ"),
]
_MAY_BE_LONG = "ーアァカガサザタダナバパマヤャラワィリ"  # at the end: English -er, -or, -ar and -y
# In shorter words these sounds tell words apart: ビル and ビール.
_SHORTEST_LOAN = 4
_SHORTEST_WITH_IDLE_VOWEL = 6


def in_other_kana(word: str) -> str:
    """Hiragana for katakana and the reverse, or nothing if `word` is not all in one of them."""
    return word.translate(_OTHER_KANA) if _ONE_KANA.fullmatch(word) else ""


def kanji_variants(word: str) -> Iterator[str]:
    """`word` with new, old and variant forms of its kanji, and each way to write the ヶ in it."""
    if not _KANJI.search(word):
        return
    new = converter("t2jp").convert(word)
    yield from (new, converter("jp2t").convert(new))
    for found in _KANJI.finditer(word):
        for form in _FORMS.get(found[0]) or converter("jp2t").convert(found[0]):
            yield word[: found.start()] + form + word[found.end() :]
    yield from (_KE.sub(ke, word) for ke in "ヶケが")


def loan_variants(word: str) -> Iterator[str]:
    """A katakana word with its foreign sounds and long vowels written in other ways."""
    yield word.replace("・", "")
    if len(word) < _SHORTEST_LOAN - 1 or not all("ァ" <= kana <= "ー" for kana in word):
        return
    if len(word) >= _SHORTEST_LOAN and word[-1] in _MAY_BE_LONG:
        yield word[:-1] if word.endswith("ー") else f"{word}ー"
    for foreign, plain in _SOUNDS:
        if len(word) >= _SHORTEST_LOAN or "ヴ" in foreign:
            yield re.sub(f"{foreign}(?![ァィェォ])", plain, word)
            yield word.replace(plain, foreign, 1)
    if len(word) >= _SHORTEST_WITH_IDLE_VOWEL:
        yield from (word[:at] + word[at + 1 :] for at, kana in enumerate(word) if kana == "ー")
