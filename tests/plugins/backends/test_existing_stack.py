"""Someone else's Whoosh index, rendered queries and the adapters."""

import datetime
import json
import re

import pytest
from whoosh import analysis, fields, index

from clirsearch import ConfigError, Engine, QueryError
from clirsearch.server import create_app
from helpers import ids, marks

ROWS = [
    ("/a", "Festival", "New movies are opening", "news", 2020),
    ("/b", "Movie", "A new festival opens", "blog", 2021),
    ("/c", "Lunch", "Hot dogs with mustard", "news", 2021),
    ("/d", "Summer", "Walk your dog very early in a long and hot day", "news", 2021),
]


def add(theirs, rows):
    with theirs.writer() as writer:
        for path, title, body, site, year in rows:
            when = datetime.datetime(year, 1, 1)
            writer.update_document(
                path=path, title=title, body=body, site=site, year=year, when=when
            )


@pytest.fixture(params=[True, False], ids=["stored", "unstored"])
def theirs(tmp_path, request):
    schema = fields.Schema(
        path=fields.ID(stored=True, unique=True),
        title=fields.TEXT(stored=True),
        body=fields.TEXT(analysis.StemmingAnalyzer(), stored=request.param),
        site=fields.KEYWORD(),
        year=fields.NUMERIC(),
        when=fields.DATETIME(stored=True),
    )
    (tmp_path / "theirs").mkdir()
    created = index.create_in(tmp_path / "theirs", schema)
    add(created, ROWS)
    return created


def attach(tmp_path, **table):
    indexes = {"en": {"index": "../theirs", "fields": ["title^3", "body"], **table}}
    Engine.create(
        tmp_path / "index", "zh,en", backend={"name": "whoosh-attached", "indexes": indexes}
    )
    return Engine.open(tmp_path / "index")


def test_an_attached_whoosh_index(theirs, tmp_path):
    before = {path: path.read_bytes() for path in (tmp_path / "theirs").iterdir()}
    engine = attach(tmp_path)
    result = engine.search("电影")
    assert ids(result) == ["/b", "/a"]
    assert marks(result.hits[1]) == ["movies"] * theirs.schema["body"].stored
    assert json.loads(json.dumps(result.to_dict()))["hits"][0]["fields"] == {
        "when": "2021-01-01 00:00:00"
    }
    assert ids(engine.search('"热狗"'))[0] == "/c"
    assert ids(engine.search("电影", filters={"site": "news"})) == ["/a"]
    assert ids(engine.search("电影", filters={"year": [2021, 1999]})) == ["/b"]
    assert engine.get("/c").title == "Lunch"
    assert engine.info()["languages"]["en"]["words"] >= 18
    assert before == {path: path.read_bytes() for path in (tmp_path / "theirs").iterdir()}

    add(theirs, [("/a", "Gone", "Nothing", "news", 2020)])
    assert ids(engine.search("电影")) == ["/b"]


def test_a_configured_filter_and_wrong_names(theirs, tmp_path):
    engine = attach(tmp_path, filter="site:news")
    assert (ids(engine.search("电影")), engine.get("/b")) == (["/a"], None)
    found = engine.search("电影", filters={"sit": "news"})
    assert (found.total, "did you mean 'site'" in found.warnings[0]) == (0, True)
    with pytest.raises(ConfigError, match="did you mean 'fields'"):
        attach(tmp_path / "other", field="body").search("电影")


def test_returned_names_what_goes_out_and_a_server_warns_without_it(theirs, tmp_path, caplog):
    def served(name, **table):
        caplog.clear()
        engine = attach(tmp_path / name, index="../../theirs", **table)
        create_app(engine)
        return engine, caplog.text.count("every stored field of [backend.indexes.en] goes out")

    engine, warnings = served("all")
    assert (list(engine.get("/a").fields), warnings) == (["when"], 1)
    engine, warnings = served("starred", returned=["*"])
    assert (list(engine.get("/a").fields), warnings) == (["when"], 0)
    engine, warnings = served("some", returned=["site"])
    found = engine.search("电影", facets="site", filters="year>2020")
    assert (found.hits[0].document.fields, found.facets, warnings) == ({}, {"site": {"blog": 1}}, 0)
    with pytest.raises(QueryError, match="'when' is not in `returned`"):
        engine.search("电影", facets="when")
    with pytest.raises(ConfigError, match="returned must be a list"):
        served("wrong", returned="site")[0].search("电影")


def test_a_whoosh_query_object(theirs, demo):
    with theirs.searcher() as searcher:

        def found(query):
            rendered = demo.render(
                query, "whoosh", to="en", fields=["title^5", "body"], schema=theirs.schema
            )
            return [hit["path"] for hit in searcher.search(rendered)]

        assert found("电影") == ["/b", "/a"]
        assert found("狗 AND 芥末") == ["/c"]
        assert found("狗 -芥末") == ["/d"]
        assert found("") == []


def test_a_rare_alternative_gets_a_smaller_boost(demo):
    rendered = demo.render("猫", "lucene", to="en", strategy="all") + demo.render(
        "电脑 狗", "lucene", to="en"
    )
    assert re.fullmatch(
        r'(?:\("[\w ]+"(?:~\d)?\^\d+\.\d{4}(?: OR "[\w -]+"(?:~\d)?\^\d+\.\d{4})*\) ?)+', rendered
    )
    equal = Engine.translator("zh,en").render("河岸", "lucene", to="en", strategy="all")
    boosts = {text: float(boost) for text, boost in re.findall(r'"(.*?)"\S*\^([\d.]+)', equal)}
    assert boosts["river bank"] < boosts["riverside"]


@pytest.mark.parametrize("most", [3, 7, 20])
def test_the_clause_limit(demo, most):
    rendered = demo.render("打开 发展 问题 工作 生活", "lucene", to="en", max_clauses=most)
    assert most - 2 <= rendered.count("^") <= most
    with pytest.raises(QueryError, match="clauses"):
        demo.render("猫 AND 狗", "lucene", to="en", max_clauses=1)


def test_a_required_word_keeps_its_translations_in_a_long_query(demo):
    query = '"电影" ' + "打开 发展 问题 工作 生活 " * 5
    rendered = demo.render(query, "lucene", to="en", max_clauses=20)
    assert ('"movie"' in rendered, '"film"' in rendered, rendered.count("^")) == (True, True, 20)


def test_format_on_the_command_line(cli, demo_folder):
    command = ["translate", "猫", "--index", demo_folder, "--strategy", "first", "--field", "a b^2"]
    assert cli(*command, "--to", "en", "--format", "lucene").out.startswith('(a\\ b:"cat"^')
    (row,) = cli(*command, "--format", "opensearch", "--json").rows
    assert row["rendered"]["zh"]["bool"]["should"][0]["multi_match"]["query"] == "猫"
    assert "for Python" in cli(*command, "--format", "whoosh", status=2).err


def test_pyterrier(demo):
    import pandas
    import pyterrier

    from clirsearch.adapters.pyterrier import Retriever, Translator

    topics = pandas.DataFrame({"qid": ["1", "2"], "query": ["河岸 散步", "zzzz"]})
    qrels = pandas.DataFrame({"qid": ["1"], "docno": ["river-bank-en"], "label": [1]})
    english = Retriever(demo, languages="en", strategy="untranslated")
    systems = [Retriever(demo, languages="en") % 3, Translator(demo, "en") >> english]
    scores = pyterrier.Experiment(systems, topics, qrels, ["recip_rank"])
    assert list(scores["recip_rank"]) == [1, 1]
    assert english(topics).empty


def test_langchain(demo):
    from clirsearch.adapters.langchain import Retriever

    chain = Retriever(engine=demo, k=1, settings={"languages": "en"}) | (lambda found: found[0])
    document = chain.invoke("河岸 散步")
    assert (document.id, document.metadata["language"]) == ("river-bank-en", "en")
    assert document.page_content == demo.get("river-bank-en").text
