import re
import unicodedata
from collections.abc import Container, Iterator, Sequence

from clirsearch.plugin import RUN, Tagged, Token
from clirsearch_plugins.languages.regional import converter, mainland_word, regional_words
from clirsearch_plugins.languages.unspaced import Piece, Unspaced, longest_tokens

_FIRST_CJK = 0x2E80  # no earlier code point has a simplified form
_SHORTEST_COMPOUND, _LONGEST_COMPOUND = 4, 12  # characters: 明治 is in 三明治 only by chance
_LEAST_INNER_FREQUENCY = 5e-7  # rarer strings are often the syllables of a longer word
_LEAST_NAMELIKE_FREQUENCY = 1e-5  # for a part of what may be a foreign name
_INDIVISIBLE_TAGS = ("nr", "ns", "i")  # jieba's for people, places and idioms
_COMMON_HAN = re.compile("[\u4e00-\u9fa5]+")
_PIECE = re.compile(r"[^\s，。、]+")


class _Simplified(dict[int, str]):
    """A table for `str.translate`. One character for one, whatever its neighbours, so that
    offsets hold and a word folds alone as it does in a sentence."""

    def __missing__(self, code: int) -> str:
        simple = (
            converter("t2s").convert(unicodedata.normalize("NFC", chr(code)))
            if code >= _FIRST_CJK
            else ""
        )
        self[code] = simple if len(simple) == 1 else chr(code)
        return self[code]


_SIMPLIFIED = _Simplified({code: chr(code) for code in range(0xD800, 0xE000)})


# The characters that foreign names are usually written with. Of these 443, 406 are among the 443
# commonest in CC-CEDICT's transliterated names: tools/name_characters.py prints those and the
# difference. How the others were chosen is not recorded.
NAME_CHARACTERS = (
    "斯尔拉克亚特德里尼利阿马罗西巴布达卡加格兰纳哈维瓦多萨伊塔吉林伯普安洛比奥勒科波基米莱夫"
    "鲁迪托埃诺雷顿曼塞古乌福贝新玛森苏那伦姆金佛哥坦威士摩田索赫木弗蒙南美雅海兹帕日法堡提喀"
    "撒奇杰东什霍内恩门丽座希沙库图麦凯泰丹蒂艾高俄约逊路密本耶得莫茨朗欧丁桑沃卢华隆博根赛菲"
    "列班孜太扎康莎台印爱底龙治洲冈娜白都北杜竹宁齐史道天温墨韦三叶戈藤水明梅盖第原旗努川松拿"
    "邦代万甘汉乔贾佩穆拜生土因迈仁厄夏敦涅纽莉野锡瑞瑟劳宝干朱石切皮保英力网坎宾他弥思芬开察"
    "沁青辛依六易昂井世登肯佳噶满别峰津曲默泽琳可妮浦汤柏狄富通来查公翰滨度支柯郡佐奈乐京芭牛"
    "宿非火上二黎捷乃嘉平园丰村瓜则溪费贡娅宫定荷昌犹当勃伽长戴陀潘阳雪汀卓崎彼家施督黑各休奴"
    "培八牙札脉谢色立月寺鹿小耳若礼音昆绿节韩孟球灵兴梵连复歇彻浩仑左及喇藏豪凡关廷老铁徒额司"
    "唐真百尤运庞热剌麻吕岳九寮飞营纪结茅桥梓罕奎边芦歌玉但车济固化丘武芝赖阎部须儿自旺良朝理"
    "毛斐略胡巫所周圣腾禄荣店龟扬横葡萄冬凤书忒雄圭洞陵钦毕卑席柴茱呼珠双曜联滋贺庆腊七迦意客"
    "文以中"
)
_TRANSLITERATED = re.compile(f"[{NAME_CHARACTERS}]{{2,30}}")


class Chinese(Unspaced):
    """Chinese, Simplified and Traditional as one.

    The index holds characters and pairs of characters, not words. A word is therefore found
    wherever it stands, even if a segmenter would have cut the document differently."""

    name = "zh"
    scripts = ("Han",)
    has_tagger = True
    function_words = """
        的 地 得 之 了 着 过 吗 呢 吧 啊 呀 么 所 是 为 有 在 于 从 向 对 给 把 被 将 以 由 跟 到
        和 与 及 或 而 并 但 但是 以及 或者 因为 所以 如果 就 都 也 还 又 才 很 不 会 能 要 可以
        我 你 您 他 她 它 我们 你们 他们 她们 它们 其 这 那 此 该 这个 那个 这些 那些 这种 这样
        一个 一种 一些 个 些 种 位 项 中 上 里 时 来 们 什么 谁 哪 哪个 哪些 哪里 哪儿 哪一 哪种
        哪位 何 何时 何处 何种 为何 为什么 怎么 怎样 怎么样 如何 多少 几 是否 什么样 时候
    """

    def normalize(self, text: str) -> str:
        return super().normalize(text).translate(_SIMPLIFIED).strip()

    def segment(self, run: str) -> list[Piece]:
        import rjieba

        return list(rjieba.tokenize(run.translate(_SIMPLIFIED)))

    def pieces(self, sentence: str) -> Sequence[str]:
        own = type(self)  # a subclass that reads words its own way may look at their neighbours
        is_plain = own.words is Chinese.words and own.spellings is Chinese.spellings
        return _PIECE.findall(sentence) if is_plain else [sentence]

    def tags(self, text: str) -> Iterator[Tagged]:
        import rjieba

        start = 0
        for word, tag in rjieba.tag(text.translate(_SIMPLIFIED)):
            if tag.startswith(("n", "vn", "an", "eng")):
                yield Tagged(start, start + len(word), "noun")
            elif tag in ("a", "b"):
                yield Tagged(start, start + len(word), "adjective")
            start += len(word)

    def spellings(self, text: str) -> list[str]:
        return _TRANSLITERATED.findall(text.translate(_SIMPLIFIED))

    def lemmas(self, word: str) -> list[str]:
        """The mainland's word for Taiwan's or Hong Kong's."""
        key = self.normalize(word)
        if len(key) < 2 or not _is_convertible(key):
            return []
        mainland = self.normalize(mainland_word(key))
        # 文件 is Taiwan's word for 文档, but far more often the mainland's own.
        is_meant = key != word or self.frequency(mainland) > self.frequency(key)
        return [mainland] if mainland != key and is_meant else []

    def respellings(self, word: str) -> list[str]:
        key = self.normalize(word)
        if len(key) < 2 or not _is_convertible(key):
            return []
        mainland = self.lemmas(word)
        regional = (each for form in (key, *mainland) for each in regional_words(form))
        forms = dict.fromkeys([*mainland, *map(self.normalize, regional)])
        return [form for form in forms if form != key]

    def inner_words(self, word: str) -> list[str]:
        import rjieba

        key = self.normalize(word)
        if not (_SHORTEST_COMPOUND <= len(key) <= _LONGEST_COMPOUND and _is_convertible(key)):
            return []
        if any(tag.startswith(_INDIVISIBLE_TAGS) for _, tag in rjieba.tag(key)):
            return []
        is_namelike = _TRANSLITERATED.fullmatch(key)
        least = _LEAST_NAMELIKE_FREQUENCY if is_namelike else _LEAST_INNER_FREQUENCY
        # A last character may be a suffix, as in 网络管理员.
        ways = [*self._splits(key, least)] or [*self._splits(key[:-1], least)]
        best = max(ways, key=lambda way: min(map(self.frequency, way)), default=[])
        return [part for part in best if not self.is_stopword(part)]

    def _splits(self, text: str, least: float) -> Iterator[list[str]]:
        """Each way to write `text` as two or more words, none of them a single character."""
        for cut in range(2, len(text) - 1):
            first, rest = text[:cut], text[cut:]
            if self.frequency(first) >= least:
                if self.frequency(rest) >= least:
                    yield [first, rest]
                yield from ([first, *way] for way in self._splits(rest, least))

    def index_tokens(self, text: str) -> list[Token]:
        if not _COMMON_HAN.fullmatch(text):
            return self.tokens(text, _characters_and_pairs)
        pieces = _characters_and_pairs(text)
        return [tuple.__new__(Token, (term, start, end, start)) for term, start, end in pieces]

    def matching_tokens(self, text: str, terms: Container[str]) -> list[Token]:
        tokens, position = [], 0
        for run in RUN.finditer(text):
            base, found = run.start(), run[0]
            if not run.lastindex:
                if (term := self.english.term(found)) in terms:
                    tokens.append(Token(term, base, run.end(), position))
                position += 1
                continue
            tokens += [
                Token(term, base + start, base + end, position + start)
                for term, start, end in _characters_and_pairs(found)
                if term in terms
            ]
            position += len(found)
        return tokens

    def query_tokens(self, text: str) -> list[Token]:
        return longest_tokens(self.index_tokens(text))


def _is_convertible(word: str) -> bool:
    return word.isalpha() and not word.isascii()


def _characters_and_pairs(run: str) -> Iterator[Piece]:
    folded = run.translate(_SIMPLIFIED)
    for start, character in enumerate(folded):
        yield character, start, start + 1
        if start + 1 < len(folded):
            yield folded[start : start + 2], start, start + 2
