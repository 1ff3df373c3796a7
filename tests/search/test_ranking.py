import pytest

from clirsearch import ConfigError, Document, Engine
from helpers import ids, marks

FILLER = "Nothing else is said about that here."
DOCUMENTS = [
    Document("tea", "We sell black tea by the pound and by the box."),
    Document("cup", "Tea in a black cup."),
    Document("titled", f"{FILLER} Ask at the desk.", "Parking permits"),
    Document("mention", "Permits, permits: parking, parking.", "Notes from the last meeting"),
    Document("together", f"The walrus swam to the harbour. {FILLER}"),
    Document("apart", f"The walrus swam to. {FILLER} The harbour."),
    Document("exact", f"Order the KD4410 today. {FILLER}"),
    Document("hyphen", f"Order the KD-4410. {FILLER}"),
    Document("find", "Run find with -name to look for a file."),
    Document("list", "Run ls -a to see hidden files."),
    Document("apple", "The name of this apple is Gala."),
    Document("pie", "An apple pie."),
    Document("novel", "She wrote of the sea and of an old man."),
]


@pytest.fixture
def engine(backend, make_engine):
    engine = make_engine(backend=backend)
    engine.add(DOCUMENTS)
    return engine


def test_hits_are_ranked_as_a_reader_would(engine):
    for query, expected in {
        "红茶": ["tea", "cup"],
        "parking permits": ["titled", "mention"],
        "walrus harbour": ["together", "apart"],
        "KD4410": ["exact", "hyphen"],
        "KD-4410": ["hyphen", "exact"],
    }.items():
        assert ids(engine.search(query))[:2] == expected, query
    (hit, *_) = engine.search("parking permits").hits
    assert list(hit.score_parts) == ["words", "title", "sentence", "closeness", "spelling"]
    assert sum(hit.score_parts.values()) == pytest.approx(hit.score)


def test_the_collection_tells_an_option_from_an_exclusion(engine):
    assert ids(engine.search("find -name"))[0] == "find"
    assert marks(engine.search("ls -a").hits[0]) == ["ls", "-a"]
    assert ids(engine.search("苹果 -name")) == ["pie"]
    assert set(ids(engine.search("apple NOT name", syntax=False))) >= {"apple", "pie"}


def test_a_title_in_typographic_quotes_falls_back_on_its_words(engine):
    found = engine.search("「老人 大海」")
    assert (ids(found)[0], found.translations["en"].loosened) == ("novel", ("老人 大海",))
    assert ids(engine.search('"老人 大海"')) == []
    found = engine.search("«black tea»")
    assert (ids(found), found.translations["en"].loosened) == (["tea"], ())


def test_pages_agree_across_the_ranking_depth(make_engine):
    texts = {str(n): f"{'cat ' * (n % 7 + 1)}{FILLER * (n % 5)} dog" for n in range(50)}
    engine = make_engine(texts)
    pages = (ids(engine.search("cat dog", k=7, offset=n)) for n in range(0, 50, 7))
    assert [id for page in pages for id in page] == ids(engine.search("cat dog", k=50))


def test_the_weights_are_settings(make_engine, tmp_path):
    make_engine().add(DOCUMENTS)
    path = tmp_path / "index" / "clirsearch.toml"
    settings = path.read_text("utf-8")
    path.write_text(f"{settings}\n[ranking]\ndepth = 0\n", "utf-8")
    assert list(Engine.open(path.parent).search("tea").hits[0].score_parts) == ["words"]
    path.write_text(f"{settings}\n[ranking]\ntitle = -1\n", "utf-8")
    with pytest.raises(ConfigError, match="title must be a number from 0"):
        Engine.open(path.parent)
