"""The docs' examples run, and the docs leave nothing out."""

import argparse
import re
import runpy
import shutil
import subprocess
import tomllib
from dataclasses import fields

import pytest

from clirsearch import Strategy, limits
from clirsearch.cli import build_parser
from clirsearch.folder.config import Config
from clirsearch.hooks.registry import Registry
from clirsearch.hooks.specs import KINDS
from clirsearch.server import create_app
from helpers import ROOT

PAGES = {path.stem: path for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}
# api's examples run as doctests.
WITHOUT_EXAMPLES = {"api", "architecture", "licences", "reference", "results"}
BLOCK = re.compile(
    r"(<!-- not run: [^>]+ -->\n)?```(sh|python|toml)\n(?:# (\S+\.\w+)\n)?(.*?)```", re.S
)


def text(page):
    return PAGES[page].read_text("utf-8")


def missing(names, page):
    return [name for name in names if f"`{name}`" not in text(page)]


@pytest.mark.slow
@pytest.mark.parametrize("page", sorted(set(PAGES) - WITHOUT_EXAMPLES))
def test_the_examples_run(page, own_home, tmp_path, monkeypatch):
    """A block that starts with a file's name is added to that file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CLIRSEARCH_PLUGINS", "")
    monkeypatch.setenv("REPO", str(ROOT))
    if page != "plugins":  # its tutorial starts in an empty folder
        shutil.copytree(ROOT / "examples", "examples")
        (tmp_path / "clirsearch").symlink_to(ROOT / "clirsearch")
    blocks = [block for block in BLOCK.findall(text(page)) if not block[0]]
    assert blocks
    for _, kind, name, code in blocks:
        if kind == "sh":
            done = subprocess.run(["bash", "-ec", code], capture_output=True, text=True)
            assert done.returncode == 0, f"{code}{done.stderr}"
            continue
        path = tmp_path / (name or f"example.{kind}")
        with path.open("a" if name else "w", encoding="utf-8") as file:
            file.write(code)
        runpy.run_path(str(path)) if kind == "python" else tomllib.loads(path.read_text("utf-8"))


def test_the_tutorials_result_is_the_example_plugin():
    files = {name: code for _, _, name, code in BLOCK.findall(text("plugins"))}
    for name in ("clirsearch_example.py", "pyproject.toml"):
        assert files[name] == (ROOT / "plugins" / "clirsearch-example" / name).read_text("utf-8")


def commands(parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for each in action.choices.values():
                yield from list(commands(each)) or [each]


def test_every_command_and_flag_is_in_the_reference():
    for parser in commands(build_parser()):
        name = parser.prog.removeprefix("clirsearch ")
        row = re.search(rf"^\| `{name}[ `].*", text("reference"), re.M)
        flags = {action.option_strings[0] for action in parser._actions if action.option_strings}
        assert row, name
        assert set(re.findall(r"`(-[\w-]+)", row[0])) == flags - {"-h", "--plugin"}, name


def test_every_hook_is_in_the_docs():
    assert missing([f"clirsearch_{kind}" for kind in KINDS], "plugins") == []


def test_every_setting_is_in_the_reference():
    things = [each for each in Registry(allowed=()).describe() if each["kind"] != "languages"]
    names = [name for each in things for name in (each["name"], *each["options"])]
    assert (
        missing([*names, *(key.name for key in (*fields(Config), *fields(Strategy)))], "reference")
        == []
    )
    extras = set(
        tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    )
    assert missing(extras - {"test", "lint", "benchmarks"}, "reference") == []
    stated = text("reference").partition("## Limits")[2]
    assert [
        n for n, value in vars(limits).items() if n.isupper() and f" {value:,}" not in stated
    ] == []


def test_every_route_is_in_the_docs(demo):
    assert missing(create_app(demo).openapi()["paths"], "search-box") == []


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(page)):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", path.read_text("utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[.`]", "", h).replace(" ", "-") for h in headings], anchor
