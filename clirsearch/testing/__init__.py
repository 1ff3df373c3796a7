"""Conformance checks for plugin authors. Each raises AssertionError and names the broken rule."""

from clirsearch.testing.backend import check_backend

__all__ = ["check_backend"]
