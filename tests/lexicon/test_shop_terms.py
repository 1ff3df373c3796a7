"""`dict install shop`, on a few made-up names in the layout of Shopify's taxonomy."""

import tarfile

import pytest

from clirsearch import Dictionaries, Engine, InputError
from helpers import choices

NAMES = {
    "Garden Zorbles": "Quiflos de jardín",
    "Kitchen Zorbles": "Quiflos de cocina",
    "Zorbles": "Quiflos",
    "Garden Tables": "Mesas de jardín",
    "Kitchen Tables": "Mesas de cocina",
    "No": "No",
}


@pytest.fixture
def clone(tmp_path):
    folder = tmp_path / "taxonomy" / "data" / "localizations" / "categories"
    folder.mkdir(parents=True)
    for locale, names in (("en", NAMES), ("es", NAMES.values()), ("xx-YY", NAMES)):
        rows = "".join(f"    k{n}:\n      name: {name}\n" for n, name in enumerate(names))
        (folder / f"{locale}.yml").write_text(f"---\n{locale}:\n  categories:\n{rows}", "utf-8")
    return tmp_path / "taxonomy"


def test_shop_terms_are_one_more_source_until_they_are_removed(own_home, cli, clone, tmp_path):
    with tarfile.open(tmp_path / "taxonomy.tar.gz", "w:gz") as archive:
        archive.add(clone, "product-taxonomy-main")
    engine = Engine.translator(["es", "en"])
    assert "MIT" in cli("dict", "install", "shop", "--file", "taxonomy.tar.gz").out
    (word,) = engine.translate("quiflos", to="en", reader="es").translations["en"].words
    assert word.candidates[0].text.lower().startswith("zorble")
    assert [each.source for each in word.candidates[0].evidence] == ["shop-terms"]
    assert ("shop", "es") in [(each.name, each.source) for each in Dictionaries().installed()]
    cli("dict", "remove", "shop")
    assert not any(
        "orble" in e for e in choices(engine.translate("quiflos", reader="es"), "quiflos")
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [("es:\n  categories: [", r"categories/es\.yml, line \d: not YAML"), ("- 1", "not laid out")],
)
def test_a_damaged_file_is_named_and_installs_nothing(own_home, clone, text, cause):
    next(clone.rglob("es.yml")).write_text(text)
    with pytest.raises(InputError, match=cause):
        Dictionaries().install("shop", [clone])
    assert not (own_home / "tables").exists()


def test_what_is_no_taxonomy_is_refused(own_home, tmp_path):
    (tmp_path / "notes.txt").write_text("hello")
    for path, cause in (
        ("notes.txt", "not a whole tar"),
        (".", r"no categories/en\.yml"),
        ("x", "cannot read"),
    ):
        with pytest.raises(InputError, match=cause):
            Dictionaries().install("shop", [tmp_path / path])
