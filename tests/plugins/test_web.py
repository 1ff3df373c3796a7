import json
import math
import os
import socket
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import pytest

from clirsearch import ConfigError, WebError
from clirsearch.files import web
from clirsearch.plugin import WebSource
from clirsearch_plugins.web import guard
from clirsearch_plugins.web.cache import DiskCache
from servers import handling

pytestmark = pytest.mark.usefixtures("empty_cache")


@pytest.fixture
def empty_cache(tmp_path, monkeypatch, registry):
    registry.language("en").frequency("a"), registry.language("ja")
    monkeypatch.setenv("CLIRSEARCH_HOME", str(tmp_path))
    monkeypatch.setenv("no_proxy", "*")


@contextmanager
def site(answer):
    """`answer(path, query)` gives JSON, or a status, headers and a body. Requests are listed."""
    seen = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            parts = urlsplit(self.path)
            seen.append((parts.path, query := dict(parse_qsl(parts.query)), self.headers))
            reply = answer(parts.path, query)
            status, headers, body = (
                reply if isinstance(reply, tuple) else (200, {}, json.dumps(reply).encode())
            )
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            for piece in [body] if isinstance(body, bytes) else body:
                self.wfile.write(piece)

    with handling(Handler) as url:
        yield url, seen


@pytest.fixture
def search(registry):
    def search(name, url, term="hot dog", limit=100, language="en", **options):
        source = registry.create(WebSource, {"name": name, "url": url, "delay": 0, **options})
        return source.search(term, registry.language(language), limit)

    return search


def linking(*links):
    return {"results": [{"url": link, "content": "snippet"} for link in links]}


def test_searxng_pages_until_nothing_is_new_and_its_zero_is_no_count(search):
    def answer(path, query):
        return {
            **linking(f"http://a.invalid/{min(int(query['pageno']), 2)}"),
            "number_of_results": 0,
        }

    with site(answer) as (url, seen):
        assert search("searxng", url, '!wp "hot" :dog', contact="me@example.org") == (
            None,
            ["snippet"] * 2,
        )
    assert seen[2][1] == {"q": '"wp hot dog"', "format": "json", "language": "en", "pageno": "3"}
    assert seen[0][2]["User-Agent"] == "clirsearch/0.1.0 (me@example.org)"


def test_mediawiki_follows_continue(search):
    def answer(path, query):
        hit = {
            "title": f"A {query.get('sroffset')}",
            "snippet": 'a <span class="searchmatch">hot</span> &amp; b',
        }
        more = {} if "sroffset" in query else {"continue": {"sroffset": 1, "continue": "-||"}}
        return {"query": {"searchinfo": {"totalhits": 2}, "search": [hit]}, **more}

    with site(answer) as (url, seen):
        assert search("mediawiki", url + "/{language}/api.php") == (2, ["a hot & b"] * 2)
    assert [path for path, _, _ in seen] == ["/en/api.php"] * 2


def test_a_json_api_takes_its_key_from_the_environment(search, monkeypatch, tmp_path):
    def answer(path, query):
        items = [{"link": query["start"], "about": {"text": "found"}}] * (query["start"] == "0")
        return {"info": {"total": "1,234"}, "web": {"items": items}}

    options = {
        "parameters": {"q": "{query}", "start": "{offset}", "key": "{key}"},
        "headers": {"X-Key": "{key}"},
        "key_variable": "SEARCH_KEY",
        **{"results": "web.items", "link": "link", "snippet": "about.text", "hits": "info.total"},
    }
    with site(answer) as (url, seen):
        with pytest.raises(ConfigError, match="set SEARCH_KEY"):
            search("json", url, **options)
        monkeypatch.setenv("SEARCH_KEY", "s3cret")
        assert search("json", url, **options) == (1234, ["found"])
        with pytest.raises(ConfigError, match="results elsewhere"):
            search("json", url, **{**options, "results": "items"})
    assert (seen[0][2]["X-Key"], seen[1][1]["start"]) == ("s3cret", "1")
    with pytest.raises(WebError) as dead:
        search("json", url, "other", **options)
    assert "s3cret" not in str(dead.value) + str(list(tmp_path.rglob("*")))


@pytest.mark.parametrize(
    ("name", "reply", "message"),
    [
        ("searxng", (403, {}, b"Forbidden"), "search.formats"),
        ("searxng", {"results": [], "unresponsive_engines": [["a", "CAPTCHA"]]}, "CAPTCHA"),
        ("searxng", [1], "unexpected shape"),
        ("mediawiki", {"error": {"code": "badvalue", "info": "No."}}, "badvalue: No."),
        ("json", (200, {}, b"<html>"), "not JSON"),
        ("json", (200, {}, iter(lambda: b" " * 65536, None)), "over max_bytes"),
        ("json", (302, {"Location": "/"}, b""), "redirects more than"),
        ("json", (302, {"Location": "file:///no/such/file"}, b""), "not an http or https"),
        ("json", (429, {"Retry-After": "3600"}, b""), "pause of 3600"),
        ("json", (503, {}, b""), "still busy"),
    ],
)
def test_refusals_are_errors(search, name, reply, message, monkeypatch):
    monkeypatch.setattr(web, "_turns", {})
    with site(lambda *_: reply) as (url, _), pytest.raises(WebError, match=message):
        search(name, url)


def test_a_trickle_times_out(search):
    trickle = (time.sleep(0.02) or b" " for _ in range(500))
    with site(lambda *_: (200, {}, trickle)) as (url, _), pytest.raises(WebError, match="Timeout"):
        search("json", url, timeout=0.2)


def test_retry_after_and_the_rate_limit_are_waited_for(search, monkeypatch):
    waits, replies = [], iter([(429, {"Retry-After": "70"}, b""), linking(), linking()])
    monkeypatch.setattr(web, "_turns", {})
    monkeypatch.setattr(web, "time", SimpleNamespace(sleep=waits.append, monotonic=lambda: 0))
    with site(lambda *_: next(replies)) as (url, _):
        assert search("json", url, delay=30) == search("json", url, "cat", delay=30) == (0, [])
    assert waits == [0, 70, 100]


def test_the_cache_lets_a_run_resume_until_it_expires(search, tmp_path):
    with site(lambda *_: linking("http://a.invalid/")) as (url, seen):
        assert (search("searxng", url, limit=1) == search("searxng", url, limit=1), len(seen)) == (
            True,
            1,
        )
        for path in tmp_path.glob("cache/web-*/*/*/*"):
            os.utime(path, (0, 0))
        search("searxng", url, limit=1)
        assert len(seen) == 2


def test_expired_replies_leave_the_disk_although_nobody_asks_again(tmp_path, monkeypatch):
    monkeypatch.setenv("CLIRSEARCH_HOME", str(tmp_path))
    DiskCache("one", 60).put("old", 1)
    DiskCache("other", math.inf).put("kept longer", 2)
    for path in tmp_path.glob("cache/web-*/*/*/*"):
        os.utime(path, (0, 0))
    DiskCache("one", 60).put("new", 3)
    assert [DiskCache("one", math.inf).get(key) for key in ("old", "new")] == [None, 3]
    assert DiskCache("other", math.inf).get("kept longer") == 2


@pytest.mark.parametrize(
    ("encoding", "header", "meta"),
    [
        ("shift_jis", "; charset=Shift_JIS", ""),
        ("euc_jp", "", '<meta charset="EUC-JP">'),
        ("euc_jp", "", ""),
        ("gbk", "; charset=gb2312", ""),
        ("utf-8", "; charset=ISO-8859-1", ""),
    ],
)
def test_pages_in_their_own_encoding_without_menus(search, encoding, header, meta):
    text = "图书馆星期一休息。" if encoding == "gbk" else "図書館は月曜日に休みます。"
    page = f"{meta}<nav>Home</nav><script>x()</script><p>{text}</p>".encode(encoding)

    def answer(path, query):
        return {
            "/": linking(f"{url}/moved", f"{url}/secret/page"),
            "/robots.txt": (200, {}, b"User-agent: *\nDisallow: /secret"),
            "/moved": (301, {"Location": "/page"}, b""),
            "/page": (200, {"Content-Type": f"text/html{header}"}, page),
        }[path]

    with site(answer) as (url, seen):
        found = search("searxng", url, limit=2, language="ja", pages=True, allow_private=True)
    assert found.texts == [text, "snippet"]
    assert [path for path, _, _ in seen] == ["/", "/robots.txt", "/moved", "/page"]


def test_links_and_redirects_to_private_addresses_are_refused(search, caplog):
    with site(lambda *_: linking()) as (private, reached):
        links = linking(private, private.replace("127.0.0.1", "localhost"), "ftp://a.invalid/")
        with site(lambda *_: links) as (url, _):
            assert search("searxng", url, limit=3, pages=True).texts == ["snippet"] * 3
        assert caplog.text.count("is a private address") == 2
        with site(lambda *_: (302, {"Location": private}, b"")) as (url, _):
            with pytest.raises(WebError, match="private address"):
                search("json", url)
            assert reached == []
            search("json", url, allow_private=True, headers={"X-Key": "s3cret"})
        assert "X-Key" not in reached[0][2]


def test_which_addresses_are_public(monkeypatch):
    private = "10.0.0.1 192.168.1.1 169.254.1.1 100.64.0.1 0.0.0.0 224.0.0.1"
    private += " ::1 fd00::1 fe80::1%eth0 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1::"
    assert not any(map(guard.is_public, private.split()))
    assert all(map(guard.is_public, ["93.184.216.34", "2606:2800:220:1::1"]))
    both = [(0, 0, 0, "", (address, 0)) for address in ("93.184.216.34", "10.0.0.1")]
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: both)
    with pytest.raises(WebError, match="private"):
        guard.public_addresses("a.invalid")


@pytest.mark.parametrize(
    ("agent", "is_ours"),
    [
        ("ClirSearch", True),
        ("clirsearch/2.0 # a note", True),
        ("*", True),
        ("clir", False),
        ("clirsearch-images", False),
        ("example", False),
    ],
)
def test_robots_groups_are_matched_by_the_whole_product_token(search, agent, is_ours):
    def answer(path, query):
        if path == "/robots.txt":
            return 200, {}, f"{'#' * 600}\nUser-agent: {agent}\nDisallow: /page".encode()
        return (200, {}, b"<p>the page") if path == "/page" else linking(f"{url}/page")

    options = {"pages": True, "allow_private": True, "contact": "me@example.org", "max_bytes": 500}
    with site(answer) as (url, _):
        assert search("searxng", url, **options).texts == ["snippet" if is_ours else "the page"]


def test_the_limiter_of_searxng_is_named_and_not_asked_again(search):
    with site(lambda *_: (429, {}, b"Too Many Requests")) as (url, seen):
        with pytest.raises(WebError, match="pass_ip"):
            search("searxng", url)
        assert len(seen) == 1


def test_wikimedia_wants_a_contact(search, registry, caplog):
    registry.create(WebSource, {"name": "mediawiki", "contact": "me@example.org"})
    with site(lambda *_: (403, {}, b"")) as (url, _), pytest.raises(WebError, match="contact"):
        search("mediawiki", url)
    assert not caplog.text
    registry.create(WebSource, "mediawiki")
    assert "Wikimedia may block" in caplog.text
