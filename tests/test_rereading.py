import logging

import pytest

from clirsearch import Document
from clirsearch.cli import rereading


@pytest.mark.parametrize(("room", "readings"), [(10_000, 1), (1_500, 2)])
def test_documents_are_read_again_only_if_large_and_warn_once(monkeypatch, caplog, room, readings):
    monkeypatch.setattr(rereading, "_KEPT_CHARACTERS", room)
    documents, calls = [Document("a", "Tea."), Document("b", "Rice.")], []

    def read():
        calls.append(1)
        yield from documents
        logging.getLogger("clirsearch").warning("skipped c")

    source = rereading.Rereading(read)
    with source.previewed() as preview:
        assert list(preview) == documents
    assert caplog.messages == []
    assert list(source) == documents
    assert (len(calls), caplog.messages) == (readings, ["skipped c"])
