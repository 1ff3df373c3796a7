"""The box's words, its direction, the `reader` parameter and guesses, in headless Chromium."""

import re
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from clirsearch import Document, Engine, server
from clirsearch.server import create_app
from servers import handling, serving

CODES = sorted(re.findall(r"\w+", "zh ja ko de nl sv es fr it pt pl cs ru uk tr ar hi vi id th"))
POLICY = "default-src {api}; require-trusted-types-for 'script'"
ARABIC = "USB منفذ لشحن الغلاية (بسرعة)!"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A site under a strict policy, with its search server on another origin."""

    class Site(BaseHTTPRequestHandler):
        def do_GET(self):
            asked = {key: own[0] for key, own in parse_qs(urlsplit(self.path).query).items()}
            self.send_response(200)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.send_header("Content-Security-Policy", POLICY.format(api=api))
            self.end_headers()
            self.wfile.write(
                f"<!doctype html><html {asked.get('html', '')}><link rel=icon "
                f'href="{api}/static/icon.svg"><script type="module" '
                f'src="{api}/static/clirsearch.js"></script>'
                f"<clir-search {asked.get('box', '')}></clir-search>".encode()
            )

    engine = Engine.create(tmp_path_factory.mktemp("site") / "index", ["zh", "en"])
    engine.add([Document("kettle", "The kettle boils water (quickly)!", "Kettle, 2 l.", "en")])
    with handling(Site) as url, serving(create_app(engine, origins=[url])) as api:
        yield SimpleNamespace(url=url, api=api)


def browser_language(page, tag):
    page.add_init_script(f"Object.defineProperty(navigator, 'language', {{ value: '{tag}' }})")


def search(page, address, query="水壶"):
    page.goto(address)
    if "overlay" in address:
        page.locator(".opener").click()
    page.locator("input[type=search]").fill(query)
    expect(page.get_by_role("status")).not_to_be_empty()


def changing_replies(page, change):
    def answer(route):
        reply = route.fetch()
        change(found := reply.json())
        route.fulfill(response=reply, json=found)

    page.route("**/api/search*", answer)


def with_arabic(found):
    arabic = {"id": "ar", "language": "ar", "title": "الغلاية، 2 لتر.", "snippet": ARABIC}
    found["hits"].append(found["hits"][0] | arabic | {"highlights": [], "title_highlights": []})
    (word,) = found["translations"]["en"]["words"]
    candidates = [{"text": "غلاية", "weight": 0.3, "origin": "test", "scores": []}]
    words = [word | {"candidates": candidates, "rejected": []}]
    found["translations"]["ar"] = {"text": "غلاية", "words": words}


def weighing(*weights):
    def change(found):
        (word,) = found["translations"]["en"]["words"]
        word["candidates"] = [word["candidates"][0] | {"weight": each} for each in weights]

    return change


def slots(text):
    return sorted(re.findall(r"\{(\w+)\}", text))


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2


def test_every_language_has_every_message_and_plural_form(page, site):
    page.goto(site.api)
    listed = page.evaluate("import('./static/strings.js').then((each) => each.TRANSLATED)")
    files = Path(server.__file__).with_name("static").glob("strings-*.js")
    assert listed == sorted(each.stem.removeprefix("strings-") for each in files) == CODES
    english = page.evaluate("import('./static/strings.js').then((each) => each.STRINGS.en)")
    for code in CODES:
        own = page.evaluate(f"import('./static/strings-{code}.js').then((each) => each.default)")
        kinds = page.evaluate(f"new Intl.PluralRules('{code}').resolvedOptions().pluralCategories")
        assert own.keys() == english.keys(), code
        for key, text in own.items():
            if isinstance(english[key], str):
                assert (bool(text), slots(text)) == (True, slots(english[key])), (code, key)
                continue
            assert text.keys() == set(kinds), (code, key)
            for kind, form in text.items():
                is_spelled_out = code == "ar" and kind in ("zero", "one", "two")
                assert slots(form) == ["count"] * (not is_spelled_out), (code, key, kind)


def test_counts_take_their_plural_form(page, site):
    page.goto(site.api)
    count = """async ([tag, number]) => {
        const { Locale } = await import('./static/locale.js');
        return (await Locale.of(tag).loaded()).count('results', number);
    }"""
    for tag, number, ending in [
        ("pl", 22, "22 wyniki"),
        ("pl", 12, "12 wyników"),
        ("cs", 22, "22 výsledků"),
        ("uk", 21, "21 результат"),
        ("ru", 11, "11 результатов"),
        ("pt-BR", 1_000_000, " de resultados"),
        ("ar", 2, "نتيجتان"),
        ("ar", 103, " نتائج"),
        ("ar", 11, " نتيجة"),
    ]:
        assert page.evaluate(count, [tag, number]).endswith(ending)


@pytest.mark.parametrize(
    ("tag", "files", "status"),
    [("sv-FI", ["sv"], "1 träff"), ("en", [], "1 result"), ("he", [], "1 result")],
)
def test_a_visitor_downloads_only_their_own_words(page, site, tag, files, status):
    asked = []
    page.on("request", lambda request: asked.extend(re.findall(r"strings-(\w+)", request.url)))
    search(page, f"{site.url}/?html=lang={tag}")
    expect(page.get_by_role("status")).to_have_text(status)
    assert asked == files


def test_words_that_cannot_be_fetched_leave_an_english_box(page, site):
    page.route("**/strings-ar.js", lambda route: route.abort())
    search(page, f"{site.url}/?html=lang=ar+dir=rtl")
    expect(page.get_by_role("status")).to_have_text("1 result")
    expect(page.get_by_role("status")).to_have_css("direction", "ltr")


@pytest.mark.parametrize("frame", ["form", "overlay", "page"])
@pytest.mark.parametrize(("tag", "direction"), [("ar", "rtl"), ("en", "ltr")])
def test_the_box_and_each_text_have_their_own_direction(page, site, frame, tag, direction):
    changing_replies(page, with_arabic)
    browser_language(page, tag)
    page.set_viewport_size({"width": 700, "height": 600})
    search(page, site.api if frame == "page" else f"{site.url}/?html=lang={tag}&box={frame}")
    expect(page.get_by_role("status")).to_have_css("direction", direction)
    for text, own in [("boils", "ltr"), ("2 l.", "ltr"), (ARABIC, "rtl"), ("2 لتر", "rtl")]:
        expect(page.get_by_text(text)).to_have_css("direction", own)
    for code, own in [("en", "ltr"), ("ar", "rtl")]:
        chosen = page.locator(f".chosen[lang={code}]")
        expect(chosen).to_have_css("direction", own)
        chip = chosen.locator("..")
        expect(chip).to_contain_text("←" if direction == "rtl" else "→")
        assert (middle(chosen) < middle(chip.locator("[lang=zh]"))) == (direction == "rtl")
    first = page.locator({"form": ".reading .badge", "overlay": ".field .glass"}.get(frame, "h1 a"))
    assert (middle(first.first) > 350) == (direction == "rtl")
    assert page.evaluate("document.documentElement.scrollWidth") <= 700
    field = page.locator("input[type=search]")
    for typed, own in [("kettle", "ltr"), ("غلاية", "rtl"), ("", direction)]:
        page.unroute_all(behavior="wait")
        field.fill(typed)
        expect(field).to_have_css("direction", own)


@pytest.mark.parametrize(
    ("address", "reader"),
    [
        ("{url}/?html=lang=pt_BR", "pt-BR"),
        ("{url}/?html=lang=de&box=lang=fi+overlay", "fi"),
        ("{url}/?html=lang=de&box=reader=ja", "ja"),
        ("{url}/?html=lang=de&box=reader", "de"),
        ("{url}/", "ko-KR"),
        ("{api}/", "ko-KR"),
    ],
)
def test_a_search_names_the_reader(page, site, address, reader):
    browser_language(page, "ko-KR")
    with page.expect_response("**/api/search*") as reply:
        search(page, address.format(**vars(site)))
    assert (parse_qs(urlsplit(reply.value.url).query)["reader"], reply.value.ok) == ([reader], True)


@pytest.mark.parametrize(
    ("weights", "marks"), [((0.3, 0.1999), 1), ((0.35, 0.1, 0.05), 0), ((0.4, 0.4), 0)]
)
def test_a_guess_is_marked_in_the_boxs_language(page, site, weights, marks):
    changing_replies(page, weighing(*weights))
    search(page, f"{site.url}/?html=lang=de&box=overlay")
    expect(page.locator(".guess")).to_have_text(["?"] * marks)
    expect(page.get_by_role("button", name="Unsichere Übersetzung")).to_have_count(marks)
    page.get_by_role("button", name="水壶 →").click()
    expect(page.locator(".senses").get_by_text("Unsichere Übersetzung")).to_have_count(marks)


def test_a_guess_is_marked_without_hits_and_in_the_comparison_until_it_is_chosen(page, site):
    changing_replies(page, weighing(0.2))
    mark = page.get_by_role("img", name="Uncertain translation")
    page.goto(f"{site.api}/?q=图书馆")
    expect(page.locator(".nothing").locator(mark)).to_be_visible()
    page.goto(f"{site.api}/?q=图书馆&view=compare")
    expect(page.locator(".columns").locator(mark).first).to_be_visible()
    page.goto(f"{site.api}/?q=水壶&override=水壶%3Dkettle")
    expect(page.locator(".overridden").first).to_be_visible()
    expect(mark).to_have_count(0)
