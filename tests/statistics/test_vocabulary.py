from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from clirsearch.statistics.counter import TextCounter
from clirsearch.statistics.counts import ADDED, REMOVED, Counts
from clirsearch.text.folding import folded

words = st.lists(st.text("abÁя", min_size=1, max_size=3), max_size=12)


def count(language, folder, text, **how):
    counter = TextCounter(language, folder, **how)
    counter.add(text)
    counter.save()


@given(st.lists(words, min_size=1, max_size=3), st.integers(0, 6), st.text("abя", max_size=2))
def test_a_prefix_search_equals_a_direct_count(registry, tmp_path_factory, batches, gone, prefix):
    folder = tmp_path_factory.mktemp("counts")
    batches = [
        [word for word in batch if "я" not in word or len(set(word)) == 1] for batch in batches
    ]
    every = [word for batch in batches for word in batch]
    for sign, batch in [*((ADDED, batch) for batch in batches), (REMOVED, every[:gone])]:
        count(registry.language("en"), folder / sign, ", ".join(batch))
    live = Counter((folded(w), w) for w in every[gone:] if folded(w).startswith(prefix))
    assert Counts.load(folder).vocabulary.starting(prefix) == live


def test_words_of_every_script_are_filed_by_spelling_and_reading(registry, tmp_path):
    count(registry.language("ja"), tmp_path / ADDED, "市立図書館のカメラはKD-4410とDockerです。")
    vocabulary = Counts.load(tmp_path).vocabulary
    assert vocabulary.words("としょかん") == vocabulary.words("図書館") == {"図書館": 1}
    assert vocabulary.words("かめら") == {"カメラ": 1}
    assert vocabulary.words("kd4410") == {"KD-4410": 1}
    assert vocabulary.words("docker") == {"Docker": 1}


def test_spellings_stand_in_for_a_missing_vocabulary(registry, tmp_path):
    count(registry.language("en"), tmp_path / ADDED, "Café KD4410", with_vocabulary=False)
    assert Counts.load(tmp_path).vocabulary.starting("") == {("cafe", "Café"): 1}
    count(registry.language("en"), tmp_path / ADDED, "Café B52")
    assert Counts.load(tmp_path).vocabulary.starting("") == {("cafe", "Café"): 2, ("b52", "B52"): 1}
