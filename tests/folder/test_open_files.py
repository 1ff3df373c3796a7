"""A server seldom runs the cyclic collector, so an old commit's files must close without it."""

import gc
import os
import stat
import weakref
from pathlib import Path

import pytest
from whoosh import fields, index

from clirsearch import Document, Engine
from clirsearch.plugin import id_key, method_cache

on_linux = pytest.mark.skipif(not Path("/proc/self/maps").exists(), reason="needs Linux")


@pytest.fixture
def no_collector():
    gc.disable()
    yield
    gc.enable()


def held(folder):
    """The open and the mapped files under a folder."""
    opened = [os.path.realpath(each) for each in Path("/proc/self/fd").iterdir()]
    lines = opened + Path("/proc/self/maps").read_text().splitlines()
    return [line[line.index(str(folder)) :] for line in lines if str(folder) in line]


@on_linux
@pytest.mark.parametrize("name", ["whoosh", "tantivy"])
def test_only_the_latest_commit_has_open_files(make_engine, tmp_path, no_collector, name):
    writer = make_engine(backend=name)
    served = Engine.open(tmp_path / "index")
    for number in range(8):
        fields = {"shelf": "a", "translation_of": "page"}
        writer.add(
            [
                Document("en", f"The library by the river bank has {number} books.", fields=fields),
                Document("zh", f"河岸的图书馆有 {number} 本书。", fields=fields),
            ]
        )
        assert served.search("图书馆 河岸").total
        assert served.search('"river bank" libary boo', prefix=True, filters={"shelf": "a"}).total
        assert served.search("library", facets=["shelf"], sort="shelf").total
        assert served.passages("图书馆")
        commits = {Path(each).relative_to(tmp_path).parts[2] for each in held(tmp_path / "index")}
        assert len(commits) == 1, held(tmp_path)


@on_linux
def test_an_attached_index_closes_its_old_commits(tmp_path, no_collector):
    (folder := tmp_path / "theirs").mkdir()
    schema = fields.Schema(id=fields.ID(stored=True, unique=True), body=fields.TEXT(stored=True))
    theirs = index.create_in(folder, schema)
    indexes = {"en": {"index": str(folder), "fields": ["body"]}}
    backend = {"name": "whoosh-attached", "indexes": indexes}
    engine, counts = Engine.create(tmp_path / "index", "zh,en", backend=backend), []
    for number in range(8):
        writer = theirs.writer()
        writer.add_document(id=str(number), body="the library by the river bank")
        writer.commit(optimize=True)
        assert engine.search('图书馆 "river bank"', sort="id").total == number + 1
        assert engine.search("library", filters={"id": "0"}).total == 1
        counts.append(len(held(folder)))
    assert counts == counts[:1] * 8


def test_a_method_cache_is_bounded_and_lets_its_owner_go(no_collector):
    class Owner(list):
        def double(self, number):
            self.append(number)
            return number * 2

    owner = Owner()
    cache = owner.cache = method_cache(owner.double, 1)
    assert ([cache(n) for n in (1, 1, 2, 1)], owner) == ([2, 2, 4, 2], [1, 2, 1])
    alive = weakref.ref(owner)
    del owner
    assert alive() is None
    with pytest.raises(ReferenceError, match="double"):
        cache(3)
    with pytest.raises(TypeError, match="not a bound method"):
        method_cache(len, 1)


@pytest.mark.parametrize(("umask", "mode"), [(0o022, 0o644), (0o027, 0o640)])
def test_tantivy_files_follow_the_umask(make_engine, tmp_path, umask, mode):
    before = os.umask(umask)
    try:
        make_engine({"a": "the river bank"}, backend="tantivy")
    finally:
        os.umask(before)
    files = [each for each in tmp_path.glob("index/data/**/*") if each.is_file()]
    assert {"meta.json", ".managed.json"} <= {each.name for each in files}
    assert {stat.S_IMODE(each.stat().st_mode) for each in files} == {mode}


def test_tantivy_orders_equal_scores_by_key_whatever_the_segments(make_engine):
    engine, ids = make_engine(backend="tantivy"), [f"d{number}" for number in range(90)]
    text = "The old library stands by the river bank."
    for batch in (ids[60:], ids[:60], ids[20:40]):
        engine.add(Document(id, text, language="en") for id in batch)
    query = "old library stands river bank"
    pages = [engine.search(query, k=7, offset=start).hits for start in range(0, 90, 7)]
    assert [hit.id for page in pages for hit in page] == sorted(ids, key=id_key)
