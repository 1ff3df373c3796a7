"""The differences between two spellings that a reader does not see, or does not type."""

import re
import unicodedata
from collections.abc import Iterator

import regex

from clirsearch.text.editing import Edit
from clirsearch.text.scripts import UNSPACED_CLASS

# Letters that Unicode does not take apart into a plain letter and a mark.
_PLAIN_LETTERS = str.maketrans(
    {"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ı": "i", "ё": "е"}
    | {"Œ": "Oe", "Æ": "Ae", "Ø": "O", "Ł": "L", "Đ": "D", "Ё": "Е"}
)
# Only these scripts' marks are optional: й is not и, and が is not か.
_OPTIONAL_MARKS = regex.compile(r"(?<=[\p{Latin}\p{Greek}])\p{Mn}+")

_LATIN_TWINS, _CYRILLIC_TWINS = "ABCEHKMOPTXYacekopxy", "АВСЕНКМОРТХУасекорху"
_TO_LATIN = str.maketrans(_CYRILLIC_TWINS, _LATIN_TWINS)
_TO_CYRILLIC = str.maketrans(_LATIN_TWINS, _CYRILLIC_TWINS)
_CYRILLIC, _LATIN = re.compile("[Ѐ-ӿ]"), re.compile("[A-Za-z]")
_WORD_OR_CODE = re.compile(r"[^\W_]++(?:-(?=\d)[^\W_]++)*+")

# From EquivalentUnifiedIdeograph.txt in Unicode 15. NFKC maps the Kangxi radicals, but not these.
_RADICALS = str.maketrans(
    "⺁⺂⺃⺄⺅⺆⺈⺉⺊⺌⺍⺎⺏⺐⺒⺓⺔⺖⺗⺘⺙⺛⺜⺝⺞⺟⺠⺡⺢⺣⺤⺥⺦⺧⺨⺩⺫⺬⺭⺯⺰⺱⺲⺴⺶⺹⺺⺻⺼"
    "⺾⺿⻀⻁⻂⻃⻄⻅⻆⻈⻉⻋⻌⻍⻎⻏⻐⻑⻒⻓⻔⻖⻗⻘⻙⻚⻛⻜⻝⻟⻠⻢⻣⻤⻥⻦⻧⻨⻩⻪⻫⻬⻭⻮⻯⻰⻱⻲⻳",
    "厂乛乚乙亻冂刀刂卜小小兀尣尢巳幺彑忄心扌攵旡日月歺母民氵氺灬爫爫丬牛犭王目示礻糹纟罓罒冗羊耂肀聿肉"
    "艹艹艹虎衤覀西见角讠贝车辶辶辶邑钅長镸长门阝雨青韦页风飞食飠饣马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙龜亀龟",
)
_INVISIBLE = "\xad\u200c-\u200f\u202a-\u202e\u2060-\u2069\ufeff\ufe00-\ufe0f\U000e0100-\U000e01ef"
_DAMAGE = re.compile(
    f"(?P<radical>[\u2e80-\u2fd5\uf900-\ufad9])|[{_INVISIBLE}]+|(?<=[Ѐ-ӿ])[\u0300\u0301]"
)
_LETTER_SPACED = re.compile(
    rf"(?<!{UNSPACED_CLASS})(?:{UNSPACED_CLASS} ){{3,}}{UNSPACED_CLASS}(?!{UNSPACED_CLASS})"
)


def unaccented(text: str) -> str:
    """`text` as it is typed on a keyboard without accents."""
    if text.isascii():
        return text
    apart = unicodedata.normalize("NFD", text.translate(_PLAIN_LETTERS))
    return unicodedata.normalize("NFC", _OPTIONAL_MARKS.sub("", apart)).translate(_PLAIN_LETTERS)


def folded(text: str) -> str:
    """What all languages' ways to type `text` share: no case, width or accents."""
    if text.isascii():
        return text.lower()
    return unaccented(unicodedata.normalize("NFKC", text).casefold())


def repairs(text: str) -> Iterator[Edit]:
    """The edits that undo what typesetters, PDFs and mixed keyboards do to words: invisible
    characters, stress marks, radicals for characters, a space after each character, and letters
    of the wrong alphabet."""
    if text.isascii():
        return
    for found in _DAMAGE.finditer(text):
        meant = found["radical"] and unicodedata.normalize("NFKC", found[0].translate(_RADICALS))
        yield Edit(*found.span(), meant or "")
    for found in _LETTER_SPACED.finditer(text):
        yield from (Edit(gap, gap + 1, "") for gap in range(found.start() + 1, found.end(), 2))
    for found in _WORD_OR_CODE.finditer(text) if _CYRILLIC.search(text) else ():
        if (meant := _in_one_alphabet(found[0])) != found[0]:
            letters = enumerate(zip(found[0], meant, strict=True), found.start())
            yield from (Edit(at, at + 1, new) for at, (old, new) in letters if old != new)


def _in_one_alphabet(word: str) -> str:
    latin, cyrillic = len(_LATIN.findall(word)), len(_CYRILLIC.findall(word))
    is_code = any(map(str.isdigit, word)) and (word.isupper() or latin > 0)
    if not (cyrillic and (latin or is_code)):
        return word
    ways = [(word.translate(_TO_LATIN), _CYRILLIC), (word.translate(_TO_CYRILLIC), _LATIN)]
    if cyrillic >= latin and not is_code:
        ways.reverse()
    return next((meant for meant, stranger in ways if not stranger.search(meant)), word)
