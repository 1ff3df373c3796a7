"""Filters, sorts, facets and restrictions over HTTP and in the widget."""

import pytest
import requests
from fastapi import FastAPI, HTTPException
from fastapi.responses import HTMLResponse
from playwright.sync_api import expect

from clirsearch import Document, Engine, Text
from clirsearch.server import create_app, schemas
from servers import serving

SETTINGS = '[fields]\nsearched = ["brand", "maker", "note"]\nhidden = ["maker", "note"]\n'
ROWS = [
    ("Desk lamp", "Aro", "white", "9,50", "north"),
    ("Floor lamp", "Bel", "black", 120, "north"),
    ("Wall lamp", "Aro", "black", 35, "north"),
    ("Zorbelin lamp", "<b>Cor", "red", 60, "south"),
]
FORCED = {
    "north": {"shop": "north"},
    "all": {},
    "nobody": {"shop": []},
    "none": None,
    "true": True,
    "unset": {"shop": None},
    "malformed": "secret",
}


def forced(request):
    if "who" not in request.headers:
        raise HTTPException(401, "sign in")
    return FORCED[request.headers["who"]]


async def forced_later(request):
    return forced(request)


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shop") / "index"
    Engine.create(folder, ["zh", "en"])
    with (folder / "clirsearch.toml").open("a") as file:
        file.write(SETTINGS)
    engine, secrets = Engine(folder), {"maker": "Quixotron", "note_zh": "仓库机密"}
    engine.add(
        Document(
            number,
            "It gives light.",
            title,
            "en",
            fields=dict(zip(("brand", "colour", "price", "shop"), values, strict=True)) | secrets,
            url=f"/private/{number}",
            translations={"zh": Text("台灯", "一盏小灯。")} if number == 1 else None,
        )
        for number, (title, *values) in enumerate(ROWS, 1)
    )
    app = FastAPI()
    app.get("/page")(
        lambda: HTMLResponse(
            '<!doctype html><html lang="en"><meta charset="utf-8">'
            '<script type="module" src="open/static/clirsearch.js"></script><clir-search sync-url'
            ' facets="brand, colour=Shade" sorts="price:asc,price:desc" filters="price>1">'
        )
    )
    app.mount("/open", create_app(engine))
    app.mount("/plain", create_app(engine, forced_filters=forced, hidden=["url", "shop"]))
    app.mount("/async", create_app(engine, forced_filters=forced_later))
    with serving(app) as address:
        yield address


@pytest.fixture
def get(url):
    def get(route, at="open", who="north", **parameters):
        return requests.get(f"{url}/{at}/api/{route}", parameters, headers={"who": who}, timeout=30)

    return get


def ids(reply):
    return "".join(hit["id"] for hit in reply.json()["hits"])


def test_ranges_sorts_facets_and_browsing(get):
    reply = get("search", q="灯", filter=["price>=10", "colour!=red"], sort="price", facet="brand")
    found = reply.json()
    assert (ids(reply), found["facets"]) == ("32", {"brand": {"Aro": 1, "Bel": 1}})
    assert schemas.Found(**found).model_dump(mode="json", exclude_unset=True) == found
    assert ids(get("search", sort="price:desc")) == ids(get("search", q="", sort="price:desc"))
    assert ids(get("search", sort="price:desc")) == "2431"
    passages = get("passages", q="lamp", filter="price>100").json()["passages"]
    assert {each["id"] for each in passages} == {"2"}
    document = get("document", id=1).json()
    assert schemas.Document(**document).translations["zh"].title == "台灯"
    assert get("search").json() == {"error": "q: Field required"}
    assert "NAME=VALUE" in get("search", filter="brand").json()["error"]


def test_a_visitors_unknown_field_is_in_the_reply_and_not_the_log(get, caplog):
    assert "did you mean 'price'" in get("search", filter="prise=1").json()["warnings"][0]
    assert "prise" not in caplog.text


@pytest.mark.parametrize("at", ["plain", "async"])
def test_every_route_obeys_a_forced_filter(get, at):
    for route in ("search", "translate", "passages"):
        assert "zorbelin" in get(route, at, "all", q="zorbelni").text.lower()
        assert "zorbelin" not in get(route, at, q="zorbelni").text.lower()
    reply = get("search", at, facet="colour")
    assert reply.json()["facets"] == {"colour": {"black": 2, "white": 1}}
    assert "private" in reply.headers["Cache-Control"]
    assert [get("document", at, id=id).status_code for id in (1, 4)] == [200, 404]
    assert ids(get("search", at, filter="colour=red")) == ""
    assert ids(get("search", at, "nobody", q="lamp")) == ""
    for route in ("search", "translate", "passages", "render", "document"):
        assert get(route, at, None, q="lamp", format="lucene", id=1).status_code == 401


@pytest.mark.parametrize("who", ["none", "true", "unset", "malformed", "unknown"])
def test_a_faulty_function_opens_nothing(get, who):
    reply = get("search", "plain", who, q="lamp")
    assert (reply.status_code, list(reply.json())) == (500, ["error"])


def test_hidden_fields_are_in_no_reply(get):
    assert get("search", "plain", q="Quixotron").json()["total"] == 3
    replies = [
        get("search", "plain", q="lamp", prefer="zh"),
        get("search", "plain", q="仓库"),
        get("search", "plain", q="quixo", prefix=True, explain=True),
        get("search", "plain", q="quixotrno", explain=True),
        get("passages", "plain", q="lamp 仓库"),
        get("document", "plain", id=2),
    ]
    for reply in replies:
        assert reply.ok
        said = reply.text.lower()
        assert [each for each in ("quixotron", "机密", "/private", "north") if each in said] == []
    assert ids(get("search", "plain", q="floo", prefix=True)) == "2"
    assert "Quixotron" not in get("document", id=2).text
    assert get("search", facet="maker").status_code == 400


def test_the_widget_browses_narrows_sorts_and_keeps_its_state(page, url):
    page.goto(f"{url}/page?filter=theirs")
    titles, brands = page.locator(".hits h2 a"), page.get_by_role("group", name="Brand")
    expect(titles).to_have_count(4)
    page.get_by_role("checkbox", name="Aro 2").check()
    expect(titles).to_have_count(2)
    expect(brands.locator("label")).to_have_text(["Aro 2", "<b>Cor 1", "Bel 1"])
    expect(page.get_by_role("group", name="Shade").locator("label")).to_have_count(2)
    expect(page.get_by_role("checkbox", name="Aro 2")).to_be_focused()
    page.get_by_role("checkbox", name="Bel 1").check()
    page.get_by_label("Sort by").select_option(label="Price, descending")
    expect(titles).to_have_text(["Floor lamp", "Wall lamp", "Desk lamp"])
    page.reload()
    expect(titles).to_have_text(["Floor lamp", "Wall lamp", "Desk lamp"])
    expect(page.get_by_role("checkbox", checked=True)).to_have_count(2)
    page.get_by_role("button", name="Clear the filters").click()
    expect(titles).to_have_count(4)
    assert page.url == f"{url}/page?filter=theirs&sort=price%3Adesc"
    page.evaluate("document.querySelector('clir-search').setAttribute('filters', 'brand=Bel')")
    expect(titles).to_have_text(["Floor lamp"])
