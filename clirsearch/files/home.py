"""Where clirsearch's own files live."""

import os
from pathlib import Path

CONFIG_NAME = "clirsearch.toml"  # a folder that holds this file is an index


def data_home() -> Path:
    """`CLIRSEARCH_HOME`, or else the user's data folder."""
    if chosen := os.environ.get("CLIRSEARCH_HOME"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_data_path("clirsearch", appauthor=False)
