"""The HTTP API, the search page and the widget."""

from clirsearch.server.app import create_app

__all__ = ["create_app"]
