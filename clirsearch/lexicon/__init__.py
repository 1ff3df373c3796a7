"""Compiled dictionaries and glossaries."""
