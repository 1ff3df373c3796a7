"""A small Chinese and English collection, written to be full of ambiguous words."""

from dataclasses import replace
from pathlib import Path

from clirsearch.engine import Engine
from clirsearch.reading.documents import read_documents

_FILES = "collection.jsonl", "translated.jsonl"
EXAMPLES = {
    "show me the latest 电影 of Jackie Chan": "one query, hits in both languages",
    "用Python写爬虫": "scripts glued together",
    "bank 利率": "the other word says which bank",
    "walk along the river bank": "and here it is the other one",
    "圖書館 opening hours": "Traditional finds Simplified",
    "恢复 拾光簿": "a word that no dictionary has, learned from translated pages",
    "苹果 NOT phone": "operators survive translation",
}


def demo_engine(folder: Path) -> Engine:
    engine = Engine.create(folder, ["zh", "en"])
    documents = read_documents(map(Path(__file__).with_name, _FILES))
    engine.add(replace(document, path="") for document in documents)
    return engine
