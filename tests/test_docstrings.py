"""The docstrings' examples run, docs/api.md is current, and the advice on extras is safe."""

import doctest
import runpy
import shlex
import shutil
import sys
import tomllib
from importlib import import_module, metadata

import pytest

from clirsearch import Engine, MissingError
from clirsearch.errors import import_extra
from helpers import ROOT

REFERENCE = runpy.run_path(str(ROOT / "tools" / "reference.py"))
WITH_EXAMPLES = sorted(
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in ROOT.glob("clirsearch/**/*.py")
    if ">>> " in path.read_text("utf-8")
)


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_docstrings_examples_hold(module, demo_folder, own_home, tmp_path, monkeypatch):
    """They see their own module's names, the public ones, and the demo as `engine`."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    shutil.copytree(demo_folder, "indexes/default")
    names = {**REFERENCE["exports"]("clirsearch"), "engine": Engine.open("indexes/default")}
    if module.startswith("clirsearch.learn"):
        names |= REFERENCE["exports"]("clirsearch.learn")
    failed, tried = doctest.testmod(import_module(module), extraglobs=names, verbose=False)
    assert not failed, f"{failed} of {tried} examples failed; see the captured output"


def test_the_api_page_is_current():
    is_current = REFERENCE["PAGE"].read_text("utf-8") == REFERENCE["page"]()
    assert is_current, "docs/api.md is stale; run: python tools/reference.py"


@pytest.mark.parametrize("extra", ["ja", "eval", "learn", "office", "tantivy"])
def test_a_missing_extra_names_its_own_requirements(extra, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/my env/bin/python")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    with pytest.raises(MissingError) as raised:
        import_extra("no_such_module", extra)
    command = str(raised.value).partition("run: ")[2]
    wanted = ["/my env/bin/python", "-m", "pip", "install"]
    assert command == shlex.join(wanted + project["optional-dependencies"][extra])


def test_a_clone_that_is_not_installed_points_to_its_pyproject(monkeypatch):
    def requires(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "requires", requires)
    with pytest.raises(MissingError, match=r"extra 'ja', which pyproject\.toml lists"):
        import_extra("no_such_module", "ja")
