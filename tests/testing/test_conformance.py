import pytest
from test_formats import SAMPLES
from test_web import linking, site

from clirsearch import Engine, Strategy, testing
from clirsearch.hooks.registry import Registry
from clirsearch.hooks.specs import KINDS
from clirsearch.plugin import Generator, Language, Pruner, ResultRanker, hookimpl
from helpers import ids

BUILT_IN = Registry(allowed=())
CHECKS = {
    kind: f"check_{kind[:-3]}y" if kind.endswith("ies") else f"check_{kind[:-1]}" for kind in KINDS
}
BY_NAME = (
    "dictionaries",
    "generators",
    "weighters",
    "pruners",
    "strategies",
    "associations",
    "similarities",
)


def test_every_kind_has_a_check():
    assert sorted([*CHECKS.values(), "check_attached_backend"]) == testing.__all__


@pytest.mark.parametrize(
    ("kind", "name"), [(k, n) for k in BY_NAME for n in BUILT_IN.names(KINDS[k])]
)
def test_built_ins_conform(kind, name):
    getattr(testing, CHECKS[kind])(name)


@pytest.mark.parametrize(
    ("code", "sample"),
    [
        ("zh", "市立圖書館的T恤"),
        ("ja", "図書館で本を読んだ"),
        ("de", "Das Bibliotheksdach ist größer."),
        ("nl", "De ĳsberen zwemmen."),
        ("en", "Luther's C++ books"),
        ("es", "Los niños corrían."),
        ("la", "Gallia est omnis divisa."),
    ],
)
def test_languages_conform(code, sample):
    testing.check_language(code, sample)


def test_every_language_can_be_made():
    assert all(BUILT_IN.language(code).normalize("A") == "a" for code in BUILT_IN.names(Language))


@pytest.mark.parametrize(
    ("name", "file", "source"),
    [
        *(("csv", "a.csv", "de"), ("tsv", "a.tsv", "de"), ("muse", "muse.txt", "de")),
        *(("solr", "solr.txt", "de"), ("tbx", "v2.tbx", "de"), ("tmx", "a.tmx", "de")),
        *(("xliff", "v1.xlf", "de"), ("po", "a.po", "de"), ("tei", "a.tei", "de")),
        *(("wiktextract", "a.jsonl", "de"), ("ding", "ding", "de")),
        *(("cedict", "cedict", "zh"), ("edict", "edict", "ja")),
    ],
)
def test_formats_conform(tmp_path, name, file, source):
    lines = {
        "ding": "Katze {f} :: cat",
        "cedict": "貓 猫 [mao1] /cat/",
        "edict": "猫 [ねこ] /(n) cat/",
    }
    (tmp_path / file).write_text((SAMPLES | lines)[file], "utf-8")
    testing.check_dictionary_format(name, tmp_path / file, source, "en")


def test_renderers_conform():
    from whoosh import fields

    for name in BUILT_IN.names(KINDS["renderers"]):
        testing.check_renderer(name, schema=fields.Schema(body=fields.TEXT))


@pytest.mark.parametrize("name", BUILT_IN.names(KINDS["rerankers"]))
def test_rerankers_conform(demo_folder, name):
    testing.check_reranker({"name": name, "web": {"name": "index", "path": str(demo_folder)}})


def test_web_sources_conform(demo_folder):
    testing.check_web_source({"name": "index", "path": str(demo_folder)}, "bank", "en")
    answer = {**linking("http://a.invalid/"), "query": {"search": [{"title": "A"}]}}
    with site(lambda *_: answer) as (url, _):
        for name in ("searxng", "mediawiki", "json"):
            testing.check_web_source(
                {"name": name, "url": url, "delay": 0, "cache_days": 0}, "a", "en"
            )


class Nothing(Pruner):
    name = "nothing"

    def prune(self, word):
        return word.keeping([], "none is good")


class Shifted(Generator):
    name = "shifted"

    def generate(self, words, context):
        return [word.replace(start=word.start + 1) for word in words]


class Reversed(ResultRanker):
    name = "reversed"

    def score(self, result):
        return range(len(result.hits))


class Plugin:
    clirsearch_pruners = hookimpl(lambda self: [Nothing])
    clirsearch_generators = hookimpl(lambda self: [Shifted])
    clirsearch_result_rankers = hookimpl(lambda self: [Reversed])


def test_a_broken_rule_is_named():
    with pytest.raises(AssertionError, match="at least one candidate is left"):
        testing.check_pruner("nothing", plugins=[Plugin()])
    with pytest.raises(AssertionError, match="a word is a span of the query"):
        testing.check_generator("shifted", plugins=[Plugin()])


def test_a_result_ranker_reorders_the_top_whatever_the_page(demo_folder):
    testing.check_result_ranker("reversed", plugins=[Plugin()])
    engine = Engine.open(demo_folder, plugins=[Plugin()])
    strategy, plain = (
        Strategy(result_rankers=[{"name": "reversed", "depth": 3}]),
        ids(engine.search("bank 电影")),
    )
    result = engine.search("bank 电影", strategy=strategy)
    assert ids(result) == [*plain[2::-1], *plain[3:]]
    assert [hit.score for hit in result.hits] == sorted(
        (hit.score for hit in result.hits), reverse=True
    )
    assert ids(engine.search("bank 电影", strategy=strategy, k=1, offset=1)) == [plain[1]]
