"""The crawler, against servers on loopback."""

import gzip
import sqlite3
import threading
import zlib
from contextlib import ExitStack, closing
from http.server import BaseHTTPRequestHandler
from types import SimpleNamespace

import pytest

from clirsearch import Engine, WebError, limits
from clirsearch.files import web
from clirsearch.files.site.crawl import crawl
from clirsearch.files.site.links import links_of, resolved
from servers import handling

XML = {"Content-Type": "application/xml"}


class Site(dict):
    """By path: HTML, a status with headers and a body, or a function of the request."""

    def __init__(self, stack):
        self.seen, self.headers, site = [], [], self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                reply = site.get(self.path, site.get("*", (404, {}, b"")))
                reply = reply(self) if callable(reply) else reply
                if isinstance(reply, str):
                    tag = f'"{zlib.crc32(reply.encode())}"'
                    is_same = self.headers["If-None-Match"] == tag
                    reply = (304, {}, b"") if is_same else (200, {"ETag": tag}, reply.encode())
                status, headers, body = reply
                site.seen.append((self.path, status))
                site.headers.append(self.headers)
                self.send_response(status)
                for header in {"Content-Type": "text/html", **headers}.items():
                    self.send_header(*header)
                self.end_headers()
                self.wfile.write(body)

        self.url = stack.enter_context(handling(Handler))

    def asked(self, status=None):
        return [path for path, own in self.seen if status in (None, own)]


@pytest.fixture
def site(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(web, "_turns", {})
    with ExitStack() as stack:
        yield Site(stack)


@pytest.fixture
def elsewhere():
    with ExitStack() as stack:
        other = Site(stack)
        yield other.url
        assert other.seen == []


@pytest.fixture
def run(site, tmp_path):
    def run(path="/", **settings):
        site.seen.clear()
        found = crawl(site.url + path, tmp_path / "mirror", **{"delay": 0, **settings})
        texts = {page.id.removeprefix(site.url): page.text for page in found.pages}
        assert len(texts) == len(found.pages)
        return SimpleNamespace(**found._asdict(), texts=texts)

    return run


def linking(*links):
    return "".join(f'<a href="{link}">link</a>' for link in links)


def moved(target):
    return 301, {"Location": target}, b""


def sitemap(*urls, root="urlset", entry="url"):
    entries = "".join(f"<{entry}><loc>\n {url} </loc></{entry}>" for url in urls)
    return (
        f'<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">{entries}</{root}>'.encode()
    )


def test_it_stays_in_the_folder_and_the_origin(site, elsewhere, run):
    links = ["a.html#x", "a.html?utm_source=x", "index.html", "out", "up", "old", "gone", "x.png"]
    outside = ["../blog/", "/docs-old/", "%2e%2e/blog/", "..%2Fblog/", elsewhere, "mailto:a@b"]
    site["/robots.txt"] = f"User-agent: *\nDisallow: /docs/secret\nSitemap: {elsewhere}/map.xml"
    site["/sitemap.xml"] = 200, XML, sitemap(f"{elsewhere}/docs/", f"{site.url}/blog/")
    site["/docs"], site["/docs/"] = moved("/docs/"), linking(*links, *outside, "secret", "data")
    site["/docs/out"], site["/docs/up"] = moved(f"{elsewhere}/docs/"), moved("/blog/")
    site["/docs/old"] = moved("新".encode().decode("latin-1"))
    site["/docs/a.html"], site["/docs/%E6%96%B0"] = "a", "new"
    site["/docs/data"] = 200, {"Content-Type": "application/json"}, b"0" * 5_000
    found = run("/docs", max_bytes=2_000)
    assert (list(found.texts), found.is_complete) == (
        ["/docs/", "/docs/a.html", "/docs/%E6%96%B0"],
        True,
    )
    assert found.left_out == {
        "not HTML": 2,
        "redirects elsewhere": 2,
        "not found": 1,
        "forbidden by robots.txt": 1,
    }
    assert len(set(site.asked())) == len(site.asked())
    assert not [path for path in site.asked() if "blog" in path or "secret" in path]
    assert all(each["User-Agent"].startswith("clirsearch/") for each in site.headers)


@pytest.mark.parametrize(
    ("html", "header", "paths"),
    [
        ('<a href=a></a><base href="/b/"><a rel="x NoFollow" href=c>', "", ["/b/a"]),
        ("<link rel=alternate hreflang=de href=/de/><link rel=stylesheet href=s>", "", ["/de/"]),
        ("<meta http-equiv=Refresh content=\"0; URL='/new'\"><a href='http://['>", "", ["/new"]),
        ('<meta name=ROBOTS content="index, nofollow"><a href=a>', "", []),
        ("<a href=a>", "max-snippet: 5, none", []),
        ("<a href=a><![x", "otherbot: noindex, nofollow", ["/a"]),
    ],
)
def test_which_links_are_followed(html, header, paths):
    assert links_of(html, "http://a.invalid/", header) == [f"http://a.invalid{p}" for p in paths]


def test_an_address_has_one_spelling():
    typed = "HTTPS://me:pw@Bücher.invalid:443/a/../%7eb c/ü%c3%bc%?x=1&utm_id=2#top"
    assert resolved(typed) == "https://xn--bcher-kva.invalid/~b%20c/%C3%BC%C3%BC%25?x=1"


def test_sitemaps_find_what_nothing_links_to(site, run):
    index = sitemap("/1.xml.gz", "/index.xml", "/2.txt", root="sitemapindex", entry="sitemap")
    site.update({"/": "home", "/a": "a", "/b?x=1&y=2": "b", "/c": "c"})
    site["/robots.txt"] = f"Sitemap: {site.url}/index.xml"
    site["/sitemap.xml"], site["/index.xml"] = "<html>a catch-all page<br>", (200, XML, index)
    site["/1.xml.gz"] = 200, {}, gzip.compress(sitemap(f"{site.url}/a", "/b?x=1&amp;y=2"))
    site["/2.txt"] = 200, {}, f"\ufeff{site.url}/c\r\n".encode()
    found = run()
    assert (sorted(found.texts), found.is_complete) == (["/", "/a", "/b?x=1&y=2", "/c"], True)


@pytest.mark.parametrize(
    "reply",
    [
        (500, {}, b""),
        (200, XML, b""),
        (200, XML, sitemap("/a")[:-5]),
        (200, XML, gzip.compress(sitemap("/a"))[:-9]),
        (200, XML, gzip.compress(sitemap(" " * 9_000))),
        (200, XML, b'<!DOCTYPE urlset [<!ENTITY a "a"><!ENTITY b "&a;&a;">]>' + sitemap("&b;")),
    ],
    ids=["error", "empty", "cut", "cut gzip", "too large", "entities"],
)
def test_a_broken_sitemap_makes_the_crawl_incomplete(site, run, reply, monkeypatch):
    monkeypatch.setattr(limits, "EXPANDED_BYTES", 5_000)
    site.update({"/": "home", "/sitemap.xml": reply})
    found = run()
    assert (list(found.texts), found.is_complete) == (["/"], False)
    assert found.left_out["unreadable sitemap"] == 1


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        ((500, {}, b""), "failed"),
        ((403, {}, b""), "failed"),
        ((503, {"Retry-After": "0"}, b""), "failed"),
        ((200, {"Content-Length": "99"}, b"cut short"), "failed"),
        (moved("/bad"), "failed"),
        ((200, {"Content-Encoding": "gzip"}, gzip.compress(b" " * 100_000)), "too large"),
    ],
    ids=["500", "403", "busy", "cut", "loop", "expands"],
)
def test_a_failed_page_makes_the_crawl_incomplete(site, run, reply, reason):
    site.update({"/": linking("bad", "good"), "/bad": reply, "/good": "good"})
    found = run(max_bytes=1_000)
    assert (list(found.texts), found.is_complete) == (["/", "/good"], False)
    assert found.left_out == {reason: 1}


def test_a_page_that_never_comes_is_given_up(site, run):
    done = threading.Event()
    site.update({"/": lambda _: done.wait() and "late"})
    try:
        with pytest.raises(WebError, match="Timeout"):
            run(timeout=0.2)
    finally:
        done.set()


def test_a_start_that_cannot_be_crawled_says_why(site, elsewhere, run):
    for replies, message in [
        ({}, r"not found \(HTTP 404\)"),
        ({"/": moved(elsewhere)}, f"redirects elsewhere .to {elsewhere}"),
        ({"/": "a", "/robots.txt": "User-agent: clirsearch\nDisallow: /"}, "forbidden by robots"),
        ({"/": "a", "/robots.txt": (500, {}, b"")}, r"robots.txt cannot be read \(HTTP 500\)"),
        ({"/": "a", "/robots.txt": moved(elsewhere)}, "index that address"),
    ]:
        site.update(replies)
        with pytest.raises(WebError, match=message):
            run()
        assert "/robots.txt" not in replies or site.asked() == ["/robots.txt"]
    site["/robots.txt"] = 403, {}, b"User-agent: *\nDisallow: /"
    assert run().texts == {"/": "a"}


def test_it_waits_as_the_server_asks(site, run, monkeypatch):
    waits, replies = [], iter([(429, {"Retry-After": "30"}, b""), "home"])

    def sleep(seconds):
        waits.append(seconds)

    monkeypatch.setattr(web, "time", SimpleNamespace(sleep=sleep, monotonic=lambda: sum(waits)))
    site.update({"/robots.txt": "User-agent: *\nCrawl-delay: 7", "/": lambda _: next(replies)})
    assert run(delay=1).texts == {"/": "home"}
    assert waits == [0, 1, 30, 7]


def test_limits_end_an_endless_site(site, run, monkeypatch):
    monkeypatch.setattr(limits, "CRAWL_QUERIES", 3)
    site["*"] = lambda request: linking(f"?day={len(site.seen)}", "deeper/")
    found = run()
    assert not found.is_complete
    assert set(found.left_out) == {"too many query strings", "address too long"}
    few = run(max_pages=2)
    assert (len(few.pages), few.is_complete) == (2, False)


def test_an_ignored_query_is_no_new_page_and_an_exact_limit_is_not_reached(site, run):
    site.update({"/": linking("a?sort=up", "a"), "/a": "a", "/a?sort=up": "a"})
    assert (list((found := run()).texts), found.is_complete) == (["/", "/a"], True)
    site["/"] = linking("a", "index.html")
    assert run(max_pages=2).is_complete


def test_encodings_come_from_the_header_or_the_page(site, run):
    meta = '<meta charset="Shift_JIS">設定'
    site["/"] = (
        200,
        {"Content-Type": "text/html; charset=koi8-r"},
        f"ядро{linking('a')}".encode("koi8-r"),
    )
    site["/a"] = 200, {"X-Robots-Tag": "noindex"}, meta.encode("shift_jis")
    first, second = run().pages
    assert (first.text[:4], second.text, second.robots) == ("ядро", meta, "noindex")


def test_only_what_changed_is_fetched_again(site, run):
    def dated(date):
        def reply(request):
            is_same = request.headers["If-Modified-Since"] == date
            return (304, {}, b"") if is_same else (200, {"Last-Modified": date}, b"dated")

        return reply

    site.update({"/": linking("a", "old", "fresh"), "/a": "one"})
    site["/old"] = dated("Mon, 01 Jan 2001 00:00:00 GMT")
    site["/fresh"] = dated("Fri, 01 Jan 2100 00:00:00 GMT")
    first = run()
    site["/a"] = "two"
    assert run().texts == {**first.texts, "/a": "two"}
    assert (site.asked(304), site.asked(200)) == (["/", "/old"], ["/a", "/fresh"])


@pytest.mark.parametrize(
    "damage",
    [None, "PRAGMA user_version = 99", "DROP TABLE pages", "UPDATE pages SET text = x'00'"],
)
def test_a_damaged_mirror_is_rebuilt(site, run, tmp_path, damage):
    site["/"] = "home"
    run()
    if damage:
        with closing(sqlite3.connect(tmp_path / "mirror")) as database:
            database.executescript(damage)
    else:
        (tmp_path / "mirror").write_bytes(b"junk" * 500)
    assert (run().texts, site.asked(200)) == ({"/": "home"}, ["/"])
    assert (run().texts, site.asked(304)) == ({"/": "home"}, ["/"])


def test_credentials_are_sent_but_not_kept(site, tmp_path, caplog):
    url = site.url.replace("//", "//me:s%40cret@")
    site.update({"/": linking("bad"), "/bad": (500, {}, b"")})
    found = crawl(url, tmp_path / "mirror", delay=0)
    assert {each["Authorization"] for each in site.headers} == {"Basic bWU6c0BjcmV0"}
    with pytest.raises(WebError) as refused:
        crawl(url.replace("%40", "/"), tmp_path / "mirror")
    assert f"{site.url}/bad" in caplog.text
    assert (
        "cret" not in f"{found} {caplog.text} {refused.value} {(tmp_path / 'mirror').read_bytes()}"
    )


def test_the_command_deletes_a_removed_page_but_nothing_after_a_failure(site, cli, make_engine):
    def page(topic, links=""):
        return f'<html lang="en"><title>{topic}</title><main><p>On {topic}.</p>{links}</main>'

    def indexed(status=0):
        url = site.url.replace("//", "//me:secret@")
        done = cli("index", url, "--index", "index", "--delay", "0", status=status)
        ids = sorted(each.id.removeprefix(site.url) for each in Engine.open("index").documents())
        assert "secret" not in done.out + done.err
        return ids, done.err

    make_engine()
    site.update(
        {"/": page("kitchens", linking("a", "b")), "/a": page("kettles"), "/b": page("pots")}
    )
    assert indexed()[0] == ["/", "/a", "/b"]
    assert Engine.open("index").search("kettles").hits[0].url == f"{site.url}/a"
    home, site["/"] = site["/"], (500, {}, b"")
    ids, message = indexed(status=2)
    assert (ids, "HTTP 500" in message) == (["/", "/a", "/b"], True)
    site.update({"/": home, "/a": (500, {}, b""), "/b": (410, {}, b"")})
    assert indexed()[0] == ["/", "/a", "/b"]
    site["/a"] = page("kettles")
    assert indexed()[0] == ["/", "/a"]
