"""A shop's export gives a product's sizes and colours a row each, without its title and text."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from clirsearch.document import Document
from clirsearch.errors import InputError


def with_variants_merged(documents: Iterable[Document]) -> Iterator[Document]:
    """A product and the variants that follow it are one document. Differing values form lists."""
    rows: list[Document] = []
    try:
        for each in documents:
            if rows and not _is_variant(each, rows[0]):
                yield _merged(rows)
                rows = []
            rows.append(each)
    except InputError:
        if rows:  # the caller may keep what came before the error
            yield _merged(rows)
        raise
    if rows:
        yield _merged(rows)


def _is_variant(row: Document, product: Document) -> bool:
    """A record with a text or a title of its own replaces the product instead."""
    if row.id != product.id or row.text.strip() or row.title not in ("", product.title):
        return False
    return all(
        not text and code in product.translations and title == product.translations[code].title
        for code, (title, text) in row.translations.items()
    )


def _merged(rows: list[Document]) -> Document:
    if len(rows) == 1:
        return rows[0]
    values: dict[str, list[Any]] = {}
    for row in rows:
        for name, value in row.fields.items():
            values.setdefault(name, []).append(value)
    date = next((row.date for row in rows if row.date), None)
    return replace(rows[0], date=date, fields={n: _gathered(own) for n, own in values.items()})


def _gathered(values: list[Any]) -> Any:
    if all(each == values[0] for each in values):
        return values[0]
    items = (item for each in values for item in (each if isinstance(each, list) else [each]))
    return list({repr(item): item for item in items}.values())
