"""What goes to Solr as text. tests/plugins/backends/test_solr.py sends it to a real one."""

import pytest

from clirsearch import ConfigError, Dictionaries, Engine, MissingError


def test_macros_hyphens_and_an_empty_query(demo):
    rendered = demo.render("电影", "lucene", to="en", fields="a-b", overrides={"电影": "${rows}"})
    assert rendered.startswith('(a-b:"$\\{rows}"')
    assert demo.render("-电影", "lucene", to="en") == "*:* NOT *:*"


def test_synonyms_hold_only_indexed_words_and_leave_their_language_alone(
    tmp_path, own_home, caplog
):
    pairs = "Zorbel,lamp\nZorbel,walrus\nGift,poison\nQuaxel Nip,poison lamp\nYotzel,walrus\n"
    (tmp_path / "own.csv").write_text(pairs)
    engine = Engine.create(tmp_path / "index", "de,en")
    Dictionaries(tmp_path / "index").add(tmp_path / "own.csv", "de", "en")
    with pytest.raises(MissingError, match="no text in en"):
        engine.query_synonyms("de", "en")
    engine.train(["A gift of a lamp. No poison."], "en")
    lines = engine.query_synonyms("de", "en")
    assert lines[:2] == ["quaxel nip => poison, lamp\n", "zorbel => lamp\n"]
    assert not [line for line in lines if line.startswith(("gift ", "lamp ", "yotzel "))]
    assert engine.query_synonyms("de", "en", most_bytes=30) == lines[:1]
    assert "rarer words are left out" in caplog.text
    with pytest.raises(ConfigError, match="must differ"):
        engine.query_synonyms("en", "en")


@pytest.mark.parametrize("more", [[], ["--from", "zh", "--to", "en", "--format", "csv"]])
def test_the_flag_names_what_it_needs(cli, more):
    assert "--for-queries" in cli("dict", "export", "--for-queries", *more, status=2).err
