from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY

from clirsearch_plugins.languages import lemma_copies


def test_a_copy_is_made_used_and_made_again_if_damaged(tmp_path, monkeypatch):
    monkeypatch.setattr(lemma_copies, "data_home", lambda: tmp_path)
    monkeypatch.setattr(
        type(DEFAULT_DICTIONARY_FACTORY), "get_dictionary", lambda *_: {"γάτες": "γάτα"}
    )
    opened = lemma_copies.lemmatizer.__wrapped__
    opened("el")
    [copy] = (tmp_path / "cache").iterdir()
    copy.write_bytes(b"damaged")
    opened("el")
    monkeypatch.setattr(type(DEFAULT_DICTIONARY_FACTORY), "get_dictionary", lambda *_: {})
    assert [opened("el")(word, "el") for word in ("γάτες", "ξζψ")] == ["γάτα", "ξζψ"]
