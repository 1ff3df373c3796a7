import tracemalloc

from whoosh import fields, index

from clirsearch_plugins.backends.whoosh.storage import Storage


def test_a_segment_is_read_as_whoosh_reads_it_but_not_copied(tmp_path):
    schema = fields.Schema(id=fields.ID(stored=True))
    ids = [f"{number:04}" * 500 for number in range(500)]
    with index.create_in(tmp_path, schema).writer() as writer:
        for id in ids:
            writer.add_document(id=id)

    tracemalloc.start()
    with Storage(tmp_path).open_index().reader() as reader:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < sum(map(len, ids)) / 3
        assert [term.decode() for term in reader.lexicon("id")] == ids
        assert list(reader.postings("id", ids[321]).all_ids()) == [321]
        assert reader.stored_fields(499) == {"id": ids[499]}
