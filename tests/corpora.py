"""Made-up corpora whose right answers are known."""

import random

from clirsearch import Document

DUTCH = {
    "regelnummers": "line numbers",
    "werkbalk": "toolbar",
    "keuzelijst": "list box",
    "afdrukbereik": "print range",
    "venster": "window",
    "tabel": "table",
    "voetnoot": "footnote",
    "sneltoets": "shortcut key",
}
_FRAMES = [
    ("Open de {} naast de {}.", "Open the {} beside the {}."),
    ("De {} verbergt de {}.", "The {} hides the {}."),
    ("Kies de {} en sluit de {}.", "Choose the {} and close the {}."),
    ("Zonder de {} werkt de {} vandaag slecht.", "Without the {} the {} works badly today."),
]


def dutch_and_english(size=160):
    chance, pairs = random.Random(0), []
    for _ in range(size):
        (dutch, english), terms = chance.choice(_FRAMES), chance.sample(list(DUTCH), 2)
        pairs.append((dutch.format(*terms), english.format(*map(DUTCH.get, terms))))
    return pairs


def made_up_words(letters, count):
    chance, words = random.Random(letters), set()
    while len(words) < count:
        words.add("".join(chance.choice(letters) + chance.choice("aou") for _ in range(3)) + "q")
    return chance.sample(sorted(words), count)


def unrelated_texts(size=120, sentences=4000):
    """Two independent walks over one network of words, and the words that correspond."""
    network = random.Random(0)
    following = [network.sample(range(size), 5) for _ in range(size)]
    vocabularies, texts = (made_up_words("bdfgk", size), made_up_words("lmprz", size)), []
    for seed, words in enumerate(vocabularies, 1):
        chance, lines = random.Random(seed), []
        for _ in range(sentences):
            walk = [chance.randrange(size)]
            while len(walk) < 5:
                walk.append(chance.choice(following[walk[-1]]))
            lines.append(" ".join(words[n] for n in walk))
        texts.append(lines)
    return *texts, list(zip(*vocabularies, strict=True))


_NOUNS = dict(
    each.split(":")
    for each in """river:河流 bridge:桥梁 hospital:医院 teacher:老师 airport:机场 banana:香蕉
    piano:钢琴 football:足球 library:图书馆 forest:森林 desert:沙漠 camera:相机 coffee:咖啡
    elephant:大象 winter:冬天 island:岛屿 factory:工厂 lawyer:律师 museum:博物馆 butterfly:蝴蝶
    volcano:火山 umbrella:雨伞 bicycle:自行车 chocolate:巧克力""".split()  # noqa: SIM905
)
NEWS_TERMS = {"zorblat": "琥珀", "quexin fund": "鹦鹉基金", "vandrel": "玛瑙"}


def news(size=45, dated=True):
    """English and Chinese articles; those with one number report the same thing."""
    chance, english, chinese = random.Random(0), [], []
    for n in range(size):
        nouns, term = chance.sample(list(_NOUNS), 6), list(NEWS_TERMS)[n % 3]
        date = f"2020-{n // 25 + 1:02}-{n % 25 + 1:02}" if dated else None
        english.append(Document(f"en{n}", f"The {term}: {', '.join(nouns)}.", date=date))
        chinese.append(
            Document(
                f"zh{n}", f"{NEWS_TERMS[term]}：{'，'.join(map(_NOUNS.get, nouns))}。", date=date
            )
        )
    return english, chinese


def firsts(pairs):
    return {pair.source: pair.target for pair in reversed(pairs)}
