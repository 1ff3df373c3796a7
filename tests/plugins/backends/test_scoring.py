"""The Whoosh back end against a scorer that reads every document."""

import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch.plugin import Alternative, Backend, Boolean, Document, Group

WORDS = ["cat", "dog", "fish", "bird", "cow", "hen", "fox", "owl"]
texts = st.lists(st.sampled_from([*WORDS, "yak"]), min_size=1, max_size=3, unique=True).map(
    " ".join
)
alternatives = st.builds(Alternative, texts, st.floats(0.1, 1), st.sampled_from([0, 2]))
groups = st.builds(
    Group, st.lists(alternatives, min_size=1, max_size=3).map(tuple), st.floats(0.1, 2)
)


def booleans(nodes):
    some = st.lists(nodes, max_size=2).map(tuple)
    return st.builds(
        Boolean,
        some,
        st.lists(nodes, max_size=4).map(tuple),
        st.lists(nodes, max_size=1).map(tuple),
    )


@pytest.fixture(scope="module")
def collection(tmp_path_factory, registry):
    """Several segments and blocks, with deletions."""
    folder, english = tmp_path_factory.mktemp("whoosh") / "en", registry.language("en")
    backend, chance, live = registry.create(Backend, "whoosh"), random.Random(1), {}
    for batch, size in enumerate([300, 60, 20]):
        writer = backend.writer(folder, english)
        for id in chance.sample(sorted(live), len(live) // 10):
            writer.delete(id)
            del live[id]
        for number in range(size):
            words = chance.choices(WORDS, range(8, 0, -1), k=chance.randint(1, 12))
            live[f"{batch}-{number}"] = words
            writer.add(Document(f"{batch}-{number}", " ".join(words), language="en"))
        writer.commit()
    return backend.reader(folder, english), live


def occurrences(alternative, words):
    first, *rest = alternative.text.split()
    slop = alternative.slop
    return sum(
        all(
            any(w == term and abs(at - start - offset) <= slop for at, w in enumerate(words))
            for offset, term in enumerate(rest, 1)
        )
        for start, each in enumerate(words)
        if each == first
    )


def brute_force(node, live):
    """Each matching document's score, and the node's weight."""
    if isinstance(node, Group):
        average = sum(map(len, live.values())) / len(live)
        found = {
            id: [(a.weight, occurrences(a, w)) for a in node.alternatives] for id, w in live.items()
        }
        frequency = sum(max(weight * bool(n) for weight, n in each) for each in found.values())
        weight = node.boost * math.log(1 + (len(live) - frequency + 0.5) / (frequency + 0.5))
        counts = {id: sum(w * n for w, n in each) for id, each in found.items()}
        damping = {id: 1.2 * (0.25 + 0.75 * len(words) / average) for id, words in live.items()}
        return {id: weight * 2.2 * n / (n + damping[id]) for id, n in counts.items() if n}, weight
    must, should, must_not = (
        [brute_force(each, live) for each in part]
        for part in (node.must, node.should, node.must_not)
    )
    scores = {
        id: sum(scores.get(id, 0) for scores, _ in must + should)
        for id in live
        if all(id in scores for scores, _ in must) and not any(id in s for s, _ in must_not)
    }
    return {id: s for id, s in scores.items() if s}, sum(weight for _, weight in must + should)


@given(booleans(groups | booleans(groups)), st.integers(1, 20))
def test_top_k_is_the_head_of_the_full_ranking(collection, query, k):
    reader, live = collection
    expected, weight = brute_force(query, live)
    everything, top = reader.search(query, 1000, {}), reader.search(query, k, {})

    assert {hit.id: hit.score * weight for hit in everything.hits} == pytest.approx(expected)
    scores = [hit.score for hit in everything.hits]
    assert scores == sorted(scores, reverse=True)
    assert list(top.hits) == list(everything.hits[:k])
    assert top.total == len(expected)
