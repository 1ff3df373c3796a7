"""What users install has a lower bound and a stated licence."""

import re
import tomllib

import pytest
from packaging.requirements import Requirement

from helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
GROUPS = {
    name: [Requirement(each) for each in group if not each.startswith("clirsearch[")]
    for name, group in {"": PROJECT["dependencies"], **PROJECT["optional-dependencies"]}.items()
    if name not in ("benchmarks", "lint", "test")
}
REQUIREMENTS = {each.name.lower(): each for group in GROUPS.values() for each in group}


def operators(name):
    return {each.operator for each in REQUIREMENTS[name].specifier}


def test_every_dependency_has_a_lower_bound():
    assert [name for name in REQUIREMENTS if not operators(name) & {">=", "==", "~="}] == []


def test_what_decides_an_indexs_terms_is_pinned():
    deciding = ["pystemmer", "rjieba", "simplemma", "wordfreq", "sudachipy", "sudachidict-small"]
    assert [name for name in deciding if not operators(name) & {"<", "==", "~="}] == []


@pytest.mark.parametrize("extra", GROUPS)
def test_every_dependency_has_its_licence_in_the_manual(extra):
    page = (ROOT / "docs" / "licences.md").read_text("utf-8").lower()
    default, extras = page.partition("## a default install")[2].split("## extras")
    stated = "".join(re.findall(rf"(?m)^\| `{extra}` \|(.*)", extras)) if extra else default
    assert [each.name for each in GROUPS[extra] if f"`{each.name.lower()}`" not in stated] == []
