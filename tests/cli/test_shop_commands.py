"""Ranges, sorts, facets and browsing on the command line."""

import pytest

from clirsearch import Engine
from clirsearch.cli import main
from helpers import ROOT


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shop") / "index"
    Engine.create(folder, ["zh", "en"])
    with (folder / "clirsearch.toml").open("a") as file:
        file.write('[fields]\nsearched = ["brand^2"]\nhidden = ["cost"]\n')
    assert main(["index", str(ROOT / "examples" / "shop.csv"), "--index", str(folder)]) == 0
    return folder


@pytest.fixture
def search(cli, folder):
    return lambda *given, status=0: cli("search", "--index", folder, *given, status=status)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["灯", "--filter", "price>=10"], "32"),
        (["--filter", "price>9,50", "--filter", "price<120"], "34"),
        (["", "--filter", "brand!=Aro"], "42"),
        (["--filter", "brand=Cor", "--filter", "brand=Bel", "--filter", "cost<=25"], "4"),
        ([], "1342"),
    ],
)
def test_filters_and_browsing(search, given, expected):
    (found,) = search(*given, "--sort", "price", "--json").rows
    assert "".join(hit["id"] for hit in found["hits"]) == expected


def test_people_see_the_facets_the_sorted_values_and_the_fields(search, cli, folder):
    out = search("灯", "--facet", "brand", "--facet", "shop", "--sort", "price:desc").out
    assert "brand  Aro (2), Bel (1)\nshop   north (2), south (1)" in out
    assert out.index("price: 120") < out.index("price: 35")
    assert "brand (searched ^2), colour, cost (hidden)" in cli("info", "--index", folder).out


def test_a_sorted_run_keeps_its_order_in_its_scores(search):
    rows = [line.split() for line in search("lamp", "--sort", "price", "--trec").out.splitlines()]
    assert [(row[2], float(row[4])) for row in rows] == [("1", -1), ("3", -2), ("2", -3)]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([], "one of the arguments QUERY --queries is required"),
        (["--filter", "a=b", "-xzf"], "-xzf is not a flag"),
        (["lamp", "--filter", "brand"], "expected NAME=VALUE, not 'brand'"),
        (["lamp", "--filter", "=a=b"], "expected NAME=VALUE"),
        (["--sort", "prise"], "did you mean 'price'"),
        (["--facet", "brand", "--trec"], "not both"),
    ],
)
def test_mistakes_are_named(search, given, cause):
    assert cause in search(*given, status=2).err


def test_a_name_under_fields_that_no_document_has_is_a_warning(cli, tmp_path):
    cli("init", "shop", "--languages", "zh,en")
    with (tmp_path / "shop" / "clirsearch.toml").open("a") as file:
        file.write('[fields]\nsearched = ["brand", "name"]\nhidden = ["cost", "url", "stock"]\n')
    (tmp_path / "p.jsonl").write_text(
        '{"id": 1, "text": "A lamp", "Brand": "Aro", "name_zh": "灯", "Cost": 4,'
        ' "stock": {"north": 2}}',
        "utf-8",
    )
    for command in (["index", "p.jsonl"], ["upgrade"]):
        searched, hidden = cli(*command, "--index", "shop").err.splitlines()
        assert "[fields] searched: unknown field 'brand' (did you mean 'Brand'?)" in searched
        assert "[fields] hidden: unknown field 'cost' (did you mean 'Cost'?)" in hidden


def test_preferring_a_language_that_the_index_lacks_is_a_warning(search):
    assert "--prefer: unknown language 'de'; valid: en, zh" in search("灯", "--prefer", "de").err
    assert search("灯", "--prefer", "zh-Hans").err == ""


def test_a_hit_without_text_has_no_empty_line(cli, tmp_path):
    (tmp_path / "p.csv").write_text("id,name,lang\n1,Desk lamp,en\n")
    cli("index", "p.csv", "--column", "title=name")
    *_, hit, total = cli("search", "lamp").out.splitlines()
    assert ("Desk lamp" in hit, total) == (True, "1 of 1 hit")
