"""Prints the public surface of whichever clirsearch is importable, as JSON.

    PYTHONPATH=RELEASE:RELEASE/plugins python -P tools/surface.py > tests/release/surface.json

Each entry is a path, such as `python > clirsearch > Engine > search > (k)`, with the facts that
a caller relies on. `breaks` compares two such lists."""

import argparse
import dataclasses
import inspect
import io
import json
import pkgutil
import sys
import tempfile
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import chdir, redirect_stdout
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

import griffe

from clirsearch import Dictionaries, Document, Engine, Strategy, adapters, cli, server

Facts = dict[str, Any]
Entries = Iterator[tuple[str, Facts]]

_MODULES = ("", ".learn", ".evaluation", ".server", ".plugin", ".testing")
_PROTOCOLS = ("__call__", "__contains__", "__enter__", "__getitem__", "__iter__", "__len__")
_DEMANDS = ("required", "abstract")  # these may be dropped, but never added
_KEYED_BY_DATA = ("by_primary_share", "means", "options", "p_values", "skipped")
_JSON_COMMANDS = (
    "search 电影 --index index",
    "search --queries queries.tsv --explain --index index",
    "translate 电影 --index index",
    "translate --queries queries.tsv --explain --index index",
    "translate --queries queries.tsv --format lucene --index index",
    "eval retrieval --queries queries.tsv --qrels qrels.txt --index index",
    "eval translation --text text.txt --to en --strategy first --index index",
    "dict list --index index",
    "dict lookup 电影 --from zh --index index",
    "info --index index",
    "plugins",
)


def surface() -> dict[str, Facts]:
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        engine = small_deployment()
        parts = (python(), hooks(), components(), config(engine), commands(), routes(engine))
        return {path: facts for part in (*parts, json_keys()) for path, facts in part}


def breaks(old: Mapping[str, Facts], new: Mapping[str, Facts]) -> list[str]:
    """What would stop a program that was written against `old`. Additions pass."""
    found = [f"{path}: gone" for path in old if path not in new]
    for path, facts in new.items():
        before = old.get(path, {})
        if path in old or path.rpartition(" > ")[0] in old:
            found += [f"{path}: now {d}" for d in _DEMANDS if facts.get(d) and not before.get(d)]
        found += [
            f"{path}: {name} was {value}, is {facts.get(name)}"
            for name, value in before.items()
            if name not in _DEMANDS and facts.get(name) != value
        ]
    return found


def small_deployment() -> Engine:
    """Writes what `_JSON_COMMANDS` read into the working folder."""
    text = "The library shows a film about a cat and a dog by the river."
    Path("text.txt").write_text(f"{text}\n" * 5, "utf-8")
    Path("queries.tsv").write_text("id\ttext\nq\t图书馆 电影\n", "utf-8")
    Path("qrels.txt").write_text("q 0 d 1\n", "utf-8")
    Path("terms.tsv").write_text("云盘\tcloud drive\n", "utf-8")
    engine = Engine.create("index", ["zh", "en"])
    Dictionaries("index").add("terms.tsv", "zh", "en")
    engine.add([Document("d", text, "Film", "en")])
    return engine


def python() -> Entries:
    bridges = [f".adapters.{each.name}" for each in pkgutil.iter_modules(adapters.__path__)]
    for suffix in (*_MODULES, *bridges):
        yield from _module(f"python > clirsearch{suffix}", import_module(f"clirsearch{suffix}"))


def _module(path: str, module: ModuleType) -> Entries:
    for name in getattr(module, "__all__", None) or _defined_in(module):
        if not hasattr(module, name):
            continue
        thing, here = getattr(module, name), f"{path} > {name}"
        if inspect.isclass(thing) and _is_ours(thing):
            yield from _class(here, thing)
        elif inspect.isfunction(inspect.unwrap(thing)):
            yield from _function(here, thing)
        else:
            yield here, {}
            if inspect.ismodule(thing):
                yield from _module(here, thing)


def _defined_in(module: ModuleType) -> list[str]:
    """Without `__all__`: its own classes, functions and constants."""
    return [
        name
        for name, member in _source(module.__name__).members.items()
        if not (member.is_alias or name.startswith("_"))
        and (name.isupper() or not member.is_attribute)
    ]


@cache
def _source(module: str) -> griffe.Module:
    """Only the source tells of attributes that `__init__` sets, and of what is merely imported."""
    path = Path(inspect.getfile(sys.modules[module]))
    return griffe.visit(module, path, path.read_text("utf-8"))


def _is_ours(cls: type) -> bool:
    return cls.__module__.partition(".")[0] == "clirsearch"


def _class(path: str, cls: type) -> Entries:
    yield path, {"is": "class"}
    for base in cls.__mro__[1:]:
        if issubclass(base, BaseException | tuple):  # callers catch or unpack them
            yield f"{path} > is a {base.__name__}", {}
    ours = [base for base in cls.__mro__ if _is_ours(base)]
    fields = getattr(cls, "_fields", ())
    if dataclasses.is_dataclass(cls):
        fields = [field.name for field in dataclasses.fields(cls)]
    if fields or any("__init__" in vars(base) for base in ours):
        yield from _parameters(path, cls)
    names = {name for base in ours for name in (*vars(base), *_attributes(base))}
    names -= {"model_config", "model_post_init"}  # pydantic puts them there
    for name in sorted(n for n in names if not n.startswith("_") or n in _PROTOCOLS):
        member, here = inspect.getattr_static(cls, name, None), f"{path} > {name}"
        abstract = {"abstract": True} if name in getattr(cls, "__abstractmethods__", ()) else {}
        if isinstance(member, classmethod | staticmethod):
            yield here, {"is": "class method", **abstract}
            yield from _parameters(here, getattr(cls, name))
        elif inspect.isfunction(member):
            yield here, {"is": "method", **abstract}
            yield from _parameters(here, member.__get__(object()))
        else:
            place = {"position": fields.index(name)} if name in fields else {}
            model_field = getattr(cls, "model_fields", {}).get(name)
            required = {"required": True} if model_field and model_field.is_required() else {}
            yield here, {"is": "attribute", **place, **abstract, **required}
    for name in sorted(getattr(cls, "__abstractmethods__", ())):
        if name.startswith("_"):  # private, yet every subclass would have to write it
            yield f"{path} > {name}", {"abstract": True}


def _attributes(cls: type) -> list[str]:
    written = _source(cls.__module__).members.get(cls.__name__)
    return list(written.attributes) if written else []


def _function(path: str, function: Any) -> Entries:
    yield path, {"is": "function"}
    yield from _parameters(path, function)


def _parameters(path: str, function: Any) -> Entries:
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        facts: Facts = {"kind": each.kind.description}
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            facts["position"] = position
        stars = {each.VAR_POSITIONAL.name: "*", each.VAR_KEYWORD.name: "**"}.get(each.kind.name)
        if each.default is each.empty and not stars:
            facts["required"] = True
        yield f"{path} > ({stars or each.name})", facts


def hooks() -> Entries:
    # 0.1.0 kept them in another module.
    specs = (
        "clirsearch.hookspecs" if find_spec("clirsearch.hookspecs") else "clirsearch.hooks.specs"
    )
    for name, spec in vars(import_module(specs)).items():
        if inspect.isfunction(spec) and hasattr(spec, "clirsearch_spec"):
            yield f"hook > {name}", {}
            # A plugin takes only the arguments that it wants, so a new one demands nothing.
            for argument in inspect.signature(spec).parameters:
                yield f"hook > {name} > ({argument})", {}


def components() -> Entries:
    for row in _printed("plugins"):
        if row["plugin"].startswith("clirsearch_plugins."):
            path = f"component > {row['kind']} > {row['name']}"
            yield path, {}
            for name, option in row["options"].items():
                yield f"{path} > {name}", {}
                yield from ((f"{path} > {name} > {choice}", {}) for choice in option["choices"])


def config(engine: Engine) -> Entries:
    written = tomllib.loads(Path(engine.info()["path"], "clirsearch.toml").read_text("utf-8"))
    for key in sorted({*written, *(field.name for field in dataclasses.fields(engine.config))}):
        yield f"config > {key}", {}
    for field in dataclasses.fields(Strategy):
        if field.name != "name":
            yield f"config > strategies > {field.name}", {}


def commands() -> Entries:
    return _command("command", cli.build_parser())


def _command(path: str, parser: argparse.ArgumentParser) -> Entries:
    yield path, {}
    position = 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, command in action.choices.items():
                yield from _command(f"{path} > {name}", command)
            continue
        facts: Facts = {"takes a value": action.nargs != 0}
        if action.nargs in ("+", "*") or isinstance(action, argparse._AppendAction):
            facts["takes several"] = True
        if action.required:
            facts["required"] = True
        if not action.option_strings:
            facts["position"], position = position, position + 1
        for name in action.option_strings or [str(action.metavar or action.dest)]:
            yield f"{path} > {name}", facts
            yield from ((f"{path} > {name} > {choice}", {}) for choice in action.choices or ())


def routes(engine: Engine) -> Entries:
    app = server.create_app(engine)
    document = app.openapi()
    for route in app.routes:  # the page and its files are not in the OpenAPI document
        if (address := getattr(route, "path", None)) and address not in document["paths"]:
            yield f"route > {address}", {}
    for address, methods in document["paths"].items():
        for method, operation in methods.items():
            path = f"route > {method.upper()} {address}"
            yield path, {}
            for each in operation.get("parameters", ()):
                required = {"required": True} if each.get("required") else {}
                yield f"{path} > ({each['name']})", {"in": each["in"], **required}
            for status, reply in operation["responses"].items():
                for content in reply.get("content", {}).values():
                    yield from _schema(f"{path} > {status}", content["schema"], document)


def _schema(path: str, schema: Any, document: Any, inside: tuple[str, ...] = ()) -> Entries:
    """Keys by their place in a reply, since a client never sees a schema's name."""
    if not isinstance(schema, dict) or schema.get("$ref") in inside:
        return
    if reference := schema.get("$ref"):
        inside = (*inside, reference)
        schema = document["components"]["schemas"][reference.rpartition("/")[2]]
    for name, value in schema.get("properties", {}).items():
        yield f"{path} > {name}", {"always": True} if name in schema.get("required", ()) else {}
        yield from _schema(f"{path} > {name}", value, document, inside)
    for each in schema.get("anyOf", ()):
        yield from _schema(path, each, document, inside)
    yield from _schema(f"{path}[]", schema.get("items"), document, inside)
    yield from _schema(f"{path} > *", schema.get("additionalProperties"), document, inside)


def json_keys() -> Entries:
    """The keys that `--json` prints. It needs `small_deployment` in the working folder."""
    for command in _JSON_COMMANDS:
        yield from _keys(f"json > {command.removesuffix(' --index index')}", _printed(command))


def _keys(path: str, value: object) -> Entries:
    if isinstance(value, list):
        for each in value:
            yield from _keys(path, each)
    elif isinstance(value, dict):
        for key, each in value.items():
            here = f"{path} > {'*' if path.endswith(_KEYED_BY_DATA) else key}"
            yield here, {}
            yield from _keys(here, each)


def _printed(command: str) -> list[Any]:
    with redirect_stdout(io.StringIO()) as output:
        status = cli.main([*command.split(), "--json"])
    if status:
        raise RuntimeError(f"`clirsearch {command} --json` exited with {status}")
    return [json.loads(line) for line in output.getvalue().splitlines()]


if __name__ == "__main__":
    lines = (json.dumps({p: f}, ensure_ascii=False)[1:-1] for p, f in sorted(surface().items()))
    sys.stdout.buffer.write(("{\n" + ",\n".join(lines) + "\n}\n").encode())
