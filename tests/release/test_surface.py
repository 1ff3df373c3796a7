"""Nothing public in the release is gone or has moved. `tools/surface.py` wrote the list."""

import dataclasses
import json
import runpy
from abc import abstractmethod
from pathlib import Path
from types import SimpleNamespace

import pytest

import clirsearch
from clirsearch import Engine, cli, plugin, server
from clirsearch.hooks import specs
from helpers import ROOT

RELEASED = json.loads(Path(__file__).with_name("surface.json").read_bytes())
pytestmark = pytest.mark.xdist_group("surface")  # one worker pays for the imports


@pytest.fixture(scope="module")
def tool():
    return SimpleNamespace(**runpy.run_path(str(ROOT / "tools" / "surface.py")))


@pytest.fixture
def engine(tool, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tool.small_deployment()


@pytest.fixture
def broken(tool):
    """What the guard says of one part of the surface."""

    def compare(entries):
        new = dict(entries)
        parts = {path.split(" > ")[0] for path in new}
        old = {path: facts for path, facts in RELEASED.items() if path.split(" > ")[0] in parts}
        return "\n".join(tool.breaks(old, new))

    return compare


def test_the_released_surface_is_still_there(tool):
    assert tool.breaks(RELEASED, tool.surface()) == []


@pytest.mark.parametrize(
    ("train", "complaint"),
    [
        (lambda self, texts, language, more=1, *, extra=1, replace=False: 0, ""),
        (lambda self, texts, language="en", *, replace=False: 0, ""),
        (lambda self, texts, language: 0, "(replace): gone"),
        (lambda self, language, texts, *, replace=False: 0, "(texts): position was 0, is 1"),
        (lambda self, texts, *, language, replace=False: 0, "(language): kind was"),
        (lambda self, texts, language, *, replace: 0, "(replace): now required"),
        (lambda self, texts, language, *, extra, replace=False: 0, "(extra): now required"),
        (property(lambda self: 0), "train: is was method"),
    ],
)
def test_a_changed_signature(tool, monkeypatch, train, complaint):
    monkeypatch.setattr(Engine, "train", train)
    later = {path: facts for path, facts in tool.python() if "Engine > train" in path}
    earlier = {path: RELEASED[path] for path in RELEASED if "Engine > train" in path}
    said = "\n".join(tool.breaks(earlier, later))
    assert complaint in said if complaint else not said


def test_a_lost_name_or_member(tool, broken, monkeypatch):
    monkeypatch.delattr(plugin, "idf")
    monkeypatch.delattr(Engine, "get")
    said = broken(tool.python())
    assert ("plugin > idf: gone" in said, "Engine > get: gone" in said) == (True, True)


def test_fields_in_another_order(tool, broken, monkeypatch):
    swapped = dataclasses.make_dataclass("Ranking", ["total", "hits"])
    swapped.__module__ = plugin.Ranking.__module__
    monkeypatch.setattr(plugin, "Ranking", swapped)
    monkeypatch.setattr(plugin.Token, "_fields", plugin.Token._fields[::-1])
    said = broken(tool.python())
    assert "Ranking > (hits): position was 0, is 1" in said
    assert "Token > term: position was 0" in said


def test_a_new_abstract_method(tool, broken, monkeypatch):
    class Pruner(plugin.Pruner):
        __module__ = plugin.Pruner.__module__

        @abstractmethod
        def explain(self): ...

    monkeypatch.setattr(plugin, "Pruner", Pruner)
    assert "Pruner > explain: now abstract" in broken(tool.python())


def test_a_lost_hook(tool, broken, monkeypatch):
    monkeypatch.delattr(specs, "clirsearch_pruners")
    assert "hook > clirsearch_pruners: gone" in broken(tool.hooks())


def test_a_renamed_component_or_a_lost_option(tool, broken, registry, monkeypatch):
    monkeypatch.setattr(type(registry.create(plugin.Pruner, "voting")), "name", "votes")
    monkeypatch.delattr(type(registry.create(plugin.Pruner, "soft")), "floor")
    said = broken(tool.components())
    assert ("pruners > voting: gone" in said, "soft > floor: gone" in said) == (True, True)


def test_a_lost_config_key(tool, broken, engine, monkeypatch):
    monkeypatch.delitem(engine.config.__dataclass_fields__, "plugins")
    assert "config > plugins: gone" in broken(tool.config(engine))


def test_a_lost_command_or_a_changed_flag(tool, broken, monkeypatch):
    parser = cli.build_parser()
    commands = parser._subparsers._group_actions[0].choices
    del commands["sample"]
    commands["check"]._option_string_actions["--repair"].option_strings = ["--mend"]
    commands["info"].add_argument("--who", required=True)
    monkeypatch.setattr(cli, "build_parser", lambda: parser)
    said = broken(tool.commands())
    for complaint in ("sample: gone", "check > --repair: gone", "info > --who: now required"):
        assert complaint in said


def test_a_lost_route_parameter_or_reply_key(tool, broken, engine, monkeypatch):
    app = server.create_app(engine)
    document = app.openapi()
    del document["paths"]["/healthz"]
    document["paths"]["/api/search"]["get"]["parameters"][0] |= {"name": "text", "required": True}
    del document["components"]["schemas"]["Hit"]["properties"]["snippet"]
    monkeypatch.setattr(app, "openapi", lambda: document)
    monkeypatch.setattr(server, "create_app", lambda engine: app)
    said = broken(tool.routes(engine))
    for complaint in ("/healthz: gone", "(q): gone", "(text): now required", "> snippet: gone"):
        assert complaint in said


def test_a_lost_key_of_json_output(tool, broken, engine, monkeypatch):
    monkeypatch.setattr(clirsearch.Hit, "to_dict", lambda self, *_, **__: {"id": self.id})
    assert "hits > score: gone" in broken(tool.json_keys())
