"""The words that mainland China, Taiwan and Hong Kong have for one thing."""

from functools import cache
from typing import Any

# Everyday words that OpenCC's lists lack, in simplified characters. The mainland's comes first.
_EVERYDAY = """
    出租车/的士/计程车 公交车/巴士/公车 地铁/捷运/港铁 自行车/脚踏车/单车 摩托车/电单车
    手机/行动电话/手提电话 电子邮件/电邮 短信/简讯/短讯 冰箱/雪柜 空调/冷气 电梯/升降机
    冰淇淋/雪糕 巧克力/朱古力 奶酪/芝士/起司 三明治/三文治 草莓/士多啤梨 土豆/马铃薯/薯仔
    菠萝/凤梨 猕猴桃/奇异果 酸奶/优格 三文鱼/鲑鱼 金枪鱼/鲔鱼/吞拿鱼 方便面/泡面/即食面
    沙拉/沙律 沙发/梳化 塑料/塑胶 幼儿园/幼稚园 充电宝/行动电源 停车/泊车
"""
_GROUPS = {word: group.split("/") for group in _EVERYDAY.split() for word in group.split("/")}


@cache
def converter(configuration: str) -> Any:
    """Each takes about a tenth of a second to load."""
    import opencc

    return opencc.OpenCC(configuration)


def mainland_word(simplified: str) -> str:
    """What the mainland writes, if `simplified` is taken for Taiwan's or Hong Kong's word."""
    if simplified in _GROUPS:
        return _GROUPS[simplified][0]
    return str(converter("tw2sp").convert(converter("s2tw").convert(simplified)))


def regional_words(mainland: str) -> list[str]:
    """What Taiwan and Hong Kong write for the mainland's word."""
    return [converter("s2twp").convert(mainland), *_GROUPS.get(mainland, ())]
