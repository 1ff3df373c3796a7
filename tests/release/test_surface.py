"""Nothing public in a release is gone or has changed. `tools/surface.py` wrote the list."""

import dataclasses
from abc import abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Optional

import pytest
import surface

import clirsearch
from clirsearch import Document, Engine, cli, plugin, server
from clirsearch.hooks import specs

RELEASED = surface.loads(Path(__file__).with_name("surface.json").read_text("utf-8"))
pytestmark = pytest.mark.xdist_group("surface")  # one worker pays for the imports


@pytest.fixture
def engine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return surface.small_deployment()


@pytest.fixture
def broken():
    """What the guard says of one part of the surface."""

    def compare(entries):
        new = dict(entries)
        parts = {path.split(" > ")[0] for path in new}
        old = {path: facts for path, facts in RELEASED.items() if path.split(" > ")[0] in parts}
        return "\n".join(surface.breaks(old, new))

    return compare


def test_the_released_surface_is_still_there():
    assert surface.breaks(RELEASED, surface.surface()) == []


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
def test_a_changed_signature(monkeypatch, train, complaint):
    monkeypatch.setattr(Engine, "train", train)
    later = {path: facts for path, facts in surface.python() if "Engine > train" in path}
    earlier = {path: RELEASED[path] for path in RELEASED if "Engine > train" in path}
    typed = (": takes was", ": type was")  # a lambda has no annotations
    said = [line for line in surface.breaks(earlier, later) if not any(t in line for t in typed)]
    assert complaint in "\n".join(said) if complaint else not said


def changes(before, after):
    listed = surface._class if isinstance(before, type) else surface._function
    return surface.breaks(dict(listed("it", before)), dict(listed("it", after)))


def function(takes=int, default=1, returns=int):
    def it(k: takes = default) -> returns: ...

    return it


@pytest.mark.parametrize(
    ("before", "after", "complaint"),
    [
        ({}, {"default": 2}, "it > (k): default was 1, is 2"),
        ({}, {"default": True}, "it > (k): default was 1, is True"),
        ({}, {"takes": str}, "it > (k): takes was int, is str"),
        ({}, {"takes": int | None}, ""),
        ({"takes": int | None}, {}, "it > (k): takes was None | int, is int"),
        ({"takes": Sequence[int]}, {"takes": Sequence[int | str] | None}, ""),
        ({"takes": list[int]}, {"takes": list[int | str]}, "takes was list[int]"),
        ({}, {"returns": int | None}, "it: type was int, is None | int"),
        ({"returns": Optional[int]}, {"returns": "None | int"}, ""),  # noqa: UP045
        ({"returns": list[Document]}, {"returns": "list[elsewhere.Document]"}, ""),
        ({"returns": Document}, {"returns": type("Document", (), {})}, ""),
        ({"returns": Document}, {"returns": Engine}, "type was Document, is Engine"),
    ],
)
def test_a_changed_default_or_type(before, after, complaint):
    said = "\n".join(changes(function(**before), function(**after)))
    assert complaint in said if complaint else not said


def named_tuple(fields, default):
    cls = NamedTuple("Pair", fields)
    cls.__new__.__defaults__ = default
    return cls


def dataclass(fields, default):
    return dataclasses.make_dataclass("Pair", [*fields[:-1], (*fields[-1], *default)])


@pytest.mark.parametrize("kind", [named_tuple, dataclass])
def test_changed_fields(kind):
    def record(*fields, default=(), module=Document.__module__):
        cls = kind(fields, default)
        cls.__module__ = module
        return cls

    a, b = ("a", int), ("b", str)
    assert changes(record(a), record(a, b, default=("",), module=Engine.__module__)) == []
    assert changes(record(a), record(a, b)) == ["it > (b): now required"]
    assert changes(record(a), record(("a", int | None))) == ["it > a: type was int, is None | int"]
    assert changes(record(a, default=(1,)), record(a, default=(2,))) == [
        "it > (a): default was 1, is 2"
    ]


def test_only_a_fitted_default_may_change(broken, registry, monkeypatch):
    soft = type(registry.create(plugin.Pruner, "soft"))
    monkeypatch.setattr(plugin.weights, "REFITTED", 0.123, raising=False)
    monkeypatch.setattr(soft, "floor", plugin.option(plugin.weights.REFITTED, ""))
    assert broken(surface.components()) == ""
    monkeypatch.setattr(soft, "floor", plugin.option("low", ""))
    monkeypatch.setattr(soft, "keep", plugin.option(1234, ""))
    said = broken(surface.components())
    assert "soft > floor: type was float, is str" in said
    assert "soft > keep: default was 10, is 1234" in said


def test_the_list_is_read_as_it_was_written():
    assert surface.loads(surface.dumps(RELEASED)) == RELEASED


def test_a_lost_name_or_member(broken, monkeypatch):
    monkeypatch.delattr(plugin, "idf")
    monkeypatch.delattr(Engine, "get")
    said = broken(surface.python())
    assert ("plugin > idf: gone" in said, "Engine > get: gone" in said) == (True, True)


def test_fields_in_another_order(broken, monkeypatch):
    swapped = dataclasses.make_dataclass("Ranking", ["total", "hits"])
    swapped.__module__ = plugin.Ranking.__module__
    monkeypatch.setattr(plugin, "Ranking", swapped)
    monkeypatch.setattr(plugin.Token, "_fields", plugin.Token._fields[::-1])
    said = broken(surface.python())
    assert "Ranking > (hits): position was 0, is 1" in said
    assert "Token > term: position was 0" in said


def test_a_new_abstract_method(broken, monkeypatch):
    class Pruner(plugin.Pruner):
        __module__ = plugin.Pruner.__module__

        @abstractmethod
        def explain(self): ...

    monkeypatch.setattr(plugin, "Pruner", Pruner)
    assert "Pruner > explain: now abstract" in broken(surface.python())


def test_a_lost_hook(broken, monkeypatch):
    monkeypatch.delattr(specs, "clirsearch_pruners")
    assert "hook > clirsearch_pruners: gone" in broken(surface.hooks())


def test_a_renamed_component_or_a_lost_option(broken, registry, monkeypatch):
    monkeypatch.setattr(type(registry.create(plugin.Pruner, "voting")), "name", "votes")
    monkeypatch.delattr(type(registry.create(plugin.Pruner, "soft")), "floor")
    said = broken(surface.components())
    assert ("pruners > voting: gone" in said, "soft > floor: gone" in said) == (True, True)


def test_a_lost_config_key(broken, engine, monkeypatch):
    monkeypatch.delitem(engine.config.__dataclass_fields__, "plugins")
    assert "config > plugins: gone" in broken(surface.config(engine))


def test_a_lost_command_or_a_changed_flag(broken, monkeypatch):
    parser = cli.build_parser()
    commands = parser._subparsers._group_actions[0].choices
    del commands["sample"]
    commands["check"]._option_string_actions["--repair"].option_strings = ["--mend"]
    commands["info"].add_argument("--who", required=True)
    commands["serve"].set_defaults(port=1)
    monkeypatch.setattr(cli, "build_parser", lambda: parser)
    said = broken(surface.commands())
    assert "serve > --port: default was 8000, is 1" in said
    for complaint in ("sample: gone", "check > --repair: gone", "info > --who: now required"):
        assert complaint in said


def test_a_lost_route_parameter_or_reply_key(broken, engine, monkeypatch):
    app = server.create_app(engine)
    document = app.openapi()
    del document["paths"]["/healthz"]
    document["paths"]["/api/search"]["get"]["parameters"][0] |= {"name": "text", "required": True}
    del document["components"]["schemas"]["Hit"]["properties"]["snippet"]
    monkeypatch.setattr(app, "openapi", lambda: document)
    monkeypatch.setattr(server, "create_app", lambda engine: app)
    said = broken(surface.routes(engine))
    for complaint in ("/healthz: gone", "(q): gone", "(text): now required", "> snippet: gone"):
        assert complaint in said


def test_a_lost_key_of_json_output(broken, engine, monkeypatch):
    monkeypatch.setattr(clirsearch.Hit, "to_dict", lambda self, *_, **__: {"id": self.id})
    assert "hits > score: gone" in broken(surface.json_keys())
