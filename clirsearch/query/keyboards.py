"""What a word may be in another script: typed on the wrong layout, or spelled by its sound."""

from collections.abc import Callable, Mapping, Sequence

Sounds = Mapping[str, Sequence[str]]
"""What Latin letters may stand for, the likeliest first."""

_ENGLISH_KEYS = "qwertyuiop[]asdfghjkl;'zxcvbnm,.`QWERTYUIOP{}ASDFGHJKL:ZXCVBNM<>~"
_RUSSIAN_KEYS = "йцукенгшщзхъфывапролджэячсмитьбюёЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЯЧСМИТЬБЮЁ"
_OTHER_LAYOUT = str.maketrans(_ENGLISH_KEYS + _RUSSIAN_KEYS, _RUSSIAN_KEYS + _ENGLISH_KEYS)
_HIRAGANA = {code: code - ord("ァ") + ord("ぁ") for code in range(ord("ァ"), ord("ヶ") + 1)}
_LONGEST_SOUND = 4  # letters: shch
_BEAM = 40  # spellings kept at each letter: more find rarer romanisations, slowly


def _table(text: str) -> dict[str, list[str]]:
    pairs = (each.split(":") for each in text.split())
    return {latin: meant.split(",") for keys, meant in pairs for latin in keys.split(",")}


# The passport, BGN/PCGN, GOST and scholarly systems together, and what people make of them.
RUSSIAN: Sounds = _table(
    """a:а b:б v,w:в g:г d:д,дь e:е,э z:з,зь i:и,й,ы j:й,ж,ь k,q:к l:л,ль m:м,мь n:н,нь o:о p:п
    r:р,рь s:с,сь t:т,ть u:у f:ф h,kh:х c:ц,к,с x:кс,х y:ы,й,ий,ый,и,ь ':ь,ъ zh,ž:ж ts,tz,cz:ц
    ch,č:ч,чь sh,š:ш,щ,шь shch,sch,shh,šč:щ yu,ju,iu:ю,ью ya,ja,ia:я,ия,ья yo,jo,ë:е
    ye,je:е,ье,ъе ie:ие,ье,ъе"""
)


def _romaji() -> Sounds:
    """Hepburn and Kunrei. A long vowel may be written as a short one: Tokyo, ramen."""
    rows = _table(
        """:あいうえお k:かきくけこ s:さしすせそ t:たちつてと n:なにぬねの
        h:はひふへほ m:まみむめも r:らりるれろ g:がぎぐげご z:ざじずぜぞ
        d:だぢづでど b:ばびぶべぼ p:ぱぴぷぺぽ"""
    )
    plain = {
        start + vowel: [kana]
        for start, (row,) in rows.items()
        for vowel, kana in zip("aiueo", row, strict=True)
    }
    glides = {f"{start}y": row[1] for start, (row,) in rows.items() if start}
    glides |= {"sh": "し", "ch": "ち", "j": "じ"}
    small = dict(zip("aueo", "ゃゅぇょ", strict=True))
    for start, kana in glides.items():
        plain |= {start + vowel: [kana + small[vowel]] for vowel in small}
    plain |= _table(
        """shi:し chi:ち tsu:つ fu:ふ ji:じ,ぢ zu:ず,づ ya:や yu:ゆ yo:よ wa:わ wo:を
        fa:ふぁ fi:ふぃ fe:ふぇ fo:ふぉ ti:ち,てぃ di:でぃ,ぢ"""
    )
    long = {"o": "うーお", "u": "うー"}
    sounds = {
        latin: [*kana, *(kana[0] + mark for mark in long.get(latin[-1], "ー"))]
        for latin, kana in plain.items()
    }
    for vowel in "aiueo":
        sounds[vowel].append("ー")
    return sounds | _table("n,m,n',nn:ん k,s,t,p,c,g,d:っ")


ROMAJI = _romaji()


def on_other_layout(text: str) -> str:
    """What the same keys give on the Russian layout, or on the English one."""
    return text.translate(_OTHER_LAYOUT)


def hiragana(text: str) -> str:
    return text.translate(_HIRAGANA)


def spelled_out(latin: str, sounds: Sounds, is_viable: Callable[[str], bool] = bool) -> list[str]:
    """What `latin` may stand for, the plainest first. Each beginning must be viable."""
    costs: list[dict[str, int]] = [{"": 0}, *({} for _ in latin)]
    for start, reached in enumerate(costs[:-1]):
        for text in sorted(reached, key=reached.__getitem__)[:_BEAM]:
            for end in range(start + 1, min(start + _LONGEST_SOUND, len(latin)) + 1):
                for rank, letters in enumerate(sounds.get(latin[start:end], ())):
                    if is_viable(text + letters):
                        costs[end].setdefault(text + letters, reached[text] + rank + 1)
    return sorted(costs[-1], key=costs[-1].__getitem__)[:_BEAM]
