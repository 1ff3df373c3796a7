"""The page and the widget in headless Chromium."""

import re
import shutil
from http.server import BaseHTTPRequestHandler

import pytest
from playwright.sync_api import expect

from clirsearch import Document, Engine
from clirsearch.server import create_app
from servers import handling, serving

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def engine(demo_folder, tmp_path_factory):
    engine = Engine.open(shutil.copytree(demo_folder, tmp_path_factory.mktemp("site") / "index"))
    engine.add(
        [
            Document("emoji", "😀𠮷 zebra 😀 crossing", "😀 zebra", "en"),
            Document("../markup", f"A walrus. {MARKUP}", f"<b>{MARKUP}", "en"),
            *(Document(f"kiwi-{n}", f"A kiwi, number {n}.", language="en") for n in range(13)),
        ]
    )
    return engine


@pytest.fixture(scope="module")
def url(engine):
    with serving(create_app(engine, examples=["bank 利率"])) as address:
        yield address


def test_typing_shows_hits_in_both_languages_and_keeps_the_url(page, url):
    page.goto(url)
    expect(page.get_by_role("button", name="bank 利率")).to_be_visible()
    page.keyboard.type("图书馆")
    expect(page.locator(".hits p[lang=en] mark").first).to_contain_text("librar", ignore_case=True)
    expect(page.locator(".hits p[lang=zh]").first).to_be_visible()
    page.get_by_role("button", name="Chinese", exact=True).click()
    expect(page.locator(".hits p[lang=en]")).to_have_count(0)
    page.reload()
    expect(page.get_by_role("searchbox")).to_have_value("图书馆")
    expect(page.get_by_role("button", name="Chinese", pressed=True)).to_be_visible()
    page.go_back()
    expect(page.locator(".hits p[lang=en]").first).to_be_visible()


def test_the_last_word_is_unfinished_until_enter(page, url):
    page.goto(url)
    with page.expect_request("**/api/search?q=walr&prefix=true&*"):
        page.get_by_role("searchbox").fill("walr")
    expect(page.locator(".hits mark")).to_have_text(["walrus"])
    page.reload()
    expect(page.locator(".hits mark")).to_have_text(["walrus"])
    with page.expect_request("**/api/search?q=walr&k=*"):
        page.get_by_role("searchbox").press("Enter")
    assert page.url == f"{url}/?q=walr"


def test_one_click_turns_correction_off_for_that_query(page, url):
    page.goto(f"{url}/?q=🦀+<b>+libary")
    notice, box = page.locator(".notice"), page.get_by_role("searchbox")
    expect(notice).to_have_text("Searched for 🦀 <b> library. Search for 🦀 <b> libary instead")
    notice.get_by_role("button").click()
    expect(notice).to_have_count(0)
    expect(box).to_be_focused()
    with page.expect_request("**/api/search?*correct=false*"):
        box.press("Enter")
    box.fill("libary ")
    expect(notice).to_contain_text("Searched for library.")


def test_an_attribute_turns_correction_off_for_good(page, url):
    page.goto(url)
    page.locator("clir-search").evaluate("box => box.setAttribute('no-correct', '')")
    with page.expect_request("**/api/search?*correct=false*"):
        page.get_by_role("searchbox").fill("libary ")
    expect(page.get_by_role("status")).to_contain_text("result")
    expect(page.locator(".notice")).to_have_count(0)


def test_a_loosened_phrase_is_told(page, url):
    page.goto(f"{url}/?q=«walrus+zebra»")
    expect(page.locator(".notice")).to_have_text(
        "No document in Chinese or English has the phrase “walrus zebra”,"
        " so its words were searched."
    )
    expect(page.get_by_role("status")).to_have_text("2 results")


def test_another_sense_by_keyboard(page, url):
    page.goto(f"{url}/?q=mouse&language=zh&override=mouse%3D鼠标")
    chip = page.get_by_role("button", name="mouse →")
    chip.press("Enter")
    senses = page.get_by_role("group", name="Senses of mouse")
    senses.get_by_role("button", name=re.compile("^老鼠(?!洞)")).press("Enter")
    expect(chip).to_contain_text("老鼠")
    expect(chip).to_be_focused()
    expect(page.locator(".hits mark").first).to_have_text("老鼠")
    chip.click()
    page.get_by_role("button", name="Keep as typed").click()
    expect(page.get_by_role("status")).to_have_text("No results")


def test_highlights_after_astral_characters(page, url):
    page.goto(f"{url}/?q=zebra+crossing&language=en")
    expect(page.locator(".hits li").first.locator("mark")).to_have_text(
        ["zebra", "zebra", "crossing"]
    )


def test_documents_and_queries_stay_text(page, url):
    page.goto(url)
    page.get_by_role("searchbox").fill(f"walrus {MARKUP}")
    page.get_by_role("button", name=f"<b>{MARKUP}").click()
    expect(page.get_by_role("dialog")).to_contain_text(f"A walrus. {MARKUP}")
    expect(page.locator("clir-search img, clir-search b")).to_have_count(0)
    page.keyboard.press("Escape")
    page.wait_for_url(lambda address: "document=" not in address)


def test_paging(page, url):
    page.goto(f"{url}/?q=kiwi")
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".hits li")).to_have_count(3)
    expect(page.get_by_role("button", name="Next")).to_be_disabled()


def test_no_search_in_the_middle_of_a_composition(page, url):
    asked = []
    page.on("request", lambda request: "api/search" in request.url and asked.append(request.url))
    page.goto(url)
    ime = page.context.new_cdp_session(page)
    ime.send("Input.imeSetComposition", {"text": "mao", "selectionStart": 3, "selectionEnd": 3})
    page.wait_for_timeout(500)
    ime.send("Input.insertText", {"text": "猫"})
    expect(page.locator(".hits li").first).to_be_visible()
    assert ["q=%E7%8C%AB&" in each for each in asked] == [True]


def test_an_old_answer_never_replaces_a_newer_one(page, url):
    held = []
    page.route("**/api/search?q=kiwi*", lambda route: held.append(route))
    page.goto(url)
    with page.expect_request("**/api/search?q=kiwi*"):
        page.get_by_role("searchbox").fill("kiwi")
    page.get_by_role("searchbox").fill("walrus")
    expect(page.get_by_role("status")).to_have_text("1 result")
    held[0].continue_()
    page.wait_for_timeout(300)
    expect(page.get_by_role("status")).to_have_text("1 result")


def test_an_error_can_be_retried(page, url):
    page.route("**/api/search*", lambda route: route.abort(), times=1)
    page.goto(f"{url}/?q=walrus")
    expect(page.get_by_role("status")).to_contain_text("cannot be reached")
    page.get_by_role("button", name="Try again").click()
    expect(page.get_by_role("status")).to_have_text("1 result")


def test_strategies_side_by_side_fit_a_phone(page, url):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(f"{url}/?q=无线+mouse")
    page.get_by_role("button", name="Compare").click()
    voting = page.get_by_role("region", name="voting", exact=True)
    table = voting.get_by_role("table", name="for mouse")
    expect(table.locator("tr.chosen th")).to_have_text("鼠标")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("allowed", [True, False])
def test_the_widget_on_another_origin(page, engine, allowed):
    class Site(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.end_headers()
            script = f'<script type="module" src="{api}/static/clirsearch.js"></script>'
            self.wfile.write(f'{script}<clir-search query="海象"></clir-search>'.encode())

    with handling(Site) as site, serving(create_app(engine, origins=[site] * allowed)) as api:
        page.goto(site, wait_until="networkidle")
        expect(page.locator(".hits mark")).to_have_text(["walrus"] * allowed)
        assert page.url == f"{site}/"
