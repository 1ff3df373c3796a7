from itertools import pairwise, product

from hypothesis import given
from hypothesis import strategies as st

from clirsearch.statistics import counter as counter_module
from clirsearch.statistics.counter import TextCounter
from clirsearch.statistics.counts import ADDED, REMOVED, Counts
from helpers import choices

WORDS = ["cat", "dog", "fish", "bird", "cow"]
sentences = st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=7), max_size=12)


@given(st.lists(sentences, min_size=1, max_size=4), st.integers(0, 5))
def test_counts_equal_a_direct_count_across_merges_and_removals(
    registry, tmp_path_factory, monkeypatch, batches, removed
):
    monkeypatch.setattr(counter_module, "SEGMENT_TOKENS", 40)
    folder = tmp_path_factory.mktemp("counts")
    every = [sentence for batch in batches for sentence in batch]
    for sign, batch in [*((ADDED, batch) for batch in batches), (REMOVED, every[:removed])]:
        counter = TextCounter(registry.language("en"), folder / sign)
        counter.add("\n".join(" ".join(sentence) for sentence in batch))
        counter.save()
    counts, live, terms = Counts.load(folder), every[removed:], [*WORDS, "unseen"]

    assert (counts.sentences, counts.tokens) == (len(live), sum(map(len, live)))
    assert counts.frequency(terms).tolist() == [sum(s.count(t) for s in live) for t in terms]
    assert counts.cooccurrence(terms).tolist() == [
        [sum(a in s and b in s for s in live) for b in terms] for a in terms
    ]
    pairs = list(product(terms, terms))
    assert counts.bigram_frequency(*zip(*pairs, strict=True)).tolist() == [
        sum(list(pairwise(s)).count(pair) for s in live) for pair in pairs
    ]
    assert set(counts.spellings) == {each for sentence in live for each in sentence}


def test_sentences_survive_unusual_spaces_and_long_lines(registry):
    assert len(registry.language("en").sentences("Plan A\N{NO-BREAK SPACE}. It works.")) >= 1
    assert len(registry.language("zh").sentences("我来了。" * 5000)) == 5000


def test_background_text_is_counted_but_not_searched(make_engine):
    engine = make_engine()
    assert engine.train(["A cat sleeps. A dog barks."], "en") == 6
    engine.train(["Fish swim."], "en")
    assert engine.info()["languages"]["en"] == {"documents": 0, "words": 0, "background_words": 8}
    assert engine.search("cat").total == 0
    engine.train(["Fish swim."], "en", replace=True)
    assert engine.info()["languages"]["en"]["background_words"] == 2


def test_an_inflected_candidate_gets_only_its_share_of_its_lemmas_counts(make_engine):
    engine = make_engine()
    verb, noun = "The ships sailed from the port.", "The flight from the city was late."
    engine.train([verb] * 40 + [noun] * 5 + ["It rains in a town by a lake."] * 200, "en")
    assert choices(engine.translate("航班 from Boston"), "航班")[:2] == ["flight", "sailing"]
