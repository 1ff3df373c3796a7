"""A page's sections are hits, and with `prefer` so are its translations together."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch import Document, Engine, InputError, Section, Version
from clirsearch.folder.records import joined, split


def page(id, language, title, top, *parts, **fields):
    text, sections = f"{top}\n", [Section(0)]
    for anchor, heading, body in parts:
        sections.append(Section(len(text), anchor, (heading,)))
        text += f"{heading}\n{body}\n"
    return Document(id, text, title, language, None, fields, url=f"/{id}", sections=sections)


KETTLE = page(
    "en/kettle",
    "en",
    "Kettle",
    "The kettle boils water quickly.",
    ("cleaning", "Cleaning", "Clean the kettle with vinegar every month."),
    ("safety", "Safety", "Keep children away from the hot kettle."),
    ("storage", "Storage", "Store the kettle in a dry place."),
    ("warranty", "Warranty", "The kettle has a warranty of two years."),
)
CHINESE = page(
    "zh/kettle",
    "zh",
    "水壶",
    "水壶很快把水烧开。",
    ("清洁", "清洁", "每个月用醋清洁水壶。"),
    ("安全", "安全", "让儿童远离热水壶。"),
    ("存放", "存放", "把水壶存放在干燥的地方。"),
    ("保修", "保修", "水壶保修两年。"),
    plan="paid",
)
TOASTER = page("en/toaster", "en", "Toaster", "It browns bread.", ("x", "Cleaning", "No vinegar."))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    engine = Engine.create(tmp_path_factory.mktemp("site") / "index", ["zh", "en"])
    engine.add([KETTLE, CHINESE, TOASTER])
    return engine


def urls(result):
    return [hit.url for hit in result.hits]


def test_a_hit_is_a_section_of_its_page(site):
    hit = site.search("warranty years", languages="en").hits[0]
    assert (hit.id, hit.title, hit.headings) == ("en/kettle", "Kettle", ("Warranty",))
    assert (hit.url, hit.heading_highlights) == ("/en/kettle#warranty", (((0, 8),),))
    assert hit.snippet.strip() == "The kettle has a warranty of two years."
    assert hit.to_dict()["fields"] == {}
    assert site.info()["languages"]["en"]["documents"] == 2
    assert sorted(site.documents(), key=lambda each: each.id) == [KETTLE, TOASTER, CHINESE]


def test_one_page_does_not_flood_the_list(site):
    found = site.search("kettle", languages="en")
    assert found.total == len(found.hits) == 3


def test_translations_are_one_hit_in_the_readers_language(site):
    found = site.search("vinegar", prefer="zh-CN")
    by_url = {hit.url: hit for hit in found.hits}
    assert found.total == 2
    translated, alone = by_url["/zh/kettle#%E6%B8%85%E6%B4%81"], by_url["/en/toaster#x"]
    assert translated.translations == (Version("en/kettle", "en", "/en/kettle#cleaning"),)
    assert (translated.untranslated, alone.untranslated) == (False, True)
    assert site.search("vinegar").total == 3


def test_paging_counts_what_is_shown(site):
    whole = site.search("kettle vinegar", prefer="en")
    pages = [site.search("kettle vinegar", prefer="en", k=1, offset=n) for n in range(5)]
    assert [url for each in pages for url in urls(each)] == urls(whole)
    assert whole.total == len(whole.hits) == 4


def test_a_version_that_a_filter_hides_is_neither_shown_nor_linked(site):
    (hit,) = site.search("vinegar", prefer="en", filters={"plan": "paid"}).hits
    assert (hit.language, hit.translations, hit.untranslated) == ("zh", (), True)


def test_outlines_of_different_shapes_are_aligned_by_their_anchors(make_engine):
    engine = make_engine()
    anchors = ["", "cleaning", "safety", "storage"]
    sections = [s._replace(anchor=a) for s, a in zip(CHINESE.sections, anchors, strict=False)]
    engine.add([KETTLE, replace(CHINESE, sections=sections)])
    assert urls(engine.search("children", prefer="zh")) == ["/zh/kettle#safety"]
    assert "/en/kettle#warranty" in urls(engine.search("warranty", prefer="zh"))


def test_a_changed_page_leaves_no_old_section(make_engine):
    engine = make_engine()
    engine.add([KETTLE, TOASTER])
    assert engine.add([KETTLE]).unchanged == 1
    for count in (4, 3, 2):
        end = KETTLE.sections[count].start
        engine.add([replace(KETTLE, text=KETTLE.text[:end], sections=KETTLE.sections[:count])])
    assert urls(engine.search("warranty children")) == []
    assert engine.update(delete=["en/toaster", "unknown"]).deleted == 1
    assert urls(engine.search("vinegar")) == ["/en/kettle#cleaning"]
    assert engine.check() == []


def test_sections_out_of_order_are_refused(make_engine):
    with pytest.raises(InputError, match="sections must start at 0"):
        make_engine().add([Document("a", "Some text.", sections=[Section(3)])])


@given(st.text("ab\n", max_size=12), st.lists(st.integers(0, 12)), st.text("ab", max_size=2))
def test_records_make_their_document_again(text, starts, heading):
    later = [Section(min(n, len(text)), "x", (heading,)) for n in sorted(starts)]
    document = Document("id", text, "a", sections=[Section(0), *later])
    assert joined(split(document)) == document
