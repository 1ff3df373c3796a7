"""Where plugins come from: entry points, and files that the user names."""

import os
import re
import sys
from collections.abc import Collection
from hashlib import blake2b
from importlib.metadata import EntryPoint, entry_points
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

from clirsearch.errors import ConfigError


def installed_plugins(allowed: Collection[str] | None) -> list[EntryPoint]:
    """The built-in plugins, and those of the packages that `allowed` and CLIRSEARCH_PLUGINS both
    let through. The others are not even imported."""
    points = sorted(entry_points(group="clirsearch"), key=lambda point: point.value)
    variable = os.environ.get("CLIRSEARCH_PLUGINS")
    for names in (allowed, None if variable is None else variable.split(",")):
        if names is not None:
            wanted = {"clirsearch", *map(_canonical, names)}
            points = [
                point for point in points if point.dist and _canonical(point.dist.name) in wanted
            ]
    return points


def plugin_file(path: Path) -> ModuleType:
    name = f"clirsearch_local_{blake2b(bytes(path.resolve()), digest_size=6).hexdigest()}"
    spec = spec_from_file_location(name, path)
    if not (spec and spec.loader and path.is_file()):
        raise ConfigError(f"the plugin {path} is not a Python file")
    module = sys.modules[name] = module_from_spec(spec)  # dataclasses look their module up there
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        raise ConfigError(
            f"the plugin {path} failed to load: {type(error).__name__}: {error}"
        ) from error
    return module


def _canonical(package: str) -> str:
    return re.sub(r"[-_.]+", "-", package.strip().lower())
