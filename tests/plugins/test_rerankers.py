import threading

import pytest

from clirsearch import ConfigError, Engine, Strategy, WebError
from clirsearch.plugin import Found, WebSource, hookimpl
from helpers import choices


def translate(search, reranker, sizes=None, **options):
    """电影 has the two candidates movie and film."""

    class Made(WebSource):
        name = "made"

        def search(self, term, language, limit):
            return search(term)

        def size(self, language):
            return sizes and sizes[language.name]

    class Plugin:
        @hookimpl
        def clirsearch_web_sources(self):
            return [Made]

    choice = {"name": reranker, "web": {"name": "made"}, "budget": 60, **options}
    strategy = Strategy(extends="all", rerankers=[choice], pruner="soft")
    engine = Engine.translator("zh,en", plugins=[Plugin()])
    return choices(engine.translate("电影", strategy=strategy), "电影")


@pytest.mark.parametrize(
    ("own", "lowest", "highest"),
    [
        (1, 1, 10_000),
        (100, 1, 1_000_000),
        (101, 6, 1_000_000),
        (200, 11, 1_000_000),
        (20_000, 1_001, 1_000_000),
        (20_001, 1_001, 1_000_050),
    ],
)
def test_the_papers_rules_at_each_boundary(own, lowest, highest):
    for hits, is_kept in (
        (lowest - 1, False),
        (lowest, True),
        (highest, True),
        (highest + 1, False),
    ):
        counts = {"电影": own, "film": hits, "movie": 5_000}
        kept = translate(
            lambda term, counts=counts: Found(counts[term]), "hit-counts", rule="paper"
        )
        assert ("film" in kept, "movie" in kept) == (is_kept, True)


def test_the_scaled_rule_follows_the_sizes():
    search = lambda term: Found({"电影": 100, "film": 100, "movie": 100_000}[term])  # noqa: E731
    sizes = {"zh": 1_000, "en": 1_000_000}
    assert translate(search, "hit-counts", misfit=0) == ["film"]
    assert translate(search, "hit-counts", sizes, misfit=0) == ["movie"]
    assert translate(search, "hit-counts") == ["film", "movie"]
    assert translate(search, "hit-counts", sizes) == ["movie", "film"]


@pytest.mark.parametrize("counts", [(0, 5, 0), (None, 5, 0), (50, 0, 0), (50, None, 50)])
def test_no_evidence_and_the_last_candidate(counts):
    hits = dict(zip(("电影", "film", "movie"), counts, strict=True))
    assert set(translate(lambda term: Found(hits[term]), "hit-counts")) == {"film", "movie"}


@pytest.mark.parametrize("pure", [True, False])
@pytest.mark.parametrize(("winner", "loser"), [("film", "movie"), ("movie", "film")])
def test_contexts_are_the_sentences_that_hold_the_term(pure, winner, loser):
    texts = {
        "电影": "导演和演员谈电影。塑料很薄。",
        winner: f"The director and the actor love the {winner}.",
        loser: f"A thin plastic {loser}. The director met the actor.",
    }
    assert translate(lambda term: Found(1, [texts[term]]), "web-contexts", pure=pure)[0] == winner


def test_a_slow_or_dead_web_gives_the_ordinary_ranking(caplog):
    def dead(term):
        raise WebError("it is down")

    ordinary, never = translate(lambda term: Found(None), "hit-counts"), threading.Event()
    assert (
        translate(dead, "web-contexts")
        == translate(lambda _: never.wait(), "hit-counts", budget=0.05)
        == ordinary
    )
    assert "it is down" in caplog.text
    assert "budget of 0.05 s" in caplog.text


def test_a_reranker_needs_a_source(demo):
    with pytest.raises(ConfigError, match="needs web"):
        demo.translate("电影", strategy=Strategy(rerankers=["hit-counts"]))
