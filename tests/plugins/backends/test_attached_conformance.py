import pytest
from whoosh import fields, index

from clirsearch.testing import check_attached_backend


def on_whoosh(folder, **table):
    def attach(records):
        schema = fields.Schema(
            id=fields.ID(stored=True, unique=True),
            title=fields.TEXT(stored=True),
            body=fields.TEXT(stored=True),
            price=fields.NUMERIC(stored=True),
            tags=fields.KEYWORD(),
        )
        with index.create_in(folder, schema).writer() as writer:
            for each in records:
                writer.add_document(**{**each, "tags": " ".join(each.get("tags", ())) or None})
        english = {"index": str(folder), "fields": ["title", "body"], **table}
        return {"name": "whoosh-attached", "indexes": {"en": english}}

    return attach


def test_attached_whoosh_conforms(tmp_path):
    check_attached_backend(on_whoosh(tmp_path), tmp_path / "index")


def test_a_broken_rule_is_named(tmp_path):
    with pytest.raises(AssertionError, match="the hits for"):
        check_attached_backend(on_whoosh(tmp_path, filter="tags:a"), tmp_path / "index")
