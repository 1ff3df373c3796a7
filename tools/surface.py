"""Prints the public surface of whichever clirsearch is importable, as JSON.

    PYTHONPATH=RELEASE:RELEASE/plugins python -P tools/surface.py > tests/release/surface.json

Each entry is a path, such as `python > clirsearch > Engine > search > (k)`, with the facts that
a caller relies on. `breaks` compares two such lists. An argument's type, `takes`, may widen; any
other `type`, and a `default` that is not `fitted`, must stay. The file has a line for each parent.

A release's list replaces the one before, once `breaks` finds nothing between them."""

import argparse
import ast
import builtins
import dataclasses
import inspect
import io
import json
import pkgutil
import sys
import tempfile
import tomllib
import typing
from collections.abc import Iterator, Mapping
from contextlib import chdir, redirect_stdout
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import GenericAlias, ModuleType, NoneType, UnionType
from typing import Any

import griffe

from clirsearch import Dictionaries, Document, Engine, Strategy, adapters, cli, plugin, server

Facts = dict[str, Any]
Entries = Iterator[tuple[str, Facts]]

_MODULES = ("", ".learn", ".evaluation", ".server", ".plugin", ".testing")
_INTERNAL_ADAPTERS = ("builds",)
_KINDS = {"POSITIONAL_OR_KEYWORD": "either", "KEYWORD_ONLY": "keyword"}
_COVARIANT = ("Collection", "Iterable", "Iterator", "Mapping", "Sequence", "frozenset", "tuple")
_PROTOCOLS = ("__call__", "__contains__", "__enter__", "__getitem__", "__iter__", "__len__")
_PLAIN = (NoneType, int, float, str, bytes, tuple, list, dict, set, frozenset)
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
            if not _holds(name, value, facts)
        ]
    return found


def _holds(name: str, before: Any, facts: Facts) -> bool:
    if name in (*_DEMANDS, "fitted") or (name == "default" and facts.get("fitted")):
        return True
    if name == "takes" and name in facts:
        return _covers(*(ast.parse(each, mode="eval").body for each in (facts[name], before)))
    return name in facts and facts[name] == before


def _covers(new: ast.expr, old: ast.expr) -> bool:
    """Whether every value of the type `old` is one of the type `new`."""
    match new, old:
        case _, ast.BinOp(left, _, right):
            return _covers(new, left) and _covers(new, right)
        case ast.BinOp(left, _, right), _:
            return _covers(left, old) or _covers(right, old)
        case ast.Name("Any" | "object"), _:
            return True
        case ast.Subscript(ast.Name(name), wide), ast.Subscript(ast.Name(same), narrow) if (
            name == same and name in _COVARIANT
        ):
            return _covers(wide, narrow)
        case ast.Tuple(wides), ast.Tuple(narrows):
            return len(wides) == len(narrows) and all(map(_covers, wides, narrows))
    return ast.dump(new) == ast.dump(old)


def dumps(entries: Mapping[str, Facts]) -> str:
    parents: dict[str, dict[str, Facts]] = {}
    for path, facts in sorted(entries.items()):
        parent, _, name = path.rpartition(" > ")
        parents.setdefault(parent, {})[name] = facts
    lines = (
        json.dumps({parent: children}, ensure_ascii=False, separators=(",", ":"))[1:-1]
        for parent, children in parents.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def loads(text: str) -> dict[str, Facts]:
    return {
        f"{parent} > {name}" if parent else name: facts
        for parent, children in json.loads(text).items()
        for name, facts in children.items()
    }


def small_deployment() -> Engine:
    """Writes what `_JSON_COMMANDS` read into the working folder."""
    text = "The library shows a film about a cat and a dog by the river."
    Path("text.txt").write_text(f"{text}\n" * 5, "utf-8")
    Path("queries.tsv").write_text("id\ttext\nq\t图书馆 电影 电影院 中国人民银行\n", "utf-8")
    Path("qrels.txt").write_text("q 0 d 1\n", "utf-8")
    Path("terms.tsv").write_text("云盘\tcloud drive\n", "utf-8")
    engine = Engine.create("index", ["zh", "en"])
    Dictionaries("index").add("terms.tsv", "zh", "en")
    engine.add([Document("d", text, "Film", "en")])
    return engine


def python() -> Entries:
    names = (each.name for each in pkgutil.iter_modules(adapters.__path__))
    bridges = [f".adapters.{name}" for name in names if name not in _INTERNAL_ADAPTERS]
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
            # docs/api.md names `weights`, but none of its constants.
            if inspect.ismodule(thing) and thing is not plugin.weights:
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
    names |= set(fields)
    names -= {"model_config", "model_post_init"}  # pydantic puts them there
    for name in sorted(n for n in names if not n.startswith("_") or n in _PROTOCOLS):
        member, here = inspect.getattr_static(cls, name, None), f"{path} > {name}"
        abstract = {"abstract": True} if name in getattr(cls, "__abstractmethods__", ()) else {}
        if isinstance(member, classmethod | staticmethod):
            yield here, {"is": "class method", **_returned(getattr(cls, name)), **abstract}
            yield from _parameters(here, getattr(cls, name))
        elif inspect.isfunction(member):
            yield here, {"is": "method", **_returned(member), **abstract}
            yield from _parameters(here, member.__get__(object()))
        else:
            place = {"position": fields.index(name)} if name in fields else {}
            model_field = getattr(cls, "model_fields", {}).get(name)
            required = {"required": True} if model_field and model_field.is_required() else {}
            facts = {"is": "attribute", **_attribute_type(ours, name), **place}
            if model_field and not required:
                facts |= _default(model_field.get_default(call_default_factory=True))
            elif name not in fields and hasattr(cls, name) and isinstance(member, _PLAIN):
                facts |= _default(member)  # what a subclass inherits
            yield here, facts | abstract | required
    for name in sorted(getattr(cls, "__abstractmethods__", ())):
        if name.startswith("_"):  # private, yet every subclass would have to write it
            yield f"{path} > {name}", {"abstract": True}


def _attributes(cls: type) -> list[str]:
    written = _source(cls.__module__).members.get(cls.__name__)
    return list(written.attributes) if written else []


def _attribute_type(bases: list[type], name: str) -> Facts:
    for base in bases:
        member = vars(base).get(name)
        if getter := getattr(member, "fget", None) or getattr(member, "func", None):
            return _returned(getter)
        written = _source(base.__module__).members.get(base.__name__)
        in_init = getattr(written.members.get(name), "annotation", None) if written else None
        if annotation := inspect.get_annotations(base).get(name) or (in_init and str(in_init)):
            return {"type": _type(annotation, base.__module__)}
    return {}


def _function(path: str, function: Any) -> Entries:
    yield path, {"is": "function", **_returned(function)}
    yield from _parameters(path, function)


def _parameters(path: str, function: Any) -> Entries:
    is_dataclass = dataclasses.is_dataclass(function)
    factories = (
        {f.name: f.default_factory for f in dataclasses.fields(function)} if is_dataclass else {}
    )
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        facts: Facts = {"kind": _KINDS.get(each.kind.name, each.kind.description)}
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            facts["position"] = position
        stars = {each.VAR_POSITIONAL.name: "*", each.VAR_KEYWORD.name: "**"}.get(each.kind.name)
        if each.default is each.empty and not stars:
            facts["required"] = True
        elif not stars:
            factory = factories.get(each.name) if repr(each.default) == "<factory>" else None
            facts |= _default(factory() if callable(factory) else each.default)
        if each.annotation is not each.empty:
            facts["takes"] = _type(each.annotation, function.__module__)
        yield f"{path} > ({stars or each.name})", facts


def _returned(function: Any) -> Facts:
    returned = inspect.signature(function).return_annotation
    is_stated = returned is not inspect.Signature.empty
    return {"type": _type(returned, function.__module__)} if is_stated else {}


def _type(annotation: Any, module: str) -> str:
    """An annotation in one spelling: aliases expanded, unions sorted, and no module named."""
    return " | ".join(sorted(set(_members(annotation, module))))


def _members(annotation: Any, module: str) -> list[str]:
    if isinstance(annotation, typing.ForwardRef):
        annotation = annotation.__forward_arg__
    if isinstance(annotation, str):
        return _members(eval(annotation, {}, _Names(vars(sys.modules[module]))), module)
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (typing.Union, UnionType):
        return [member for each in arguments for member in _members(each, module)]
    if origin in (typing.Annotated, typing.ClassVar, typing.Final):
        return _members(arguments[0], module)
    if origin is typing.Literal:
        return [f"Literal[{each!r}]" for each in arguments]
    if isinstance(annotation, list):  # a callable's arguments
        return [f"[{', '.join(_type(each, module) for each in annotation)}]"]
    name = _short_name(origin or annotation)
    if name in ("ndarray", "NDArray") and arguments:  # numpy's versions spell the shape differently
        name, arguments = "NDArray", typing.get_args(arguments[-1]) or arguments[-1:]
    inside = ", ".join(_type(each, module) for each in arguments)
    return [f"{name}[{inside}]" if inside else name]


def _short_name(thing: Any) -> str:
    if thing is None or thing is NoneType:
        return "None"
    if thing is ...:
        return "..."
    if isinstance(thing, typing.TypeVar):
        return "T"
    own: str = getattr(thing, "__name__", type(thing).__name__)
    return _public_names().get(id(thing), own)


@cache
def _public_names() -> dict[int, str]:
    """Our classes go by the names that they are exported under, whatever they call themselves."""
    modules = [import_module(f"clirsearch{suffix}") for suffix in _MODULES]
    exported = ((name, getattr(each, name, None)) for each in modules for name in each.__all__)
    return {id(cls): name for name, cls in exported if inspect.isclass(cls) and _is_ours(cls)}


class _Names(dict[str, Any]):
    """A module's names. One that is imported only for type checkers stands for itself."""

    def __missing__(self, name: str) -> Any:
        return getattr(builtins, name, None) or _Unimported(name, (), {})


class _Unimported(type):
    def __getattr__(cls, name: str) -> type:
        if name.startswith("_"):
            raise AttributeError(name)
        return _Unimported(name, (), {})

    def __getitem__(cls, arguments: Any) -> GenericAlias:
        return GenericAlias(cls, arguments)


def _default(value: object) -> Facts:
    return {"fitted": True} if _is_fitted(value) else {"default": _shown(value)}


def _is_fitted(value: object) -> bool:
    """By identity, since an equal number may be written anywhere."""
    return isinstance(value, float) and any(value is w for w in vars(plugin.weights).values())


def _shown(value: object) -> str:
    """A value as text that has no address, no module and no chance order in it."""
    if isinstance(value, Mapping):
        return f"{{{', '.join(sorted(f'{_shown(k)}: {_shown(v)}' for k, v in value.items()))}}}"
    if isinstance(value, set | frozenset):
        return f"set({', '.join(sorted(map(_shown, value)))})"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_shown, value))}]"
    if isinstance(value, Path):
        return repr(value.as_posix())
    if isinstance(value, _PLAIN):
        return repr(value)
    return _short_name(value if hasattr(value, "__name__") else type(value))


def hooks() -> Entries:
    # 0.1.0 kept them in another module.
    specs = (
        "clirsearch.hookspecs" if find_spec("clirsearch.hookspecs") else "clirsearch.hooks.specs"
    )
    for name, spec in vars(import_module(specs)).items():
        if inspect.isfunction(spec) and hasattr(spec, "clirsearch_spec"):
            yield f"hook > {name}", _returned(spec)
            # A plugin takes only the arguments that it wants, so a new one demands nothing.
            for each in inspect.signature(spec).parameters.values():
                given = _type(each.annotation, spec.__module__)
                yield f"hook > {name} > ({each.name})", {"type": given}


def components() -> Entries:
    rows = _printed("plugins")  # this loads the classes
    base = next(cls for cls in plugin.Pruner.__mro__ if cls.__name__ == "Component")
    fitted = set(_fitted_options(base))
    for row in rows:
        if row["plugin"].startswith("clirsearch_plugins."):
            path = f"component > {row['kind']} > {row['name']}"
            yield path, {}
            for name, option in row["options"].items():
                value = option["default"]
                default = {"fitted": True} if (row["name"], name) in fitted else _default(value)
                yield f"{path} > {name}", {"type": type(value).__name__, **default}
                yield from ((f"{path} > {name} > {choice}", {}) for choice in option["choices"])


def _fitted_options(cls: Any) -> Iterator[tuple[str, str]]:
    """The options, of this class and those under it, whose defaults come from `weights`."""
    if hasattr(cls, "name"):
        yield from ((cls.name, n) for n, each in cls.options().items() if _is_fitted(each.default))
    for subclass in cls.__subclasses__():
        yield from _fitted_options(subclass)


def config(engine: Engine) -> Entries:
    written = tomllib.loads(Path(engine.info()["path"], "clirsearch.toml").read_text("utf-8"))
    yield from ((f"config > {key}", {}) for key in written)
    yield from _settings("config", engine.config)
    for field in dataclasses.fields(Strategy):
        if field.name != "name":
            yield f"config > strategies > {field.name}", {}


def _settings(path: str, settings: Any) -> Entries:
    for field in dataclasses.fields(settings):
        here, value = f"{path} > {field.name}", getattr(settings, field.name)
        if dataclasses.is_dataclass(value):
            yield here, {}
            yield from _settings(here, value)
            continue
        facts = {"takes": _type(field.type, type(settings).__module__)}
        if field.default is not dataclasses.MISSING:
            facts |= _default(field.default)
        yield here, facts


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
        elif action.nargs != 0:
            facts |= _default(action.default)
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
                schema = each.get("schema", {})
                facts = {"in": each["in"], "takes": _json_type(schema), **required}
                default = {} if required else _default(schema.get("default"))
                yield f"{path} > ({each['name']})", facts | default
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
        always = {"always": True} if name in schema.get("required", ()) else {}
        yield f"{path} > {name}", {"type": _json_type(value), **always}
        yield from _schema(f"{path} > {name}", value, document, inside)
    for each in schema.get("anyOf", ()):
        yield from _schema(path, each, document, inside)
    yield from _schema(f"{path}[]", schema.get("items"), document, inside)
    yield from _schema(f"{path} > *", schema.get("additionalProperties"), document, inside)


def _json_type(schema: Any) -> str:
    if "anyOf" in schema:
        return " | ".join(sorted({_json_type(each) for each in schema["anyOf"]}))
    if schema.get("items"):
        return f"Sequence[{_json_type(schema['items'])}]"
    name: str = schema.get("type", "object" if "$ref" in schema else "Any")
    return "Mapping" if name == "object" else name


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
    sys.stdout.buffer.write(dumps(surface()).encode())
