import asyncio
import re

import pytest

from clirsearch import ConfigError, Document


def test_langchain_takes_settings_for_one_call(make_engine):
    from clirsearch.adapters.langchain import Retriever

    engine = make_engine()
    engine.add(Document(f"d{n}", "The library.", fields={"shelf": "ab"[n % 2]}) for n in range(8))
    retriever = Retriever(engine=engine, k=5)
    found = retriever.invoke("图书馆", k=3, filters={"shelf": "b"})
    assert [each.metadata["shelf"] for each in found] == ["b"] * 3
    assert asyncio.run(retriever.ainvoke("图书馆", k=3, filters={"shelf": "b"})) == found
    assert len(asyncio.run(retriever.ainvoke("图书馆"))) == 5


def translated(engine, query, **settings):
    from clirsearch.adapters.pyterrier import Translator

    return Translator(engine, "en", **settings).search(query)["query"][0]


@pytest.mark.parametrize(
    ("query", "written"),
    [
        ("图书馆: what's new?", "library what s new"),
        ("applypipeline:off #combine(a/b) x^2 {", "applypipeline off combine a b x 2"),
        ('"river bank" -money', '"river bank" -money'),
        ("?!", ""),
    ],
)
def test_the_translator_writes_nothing_that_terrier_refuses(demo, query, written):
    assert translated(demo, query, correct=False) == written
    weighted = translated(demo, query, form="weighted").split()
    assert all(re.fullmatch(r"\w+\^\d+\.\d{4}|-\w+", each) for each in weighted)


def test_the_translator_keeps_its_weights(demo):
    *wanted, unwanted = translated(demo, "电影 -money", form="weighted").split()
    weights = {word: float(weight) for word, weight in (each.split("^") for each in wanted)}
    [group] = demo.translate("电影", to="en").translations["en"].tree.groups()
    assert len(weights) > 1
    expected = {}
    for each in group.alternatives:
        for word in each.text.split():
            expected[word] = expected.get(word, 0) + each.weight / len(each.text.split())
    assert weights == pytest.approx(expected, abs=1e-4)
    assert unwanted == "-money"
    assert translated(demo, "图书馆?", form="text") == "library?"
    with pytest.raises(ConfigError, match="weighted"):
        translated(demo, "电影", form="weights")
