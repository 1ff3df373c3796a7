import os
import pty
import re
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from fastapi import FastAPI

from clirsearch import ConfigError, Document, Engine
from clirsearch.server import create_app, schemas
from servers import serving


@pytest.fixture(scope="module")
def url(demo):
    with serving(create_app(demo, origins=["https://friend.example/"])) as address:
        yield address


def get(url, path, **parameters):
    return requests.get(f"{url}{path}", parameters, timeout=30)


def test_replies_are_the_engines_and_fit_the_openapi_document(url, demo):
    found = get(url, "/api/search", q="latest 电影", k=2, offset=1, explain=True).json()
    assert found == demo.search("latest 电影", k=2, offset=1).to_dict(explain=True)
    assert schemas.Found(**found).model_dump(mode="json", exclude_unset=True) == found
    assert "/api/translate" in get(url, "/openapi.json").json()["paths"]


def test_language_strategy_and_overrides(url):
    found = get(url, "/api/translate", q="电影", language="en", override="电影=picture").json()
    assert [(code, each["text"]) for code, each in found["translations"].items()] == [
        ("en", "picture")
    ]
    assert (
        get(url, "/api/search", q="电影", language="en", strategy="untranslated").json()["total"]
        == 0
    )


@pytest.mark.parametrize(
    ("path", "schema"), [("/api/search", schemas.Found), ("/api/translate", schemas.Translated)]
)
def test_corrections_prefixes_and_loosened_phrases(url, path, schema):
    found = get(url, path, q="libary «river crane»").json()
    assert found["corrections"] == [
        {"start": 0, "end": 6, "typed": "libary", "corrected": "library"}
    ]
    assert found["translations"]["en"]["loosened"] == ["river crane"]
    assert schema(**found).model_dump(mode="json", exclude_unset=True) == found

    plain = get(url, path, q="libary «river crane»", correct=False, syntax=False).json()
    assert set(plain) - {"total", "hits"} == {"query", "translations"}
    assert set(plain["translations"]["en"]) == {"text", "words"}
    unfinished = get(url, path, q="libr", prefix=True, correct=False).json()
    assert unfinished["translations"]["zh"]["text"] == "图书馆"


def test_a_request_overrules_the_setting(make_engine, tmp_path):
    make_engine({"a": "An apple.", "b": "An apple phone."})
    config = tmp_path / "index" / "clirsearch.toml"
    config.write_text(config.read_text().replace("syntax = true", "syntax = false"))
    with serving(create_app(Engine.open(config.parent))) as url:
        assert get(url, "/api/strategies").json()["syntax"] is False
        assert get(url, "/api/search", q="apple -phone").json()["total"] == 2
        assert get(url, "/api/search", q="apple -phone", syntax=True).json()["total"] == 1
        asked = {"q": "apple -phone", "format": "lucene", "language": "en"}
        plain, strict = (get(url, "/api/render", **asked, syntax=s).text for s in (None, True))
        assert (" -(" in plain, " -(" in strict) == (False, True)


def test_it_is_healthy_without_a_dictionary(own_home, tmp_path):
    engine = Engine.create(tmp_path / "index", ["it", "en"])
    engine.add([Document("a", "La casa", language="it")])
    with serving(create_app(engine)) as url:
        assert get(url, "/healthz").status_code == 200
        assert get(url, "/api/search", q="casa").json()["total"] == 1


def test_a_rendered_query(url, demo):
    found = get(url, "/api/render", q="猫", format="lucene", language="en", field="body").json()
    assert found["rendered"] == {"en": demo.render("猫", "lucene", to="en", fields="body")}


def test_document_strategies_and_health(url):
    assert get(url, "/api/document", id="bank-rates-zh").json()["title"] == "银行上调利率"
    assert get(url, "/api/strategies").json()["default"] == "default"
    assert "syntax" not in get(url, "/api/strategies").json()
    assert get(url, "/healthz").json() == {"status": "ok"}


@pytest.mark.parametrize(
    ("path", "parameters", "status", "cause"),
    [
        ("/api/search", {}, 400, "q: Field required"),
        ("/api/search", {"q": "a" * 2001}, 400, "2000"),
        ("/api/search", {"q": "a", "k": 101}, 400, "100"),
        ("/api/search", {"q": "a", "offset": 9999}, 400, "10,000"),
        ("/api/search", {"q": "a", "strategy": "votin"}, 400, "did you mean 'voting'"),
        ("/api/search", {"q": "a", "language": "fr"}, 400, "valid: en, zh"),
        ("/api/translate", {"q": "a", "override": "a"}, 400, "NAME=VALUE"),
        ("/api/document", {"id": "nothing"}, 404, "no document"),
        ("/nowhere", {}, 404, "Not Found"),
    ],
)
def test_errors_are_json(url, path, parameters, status, cause):
    reply = get(url, path, **parameters)
    assert (reply.status_code, cause in reply.json()["error"]) == (status, True)
    assert "default-src 'none'" in reply.headers["Content-Security-Policy"]


def test_it_is_read_only(url):
    assert requests.post(f"{url}/api/search?q=a", timeout=30).status_code == 405


def test_only_configured_origins(url, demo):
    def allowed(origin):
        reply = requests.get(f"{url}/healthz", headers={"Origin": origin}, timeout=30)
        return reply.headers.get("Access-Control-Allow-Origin")

    assert allowed("https://friend.example") == "https://friend.example"
    assert allowed("https://stranger.example") is None
    with pytest.raises(ConfigError, match="not an origin"):
        create_app(demo, origins=["friend.example"])


def test_mounted_it_sees_commits_and_hides_causes(make_engine, tmp_path, monkeypatch):
    writer, host = make_engine({"a": "A cat."}), FastAPI()
    host.mount("/find", create_app(Engine.open(tmp_path / "index")))
    with serving(host) as url:
        assert "clir-search" in get(url, "/find/").text
        assert get(url, "/find/api/search", q="狗").json()["total"] == 0
        writer.add([Document("b", "A dog.")])
        assert get(url, "/find/api/search", q="狗").json()["total"] == 1

        (tmp_path / "index" / "state.json").write_text("{")
        broken = get(url, "/find/healthz")
        assert (broken.status_code, str(tmp_path) in broken.text) == (503, False)
        monkeypatch.setattr(Engine, "search", lambda *_, **__: 1 / 0)
        crash = get(url, "/find/api/search", q="a")
        assert (crash.status_code, list(crash.json())) == (500, ["error"])


def test_many_clients_get_one_clients_answers(url):
    queries = [
        f"{a} {b}" for a in ("bank", "电影", "mouse", "苹果") for b in ("利率", "river", "phone")
    ]
    with ThreadPoolExecutor(12) as pool:
        together = list(pool.map(lambda q: get(url, "/api/search", q=q).json(), queries))
    assert together == [get(url, "/api/search", q=q).json() for q in queries]


@pytest.mark.parametrize("command", ["serve --port 0 --workers 2 --index {}", "demo"])
@pytest.mark.slow
def test_the_command_serves_until_interrupted(demo_folder, command):
    ours, theirs = pty.openpty()
    arguments = ["clirsearch", *command.format(demo_folder).split()]
    with subprocess.Popen(arguments, stdin=theirs, stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        printed = b""
        try:
            while not (found := re.search(rb"(http://127\.0\.0\.1:\d+)/ ", printed)):
                printed += os.read(ours, 4096)
            assert get(found[1].decode(), "/api/search", q="图书馆").json()["total"] > 0
        finally:
            process.send_signal(signal.SIGINT)
    os.close(ours)
    assert process.returncode in (0, 130)
