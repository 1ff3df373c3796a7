"""What every back end for someone else's index must do."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from clirsearch.document import Document
from clirsearch.engine import Engine
from clirsearch.errors import ConfigError
from clirsearch.hooks.registry import Plugins
from clirsearch.strategy import Choice
from clirsearch.testing.expect import expect, require

_RECORDS: list[dict[str, Any]] = [
    {"id": "stall", "title": "Lunch", "body": "A hot dog with mustard", "price": 4, "tags": ["a"]},
    {"id": "walk", "title": "Summer", "body": "Walk a dog early, hot or not", "tags": ["a", "b"]},
    {"id": 'Cat/1 "ü"', "title": "Cat", "body": "A cat sleeps", "price": 30, "tags": ["b"]},
    {"id": "vet", "title": "Clinic", "body": "The vet sees a dog and then a cat", "price": 100},
]
_CAT = _RECORDS[2]["id"]
_SEARCHES = {
    "猫": {_CAT, "vet"},
    '"hot dog"': {"stall"},
    '"dog hot"': set(),
    "dog AND mustard": {"stall"},
    "dog -mustard": {"walk", "vet"},
    "mustard OR summer": {"stall", "walk"},
    "-dog": set(),
    "zzzz": set(),
    "*:*": set(),
    "": set(),
}


def check_attached_backend(
    attach: Callable[[Sequence[Mapping[str, Any]]], Choice], folder: Path, *, plugins: Plugins = ()
) -> None:
    """Search, filter, sort, count and read an index that `attach` builds.

    Args:
        attach: Puts English records into a new index, all stored, and returns the back end's
            choice for it. `id` is the key, `title` and `body` are searched, `price` is a number
            and `tags` a list of keywords. The last two may be missing.
        folder: Where the engine's own folder is made.
        plugins: Any that are not installed.

    Example:
        >>> check_attached_backend(build_my_index, Path("scratch"))  # doctest: +SKIP
    """
    engine = Engine.create(folder, ["zh", "en"], backend=attach(_RECORDS), plugins=plugins)

    def ranked(query: str, **options: Any) -> list[str]:
        return [hit.id for hit in engine.search(query, strategy="first", **options).hits]

    for query, ids in _SEARCHES.items():
        expect(set(ranked(query)), ids, f"the hits for {query!r}")
    expect(ranked("猫")[0], _CAT, "the better match comes first")
    expect(ranked("mustard dog cat")[0], "stall", "a rare word counts for more")
    whole, page = engine.search("热狗 cat"), engine.search("热狗 cat", k=1, offset=1)
    expect((page.hits, page.total), (whole.hits[1:2], len(whole.hits)), "a page is part of a list")
    expect(all(0 < hit.score < 5 for hit in whole.hits), True, "scores are a share of the query")

    sizes = engine.info()["languages"]["en"]
    expect(sizes["documents"], len(_RECORDS), "documents are counted")
    require(sizes["words"], "statistics come from the index", sizes)
    every = sorted(each["id"] for each in _RECORDS)
    expect(sorted(each.id for each in engine.documents()), every, "each document is listed once")
    cat = engine.get(_CAT)
    expect(cat and (cat.title, cat.text), ("Cat", "A cat sleeps"), "a document is read by its id")
    expect(engine.get("*"), None, "an id is no pattern")

    expect(set(ranked("dog", filters="tags=a")), {"stall", "walk"}, "a filter on a list")
    expect(ranked("dog", filters=["tags=a", "price<5"]), ["stall"], "two filters both apply")
    expect(set(ranked("", filters="price>=30")), {_CAT, "vet"}, "an empty query browses")
    expect(ranked("dog", filters="tags!=a"), ["vet"], "!= keeps what lacks the field")
    for value in ("*", "a OR b", 'a" "b', "\\", "${q}", "{!lucene}*:*"):
        expect(ranked("dog", filters={"tags": value}), [], f"the value {value!r} stays text")
    expect(ranked("dog", sort="price"), ["stall", "vet", "walk"], "what lacks a field is last")
    expect(ranked("dog", sort="price:desc"), ["vet", "stall", "walk"], "also when descending")
    facets = engine.search("dog", facets="tags", k=1).facets
    expect(facets, {"tags": {"a": 2, "b": 1}}, "facets count all matches")

    visitor = engine.restricted("tags=b")
    expect([hit.id for hit in visitor.search("dog").hits], ["walk"], "a forced filter on a search")
    expect(visitor.get("stall"), None, "a forced filter on a read")
    expect({each.id for each in visitor.documents()}, {"walk", _CAT}, "a forced filter on a list")

    try:
        engine.add([Document("new", "A walrus.", language="en")])
    except ConfigError:
        return
    raise AssertionError("a write to an attached index must raise ConfigError")
