"""What every writable back end must do."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from clirsearch.document import Document, Section
from clirsearch.engine import Engine
from clirsearch.hooks.registry import Plugins
from clirsearch.strategy import Choice
from clirsearch.testing.expect import expect

_DOCUMENTS = [
    Document(
        "stall",
        "The stall sells a hot dog with mustard, and a red T-Shirt today.",
        language="en",
        fields={"tag": ["a", "b"]},
    ),
    Document("walk", "Walk your dog early on a hot day.", "Summer", "en", "2020-01-02", {"n": 1}),
    Document("Cat/1 ü", "A cat sleeps. The cat dreams.", language="en"),
    Document("library", "市立圖書館星期一休館，猫不可以进。", language="zh", fields={"tag": "a"}),
    Document("shirt", "这件T恤衫上有图书和馆长的照片。", language="zh"),
    Document("empty", "", language="en"),
]
_SEARCHES = {
    "猫": {"Cat/1 ü", "library"},
    '"hot dog"': {"stall"},
    '"dog hot"': set(),
    "dog AND mustard": {"stall"},
    "dog -mustard": {"walk"},
    "mustard OR summer": {"stall", "walk"},
    "-dog": set(),
    "zzzz": set(),
    "": set(),
}


def check_backend(backend: Choice, folder: Path, *, plugins: Plugins = ()) -> None:
    """Write, search, replace and delete in a new index at `folder`.

    Example:
        >>> check_backend("whoosh", Path("scratch"))  # doctest: +SKIP
    """
    engine = Engine.create(folder, ["zh", "en"], backend=backend, plugins=plugins)

    def found(query: str, strategy: str = "first", **filters: str | int) -> set[str]:
        return {hit.id for hit in engine.search(query, strategy=strategy, filters=filters).hits}

    expect(found("dog"), set(), "a new index is empty")
    engine.add(_DOCUMENTS)
    expect([engine.get(each.id) for each in _DOCUMENTS], _DOCUMENTS, "documents come back whole")
    expect(engine.info()["languages"]["en"]["documents"], 4, "documents are counted")
    for query, ids in _SEARCHES.items():
        expect(found(query), ids, f"the hits for {query!r}")
    expect(found("图书馆", "untranslated"), {"library"}, "a word's characters stand together")
    expect(found('"T恤"', "untranslated"), {"shirt"}, "a phrase may mix scripts")
    for phrase in ('"sells a hot dog"', '"red T-Shirt today"', '"tshirt today"'):
        expect(found(phrase), {"stall"}, f"terms share a position, so {phrase} matches")
    expect(found("dog 猫", tag="a"), {"stall", "library"}, "a filter on a field")
    expect(found("dog", n=1, date="2020-01-02"), {"walk"}, "two filters both apply")

    whole, page = engine.search("热狗 cat"), engine.search("热狗 cat", k=1, offset=1)
    expect(
        (page.hits, page.total), (whole.hits[1:2], len(whole.hits)), "a page is part of the list"
    )
    expect(all(0 < hit.score < 5 for hit in whole.hits), True, "scores are a share of the query")

    sections = [Section(0), Section(14, "otters", ("Otters",))]
    guide = Document("guide", "An otter too.\nOtters\nThey swim.", "Zoo", "en", url="/zoo")
    engine.add([guide := replace(guide, sections=sections)])
    expect(engine.get("guide"), guide, "a page comes back whole")
    urls = [hit.url for hit in engine.search("otters swim").hits]
    expect(urls, ["/zoo#otters", "/zoo"], "a page's sections are hits")
    expect(engine.search("热狗 cat").total, whole.total, "all matches are listed")
    expect(found("dog 猫", tag="a"), {"stall", "library"}, "listed matches are filtered")
    engine.delete(["guide"])

    def failing() -> Iterator[Document]:
        yield Document("lost", "A walrus.", language="en")
        raise KeyboardInterrupt

    try:
        engine.add(failing())
    except KeyboardInterrupt:
        expect(found("walrus"), set(), "a failed write leaves nothing")
    engine.add([replace(_DOCUMENTS[0], text="The stall sells tea.")])
    engine.delete(["Cat/1 ü"])
    expect(found("dog cat"), {"walk", "library"}, "replaced and deleted text is gone")
    expect(found("茶"), {"stall"}, "a replacement is found")
    engine.delete(["stall", "walk", "empty"])
    expect(found("dog tea"), set(), "an index can be emptied")
