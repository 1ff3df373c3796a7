"""Writes docs/api.md from the code's signatures and docstrings: python tools/reference.py"""

import ast
import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from copy import copy
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

PAGE = Path(__file__).resolve().parents[1] / "docs" / "api.md"
MODULES = (
    "clirsearch",
    "clirsearch.learn",
    "clirsearch.evaluation",
    "clirsearch.server",
    "clirsearch.adapters.langchain",
    "clirsearch.adapters.pyterrier",
    "clirsearch.plugin",
    "clirsearch.testing",
)
_WIDTH = 96
_INTRODUCTION = """\
# Python API

<!-- Written by `python tools/reference.py`. Edit the docstrings, not this page. -->

What these modules export is public, and stays compatible. All else may change. In the examples,
`engine` is the demo collection, opened from `indexes/default`, and `examples/` is the repository's.
"""
Definition = ast.ClassDef | ast.FunctionDef


def exports(module: str) -> dict[str, Any]:
    """The names in `__all__` or, without one, the classes that the module defines."""
    loaded = import_module(module)
    classes = inspect.getmembers(loaded, inspect.isclass)
    own = [name for name, each in classes if each.__module__ == module]
    return {name: getattr(loaded, name) for name in getattr(loaded, "__all__", own)}


@cache
def _definitions(module: str) -> dict[str, Definition]:
    """Read from the source, so that types appear as written under every version of Python."""
    body = ast.parse(inspect.getsource(sys.modules[module])).body
    return {node.name: node for node in body if isinstance(node, Definition)}


def _with_parts(node: Definition, value: Any) -> Definition:
    """A class whose methods are spread over the modules of its package is described as one."""
    if not isinstance(node, ast.ClassDef):
        return node
    parts = [b for b in value.__bases__ if b.__module__.startswith(f"{value.__module__}.")]
    whole = copy(node)
    for part in parts:
        whole.bases, whole.body = [], whole.body + _definitions(part.__module__)[part.__name__].body
    return whole


def _signature(name: str, node: ast.FunctionDef) -> str:
    if any(ast.unparse(each).endswith("property") for each in node.decorator_list):
        return f"{name}: {ast.unparse(node.returns) if node.returns else 'Any'}"
    arguments = re.sub(r"^(self|cls)\b(, )?", "", ast.unparse(node.args))
    arguments = re.sub(r"(: [^=]+)=", r"\1 = ", arguments)
    returns = f" -> {ast.unparse(node.returns)}" if node.returns and node.name != "__init__" else ""
    if len(line := f"{name}({arguments}){returns}") <= _WIDTH:
        return line
    parts = re.split(r", (?=\*|\w+[:=])", arguments)
    return f"{name}(\n" + "".join(f"    {part},\n" for part in parts) + f"){returns}"


def _class_lines(node: ast.ClassDef) -> Iterator[str]:
    bases = ", ".join(map(ast.unparse, node.bases))
    yield f"class {node.name}({bases})" if bases else f"class {node.name}"
    for before, each in zip([None, *node.body], node.body, strict=False):
        if isinstance(each, ast.AnnAssign) and not ast.unparse(each).startswith("_"):
            yield f"    {ast.unparse(each)}"
        elif isinstance(before, ast.AnnAssign) and isinstance(each, ast.Expr):
            yield textwrap.indent(inspect.cleandoc(ast.literal_eval(each.value)), "        # ")
        elif isinstance(each, ast.FunctionDef) and each.name == "__init__":
            yield textwrap.indent(_signature(node.name, each), "    ")


def _code(text: str, kind: str = "python") -> str:
    return f"```{kind}\n{text}\n```"


def _prose(docstring: str | None) -> Iterator[str]:
    """A Google-style docstring's paragraphs as Markdown."""
    for paragraph in filter(None, re.split(r"\n\n(?! )", docstring or "")):
        heading, _, rest = paragraph.partition("\n")
        rest = textwrap.dedent(rest)
        if heading == "Example:":
            yield _code(rest, "pycon")
        elif heading in ("Args:", "Attributes:", "Raises:"):
            yield f"{heading}\n\n" + re.sub(r"^([\w*]+):", r"- `\1`:", rest, flags=re.M)
        else:
            yield f"Returns: {rest}" if heading == "Returns:" else paragraph


def _entry(node: Definition) -> Iterator[str]:
    yield f"### `{node.name}`"
    is_class = isinstance(node, ast.ClassDef)
    if isinstance(node, ast.ClassDef):
        yield _code("\n".join(_class_lines(node)))
    else:
        yield _code(_signature(node.name, node))
    yield from _prose(ast.get_docstring(node))
    for each in node.body if is_class else ():
        if isinstance(each, ast.FunctionDef) and not each.name.startswith("_"):
            yield _code(_signature(f"{node.name}.{each.name}", each))
            yield from _prose(ast.get_docstring(each))


def page() -> str:
    """The whole of docs/api.md. A name that two modules export is described under the first."""
    contents = "\n".join(f"- [{name}](#{name.replace('.', '')})" for name in MODULES)
    blocks, seen = [f"{_INTRODUCTION}\n{contents}"], set[Definition]()
    for module in MODULES:
        blocks += [f"## {module}", *_prose(import_module(module).__doc__)]
        others = []
        for name, value in exports(module).items():
            home = getattr(value, "__module__", "")
            node = _definitions(home).get(name) if home.startswith("clirsearch.") else None
            if node is None or node in seen:
                others.append(f"`{name}`")
            else:
                seen.add(node)
                blocks += _entry(_with_parts(node, value))
        if others:
            blocks += ["### Also exported", textwrap.fill(", ".join(others) + ".", _WIDTH)]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
