"""What a range, a sort and two facets add to a translated search in a generated shop.

python benchmarks/shop.py [--products N] [--backend NAME] [--work DIR]

The products are in English and the queries in Chinese. Each query is searched both ways, in turns
first. A fifth of the queries warm the caches, and only the others are timed.
"""

import argparse
import random
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import product
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from clirsearch import Document, Engine

_THINGS = {
    "lamp": "灯", "chair": "椅子", "table": "桌子", "cup": "杯子", "blanket": "毯子",
    "sofa": "沙发", "mirror": "镜子", "pillow": "枕头", "towel": "毛巾", "umbrella": "雨伞",
    "shirt": "衬衫", "hat": "帽子", "wallet": "钱包", "vase": "花瓶", "carpet": "地毯",
    "curtain": "窗帘", "basket": "篮子", "candle": "蜡烛", "bottle": "瓶子", "glove": "手套",
}  # fmt: skip
_COLOURS = {"red": "红色", "blue": "蓝色", "green": "绿色", "black": "黑色", "white": "白色"}
_MATERIALS = {"glass": "玻璃", "cotton": "棉", "leather": "皮革", "metal": "金属", "bamboo": "竹子"}
_QUALITIES = ("light", "sturdy", "soft", "compact", "elegant", "washable", "handmade", "classic")
_PLACES = ("kitchen", "bedroom", "office", "garden", "hall", "balcony", "studio", "cabin")
_BRANDS = [
    "".join(parts)
    for parts in product(("Ar", "Bel", "Cor", "Dun", "Fen", "Lum"), "aeiou", ("x", "ra", "nto"))
]
_REFINED: dict[str, Any] = {
    "filters": ["price>=10", "price<200"],
    "sort": "price:desc",
    "facets": ["brand", "colour"],
}


def products(count: int) -> Iterator[Document]:
    chance = random.Random(1)
    for number in range(count):
        thing, colour, material = (chance.choice([*x]) for x in (_THINGS, _COLOURS, _MATERIALS))
        one, other = chance.sample(_QUALITIES, 2)
        text = (
            f"A {one}, {other} {thing} of {material} for the {chance.choice(_PLACES)}."
            f" It is {chance.randrange(10, 200)} cm wide and suits our {chance.choice([*_THINGS])}."
        )
        fields = {
            "sku": f"{thing[:2].upper()}-{number:06}",
            "brand": chance.choice(_BRANDS),
            "colour": colour,
            "price": round(chance.lognormvariate(3.5, 1), 2),
        }
        day = date(2024, 1, 1) + timedelta(chance.randrange(700))
        yield Document(number, text, f"{colour} {material} {thing}".capitalize(), "en", day, fields)


def shop(folder: Path, count: int, backend: str) -> Engine:
    """Built unless `folder` has it from an earlier run."""
    if not (folder / "clirsearch.toml").exists():
        Engine.create(folder, ["zh", "en"], backend=backend).close()
        with (folder / "clirsearch.toml").open("a", encoding="utf-8") as file:
            file.write('\n[fields]\nsearched = ["brand^2", "sku^3"]\n')
    engine = Engine.open(folder)
    if engine.get(count - 1) is None:
        start = time.perf_counter()
        engine.add(products(count))
        print(f"indexed in {time.perf_counter() - start:.1f} s")
    return engine


def compare(engine: Engine) -> None:
    kinds = [*_COLOURS.values(), *_MATERIALS.values()]
    queries = [f"{kind} {thing}" for kind, thing in product(kinds, _THINGS.values())]
    random.Random(2).shuffle(queries)
    ways = [("plain", {}), ("with a range, a sort and two facets", _REFINED)]
    times: dict[str, list[float]] = {name: [] for name, _ in ways}
    totals: dict[str, list[int]] = {name: [] for name, _ in ways}
    for number, query in enumerate(queries):
        for name, options in ways[:: 1 if number % 2 else -1]:
            start = time.perf_counter()
            found = engine.search(query, **options)
            if number >= len(queries) // 5:
                times[name].append((time.perf_counter() - start) * 1000)
                totals[name].append(found.total or 0)
    for name, own in times.items():
        print(
            f"{name}: median {median(own):.1f} ms, 95th percentile {quantiles(own, n=20)[-1]:.1f}"
            f" ms, median {median(totals[name]):,.0f} hits"
        )
    plain, refined = map(median, times.values())
    print(f"ratio of the medians: {refined / plain:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--products", type=int, default=50_000, metavar="N")
    parser.add_argument("--backend", default="whoosh", metavar="NAME")
    parser.add_argument("--work", type=Path, metavar="DIR", help="keep the index here")
    arguments = parser.parse_args()
    print(f"{arguments.products:,} products on {arguments.backend}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(arguments.work or scratch) / f"shop-{arguments.backend}-{arguments.products}"
        with shop(folder, arguments.products, arguments.backend) as engine:
            compare(engine)


if __name__ == "__main__":
    main()
