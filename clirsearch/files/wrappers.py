"""The records inside the object that an export or an API's reply wraps them in."""

from typing import Any

from clirsearch.files.columns import USUAL_NAMES
from clirsearch.files.names import plain_name

_IDS = {*USUAL_NAMES["id"], "word"}
_WRAPPERS = (
    *("hits", "data", "response", "docs", "documents", "results", "result", "items", "records"),
    *("products", "posts", "rows", "edges", "nodes"),
)
_ABOUT_A_REPLY = {"_scroll_id", "pit_id", "status", "message", "next", "previous", "object", "kind"}
_DEEPEST = 4


def unwrapped(record: Any, is_whole_file: bool) -> list[Any]:
    """The record itself, unless it wraps others. A file's only list may have any name."""
    if not isinstance(record, dict):
        return [record]
    if is_whole_file and _IDS.isdisjoint(map(plain_name, record)):
        lists = [value for value in record.values() if value and _are_records(value)]
        if len(lists) == 1:
            return lists[0]  # type: ignore[no-any-return]
    inside = _under_usual_name(record, 0)
    return [record] if inside is None else inside


def bulk_action(record: Any) -> dict[str, Any] | None:
    """What a line of Elasticsearch's bulk format says of the document on the next line."""
    if isinstance(record, dict) and len(record) == 1:
        about = record.get("index", record.get("create"))
        if isinstance(about, dict) and all(key[:1] == "_" or key == "routing" for key in about):
            return {"_id": about["_id"]} if "_id" in about else {}
    return None


def _are_records(value: Any) -> bool:
    return isinstance(value, list) and (not value or isinstance(value[0], dict))


def _under_usual_name(value: Any, depth: int) -> list[Any] | None:
    if _are_records(value):
        return value  # type: ignore[no-any-return]
    if not isinstance(value, dict) or depth > _DEEPEST:
        return None
    for key, each in value.items():
        if plain_name(key) in _IDS or (isinstance(each, str) and key not in _ABOUT_A_REPLY):
            return None
    names = [name for name in _WRAPPERS if name in value]
    if depth and len(value) == 1:  # GraphQL puts the query's name here
        names = list(value)
    found = (_under_usual_name(value[name], depth + 1) for name in names)
    return next((each for each in found if each is not None), None)
