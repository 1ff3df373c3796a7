"""The box on a site's own pages, in headless Chromium: the overlay, links and languages."""

import re
from html import escape
from http.server import BaseHTTPRequestHandler
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from clirsearch import Document, Engine, Section
from clirsearch.server import create_app
from servers import handling, serving

PAGES = {
    "en/kettle": [
        ("Kettle", "The kettle boils water quickly."),
        ("Cleaning", "Clean the kettle with vinegar every month."),
        ("Safety", "Keep children away from the hot kettle."),
    ],
    "zh/kettle": [
        ("水壶", "水壶很快把水烧开。"),
        ("清洁", "每个月用醋清洁水壶。"),
        ("安全", "让儿童远离热水壶。"),
    ],
    "en/toaster": [
        ("Toaster", "It browns bread, and drops crumbs."),
        ("Tray", "Wipe 😀 R&D's non-stick tray, crumbs and all, with no vinegar."),
    ],
}
POLICY = "default-src {api}; style-src {api} 'self'; require-trusted-types-for 'script'"


def document(id, parts):
    (title, top), *rest = parts
    text, sections = f"{top}\n", [Section(0)]
    for heading, body in rest:
        sections.append(Section(len(text), heading.lower(), (heading,)))
        text += f"{heading}\n{body}\n"
    return Document(id, text, title, id[:2], url=f"/{id}", sections=sections)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A site under a strict policy, with its search server on another origin."""

    class Site(BaseHTTPRequestHandler):
        def do_GET(self):
            address = urlsplit(self.path)
            id, asked = address.path[1:], dict(parse_qsl(address.query))
            gap = "<br>" * 80
            parts = (
                f'<h2 id="{h.lower()}">{h}</h2><p>{escape(p)}</p>' for h, p in PAGES.get(id, ())
            )
            self.send_response(200)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.send_header("Content-Security-Policy", POLICY.format(api=api))
            self.end_headers()
            self.wfile.write(
                f'<!doctype html><html lang="{asked.get("lang", id[:2])}"><link rel=icon '
                f'href="{api}/static/icon.svg"><script type="module" '
                f'src="{api}/static/clirsearch.js"></script><input id="other"><clir-search '
                f"{asked.get('box', 'overlay')}></clir-search>{gap.join(parts)}{gap}".encode()
            )

    engine = Engine.create(tmp_path_factory.mktemp("site") / "index", ["zh", "en"])
    engine.add(document(*each) for each in PAGES.items())
    with handling(Site) as url, serving(create_app(engine, origins=[url])) as api:
        yield SimpleNamespace(url=url, api=api)


def search(page, address, query):
    page.goto(address)
    page.locator(".opener").click()
    page.get_by_role("combobox").fill(query)
    expect(page.get_by_role("status")).not_to_be_empty()


def test_shortcuts_open_it_and_escape_gives_the_focus_back(page, site):
    asked = []
    page.on("request", lambda request: "/api/" in request.url and asked.append(request.url))
    page.goto(f"{site.url}/en/kettle")
    page.evaluate("keys = []; document.addEventListener('keydown', (each) => keys.push(each.key))")
    opener, other = page.get_by_role("button", name="Search"), page.locator("#other")
    other.press("/")
    other.press("Control+k")
    expect(other).to_have_value("/")
    assert (page.get_by_role("dialog").count(), asked) == (0, [])
    for shortcut in ("/", "Control+k", "Meta+k"):
        opener.press(shortcut)
        expect(page.get_by_role("combobox")).to_be_focused()
        page.keyboard.type("s")
        expect(page.get_by_role("combobox")).to_have_value("s")
        page.keyboard.press("Escape")
        expect(opener).to_be_focused()
    assert "s" not in page.evaluate("keys")


def test_arrows_and_enter_open_a_section_in_the_readers_language(page, site):
    search(page, f"{site.url}/zh/kettle?lang=zh_CN", "vinegar")
    field, hits = page.get_by_role("combobox", name="搜索"), page.locator("[data-hit]")
    expect(page.get_by_role("status")).to_have_text("2 条结果")
    expect(page.locator(".untranslated")).to_have_text(["仅有英语版"])
    kettle = page.get_by_role("listbox").get_by_role("group", name="水壶")
    english = kettle.get_by_role("option", name="English")
    expect(english).to_have_attribute("href", f"{site.url}/en/kettle#cleaning")
    for key, selected in (("ArrowDown", 1), ("ArrowDown", 0), ("ArrowUp", 1)):
        field.press(key)
        expect(hits.nth(selected)).to_have_attribute("aria-selected", "true")
        assert field.get_attribute("aria-activedescendant") == hits.nth(selected).get_attribute(
            "id"
        )
    if "toaster" in hits.nth(1).get_attribute("href"):
        field.press("ArrowUp")
    field.press("Enter")
    page.wait_for_url("**/zh/kettle#*")
    expect(page.locator("#清洁 + p")).to_be_in_viewport()


@pytest.mark.parametrize("start", ["en/kettle", "en/toaster"])
def test_the_browser_finds_the_marked_words_in_their_section(page, site, start):
    search(page, f"{site.url}/{start}", "crumbs")
    expect(page.get_by_role("group", name="Toaster").get_by_role("option")).to_have_count(2)
    tray = page.get_by_role("option", name="Tray")
    assert tray.get_attribute("href") == (
        f"{site.url}/en/toaster#tray:~:text=non%2Dstick%20tray%2C-,crumbs,-and%20all%2C%20with"
    )
    # With no anchor to fall back on, only a text that is found can scroll the page.
    tray.evaluate("link => link.href = link.href.replace('#tray', '#')")
    tray.click()
    expect(page.locator("#tray + p")).to_be_in_viewport()
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_the_host_page_may_open_a_link_its_own_way(page, site):
    search(page, f"{site.url}/en/kettle", "wipe")
    page.evaluate(
        "addEventListener('clir-open', (e) => { e.preventDefault(); got = e.detail.url })"
    )
    page.keyboard.press("Enter")
    assert (page.evaluate("got"), page.url) == ("/en/toaster#tray", f"{site.url}/en/kettle")


def test_an_input_method_keeps_its_keys(page, site):
    search(page, f"{site.url}/en/kettle", "wipe")
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    ime = page.context.new_cdp_session(page)
    ime.send("Input.imeSetComposition", {"text": "cu", "selectionStart": 2, "selectionEnd": 2})
    for key in ("Enter", "Escape"):
        ime.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": key})
    page.wait_for_timeout(300)
    assert (asked, page.get_by_role("dialog").count()) == ([], 1)


def test_only_web_addresses_become_links(page, site):
    safe = ["https://a.example/x", "HTTP://a.example/", "/a b", "a/b:c", "../x#y"]
    unsafe = ["javascript:alert(1)", " JavaScript:x", "java\tscript:x", "\x01javascript:x"]
    unsafe += ["java script:x", "data:text/html,x", "blob:http://a.example/x", "http://["]

    def with_addresses(route):
        reply = route.fetch()
        found = reply.json()
        found["hits"] = [
            {**found["hits"][0], "url": url, "translations": [{"language": "zh", "url": url}]}
            for url in safe + unsafe
        ]
        route.fulfill(response=reply, json=found)

    page.route("**/api/search*", with_addresses)
    search(page, f"{site.url}/en/kettle", "wipe")
    tags = page.get_by_role("option").evaluate_all("all => all.map((each) => each.localName)")
    assert tags == ["a"] * 2 * len(safe) + ["button"] * 2 * len(unsafe)


def test_a_busy_server_is_asked_again_quietly(page, site):
    headers = {"Retry-After": "0", "Access-Control-Allow-Origin": "*"}
    headers["Access-Control-Expose-Headers"] = "Retry-After"
    page.route("**/api/search*", lambda route: route.fulfill(status=503, headers=headers), times=6)
    search(page, f"{site.url}/en/kettle", "wipe")
    expect(page.get_by_role("status")).to_have_text("The search server is busy.")
    page.get_by_role("button", name="Try again").click()  # refused twice more
    expect(page.get_by_role("status")).to_have_text("1 result")
    real = page.request.get(f"{site.api}/healthz", headers={"Origin": site.url})
    assert "Retry-After" in real.headers["access-control-expose-headers"]


def test_no_hits_on_a_phone(page, site):
    page.set_viewport_size({"width": 320, "height": 600})
    search(page, f"{site.url}/en/kettle?lang=de", '"图书馆" KD4410')
    nothing = page.locator(".nothing")
    expect(nothing).to_contain_text('Zu „"图书馆" KD4410“ wurde nichts gefunden.')
    expect(nothing).to_contain_text(re.compile("Auch gesucht:.*library.*Anführungszeichen"))
    expect(page.locator(".reading button")).to_have_text(["图书馆 → library"])
    assert page.locator(".scroller").evaluate("each => each.scrollWidth") <= 320
    page.get_by_role("button", name="图书馆 →").click()
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="图书馆 →", expanded=False)).to_be_focused()


@pytest.mark.parametrize(("box", "total"), [("", 2), ("prefer=false", 3)])
def test_the_inline_form_joins_a_sites_translations(page, site, box, total):
    page.goto(f"{site.url}/en/kettle?box=query=vinegar+{box}")
    expect(page.get_by_role("status")).to_have_text(f"{total} results")
    page.get_by_role("searchbox").press("ArrowDown")
    expect(page.get_by_role("link").first).to_be_focused()
