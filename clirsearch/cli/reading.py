"""The settings with which commands read users' files."""

from typing import Any

from clirsearch.cli import arguments as shared
from clirsearch.cli.arguments import Arguments


def reading_options(arguments: Arguments) -> dict[str, Any]:
    """With the format plugins that `--plugin` names and the index's settings allow."""
    from clirsearch.folder.config import Config
    from clirsearch.hooks.registry import Registry

    has_index = hasattr(arguments, "index") and shared.has_index(arguments)
    allowed = Config.read(shared.index_folder(arguments)).plugins if has_index else None
    return shared.record_options(arguments) | {"plugins": Registry(arguments.plugin, allowed)}
