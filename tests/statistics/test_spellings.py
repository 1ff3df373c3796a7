import random
from collections import Counter

import pytest

from clirsearch import Dictionaries, Document
from clirsearch.statistics.counter import TextCounter
from clirsearch.statistics.counts import ADDED, REMOVED, Counts
from clirsearch.text.sounds import sounds
from helpers import choices


def counted(language, folder, batches, removed=()):
    for sign, batch in [*((ADDED, each) for each in batches), (REMOVED, removed)]:
        counter = TextCounter(language, folder / sign)
        counter.add("\n".join(batch))
        counter.save()
    return Counts.load(folder)


@pytest.mark.parametrize("gone", [0, 250])
@pytest.mark.parametrize(("code", "letters"), [("en", "acCkéяюѐ𐐨"), ("zh", "斯尔拉克亚特")])
def test_a_walk_equals_a_direct_search(registry, tmp_path, code, letters, gone):
    language, chance = registry.language(code), random.Random(0)
    words = ["".join(chance.choices(letters, k=chance.choice([2, 3, 4, 12]))) for _ in range(650)]
    batches = [words[:300], words[300:600], words[600:]]  # the first two are merged
    counts = counted(language, tmp_path, batches, words[:gone])
    live, found = Counter(words[gone:]), counts.searchable_spellings(language)
    commonest = {language.normalize(w): w for w in sorted(live, key=lambda w: (live[w], w))}
    stretches = {word[at : at + 10] for word in commonest for at in range(len(word) - 1)}
    keys = set(commonest) if language.spaced else stretches

    assert (counts.spellings, len(found)) == (live, len(keys))
    for key in map(language.normalize, words[::3]):
        assert found.commonest(key) == commonest.get(key, "")
        assert found.has_prefix(key) == any(each.startswith(key) for each in keys)
    for prefix in {language.normalize(word)[:size] for word in words for size in range(4)}:
        following = {each[len(prefix) :][:1] for each in keys if each.startswith(prefix)}
        assert found.following(prefix) == following - {""}
    for key in {language.normalize(word) for word in words[::20] if language.spaced}:
        sound = found.sound(key)
        alike = {each for each in keys if each[0] == key[0] and found.sound(each) == sound}
        assert set(found.sounding_like(sound, key[0], 1.0)) == alike


def test_text_without_spellings_has_none(registry, tmp_path):
    language = registry.language("en")
    found = counted(language, tmp_path, [["1 2"], ["3"]]).searchable_spellings(language)
    assert (len(found), found.following(""), found.commonest("a")) == (0, set(), "")


def test_sounds_are_as_indexes_store_them():
    words = ["photographie", "kompression", "elektrische", "cat"]
    assert sounds(words) == ["fotografi", "kompresion", "elektr", "kat"]


def test_large_counts_survive_narrow_storage_and_a_merge(registry, tmp_path):
    batches = [["cat dog"] * 254 + ["cow hen"] * 255 + ["fox owl"] * 300, ["cat dog"] * 250]
    counts = counted(registry.language("en"), tmp_path, batches)
    found = counts.bigram_frequency(["cat", "cow", "fox", "dog"], ["dog", "hen", "owl", "cat"])
    assert (found.tolist(), counts.spellings["cat"]) == ([504, 255, 300, 0], 504)
    assert len(list(tmp_path.glob("*/*/*"))) == 1


def test_a_lexicon_outlives_a_commit_but_not_a_new_glossary(make_engine, tmp_path):
    engine = make_engine({"one": "A cat."})

    def lexicon():
        return engine._deployment.view().context("", "en").lexicon

    before = lexicon()
    engine.add([Document("two", "A dog.", language="en")])
    assert lexicon() is before
    (tmp_path / "own.tsv").write_text("云盘\tnimbus\n", "utf-8")
    Dictionaries(tmp_path / "index").add(tmp_path / "own.tsv", "zh", "en")
    assert choices(engine.translate("云盘"), "云盘")[0] == "nimbus"
